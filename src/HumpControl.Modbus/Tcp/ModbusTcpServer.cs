using System.Diagnostics;
using System.Net;
using System.Net.Sockets;

namespace HumpControl.Modbus.Tcp;

/// <summary>Serves some units to any master, with a thread for each connection, from construction until disposal.</summary>
public sealed class ModbusTcpServer : IDisposable
{
    /// <summary>One more closes the longest silent, so that half-open connections cannot lock a master out.</summary>
    public const int MostConnections = 16;

    private readonly Socket listener;
    private readonly Responder responder;
    private readonly Thread acceptor;
    private readonly List<Connection> connections = [];
    private volatile bool closing;

    /// <param name="endpoint">Port 0 takes any that is free.</param>
    public ModbusTcpServer(IPEndPoint endpoint, IModbusUnits units)
    {
        responder = new Responder(units);
        listener = new Socket(endpoint.AddressFamily, SocketType.Stream, ProtocolType.Tcp);
        listener.Bind(endpoint);
        listener.Listen();
        Endpoint = (IPEndPoint)listener.LocalEndPoint!;
        acceptor = new Thread(Accept) { Name = "Modbus listener", IsBackground = true };
        acceptor.Start();
    }

    public IPEndPoint Endpoint { get; }

    public void Dispose()
    {
        closing = true;
        listener.Dispose();
        acceptor.Join();
        connections.ForEach(connection => connection.Close());
    }

    private void Accept()
    {
        while (!closing)
        {
            try
            {
                Admit(listener.Accept());
            }
            catch (Exception failed) when (failed is SocketException or ObjectDisposedException)
            {
                // The listener was closed, the master gave up first, or descriptors ran out: none is worth spinning on.
                Thread.Sleep(1);
            }
        }
    }

    private void Admit(Socket socket)
    {
        connections.RemoveAll(connection => connection.Ended);
        if (connections.Count == MostConnections)
        {
            Connection idlest = connections.MinBy(connection => connection.HeardAt)!;
            connections.Remove(idlest);
            idlest.Close();
        }

        connections.Add(new Connection(socket, responder));
    }

    private sealed class Connection
    {
        private readonly Socket socket;
        private readonly Thread thread;
        private long heardAt = Stopwatch.GetTimestamp();

        public Connection(Socket socket, Responder responder)
        {
            this.socket = socket;
            thread = new Thread(() => Serve(responder)) { Name = "Modbus connection", IsBackground = true };
            thread.Start();
        }

        public bool Ended => !thread.IsAlive;

        public long HeardAt => Volatile.Read(ref heardAt);

        public void Close()
        {
            socket.Dispose();
            thread.Join();
        }

        private void Serve(Responder responder)
        {
            Mbap requests = new();
            byte[] reply = new byte[Mbap.LongestFrameBytes];
            try
            {
                socket.NoDelay = true;
                while (socket.Receive(requests.Room()) is > 0 and var bytes)
                {
                    Volatile.Write(ref heardAt, Stopwatch.GetTimestamp());
                    requests.Received(bytes);
                    while (requests.TryTake(out ushort transaction, out byte unit, out ReadOnlySpan<byte> request))
                    {
                        socket.Send(Mbap.Seal(reply, transaction, unit, responder.Answer(unit, request, reply.AsSpan(Mbap.HeaderBytes))));
                    }
                }
            }
            catch (Exception ended) when (ended is IOException or SocketException or ObjectDisposedException)
            {
                // The master has gone or does not speak Modbus. Closing is the only answer to either.
            }
            finally
            {
                socket.Dispose();
            }
        }
    }
}
