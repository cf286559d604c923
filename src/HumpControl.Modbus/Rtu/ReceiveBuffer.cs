using HumpControl.Modbus.Wires;

namespace HumpControl.Modbus.Rtu;

/// <summary>Bytes heard and not yet understood. Its reader leaves less than a frame in it before listening again.</summary>
internal sealed class ReceiveBuffer(IWire wire)
{
    private readonly byte[] bytes = new byte[2 * RtuFrame.LongestBytes];
    private int start;
    private int end;

    /// <summary>Valid until the next <see cref="Listen"/>.</summary>
    public ReadOnlySpan<byte> Waiting => bytes.AsSpan(start..end);

    /// <summary>Returns the bytes that came, which are none if the line stayed silent.</summary>
    public ReadOnlySpan<byte> Listen(TimeSpan wait)
    {
        Waiting.CopyTo(bytes);
        (start, end) = (0, end - start);
        int count = wire.Receive(bytes.AsSpan(end), wait);
        end += count;
        return bytes.AsSpan(end - count, count);
    }

    public ReadOnlySpan<byte> Take(int count)
    {
        start += count;
        return bytes.AsSpan(start - count, count);
    }
}
