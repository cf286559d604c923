using System.Net;
using HumpControl.Modbus.Protocol;
using HumpControl.Modbus.Rtu;
using HumpControl.Modbus.Tcp;
using HumpControl.Modbus.Wires;

namespace HumpControl.Modbus;

/// <summary>Builds requests and checks that each reply answers its request, over any framing.</summary>
public sealed class ModbusMaster : IModbusMaster
{
    private readonly IModbusTransport transport;
    private readonly byte[] request = new byte[Pdu.LongestBytes];

    internal ModbusMaster(IModbusTransport transport) => this.transport = transport;

    /// <param name="timeout">For the connection, and then for each whole reply.</param>
    public static IModbusMaster ConnectTcp(IPEndPoint server, TimeSpan timeout) =>
        new ModbusMaster(new TcpTransport(SocketWire.Connect(server, timeout), timeout, TimeProvider.System));

    /// <summary>Through a serial server, which passes RTU frames on as they are.</summary>
    /// <param name="timeout">For each reply, beyond the time that it and its request take on the server's line.</param>
    public static IModbusMaster ConnectRtuOverTcp(IPEndPoint server, SerialLine line, TimeSpan timeout) =>
        new ModbusMaster(new RtuTransport(
            SocketWire.Connect(server, timeout + line.TimeOf(RtuFrame.LongestBytes)), line with { Port = server.ToString() },
            timeout, TimeProvider.System));

    /// <summary>After a <see cref="TimeoutException"/> the master can go on, with that unit or any other on the line.</summary>
    /// <param name="timeout">For each reply, beyond the time that it and its request take on the wire.</param>
    public static IModbusMaster OpenSerial(SerialLine line, TimeSpan timeout) =>
        new ModbusMaster(new RtuTransport(SerialWire.Open(line), line, timeout, TimeProvider.System));

    /// <summary>For a simulation.</summary>
    public static IModbusMaster ConnectDirectly(IModbusUnits units) => new ModbusMaster(new DirectTransport(units));

    public bool[] ReadCoils(byte slaveAddress, ushort startAddress, ushort numberOfPoints) =>
        Bits(Read(slaveAddress, Function.ReadCoils, Table.Coil, startAddress, numberOfPoints));

    public bool[] ReadInputs(byte slaveAddress, ushort startAddress, ushort numberOfPoints) =>
        Bits(Read(slaveAddress, Function.ReadDiscreteInputs, Table.DiscreteInput, startAddress, numberOfPoints));

    public ushort[] ReadHoldingRegisters(byte slaveAddress, ushort startAddress, ushort numberOfPoints) =>
        Read(slaveAddress, Function.ReadHoldingRegisters, Table.HoldingRegister, startAddress, numberOfPoints);

    public ushort[] ReadInputRegisters(byte slaveAddress, ushort startAddress, ushort numberOfPoints) =>
        Read(slaveAddress, Function.ReadInputRegisters, Table.InputRegister, startAddress, numberOfPoints);

    public void WriteSingleCoil(byte slaveAddress, ushort coilAddress, bool value) =>
        ExpectEcho(slaveAddress, Begin(Function.WriteSingleCoil, coilAddress, value ? Pdu.CoilOn : 0));

    public void WriteSingleRegister(byte slaveAddress, ushort registerAddress, ushort value) =>
        ExpectEcho(slaveAddress, Begin(Function.WriteSingleRegister, registerAddress, value));

    public void WriteMultipleCoils(byte slaveAddress, ushort startAddress, bool[] data)
    {
        CheckRange(startAddress, data.Length, ModbusLimits.BitsWritten);
        int head = Begin(Function.WriteMultipleCoils, startAddress, data.Length);
        ExpectEcho(slaveAddress, head + Pdu.PutData(Table.Coil, Array.ConvertAll(data, Convert.ToUInt16), request.AsSpan(head)));
    }

    public void WriteMultipleRegisters(byte slaveAddress, ushort startAddress, ushort[] data)
    {
        CheckRange(startAddress, data.Length, ModbusLimits.RegistersWritten);
        int head = Begin(Function.WriteMultipleRegisters, startAddress, data.Length);
        ExpectEcho(slaveAddress, head + Pdu.PutData(Table.HoldingRegister, data, request.AsSpan(head)));
    }

    public ushort[] ReadWriteMultipleRegisters(
        byte slaveAddress, ushort startReadAddress, ushort numberOfPointsToRead, ushort startWriteAddress, ushort[] writeData)
    {
        CheckRange(startReadAddress, numberOfPointsToRead, ModbusLimits.RegistersRead);
        CheckRange(startWriteAddress, writeData.Length, ModbusLimits.RegistersWrittenWithRead);
        int head = Begin(Function.ReadWriteMultipleRegisters, startReadAddress, numberOfPointsToRead);
        Pdu.PutWord(request, head, startWriteAddress);
        Pdu.PutWord(request, head + 2, writeData.Length);
        int length = head + 4 + Pdu.PutData(Table.HoldingRegister, writeData, request.AsSpan(head + 4));
        return ExpectValues(slaveAddress, length, Table.HoldingRegister, numberOfPointsToRead);
    }

    public void Dispose() => transport.Dispose();

    private static bool[] Bits(ushort[] values) => Array.ConvertAll(values, value => value != 0);

    private static void CheckRange(ushort address, int count, int most)
    {
        ArgumentOutOfRangeException.ThrowIfZero(count);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(count, Math.Min(most, Pdu.Addresses - address));
    }

    private int Begin(Function function, ushort address, int countOrValue)
    {
        request[0] = (byte)function;
        Pdu.PutWord(request, 1, address);
        Pdu.PutWord(request, 3, countOrValue);
        return Pdu.HeadBytes;
    }

    private ushort[] Read(byte unit, Function function, Table table, ushort address, ushort count)
    {
        CheckRange(address, count, table.HoldsBits() ? ModbusLimits.BitsRead : ModbusLimits.RegistersRead);
        return ExpectValues(unit, Begin(function, address, count), table, count);
    }

    private ushort[] ExpectValues(byte unit, int length, Table table, int count)
    {
        ReadOnlySpan<byte> reply = Exchange(unit, length);
        ushort[] values = new ushort[count];
        return Pdu.TryTakeData(table, reply[1..], values) ? values : throw Mismatch(unit, reply);
    }

    private void ExpectEcho(byte unit, int length)
    {
        ReadOnlySpan<byte> reply = Exchange(unit, length);
        if (!reply.SequenceEqual(request.AsSpan(0, Pdu.HeadBytes)))
        {
            throw Mismatch(unit, reply);
        }
    }

    private ReadOnlySpan<byte> Exchange(byte unit, int length)
    {
        ReadOnlySpan<byte> reply = transport.Exchange(unit, request.AsSpan(0, length));
        return reply switch
        {
            [var function, ..] when function == request[0] => reply,
            [var function, var code] when function == (request[0] | Pdu.ExceptionFlag) =>
                throw new ModbusRefusedException(unit, request[0], Pdu.WordAt(request, 1), (ExceptionCode)code),
            _ => throw Mismatch(unit, reply),
        };
    }

    private IOException Mismatch(byte unit, ReadOnlySpan<byte> reply) =>
        new($"unit {unit} sent {Convert.ToHexString(reply)} in answer to function {request[0]} at address "
            + $"{Pdu.WordAt(request, 1)}");
}
