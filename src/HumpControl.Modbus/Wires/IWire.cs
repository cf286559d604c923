namespace HumpControl.Modbus.Wires;

/// <summary>A stream of bytes. It waits on the caller's thread, and throws <see cref="IOException"/> once it is broken.</summary>
internal interface IWire : IDisposable
{
    /// <summary>Null where the line's timing is the far end's business.</summary>
    SerialLine? Line { get; }

    void Send(ReadOnlySpan<byte> bytes);

    /// <summary>Returns as soon as there are any bytes, or 0 after the wait.</summary>
    int Receive(Span<byte> room, TimeSpan wait);
}
