using HumpControl.Modbus.Protocol;
using HumpControl.Modbus.Wires;

namespace HumpControl.Modbus.Rtu;

/// <summary>A server's side of Modbus RTU on one wire. Like the master, it finds frames by their length and CRC.</summary>
internal sealed class RtuSession(IWire wire, Responder responder)
{
    /// <summary>Well over the 16 ms between a USB adapter's bursts: a frame still unfinished by then never will be.</summary>
    private static readonly TimeSpan Lull = TimeSpan.FromMilliseconds(50);

    private readonly ReceiveBuffer buffer = new(wire);
    private readonly byte[] reply = new byte[RtuFrame.LongestBytes];
    private readonly List<byte> skipped = [];
    private int echoBytes;

    /// <summary>Listens once, and answers every request that is then whole.</summary>
    public void Turn()
    {
        bool lull = buffer.Listen(Lull).IsEmpty;
        while (buffer.Waiting is { IsEmpty: false } heard)
        {
            int echoed = heard.CommonPrefixLength(reply.AsSpan(0, echoBytes));
            int length = echoed == heard.Length || (echoBytes > 0 && echoed == echoBytes) ? echoBytes : RequestLength(heard);
            if (length > heard.Length && !lull)
            {
                return;
            }

            if (length == 0 || length > heard.Length || !RtuFrame.IsIntact(heard[..length]))
            {
                Skip(buffer.Take(1)[0]);
            }
            else if (echoed == length)
            {
                buffer.Take(length);
                echoBytes = 0;
            }
            else
            {
                Answer(buffer.Take(length));
            }
        }

        if (lull)
        {
            RefuseUnknownFunction();
        }
    }

    /// <summary>The least that a request starting with these bytes can measure, or 0 if none starts so.</summary>
    private static int RequestLength(ReadOnlySpan<byte> heard)
    {
        // Lines carry stray zeros, and a broadcast is refused in any case.
        int length = heard[0] == Pdu.Broadcast ? 0 : heard.Length == 1 ? 2 : (Function)heard[1] switch
        {
            >= Function.ReadCoils and <= Function.WriteSingleRegister => Pdu.HeadBytes + RtuFrame.OverheadBytes,
            Function.WriteMultipleCoils or Function.WriteMultipleRegisters => Counted(heard, Pdu.HeadBytes),
            Function.ReadWriteMultipleRegisters => Counted(heard, Pdu.HeadBytes + 4),
            _ => 0,
        };
        return length <= RtuFrame.LongestBytes ? length : 0;
    }

    private static int Counted(ReadOnlySpan<byte> heard, int headBytes) =>
        RtuFrame.OverheadBytes + headBytes + 1 + (heard.Length > 1 + headBytes ? heard[1 + headBytes] : 0);

    private void Skip(byte stray)
    {
        if ((stray != 0 || skipped.Count > 0) && skipped.Count <= RtuFrame.LongestBytes)
        {
            skipped.Add(stray);
        }
    }

    /// <summary>Only silence can end a request whose length is unknown.</summary>
    private void RefuseUnknownFunction()
    {
        if (skipped is [_, < Pdu.ExceptionFlag and var function, ..] && !Enum.IsDefined((Function)function)
            && skipped.Count <= RtuFrame.LongestBytes && RtuFrame.IsIntact([.. skipped]))
        {
            Answer([.. skipped]);
        }

        skipped.Clear();
    }

    private void Answer(ReadOnlySpan<byte> request)
    {
        skipped.Clear();
        echoBytes = 0;
        byte unit = request[0];
        int length = responder.Answer(unit, RtuFrame.PduOf(request), reply.AsSpan(1));
        if (reply[1] >= Pdu.ExceptionFlag && (Responder.Disowns((ExceptionCode)reply[2]) || !responder.Knows(unit)))
        {
            return;
        }

        ReadOnlySpan<byte> frame = RtuFrame.Seal(reply, unit, length);
        if (wire.Line is { } line)
        {
            Thread.Sleep((int)Math.Ceiling(line.FrameGap.TotalMilliseconds));
            echoBytes = line.LocalEcho ? frame.Length : 0;
        }

        wire.Send(frame);
    }
}
