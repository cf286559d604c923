using System.Collections.Concurrent;
using HumpControl.Modbus.Protocol;
using HumpControl.Modbus.Wires;

namespace HumpControl.Modbus.Rtu;

/// <summary>
/// A master's side of Modbus RTU. Adapters deliver bytes in bursts, so a reply is found by its expected length and its CRC,
/// never by silence, and whatever else the line carries is skipped.
/// </summary>
internal sealed class RtuTransport : IModbusTransport
{
    /// <summary>Closing a port does not recall a reply, so unanswered requests pass to the next master that opens it.</summary>
    private static readonly ConcurrentDictionary<string, UnansweredRequests> LeftOwing = new();

    private readonly IWire wire;
    private readonly SerialLine line;
    private readonly TimeSpan timeout;
    private readonly TimeProvider time;
    private readonly ReceiveBuffer buffer;
    private readonly UnansweredRequests unanswered;
    private readonly byte[] frame = new byte[RtuFrame.LongestBytes];
    private int echoBytes;
    private long heardAt;

    public RtuTransport(IWire wire, SerialLine line, TimeSpan timeout, TimeProvider time)
    {
        (this.wire, this.line, this.timeout, this.time) = (wire, line, timeout, time);
        buffer = new ReceiveBuffer(wire);
        unanswered = LeftOwing.TryRemove(line.Port, out UnansweredRequests? left) ? left : new UnansweredRequests(time);
        heardAt = time.GetTimestamp();
    }

    private bool EchoIsDue => echoBytes > 0 && line.LocalEcho;

    public ReadOnlySpan<byte> Exchange(byte unit, ReadOnlySpan<byte> request)
    {
        // Every device on a line obeys a broadcast and none answers it, so it could never be read back.
        ArgumentOutOfRangeException.ThrowIfEqual(unit, Pdu.Broadcast);
        ReplyShape shape = ReplyShape.Of(unit, request);
        AwaitGap();
        while (unanswered.Holds(shape))
        {
            // A late reply would look just like this one. Once the unit has answered something else, none can follow.
            Ask(unit, shape.UnlikeRead(request), anyReply: true);
            AwaitGap();
        }

        return Ask(unit, request, anyReply: false);
    }

    public void Dispose()
    {
        wire.Dispose();
        if (!unanswered.IsEmpty)
        {
            LeftOwing[line.Port] = unanswered;
        }
    }

    /// <summary>Reads off what has come unasked, until the line has been silent for the gap between frames.</summary>
    private void AwaitGap()
    {
        long since = time.GetTimestamp();

        // A serial server keeps the gap between frames by itself.
        TimeSpan gap = wire.Line is null ? line.Pause : line.RequestGap;
        echoBytes = 0;
        while (true)
        {
            while (!NextReply().IsEmpty)
            {
            }

            TimeSpan left = gap - time.GetElapsedTime(heardAt);
            if (!Listen(left > TimeSpan.Zero ? left : TimeSpan.Zero))
            {
                buffer.Take(buffer.Waiting.Length);
                return;
            }

            if (time.GetElapsedTime(since) > timeout + gap + line.TimeOf(RtuFrame.LongestBytes))
            {
                buffer.Take(buffer.Waiting.Length);
                throw new IOException($"{line.Port} is never silent: is there noise on it, or another master?");
            }
        }
    }

    private ReadOnlySpan<byte> Ask(byte unit, ReadOnlySpan<byte> request, bool anyReply)
    {
        ReplyShape shape = ReplyShape.Of(unit, request);
        request.CopyTo(frame.AsSpan(1));
        int sentBytes = RtuFrame.Seal(frame, unit, request.Length).Length;
        // The reply to a single write is a copy of the request, so only the site can say that the first copy is an echo.
        bool repliesWithCopy = shape.Function is Function.WriteSingleCoil or Function.WriteSingleRegister;
        echoBytes = line.LocalEcho || !repliesWithCopy ? sentBytes : 0;
        unanswered.Add(shape);
        wire.Send(frame.AsSpan(0, sentBytes));
        long sentAt = time.GetTimestamp();
        TimeSpan allowed = timeout + line.TimeOf(sentBytes + shape.FrameBytes);
        while (true)
        {
            ReadOnlySpan<byte> reply = NextReply();
            if (reply.IsEmpty)
            {
                TimeSpan left = allowed - time.GetElapsedTime(sentAt);
                Listen(left > TimeSpan.Zero ? left : throw Silence(unit));
            }
            else if (reply[0] == unit && (anyReply || !unanswered.Holds(shape)))
            {
                return RtuFrame.PduOf(reply);
            }
        }
    }

    /// <summary>The next whole frame that is owed, credited to its request; empty if more bytes are needed.</summary>
    private ReadOnlySpan<byte> NextReply()
    {
        while (buffer.Waiting is { IsEmpty: false } heard)
        {
            int echoed = heard.CommonPrefixLength(frame.AsSpan(0, echoBytes));
            if (echoBytes > 0 && echoed == echoBytes)
            {
                buffer.Take(echoBytes);
                echoBytes = 0;
                continue;
            }

            // Nothing that comes before a promised echo can answer this request.
            int length = EchoIsDue ? 0 : unanswered.LengthOf(heard);
            if (length is > 0 and var whole && whole <= heard.Length && RtuFrame.IsIntact(heard[..whole]))
            {
                unanswered.Credit(heard[..whole]);
                return buffer.Take(whole);
            }

            if (length > heard.Length || echoed == heard.Length)
            {
                break;
            }

            buffer.Take(1);
        }

        return [];
    }

    private bool Listen(TimeSpan wait)
    {
        bool heard = !buffer.Listen(wait).IsEmpty;
        heardAt = heard ? time.GetTimestamp() : heardAt;
        return heard;
    }

    private TimeoutException Silence(byte unit) => EchoIsDue
        ? new TimeoutException($"{line.Port} did not echo the request to unit {unit}: does its adapter have a local echo?")
        : IModbusTransport.Silence(unit, timeout);
}
