using System.Diagnostics;
using System.Net;
using System.Net.Sockets;

namespace HumpControl.Modbus.Tcp;

/// <summary>A master's connection. It waits on the caller's own thread, so a busy thread pool cannot delay a poll.</summary>
internal sealed class TcpTransport(Socket socket, TimeSpan timeout) : IModbusTransport
{
    private readonly Mbap replies = new();
    private readonly byte[] frame = new byte[Mbap.LongestFrameBytes];
    private ushort transaction;

    public static TcpTransport Connect(IPEndPoint server, TimeSpan timeout)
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
        return new TcpTransport(socket, timeout);
    }

    public ReadOnlySpan<byte> Exchange(byte unit, ReadOnlySpan<byte> request)
    {
        try
        {
            long sentAt = Stopwatch.GetTimestamp();
            request.CopyTo(frame.AsSpan(Mbap.HeaderBytes));
            socket.Send(Mbap.Seal(frame, ++transaction, unit, request.Length));
            while (true)
            {
                if (!replies.TryTake(out ushort answered, out byte from, out ReadOnlySpan<byte> reply))
                {
                    Receive(unit, timeout - Stopwatch.GetElapsedTime(sentAt));
                }
                else if (answered == transaction)
                {
                    return from == unit ? reply : throw new IOException($"unit {from} answered a request for unit {unit}");
                }
            }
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

    private void Receive(byte unit, TimeSpan left)
    {
        // A peer that lost power closes nothing: only this timeout finds the half-open connection.
        if (left <= TimeSpan.Zero || !socket.Poll(left, SelectMode.SelectRead))
        {
            throw new TimeoutException($"unit {unit} did not answer within {timeout.TotalMilliseconds:0} ms");
        }

        int bytes = socket.Receive(replies.Room());
        replies.Received(bytes > 0 ? bytes : throw new IOException("the device closed the connection"));
    }
}
