using HumpControl.Control.Tick;
using HumpControl.Descriptions.Yards;
using HumpControl.Field.Links;
using HumpControl.Field.Registers;
using HumpControl.Modbus;
using HumpControl.Modbus.Protocol;
using HumpControl.Physics.Layout;

namespace HumpControl.Field.Tests;

internal sealed class FakeClock : TimeProvider
{
    private long nowMs;

    public override long TimestampFrequency => 1000;

    public override long GetTimestamp() => Interlocked.Read(ref nowMs);

    public void Advance(long ms) => Interlocked.Add(ref nowMs, ms);
}

/// <summary>One link's units with no wire between, and ways to break it.</summary>
internal sealed class FakePlc(Yard yard, RegisterMap map, int link) : IModbusMaster
{
    public static readonly Yard Yard = YardFile.Reference();
    public static readonly RegisterMap Map = RegisterMap.Default(Yard);

    private readonly RegisterImage image = new(map);
    private readonly PlcSide coding = new(map);

    /// <summary>The reference yard's PLC.</summary>
    public FakePlc()
        : this(Yard, Map, 0)
    {
    }

    public FieldInputs Readings { get; } = new(yard);

    public List<Exception> Reports { get; } = [];

    /// <summary>Called with each request's address, and may throw or block.</summary>
    public Action<ushort> OnRequest { get; set; }

    public bool IgnoresWrites { get; set; }

    /// <summary>Its commands read back as they were before the write.</summary>
    public bool ReadsBackLate { get; set; }

    /// <summary>May throw, as a PLC does that lacks the function.</summary>
    public Action OnFunction23 { get; set; }

    public byte? SilentUnit { get; set; }

    public int Connections { get; private set; }

    public int Closings { get; private set; }

    public PlcCommands Commands
    {
        get
        {
            PlcCommands commands = new(yard);
            coding.Read(image, commands);
            return commands;
        }
    }

    public Link Link() => new(new LinkAccess("plc", Connect), Reports.Add);

    public void Advance()
    {
        Readings.ClockMs += IPolicy.ScanMs;
        coding.Write(Readings, image);
    }

    public ushort[] ReadInputRegisters(byte slaveAddress, ushort startAddress, ushort numberOfPoints)
    {
        OnRequest?.Invoke(startAddress);
        return slaveAddress == SilentUnit
            ? throw new TimeoutException($"unit {slaveAddress} is silent")
            : Read(slaveAddress, Table.InputRegister, startAddress, numberOfPoints);
    }

    public ushort[] ReadWriteMultipleRegisters(
        byte slaveAddress, ushort startReadAddress, ushort numberOfPointsToRead, ushort startWriteAddress, ushort[] writeData)
    {
        OnFunction23?.Invoke();
        ushort[] before = ReadHoldingRegisters(slaveAddress, startReadAddress, numberOfPointsToRead);
        WriteMultipleRegisters(slaveAddress, startWriteAddress, writeData);
        return ReadsBackLate ? before : ReadHoldingRegisters(slaveAddress, startReadAddress, numberOfPointsToRead);
    }

    public bool[] ReadCoils(byte slaveAddress, ushort startAddress, ushort numberOfPoints) => throw new NotSupportedException();

    public bool[] ReadInputs(byte slaveAddress, ushort startAddress, ushort numberOfPoints) => throw new NotSupportedException();

    public ushort[] ReadHoldingRegisters(byte slaveAddress, ushort startAddress, ushort numberOfPoints) =>
        Read(slaveAddress, Table.HoldingRegister, startAddress, numberOfPoints);

    public void WriteSingleCoil(byte slaveAddress, ushort coilAddress, bool value) => throw new NotSupportedException();

    public void WriteSingleRegister(byte slaveAddress, ushort registerAddress, ushort value) => throw new NotSupportedException();

    public void WriteMultipleCoils(byte slaveAddress, ushort startAddress, bool[] data) => throw new NotSupportedException();

    public void WriteMultipleRegisters(byte slaveAddress, ushort startAddress, ushort[] data)
    {
        OnRequest?.Invoke(startAddress);
        new ImageUnits(image).Write(slaveAddress, Table.HoldingRegister, startAddress, IgnoresWrites ? [] : data);
    }

    public void Dispose() => Closings++;

    private FakePlc Connect()
    {
        Connections++;
        return this;
    }

    private ushort[] Read(byte unit, Table table, ushort address, int count)
    {
        ushort[] values = new ushort[count];
        new ImageUnits(image, link).Read(unit, table, address, values);
        return values;
    }
}
