using System.IO.Ports;
using HumpControl.Modbus.Protocol;
using HumpControl.Modbus.Wires;
using static HumpControl.Modbus.Tests.ScriptedWire;
using static HumpControl.Modbus.Tests.Wire;

namespace HumpControl.Modbus.Tests;

public sealed class RtuMasterTests : IDisposable
{
    private static readonly SerialLine Plain = new("line", 9600, Parity.Even, StopBits.One, LocalEcho: false);
    private static readonly byte[] Reply = Framed("01 03 06 022B 0000 0064");

    private readonly ScriptedWire wire = new(Plain);

    public void Dispose() => wire.Dispose();

    [Fact]
    public void Request_carries_the_crc_of_the_specification()
    {
        wire.Hears = _ => wire.Bring(Reply);

        Assert.Equal([555, 0, 100], wire.RtuMaster().ReadHoldingRegisters(1, 0x6B, 3));
        Assert.Equal(Bytes("01 03 00 6B 00 03 74 17"), wire.Sent.Single().Bytes);
        Assert.Equal(Bytes("01 03 00 6B 00 03 74 17"), Framed("01 03 00 6B 00 03"));
    }

    [Fact]
    public void Broadcast_is_never_sent()
    {
        Assert.Throws<ArgumentOutOfRangeException>(() => wire.RtuMaster().WriteSingleRegister(0, 1, 3));
        Assert.Empty(wire.Sent);
    }

