using System.Globalization;
using System.Net;
using HumpControl.Modbus.Protocol;
using static HumpControl.Modbus.Tests.Wire;

namespace HumpControl.Modbus.Tests.Interop;

/// <summary>Our master against servers built on two other Modbus stacks.</summary>
public class OtherServersTests
{
    private const byte Unit = Memory.Unit;

    /// <summary>Debian's packages install for this Python only.</summary>
    private const string Python = "/usr/bin/python3";

    [SkippableTheory]
    [InlineData("tcp")]
    [InlineData("rtu")]
    [InlineData("rtu-over-tcp")]
    public void Master_reads_and_writes_a_pymodbus_server(string framing)
    {
        Skip.If(
            Peer.Run(Python, "-c", "import pymodbus, serial_asyncio").ExitCode != 0,
            "python3-pymodbus or python3-serial-asyncio is not installed; .ci/run installs them on Debian.");
        ReadAndWrite(framing, Python, Source("pymodbus_server.py"));
    }

    [SkippableTheory]
    [InlineData("tcp")]
    [InlineData("rtu")]
    public void Master_reads_and_writes_a_libmodbus_server(string framing)
    {
        Skip.IfNot(File.Exists("/usr/include/modbus/modbus.h"), "libmodbus-dev is not installed; .ci/run installs it on Debian.");
        string program = Path.Join(AppContext.BaseDirectory, "libmodbus_server");
        Assert.Equal((0, ""), Peer.Run("gcc", "-Wall", "-o", program, Source("libmodbus_server.c"), "-lmodbus"));
        ReadAndWrite(framing, program);
    }

    private static string Source(string name) => Repository.PathOf($"tests/HumpControl.Modbus.Tests/Interop/{name}");

    private static void ReadAndWrite(string framing, string program, params string[] script)
    {
        using SerialPair pair = framing == "rtu" ? new() : null;
        using Peer server = new(program, pair is null ? [.. script, framing] : [.. script, framing, pair.Far]);
        IPEndPoint endpoint = new(IPAddress.Loopback, int.Parse(server.ReadLine(), CultureInfo.InvariantCulture));
        using IModbusMaster master = framing switch
        {
            "tcp" => ModbusMaster.ConnectTcp(endpoint, Patience),
            "rtu" => ModbusMaster.OpenSerial(Line(pair.Near), Patience),
            _ => ModbusMaster.ConnectRtuOverTcp(endpoint, Wire.FastLine, Patience),
        };

        CarriesTheLargestRequests(master);
        Assert.Equal([321, 324, 327], master.ReadInputRegisters(Unit, 107, 3));
        Assert.Equal([false, true, false, false, true, false, false, true, false], master.ReadInputs(Unit, 5, 9));
        master.WriteSingleRegister(Unit, 1500, 0xBEEF);
        master.WriteSingleCoil(Unit, 1999, true);
        Assert.Equal([0, 0xBEEF], master.ReadHoldingRegisters(Unit, 1499, 2));
        Assert.Equal([false, true], master.ReadCoils(Unit, 1998, 2));
        Assert.Equal(
            ExceptionCode.IllegalDataAddress, Assert.Throws<ModbusRefusedException>(() => master.ReadInputRegisters(Unit, 1999, 2)).Code);
    }
}
