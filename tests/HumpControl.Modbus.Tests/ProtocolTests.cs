using CsCheck;
using HumpControl.Modbus.Protocol;
using static HumpControl.Modbus.Tests.Wire;

namespace HumpControl.Modbus.Tests;

/// <summary>The requests and replies are the worked examples of the Modbus application protocol specification.</summary>
public class ProtocolTests
{
    private const byte Unit = Memory.Unit;

    private readonly Memory memory = new();

    [Fact]
    public void Function_1_reads_coils_from_the_lowest_bit_up()
    {
        bool[] coils = Bits("1011001111010110101");
        Hold(Table.Coil, 19, Array.ConvertAll(coils, Convert.ToUInt16));
        BothEnds("01 0013 0013", "01 03 CD6B05", master => Assert.Equal(coils, master.ReadCoils(Unit, 19, 19)));
    }

    [Fact]
    public void Function_2_reads_discrete_inputs()
    {
        bool[] inputs = Bits("0011010111011011101011");
        Hold(Table.DiscreteInput, 196, Array.ConvertAll(inputs, Convert.ToUInt16));
        BothEnds("02 00C4 0016", "02 03 ACDB35", master => Assert.Equal(inputs, master.ReadInputs(Unit, 196, 22)));
    }

    [Fact]
    public void Function_3_reads_holding_registers()
    {
        Hold(Table.HoldingRegister, 107, [555, 0, 100]);
        BothEnds("03 006B 0003", "03 06 022B 0000 0064", master => Assert.Equal([555, 0, 100], master.ReadHoldingRegisters(Unit, 107, 3)));
    }

    [Fact]
    public void Function_4_reads_input_registers()
    {
        Hold(Table.InputRegister, 8, [10]);
        BothEnds("04 0008 0001", "04 02 000A", master => Assert.Equal([10], master.ReadInputRegisters(Unit, 8, 1)));
    }

    [Fact]
    public void Function_5_sets_and_clears_a_coil()
    {
        BothEnds("05 00AC FF00", "05 00AC FF00", master => master.WriteSingleCoil(Unit, 172, true));
        Assert.Equal(1, memory.Tables[Table.Coil][172]);
        BothEnds("05 00AC 0000", "05 00AC 0000", master => master.WriteSingleCoil(Unit, 172, false));
        Assert.Equal(0, memory.Tables[Table.Coil][172]);
    }

    [Fact]
    public void Function_6_writes_a_register()
    {
        BothEnds("06 0001 0003", "06 0001 0003", master => master.WriteSingleRegister(Unit, 1, 3));
        Assert.Equal(3, memory.Tables[Table.HoldingRegister][1]);
    }

    [Fact]
    public void Function_15_writes_coils()
    {
        BothEnds("0F 0013 000A 02 CD01", "0F 0013 000A", master => master.WriteMultipleCoils(Unit, 19, Bits("1011001110")));
        Assert.Equal([1, 0, 1, 1, 0, 0, 1, 1, 1, 0], memory.Tables[Table.Coil][19..29]);
    }

    [Fact]
    public void Function_16_writes_registers()
    {
        BothEnds("10 0001 0002 04 000A 0102", "10 0001 0002", master => master.WriteMultipleRegisters(Unit, 1, [10, 258]));
        Assert.Equal([10, 258], memory.Tables[Table.HoldingRegister][1..3]);
    }

    [Fact]
    public void Function_23_writes_one_range_and_reads_another()
    {
        ushort[] held = [0x00FE, 0x0ACD, 1, 3, 0x0D, 0xFF];
        Hold(Table.HoldingRegister, 3, held);
        BothEnds(
            "17 0003 0006 000E 0003 06 00FF 00FF 00FF",
            "17 0C 00FE 0ACD 0001 0003 000D 00FF",
            master => Assert.Equal(held, master.ReadWriteMultipleRegisters(Unit, 3, 6, 14, [255, 255, 255])));
        Assert.Equal([255, 255, 255], memory.Tables[Table.HoldingRegister][14..17]);
    }

    [Fact]
    public void Function_23_writes_before_it_reads() => Assert.Equal(Bytes("17 02 1234"), Answer(Bytes("17 0005 0001 0005 0001 02 1234")));

