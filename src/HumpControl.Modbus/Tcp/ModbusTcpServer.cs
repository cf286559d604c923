using System.Net;
using HumpControl.Modbus.Protocol;
using HumpControl.Modbus.Wires;

namespace HumpControl.Modbus.Tcp;

/// <summary>Serves some units to any master, from construction until disposal.</summary>
public sealed class ModbusTcpServer : IDisposable
{
    private readonly Listener listener;

    /// <param name="endpoint">Port 0 takes any that is free.</param>
    public ModbusTcpServer(IPEndPoint endpoint, IModbusUnits units)
    {
        Responder responder = new(units);
        listener = new Listener(endpoint, wire => Serve(wire, responder));
    }

    public IPEndPoint Endpoint => listener.Endpoint;

    public void Dispose() => listener.Dispose();

    internal static void Serve(IWire wire, Responder responder)
    {
        Mbap requests = new();
        byte[] reply = new byte[Mbap.LongestFrameBytes];
        while (true)
        {
            requests.Received(wire.Receive(requests.Room(), Timeout.InfiniteTimeSpan));
            while (requests.TryTake(out ushort transaction, out byte unit, out ReadOnlySpan<byte> request))
            {
                wire.Send(Mbap.Seal(reply, transaction, unit, responder.Answer(unit, request, reply.AsSpan(Mbap.HeaderBytes))));
            }
        }
    }
}
