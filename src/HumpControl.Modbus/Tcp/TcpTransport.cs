using HumpControl.Modbus.Protocol;
using HumpControl.Modbus.Wires;

namespace HumpControl.Modbus.Tcp;

/// <summary>A master's side of Modbus TCP.</summary>
internal sealed class TcpTransport(IWire wire, TimeSpan timeout, TimeProvider time) : IModbusTransport
{
    private readonly Mbap replies = new();
    private readonly byte[] frame = new byte[Mbap.LongestFrameBytes];
    private ushort transaction;

    public ReadOnlySpan<byte> Exchange(byte unit, ReadOnlySpan<byte> request)
    {
        long sentAt = time.GetTimestamp();
        request.CopyTo(frame.AsSpan(Mbap.HeaderBytes));
        wire.Send(Mbap.Seal(frame, ++transaction, unit, request.Length));
        while (true)
        {
            if (!replies.TryTake(out ushort answered, out byte from, out ReadOnlySpan<byte> reply))
            {
                // A peer that lost power closes nothing: only this timeout finds the half-open connection.
                TimeSpan left = timeout - time.GetElapsedTime(sentAt);
                replies.Received(
                    left > TimeSpan.Zero ? wire.Receive(replies.Room(), left) : throw IModbusTransport.Silence(unit, timeout));
            }
            else if (answered == transaction)
            {
                return from == unit ? reply : throw new IOException($"unit {from} answered a request for unit {unit}");
            }
        }
    }

    public void Dispose() => wire.Dispose();
}