    /// <summary>A request of 8 bytes and a reply of 7 take 17.2 ms at 9600 baud.</summary>
    [Fact]
    public void Dead_unit_behind_a_serial_server_holds_the_line_for_its_own_frames_and_the_timeout()
    {
        ScriptedWire server = new();

        Assert.Throws<TimeoutException>(() => server.RtuMaster(timeoutMs: 50, behindServer: Plain).ReadInputRegisters(1, 0, 1));

        Assert.Equal(67.2, server.Now.TotalMilliseconds, 0.1);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Next_request_waits_for_the_pause_that_a_site_asks(bool isBehindServer)
    {
        SerialLine slow = Plain with { Pause = TimeSpan.FromMilliseconds(30) };
        ScriptedWire line = new(isBehindServer ? null : slow);
        line.Hears = _ => line.Bring(Reply, afterMs: 10);
        ModbusMaster master = line.RtuMaster(behindServer: slow);

        master.ReadHoldingRegisters(1, 0, 3);
        master.ReadHoldingRegisters(1, 0, 3);

        Assert.Equal(10 + 30, (line.Sent[1].At - line.Sent[0].At).TotalMilliseconds, 0.01);
    }

    [Theory]
    [InlineData(9600, 4.01)]
    [InlineData(19200, 2.005)]
    [InlineData(38400, 1.75)]
    [InlineData(115200, 1.75)]
    public void Next_request_waits_for_the_gap_between_frames(int baud, double gapMs)
    {
        ScriptedWire line = new(Plain with { Baud = baud });
        line.Hears = _ => line.Bring(Reply, afterMs: 10);
        ModbusMaster master = line.RtuMaster();

        master.ReadHoldingRegisters(1, 0, 3);
        master.ReadHoldingRegisters(1, 0, 3);

        Assert.Equal(10 + gapMs, (line.Sent[1].At - line.Sent[0].At).TotalMilliseconds, 0.001);
    }

    [Theory]
    [InlineData(9600, 41)]
    [InlineData(19200, 21)]
    [InlineData(115200, 6)]
    public void Poll_of_eight_registers_takes_its_known_time(int baud, double ms)
    {
        SerialLine line = Plain with { Baud = baud };
        Assert.Equal(ms, (line.TimeOf(8 + 21) + 2 * line.FrameGap).TotalMilliseconds, 0.5);
    }

    [Fact]
    public void Reply_is_put_together_from_bursts_further_apart_than_the_gap()
    {
        wire.Hears = _ => Reply.Chunk(2).Index().ToList().ForEach(burst => wire.Bring(burst.Item, 16 * burst.Index));
        Assert.Equal([555, 0, 100], wire.RtuMaster().ReadHoldingRegisters(1, 0, 3));
    }

    [Fact]
    public void Long_reply_on_a_slow_line_gets_its_time_on_the_wire()
    {
        wire.Hears = _ => wire.Bring(Framed([1, 3, 250, .. new byte[250]]), afterMs: 310);
        Assert.Equal(new ushort[125], wire.RtuMaster(timeoutMs: 20).ReadHoldingRegisters(1, 0, 125));
    }

    [Fact]
    public void Short_exception_reply_ends_the_wait_at_once()
    {
        wire.Hears = _ => wire.Bring(Framed("01 83 02"), afterMs: 5);

        var refused = Assert.Throws<ModbusRefusedException>(() => wire.RtuMaster().ReadHoldingRegisters(1, 0, 100));

        Assert.Equal((ExceptionCode.IllegalDataAddress, 5), (refused.Code, (wire.Now - wire.Sent[0].At).TotalMilliseconds));
    }

    [Fact]
    public void Values_that_spell_an_exception_reply_are_only_values()
    {
        byte[] spelling = [.. Framed("01 83 02"), 0];
        wire.Hears = _ => Framed([1, 3, 6, .. spelling]).ToList().ForEach(next => wire.Bring([next]));
        Assert.Equal(0x0183, wire.RtuMaster().ReadHoldingRegisters(1, 0, 3)[0]);
    }

    [Fact]
    public void Stray_zeros_around_a_reply_are_skipped()
    {
        wire.Hears = _ => wire.Bring([0, 0, .. Reply, 0]);
        ModbusMaster master = wire.RtuMaster();

        Assert.Equal([555, 0, 100], master.ReadHoldingRegisters(1, 0, 3));
        Assert.Equal([555, 0, 100], master.ReadHoldingRegisters(1, 0, 3));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Echo_of_a_read_is_skipped_even_when_it_has_the_form_of_the_reply(bool declared)
    {
        ScriptedWire line = new(Plain with { LocalEcho = declared });
        line.Hears = request => line.Bring([0, .. request, .. Framed("01 01 03 FFFFFF")]);
        Assert.All(line.RtuMaster().ReadCoils(1, 0x0300, 24), Assert.True);
    }

    [Fact]
    public void Echo_of_a_single_write_is_not_its_reply()
    {
        ScriptedWire line = new(Plain with { LocalEcho = true });
        ModbusMaster master = line.RtuMaster();
        line.Hears = request => line.Bring([.. request, .. request]);
        master.WriteSingleRegister(1, 7, 3);

        line.Hears = request => line.Bring(request);
        Assert.Contains("did not answer", Assert.Throws<TimeoutException>(() => master.WriteSingleRegister(1, 7, 3)).Message);
    }

    [Fact]
    public void Missing_echo_is_named()
    {
        ScriptedWire line = new(Plain with { LocalEcho = true });
        line.Hears = _ => line.Bring(Reply);
        Assert.Contains("did not echo", Assert.Throws<TimeoutException>(() => line.RtuMaster().ReadHoldingRegisters(1, 0, 3)).Message);
    }

    [Theory]
    [InlineData(130, false)]
    [InlineData(190, false)]
    [InlineData(190, true)]
    [InlineData(5000, true)]
    public void Late_reply_is_not_taken_for_the_next_request(double lateMs, bool reopened)
    {
        // Each register holds its own address.
        wire.Hears = request => wire.Bring(
            Framed([1, 4, (byte)(2 * request[5]), .. Enumerable.Range(request[3], request[5]).SelectMany(at => (byte[])[0, (byte)at])]),
            wire.Sent.Count == 1 ? lateMs : 5);
        ModbusMaster master = wire.RtuMaster();
        Assert.Throws<TimeoutException>(() => master.ReadInputRegisters(1, 10, 1));

        ushort[] next = null;
        for (int attempt = 0; attempt < 100 && next is null; attempt++)
        {
            if (reopened)
            {
                master.Dispose();
                master = wire.RtuMaster();
            }

            Assert.True(Record.Exception(() => next = master.ReadInputRegisters(1, 20, 1)) is null or TimeoutException);
        }

        Assert.Equal([20], next);
    }

    [Fact]
    public void Lost_reply_costs_one_extra_read_and_no_write_is_repeated()
    {
        ModbusMaster master = wire.RtuMaster();
        Assert.Throws<TimeoutException>(() => master.WriteSingleRegister(1, 7, 3));
        wire.Hears = request => wire.Bring(request[1] == 6 ? request : Framed("01 03 02 0000"));

        master.WriteSingleRegister(1, 7, 4);
        master.WriteSingleRegister(1, 7, 5);

        Assert.Equal([6, 3, 6, 6], wire.Sent.Select(sent => (int)sent.Bytes[1]));
    }

    [Fact]
    public void Dead_unit_costs_the_others_nothing_and_is_heard_as_soon_as_it_returns()
    {
        bool dead = true;
        wire.Hears = request => wire.Bring(
            request[0] == 2 && dead ? [] : Framed([request[0], 4, (byte)(2 * request[5]), .. new byte[2 * request[5]]]));
        ModbusMaster master = wire.RtuMaster();
        for (int round = 0; round < 20; round++)
        {
            Assert.Throws<TimeoutException>(() => master.ReadInputRegisters(2, 0, 1));
            Assert.Equal([0], master.ReadInputRegisters(1, 0, 1));
        }

        Assert.Equal(40, wire.Sent.Count);
        dead = false;
        Assert.Equal([0], master.ReadInputRegisters(2, 0, 1));
    }

    [Fact]
    public void Line_that_is_never_silent_is_named_and_not_written_to()
    {
        Enumerable.Range(0, 1000).ToList().ForEach(ms => wire.Bring([0x55], ms));

        Assert.Contains("never silent", Assert.Throws<IOException>(() => wire.RtuMaster().ReadCoils(1, 0, 1)).Message);
        Assert.Empty(wire.Sent);
    }
}
