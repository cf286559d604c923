using System.Diagnostics;
using System.IO.Ports;

namespace HumpControl.Modbus.Wires;

/// <summary>
/// A serial port. On Linux, <see cref="SerialPort"/> rounds short timeouts up to about 30 ms and ignores them in asynchronous
/// reads, so this keeps the time itself and reads only bytes that have already come.
/// </summary>
internal sealed class SerialWire : IWire
{
    private const int StuckAfterMs = 1000;

    private readonly SerialPort port;
    private readonly byte[] buffer = new byte[512];

    private SerialWire(SerialLine line, SerialPort port) => (Line, this.port) = (line, port);

    public SerialLine Line { get; }

    public static SerialWire Open(SerialLine line)
    {
        SerialPort port = new() { ReadTimeout = StuckAfterMs, WriteTimeout = StuckAfterMs };
        try
        {
            (port.PortName, port.BaudRate, port.StopBits) = (line.Port, line.Baud, line.StopBits);
            // A pseudo-terminal has no bits to check and refuses parity. Leaving it off lets a yard's own site file run on one.
            port.Parity = IsPseudoTerminal(line.Port) ? Parity.None : line.Parity;
            port.Open();
            return new SerialWire(line, port);
        }
        catch (Exception refused) when (IsPortFault(refused) || refused is ArgumentException)
        {
            port.Dispose();
            string cause = IsMissing(line.Port) ? "there is no such device" : refused.GetBaseException().Message;
            throw new IOException($"cannot open {line.Port}: {cause}", refused);
        }
    }

    public void Send(ReadOnlySpan<byte> bytes)
    {
        try
        {
            bytes.CopyTo(buffer);
            port.Write(buffer, 0, bytes.Length);
        }
        catch (Exception broken) when (IsPortFault(broken))
        {
            throw Lost(broken);
        }
    }

    public int Receive(Span<byte> room, TimeSpan wait)
    {
        try
        {
            long since = Stopwatch.GetTimestamp();
            int waiting;
            while ((waiting = port.BytesToRead) == 0 && Stopwatch.GetElapsedTime(since) < wait)
            {
                Thread.Sleep(1);
            }

            if (waiting > 0)
            {
                int bytes = port.Read(buffer, 0, Math.Min(room.Length, buffer.Length));
                buffer.AsSpan(0, bytes).CopyTo(room);
                return bytes;
            }

            // A pulled adapter raises nothing: its count of bytes turns negative, or only its device file goes.
            if (waiting == 0 && !IsMissing(Line.Port))
            {
                return 0;
            }
        }
        catch (Exception broken) when (IsPortFault(broken))
        {
            throw Lost(broken);
        }

        throw Lost(null);
    }

    public void Dispose()
    {
        try
        {
            port.Dispose();
        }
        catch (Exception broken) when (IsPortFault(broken))
        {
            // Closing drains the port first, which fails if the adapter has gone.
        }
    }

    private static bool IsPortFault(Exception fault) =>
        fault is IOException or UnauthorizedAccessException or InvalidOperationException or TimeoutException
            or OperationCanceledException;

    private static bool IsMissing(string path) => !OperatingSystem.IsWindows() && !File.Exists(path);

    private static bool IsPseudoTerminal(string path) =>
        OperatingSystem.IsLinux()
        && (File.ResolveLinkTarget(Path.GetFullPath(path), returnFinalTarget: true)?.FullName ?? path)
            .StartsWith("/dev/pts/", StringComparison.Ordinal);

    private IOException Lost(Exception? cause) => new($"{Line.Port} has gone: is its adapter plugged in?", cause);
}
