using System.Net.Sockets;
using HumpControl.Modbus.Protocol;
using HumpControl.Modbus.Tcp;
using static HumpControl.Modbus.Tests.Wire;

namespace HumpControl.Modbus.Tests;

public class TcpTests
{
    private const byte Unit = Memory.Unit;

    [Fact]
    public void Largest_requests_cross_a_real_connection()
    {
        using ModbusTcpServer server = new(AnyPort, new Memory());
        using IModbusMaster master = ModbusMaster.ConnectTcp(server.Endpoint, Patience);
        CarriesTheLargestRequests(master);
    }

    [Fact]
    public void Frames_are_found_however_the_stream_is_cut()
    {
        Random random = new(1);
        byte[][] sent = [.. Enumerable.Range(0, 2000).Select(_ => random.GetItems<byte>([0, 1, 255], random.Next(1, 254)))];
        byte[] stream =
            [.. sent.SelectMany((pdu, id) => (byte[])[(byte)(id >> 8), (byte)id, 0, 0, 0, (byte)(pdu.Length + 1), Unit, .. pdu])];
        Mbap framing = new();
        int taken = 0;

        for (int at = 0; at < stream.Length;)
        {
            Span<byte> room = framing.Room();
            int bytes = Math.Min(stream.Length - at, random.Next(2) == 0 ? random.Next(1, 8) : random.Next(1, room.Length + 1));
            stream.AsSpan(at, bytes).CopyTo(room);
            framing.Received(bytes);
            for (at += bytes; framing.TryTake(out ushort id, out byte unit, out ReadOnlySpan<byte> pdu); taken++)
            {
                Assert.Equal((taken, Unit), (id, unit));
                Assert.Equal(sent[taken], pdu);
            }
        }

        Assert.Equal(sent.Length, taken);
    }

    [Fact]
    public void Server_answers_joined_and_split_requests_under_their_own_ids()
    {
        using ModbusTcpServer server = new(AnyPort, new Memory());
        using Socket master = Dial(server.Endpoint);

        master.Send(Bytes("ABCD 0000 0006 11 06 0001 0003   FFFF 0000 0006 11 03 0001 0001   0000 0000 00"));
        Assert.Equal(Bytes("ABCD 0000 0006 11 06 0001 0003   FFFF 0000 0005 11 03 02 0003"), master.Take(23));
        master.Send(Bytes("06 11 03 2328 0001"));
        Assert.Equal(Bytes("0000 0000 0003 11 83 02"), master.Take(9));
    }

    [Theory]
    [InlineData("0001 0001 0006 11")]
    [InlineData("0001 0000 0001 11")]
    [InlineData("0001 0000 00FF 11")]
    public void Server_hangs_up_on_a_bad_header_and_serves_the_next_master(string header)
    {
        using ModbusTcpServer server = new(AnyPort, new Memory());
        using Socket stranger = Dial(server.Endpoint);
        stranger.Send(Bytes(header));
        Assert.ThrowsAny<IOException>(() => stranger.Take(1));

        using IModbusMaster master = ModbusMaster.ConnectTcp(server.Endpoint, Patience);
        Assert.Equal([0], master.ReadInputRegisters(Unit, 0, 1));
    }

    [Fact]
    public void Idle_connections_cannot_lock_a_master_out()
    {
        using ModbusTcpServer server = new(AnyPort, new Memory());
        List<Socket> idle = [.. Enumerable.Range(0, Wires.Listener.MostConnections).Select(_ => Dial(server.Endpoint))];
        using IModbusMaster master = ModbusMaster.ConnectTcp(server.Endpoint, Patience);

        Assert.Equal([0], master.ReadInputRegisters(Unit, 0, 1));
        Assert.True(idle[0].Poll(Patience, SelectMode.SelectRead));
        Assert.False(idle[1].Poll(0, SelectMode.SelectRead));
        idle.ForEach(socket => socket.Dispose());
    }

    [Fact]
    public void Silent_device_times_out_and_its_late_reply_is_not_taken_for_the_next()
    {
        (IModbusMaster master, Socket device) = Pair(TimeSpan.FromMilliseconds(500));
        using (master)
        using (device)
        {
            device.Send(Bytes("0001 0000 0005 11"));
            Assert.Throws<TimeoutException>(() => master.ReadInputRegisters(Unit, 8, 1));
            Assert.Equal(Bytes("0001 0000 0006 11 04 0008 0001"), device.Take(12));

            device.Send(Bytes("04 02 0BAD   0002 0000 0005 11 04 02 600D"));
            Assert.Equal([0x600D], master.ReadInputRegisters(Unit, 8, 1));
        }
    }

    [Theory]
    [InlineData("0001 0000 0005 12 04 02 0001", "unit 18 answered")]
    [InlineData("4854 5450 2F31 2E", "not a Modbus TCP header")]
    [InlineData("0001 0000 0005 11 04", "closed the connection")]
    public void Master_says_what_is_wrong_with_a_stream(string sent, string cause)
    {
        (IModbusMaster master, Socket device) = Pair(Patience);
        using (master)
        using (device)
        {
            device.Send(Bytes(sent));
            device.Shutdown(SocketShutdown.Send);
            Assert.Contains(cause, Assert.Throws<IOException>(() => master.ReadInputRegisters(Unit, 8, 1)).Message);
        }
    }

    [Fact]
    public void Transaction_ids_wrap()
    {
        (IModbusMaster master, Socket device) = Pair(Patience);
        using (master)
        using (device)
        {
            for (int first = 1; first < 66_000; first += 500)
            {
                IEnumerable<int> ids = Enumerable.Range(first, 500).Select(count => count % 65_536);
                device.Send([.. ids.SelectMany(id => Bytes($"{id:X4} 0000 0005 11 04 02 {id:X4}"))]);
                Assert.Equal(ids, ids.Select(_ => (int)master.ReadInputRegisters(Unit, 0, 1)[0]).ToArray());
                Assert.Equal(ids.Last(), Pdu.WordAt(device.Take(12 * 500), 12 * 499));
            }
        }
    }

    [Fact]
    public void Refused_connection_names_the_address()
    {
        using Socket notListening = new(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
        notListening.Bind(AnyPort);
        var endpoint = (System.Net.IPEndPoint)notListening.LocalEndPoint;

        Assert.StartsWith($"cannot connect to {endpoint}",
            Assert.Throws<IOException>(() => ModbusMaster.ConnectTcp(endpoint, Patience)).Message);
    }

    [Fact]
    public void Closing_the_server_ends_its_connections()
    {
        ModbusTcpServer server = new(AnyPort, new Memory());
        using IModbusMaster master = ModbusMaster.ConnectTcp(server.Endpoint, Patience);
        master.WriteSingleRegister(Unit, 0, 1);

        server.Dispose();

        Assert.Throws<IOException>(() => master.ReadInputRegisters(Unit, 0, 1));
    }
}
