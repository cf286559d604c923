using System.Net.Sockets;
using HumpControl.Field.Sites;
using HumpControl.Modbus.Protocol;
using HumpControl.Modbus.Rtu;
using HumpControl.Modbus.Tcp;

namespace HumpControl.Rig.Wire;

/// <summary>A server at the far end of each of a site's links, from construction until disposal.</summary>
public sealed class DeviceServers : IDisposable
{
    private readonly List<IDisposable> servers = [];

    /// <exception cref="IOException">An address cannot be listened on, or a port cannot be opened.</exception>
    public DeviceServers(IEnumerable<SiteLink> links, Func<int, IModbusUnits> unitsOn)
    {
        foreach ((int index, SiteLink link) in links.Index())
        {
            try
            {
                servers.Add(Serve(link, unitsOn(index)));
            }
            catch (Exception refused) when (refused is IOException or SocketException)
            {
                Dispose();
                throw new IOException(
                    $"the rig cannot serve link '{link.Name}' at {link.RigPort ?? link.Address}: {refused.Message}", refused);
            }
        }
    }

    public void Dispose() => servers.ForEach(server => server.Dispose());

    private static IDisposable Serve(SiteLink link, IModbusUnits units) => link.Kind switch
    {
        LinkKind.Tcp => new ModbusTcpServer(link.Server!, units),
        LinkKind.RtuOverTcp => new ModbusRtuServer(link.Server!, units),

        // The site's echo is that of the gateway's adapter.
        _ => new ModbusRtuServer(link.Line! with { Port = link.RigPort ?? link.Line.Port, LocalEcho = false }, units),
    };
}
