using System.IO.Ports;
using HumpControl.Modbus.Protocol;
using HumpControl.Modbus.Rtu;
using HumpControl.Modbus.Wires;
using static HumpControl.Modbus.Tests.ScriptedWire;

namespace HumpControl.Modbus.Tests;

public class RtuServerTests
{
    private static readonly byte[] Write = Framed("11 06 0001 0003");

    private readonly Memory memory = new();

    [Fact]
    public void Requests_are_found_through_bursts_and_stray_zeros()
    {
        ScriptedWire wire = new();
        byte[] stream = [0, .. Framed("11 10 0001 0002 04 000A 0102"), 0, 0, .. Framed("11 03 0001 0002")];
        stream.Chunk(3).Index().ToList().ForEach(burst => wire.Bring(burst.Item, 16 * burst.Index));

        Assert.Equal([Framed("11 10 0001 0002"), Framed("11 03 04 000A 0102")], Replies(wire));
    }

    [Theory]
    [InlineData("00 06 0001 0003")]
    [InlineData("12 06 0001 0003")]
    [InlineData("12 03 0001 0000")]
    [InlineData("12 2B 0E 01 00")]
    [InlineData("11 83 02")]
    public void Broadcast_and_other_devices_traffic_get_no_answer(string frame)
    {
        ScriptedWire wire = new();
        wire.Bring(Framed(frame));

        Assert.Empty(Replies(wire));
        Assert.Equal(0, memory.Tables[Table.HoldingRegister][1]);
    }

    [Theory]
    [InlineData("11 2B 0E 01 00", "11 AB 01")]
    [InlineData("11 11", "11 91 01")]
    [InlineData("11 03 2328 0001", "11 83 02")]
    public void Request_that_cannot_be_met_gets_its_exception(string request, string reply)
    {
        ScriptedWire wire = new();
        wire.Bring([0, .. Framed(request)]);
        Assert.Equal([Framed(reply)], Replies(wire));
    }

    [Fact]
    public void Request_after_a_broken_off_one_is_answered()
    {
        ScriptedWire wire = new();
        wire.Bring([.. Wire.Bytes("11 10 0000 0070 E0 00"), .. Write]);
        Assert.Equal([Write], Replies(wire));
    }

    [Fact]
    public void Own_echo_is_not_obeyed_and_the_same_request_again_is()
    {
        ScriptedWire wire = new(new SerialLine("line", 115200, Parity.Even, StopBits.One, LocalEcho: true));
        wire.Hears = reply => wire.Bring(wire.Sent.Count switch { 1 => [.. reply, .. Write], 2 => reply, _ => [] });
        wire.Bring(Write);
        Assert.Equal([Write, Write], Replies(wire));
    }

    [Fact]
    public void Largest_requests_cross_a_serial_server()
    {
        using ModbusRtuServer server = new(Wire.AnyPort, memory);
        using IModbusMaster master = ModbusMaster.ConnectRtuOverTcp(server.Endpoint, Wire.FastLine, Wire.Patience);
        Wire.CarriesTheLargestRequests(master);
    }

    internal static byte[][] Replies(ScriptedWire wire, IModbusUnits units)
    {
        RtuSession session = new(wire, new Responder(units));
        do
        {
            session.Turn();
        }
        while (!wire.IsDrained);

        session.Turn();
        return [.. wire.Sent.Select(sent => sent.Bytes)];
    }

    private byte[][] Replies(ScriptedWire wire) => Replies(wire, memory);
}
