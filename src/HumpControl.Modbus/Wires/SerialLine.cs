using System.IO.Ports;

namespace HumpControl.Modbus.Wires;

/// <summary>A serial port and its settings. Modbus RTU always has eight data bits.</summary>
/// <param name="LocalEcho">The adapter hears what it sends, as many two-wire RS-485 adapters do.</param>
public sealed record SerialLine(string Port, int Baud, Parity Parity, StopBits StopBits, bool LocalEcho)
{
    /// <summary>The specification's character: start, data, parity or a second stop, and stop.</summary>
    private const int StandardBits = 11;

    /// <summary>
    /// The silence between frames: 3.5 characters, and fixed above 19200 baud (Modbus over serial line, 2.5.1.1).
    /// </summary>
    public TimeSpan FrameGap => TimeSpan.FromSeconds(Baud > 19200 ? 0.00175 : 3.5 * StandardBits / Baud);

    /// <summary>What its devices need between a reply and the next request, where a frame's gap is too short.</summary>
    public TimeSpan Pause { get; init; }

    public TimeSpan RequestGap => Pause > FrameGap ? Pause : FrameGap;

    /// <summary>How long so many bytes take on the wire.</summary>
    public TimeSpan TimeOf(int bytes) =>
        TimeSpan.FromSeconds(bytes * (9.0 + (Parity == Parity.None ? 0 : 1) + (StopBits == StopBits.One ? 1 : 2)) / Baud);
}
