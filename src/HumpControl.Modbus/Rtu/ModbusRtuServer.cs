using System.Net;
using HumpControl.Modbus.Protocol;
using HumpControl.Modbus.Wires;

namespace HumpControl.Modbus.Rtu;

/// <summary>
/// Serves some units in RTU frames, from construction until disposal. It stays silent for a unit that the data answers with
/// <see cref="ExceptionCode.GatewayTargetSilent"/> or <see cref="ExceptionCode.GatewayPathUnavailable"/>.
/// </summary>
public sealed class ModbusRtuServer : IDisposable
{
    private static readonly TimeSpan ReopenAfter = TimeSpan.FromMilliseconds(100);

    private readonly Responder responder;
    private readonly Listener? listener;
    private readonly Thread? portThread;
    private volatile bool closing;

    /// <summary>On a serial port, which is opened again whenever it vanishes and comes back.</summary>
    /// <exception cref="IOException">The port cannot be opened now.</exception>
    public ModbusRtuServer(SerialLine line, IModbusUnits units)
    {
        responder = new Responder(units);
        SerialWire first = SerialWire.Open(line);
        portThread = new Thread(() => KeepPort(first)) { Name = "Modbus serial server", IsBackground = true };
        portThread.Start();
    }

    /// <summary>Over TCP, as the devices behind a serial server appear.</summary>
    /// <param name="endpoint">Port 0 takes any that is free.</param>
    public ModbusRtuServer(IPEndPoint endpoint, IModbusUnits units)
    {
        responder = new Responder(units);
        listener = new Listener(endpoint, Serve);
    }

    /// <summary>Null on a serial port.</summary>
    public IPEndPoint? Endpoint => listener?.Endpoint;

    public void Dispose()
    {
        closing = true;
        listener?.Dispose();
        portThread?.Join();
    }

    private void Serve(IWire wire)
    {
        RtuSession session = new(wire, responder);
        while (!closing)
        {
            session.Turn();
        }
    }

    private void KeepPort(SerialWire first)
    {
        SerialWire? opened = first;
        do
        {
            try
            {
                using SerialWire wire = opened ?? SerialWire.Open(first.Line);
                opened = null;
                Serve(wire);
            }
            catch (IOException)
            {
                Thread.Sleep(ReopenAfter);
            }
        }
        while (!closing);
    }
}
