using System.IO.Ports;
using HumpControl.Modbus.Rtu;
using HumpControl.Modbus.Wires;
using static HumpControl.Modbus.Tests.Wire;

namespace HumpControl.Modbus.Tests;

public class SerialPortTests
{
    [SkippableTheory]
    [InlineData(Parity.None)]
    [InlineData(Parity.Even)]
    [InlineData(Parity.Odd)]
    public void Largest_requests_cross_a_pseudo_terminal_whatever_parity_the_site_asks(Parity parity)
    {
        using SerialPair pair = new();
        using ModbusRtuServer server = new(Line(pair.Far) with { Parity = parity }, new Memory());
        using IModbusMaster master = ModbusMaster.OpenSerial(Line(pair.Near) with { Parity = parity }, Patience);
        CarriesTheLargestRequests(master);
    }

    [SkippableFact]
    public void Wait_that_ran_out_loses_no_later_byte()
    {
        using SerialPair pair = new();
        using SerialWire near = SerialWire.Open(Line(pair.Near)), far = SerialWire.Open(Line(pair.Far));
        byte[] room = new byte[8];
        for (int value = 0; value < 256; value += 17)
        {
            Assert.Equal(0, near.Receive(room, TimeSpan.FromMilliseconds(1)));
            far.Send([(byte)value]);
            Assert.Equal((1, value), (near.Receive(room, Patience), room[0]));
        }
    }

    [SkippableFact]
    public void Adapter_pulled_during_a_wait_is_a_broken_link_and_not_a_silent_unit()
    {
        using SerialPair pair = new();
        using SerialWire wire = SerialWire.Open(Line(pair.Near));
        pair.Dispose();
        pair.PlugIn();

        Assert.Contains("has gone", Assert.Throws<IOException>(() => wire.Receive(new byte[8], Patience)).Message);
        Assert.Contains("has gone", Assert.Throws<IOException>(() => wire.Send([1])).Message);
    }

    [SkippableFact]
    public void Both_ends_work_again_once_a_pulled_adapter_is_back()
    {
        using SerialPair pair = new();
        using ModbusRtuServer server = new(Line(pair.Far), new Memory());
        using (IModbusMaster master = ModbusMaster.OpenSerial(Line(pair.Near), Patience))
        {
            master.WriteSingleRegister(Memory.Unit, 5, 77);
            pair.Dispose();
            Assert.Throws<IOException>(() => master.ReadHoldingRegisters(Memory.Unit, 5, 1));
        }

        pair.PlugIn();
        using IModbusMaster again = ModbusMaster.OpenSerial(Line(pair.Near), TimeSpan.FromMilliseconds(300));
        ushort[] held = null;
        Peer.Await(() => Record.Exception(() => held = again.ReadHoldingRegisters(Memory.Unit, 5, 1)) is not TimeoutException);
        Assert.Equal([77], held);
    }

    [Fact]
    public void Port_that_is_missing_or_is_no_port_is_named()
    {
        string path = Path.GetTempFileName();
        Assert.StartsWith($"cannot open {path}: ", Assert.Throws<IOException>(() => ModbusMaster.OpenSerial(Line(path), Patience)).Message);
        File.Delete(path);
        Assert.StartsWith($"cannot open {path}: ", Assert.Throws<IOException>(() => ModbusMaster.OpenSerial(Line(path), Patience)).Message);
    }
}
