using System.Net;
using System.Net.Sockets;

namespace HumpControl.Modbus.Wires;

/// <summary>Gives each master that connects a thread, from construction until disposal.</summary>
internal sealed class Listener : IDisposable
{
    /// <summary>One more closes the longest silent, so that half-open connections cannot lock a master out.</summary>
    public const int MostConnections = 16;

    private readonly Socket socket;
    private readonly Action<IWire> serve;
    private readonly Thread acceptor;
    private readonly List<(SocketWire Wire, Thread Thread)> connections = [];
    private volatile bool closing;

    /// <param name="serve">Runs until the wire breaks.</param>
    public Listener(IPEndPoint endpoint, Action<IWire> serve)
    {
        this.serve = serve;
        socket = new Socket(endpoint.AddressFamily, SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
        socket.Bind(endpoint);
        socket.Listen();
        Endpoint = (IPEndPoint)socket.LocalEndPoint!;
        acceptor = new Thread(Accept) { Name = "Modbus listener", IsBackground = true };
        acceptor.Start();
    }

    public IPEndPoint Endpoint { get; }

    public void Dispose()
    {
        closing = true;
        socket.Dispose();
        acceptor.Join();
        connections.ForEach(Close);
    }

    private static void Close((SocketWire Wire, Thread Thread) connection)
    {
        connection.Wire.Dispose();
        connection.Thread.Join();
    }

    private void Accept()
    {
        while (!closing)
        {
            try
            {
                Admit(socket.Accept());
            }
            catch (Exception failed) when (failed is SocketException or ObjectDisposedException)
            {
                // The listener was closed, the master gave up first, or descriptors ran out: none is worth spinning on.
                Thread.Sleep(1);
            }
        }
    }

    private void Admit(Socket master)
    {
        connections.RemoveAll(connection => !connection.Thread.IsAlive);
        if (connections.Count == MostConnections)
        {
            var idlest = connections.MinBy(connection => connection.Wire.HeardAt);
            connections.Remove(idlest);
            Close(idlest);
        }

        master.NoDelay = true;
        SocketWire wire = new(master);
        Thread thread = new(() => Serve(wire)) { Name = "Modbus connection", IsBackground = true };
        thread.Start();
        connections.Add((wire, thread));
    }

    private void Serve(SocketWire wire)
    {
        try
        {
            serve(wire);
        }
        catch (Exception ended) when (ended is IOException or ObjectDisposedException)
        {
            // The master has gone or does not speak Modbus. Closing is the only answer to either.
        }
        finally
        {
            wire.Dispose();
        }
    }
}