    [Theory]
    [InlineData("2B 0E 01 00", "AB 01")]
    [InlineData("03 0000 0000", "83 03")]
    [InlineData("03 0000 007E", "83 03")]
    [InlineData("01 0000 07D1", "81 03")]
    [InlineData("04 FFFF 0002", "84 02")]
    [InlineData("03 0000", "83 03")]
    [InlineData("03 0000 0001 00", "83 03")]
    [InlineData("05 0000 0001", "85 03")]
    [InlineData("06 2328 0001", "86 02")]
    [InlineData("10 0000 0002 02 0001", "90 03")]
    [InlineData("10 0000 0001 04 0001", "90 03")]
    [InlineData("17 2328 0001 0000 0001 02 0001", "97 02")]
    [InlineData("17 0000 007E 0000 0001 02 0001", "97 03")]
    public void Server_refuses_a_bad_request_and_writes_nothing(string request, string reply)
    {
        Assert.Equal(Bytes(reply), Answer(Bytes(request)));
        Assert.All(memory.Tables.Values, table => Assert.False(table.AsSpan().ContainsAnyExcept((ushort)0)));
    }

    [Fact]
    public void Master_sends_nothing_beyond_the_limits()
    {
        CannedTransport wire = new([]);
        ModbusMaster master = new(wire);
        Action[] tooMuch =
        [
            () => master.ReadHoldingRegisters(Unit, 0, 126),
            () => master.ReadInputRegisters(Unit, 0, 0),
            () => master.ReadInputRegisters(Unit, 0xFFFF, 2),
            () => master.ReadCoils(Unit, 0, 2001),
            () => master.WriteMultipleCoils(Unit, 0, new bool[1969]),
            () => master.WriteMultipleRegisters(Unit, 0, new ushort[124]),
            () => master.ReadWriteMultipleRegisters(Unit, 0, 126, 0, [1]),
            () => master.ReadWriteMultipleRegisters(Unit, 0, 1, 0, new ushort[122]),
        ];
        Assert.All(tooMuch, call => Assert.Throws<ArgumentOutOfRangeException>(call));
        Assert.Null(wire.Asked);
    }

    [Fact]
    public void Exception_reply_names_the_unit_the_address_and_the_cause()
    {
        var refused = Assert.Throws<ModbusRefusedException>(() => MasterHearing(Bytes("81 02")).ReadCoils(Unit, 1185, 1));
        Assert.Equal(ExceptionCode.IllegalDataAddress, refused.Code);
        Assert.Equal("unit 17 refused function 1 at address 1185 with exception 2 (IllegalDataAddress)", refused.Message);
    }

    [Theory]
    [InlineData("04 04 0001 0002")]
    [InlineData("03 02 0001")]
    [InlineData("03 04 0001")]
    [InlineData("03 02 0001 0002")]
    [InlineData("03 04 0001 0002 00")]
    [InlineData("84 02")]
    [InlineData("03")]
    public void Reply_that_does_not_fit_a_read_is_not_taken(string reply) =>
        Assert.Throws<IOException>(() => MasterHearing(Bytes(reply)).ReadHoldingRegisters(Unit, 0, 2));

    [Theory]
    [InlineData("06 0001 0004")]
    [InlineData("06 0002 0003")]
    public void Write_that_is_echoed_wrongly_has_failed(string reply) =>
        Assert.Throws<IOException>(() => MasterHearing(Bytes(reply)).WriteSingleRegister(Unit, 1, 3));

    [Fact]
    public void Server_answers_any_bytes_with_the_same_function_or_its_exception()
    {
        Gen<byte> likely = Gen.OneOf(Gen.Byte, Gen.Byte[0, 4], Gen.Const((byte)0));
        Gen.Select(Gen.Byte[0, 24], likely.Array[0, 13], (function, data) => (byte[])[function, .. data]).Sample(
            request => Answer(request) is var reply && (reply[0] == request[0] || (reply[0] == (request[0] | 0x80) && reply.Length == 2)),
            seed: "0N0XIzNsQ0O2",
            iter: 20_000,
            threads: 1);
    }

    private static bool[] Bits(string digits) => [.. digits.Select(digit => digit == '1')];

    private static ModbusMaster MasterHearing(byte[] reply) => new(new CannedTransport(reply));

    private void Hold(Table table, int address, ushort[] values) => values.CopyTo(memory.Tables[table], address);

    private byte[] Answer(byte[] request, byte unit = Unit)
    {
        byte[] reply = new byte[Pdu.LongestBytes];
        return reply[..new Responder(memory).Answer(unit, request, reply)];
    }

    private void BothEnds(string request, string reply, Action<IModbusMaster> call)
    {
        CannedTransport wire = new(Bytes(reply));
        call(new ModbusMaster(wire));
        Assert.Equal(Bytes(request), wire.Asked);
        Assert.Equal(Bytes(reply), Answer(Bytes(request)));
    }
}
