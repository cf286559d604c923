using HumpControl.Modbus.Rtu;
using HumpControl.Modbus.Wires;

namespace HumpControl.Modbus.Tests;

/// <summary>A wire with its own clock, which moves only while its reader waits.</summary>
internal sealed class ScriptedWire(SerialLine line = null) : TimeProvider, IWire
{
    private readonly List<(TimeSpan At, byte[] Bytes)> coming = [];

    public SerialLine Line => line;

    public string Name { get; } = Guid.NewGuid().ToString();

    public TimeSpan Now { get; private set; }

    public List<(TimeSpan At, byte[] Bytes)> Sent { get; } = [];

    /// <summary>The far end.</summary>
    public Action<byte[]> Hears { get; set; }

    public bool IsDrained => coming.Count == 0;

    public override long TimestampFrequency => TimeSpan.TicksPerSecond;

    /// <summary>A frame with its CRC, worked out a bit at a time from the polynomial and not by the code under test.</summary>
    public static byte[] Framed(params byte[] body)
    {
        int register = 0xFFFF;
        foreach (int bit in body.SelectMany(next => Enumerable.Range(0, 8).Select(place => next >> place & 1)))
        {
            register = (register << 1 & 0xFFFF) ^ ((register >> 15 ^ bit) * 0x8005);
        }

        int crc = Enumerable.Range(0, 16).Sum(place => (register >> place & 1) << (15 - place));
        return [.. body, (byte)crc, (byte)(crc >> 8)];
    }

    public static byte[] Framed(string hex) => Framed(Wire.Bytes(hex));

    public override long GetTimestamp() => Now.Ticks;

    /// <param name="behindServer">The line at the far end, for a wire that has none of its own.</param>
    public ModbusMaster RtuMaster(double timeoutMs = 100, SerialLine behindServer = null) =>
        new(new RtuTransport(this, (line ?? behindServer ?? Wire.FastLine) with { Port = Name }, TimeSpan.FromMilliseconds(timeoutMs), this));

    /// <summary>The bytes arrive after this delay, and never before those already on their way.</summary>
    public void Bring(byte[] bytes, double afterMs = 0)
    {
        if (bytes.Length > 0)
        {
            coming.Add((Now + TimeSpan.FromMilliseconds(afterMs), bytes));
        }
    }

    public void Send(ReadOnlySpan<byte> bytes)
    {
        Sent.Add((Now, bytes.ToArray()));
        Hears?.Invoke(bytes.ToArray());
    }

    public int Receive(Span<byte> room, TimeSpan wait)
    {
        Assert.False(room.IsEmpty);
        bool forEver = wait == Timeout.InfiniteTimeSpan;
        if (IsDrained || (!forEver && coming[0].At > Now + wait))
        {
            Now += forEver ? throw new IOException("the script has ended") : wait;
            return 0;
        }

        (TimeSpan at, byte[] bytes) = coming[0];
        Now = at > Now ? at : Now;
        int count = Math.Min(room.Length, bytes.Length);
        bytes.AsSpan(0, count).CopyTo(room);
        coming[0] = (at, bytes[count..]);
        coming.RemoveAll(arrival => arrival.Bytes.Length == 0);
        return count;
    }

    public void Dispose()
    {
    }
}
