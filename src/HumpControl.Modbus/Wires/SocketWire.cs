using System.Diagnostics;
using System.Net;
using System.Net.Sockets;

namespace HumpControl.Modbus.Wires;

/// <summary>A TCP connection. It never uses the thread pool, so a busy pool cannot delay a poll.</summary>
internal sealed class SocketWire(Socket socket) : IWire
{
    private long heardAt = Stopwatch.GetTimestamp();

    public SerialLine? Line => null;

    public long HeardAt => Volatile.Read(ref heardAt);

    public static SocketWire Connect(IPEndPoint server, TimeSpan timeout)
    {
        Socket socket = new(server.AddressFamily, SocketType.Stream, ProtocolType.Tcp) { NoDelay = true, Blocking = false };
        SocketError outcome = Open(socket, server, timeout);
        if (outcome != SocketError.Success)
        {
            socket.Dispose();
            throw new IOException($"cannot connect to {server}: {new SocketException((int)outcome).Message}");
        }

        socket.Blocking = true;
        socket.SendTimeout = (int)Math.Ceiling(timeout.TotalMilliseconds);
        return new SocketWire(socket);
    }

    public void Send(ReadOnlySpan<byte> bytes)
    {
        try
        {
            socket.Send(bytes);
        }
        catch (SocketException broken)
        {
            throw new IOException(broken.Message, broken);
        }
    }

    public int Receive(Span<byte> room, TimeSpan wait)
    {
        try
        {
            if (wait != Timeout.InfiniteTimeSpan && !socket.Poll(wait, SelectMode.SelectRead))
            {
                return 0;
            }

            int bytes = socket.Receive(room);
            Volatile.Write(ref heardAt, Stopwatch.GetTimestamp());
            return bytes > 0 ? bytes : throw new IOException("the device closed the connection");
        }
        catch (SocketException broken)
        {
            throw new IOException(broken.Message, broken);
        }
    }

    public void Dispose() => socket.Dispose();

    private static SocketError Open(Socket socket, IPEndPoint server, TimeSpan timeout)
    {
        try
        {
            socket.Connect(server);
            return SocketError.Success;
        }
        catch (SocketException pending) when (pending.SocketErrorCode is SocketError.WouldBlock or SocketError.InProgress)
        {
            // Windows reports a refused connection as an error condition, and Linux as readiness to write.
            List<Socket> writable = [socket], failed = [socket];
            Socket.Select(null, writable, failed, timeout);
            return writable.Count + failed.Count == 0
                ? SocketError.TimedOut
                : (SocketError)(int)socket.GetSocketOption(SocketOptionLevel.Socket, SocketOptionName.Error)!;
        }
        catch (SocketException refused)
        {
            return refused.SocketErrorCode;
        }
    }
}
