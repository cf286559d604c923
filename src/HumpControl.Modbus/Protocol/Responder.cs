namespace HumpControl.Modbus.Protocol;

/// <summary>A server's side of the protocol, for any framing. It answers one request at a time, whoever asks.</summary>
internal sealed class Responder(IModbusUnits units)
{
    private readonly Lock turn = new();
    private readonly ushort[] read = new ushort[ModbusLimits.BitsRead];
    private readonly ushort[] written = new ushort[ModbusLimits.BitsWritten];

    public static bool Disowns(ExceptionCode code) =>
        code is ExceptionCode.GatewayTargetSilent or ExceptionCode.GatewayPathUnavailable;

    /// <summary>Returns the length of the reply. The request has at least its function code.</summary>
    public int Answer(byte unit, ReadOnlySpan<byte> request, Span<byte> reply)
    {
        lock (turn)
        {
            units.AwaitTurn();
            (ExceptionCode refusal, int length) = Obey(unit, request, reply);
            if (refusal == ExceptionCode.None)
            {
                reply[0] = request[0];
                return length;
            }

            reply[0] = (byte)(request[0] | Pdu.ExceptionFlag);
            reply[1] = (byte)refusal;
            return 2;
        }
    }

    /// <summary>False for a unit that the data disowns, which on a shared line may be another device.</summary>
    public bool Knows(byte unit)
    {
        lock (turn)
        {
            return !Disowns(units.Read(unit, Table.HoldingRegister, 0, read.AsSpan(0, 1)));
        }
    }

    private static ExceptionCode RangeRefusal(int address, int count, int most) =>
        count == 0 || count > most ? ExceptionCode.IllegalDataValue
        : address + count > Pdu.Addresses ? ExceptionCode.IllegalDataAddress
        : ExceptionCode.None;

    private static (ExceptionCode, int) Echo(ExceptionCode refusal, ReadOnlySpan<byte> request, Span<byte> reply)
    {
        request[..Pdu.HeadBytes].CopyTo(reply);
        return (refusal, Pdu.HeadBytes);
    }

    private (ExceptionCode Refusal, int Length) Obey(byte unit, ReadOnlySpan<byte> request, Span<byte> reply) =>
        ((Function)request[0], request.Length) switch
        {
            (Function.ReadCoils, Pdu.HeadBytes) => Read(unit, Table.Coil, request, reply),
            (Function.ReadDiscreteInputs, Pdu.HeadBytes) => Read(unit, Table.DiscreteInput, request, reply),
            (Function.ReadHoldingRegisters, Pdu.HeadBytes) => Read(unit, Table.HoldingRegister, request, reply),
            (Function.ReadInputRegisters, Pdu.HeadBytes) => Read(unit, Table.InputRegister, request, reply),
            (Function.WriteSingleCoil, Pdu.HeadBytes) => Echo(WriteCoil(unit, request), request, reply),
            (Function.WriteSingleRegister, Pdu.HeadBytes) =>
                Echo(units.Write(unit, Table.HoldingRegister, Pdu.WordAt(request, 1), [Pdu.WordAt(request, 3)]), request, reply),
            (Function.WriteMultipleCoils, > Pdu.HeadBytes) =>
                Echo(Write(unit, Table.Coil, request[1..], ModbusLimits.BitsWritten), request, reply),
            (Function.WriteMultipleRegisters, > Pdu.HeadBytes) =>
                Echo(Write(unit, Table.HoldingRegister, request[1..], ModbusLimits.RegistersWritten), request, reply),
            (Function.ReadWriteMultipleRegisters, > Pdu.HeadBytes + 4) => WriteThenRead(unit, request, reply),
            (var function, _) => (Enum.IsDefined(function) ? ExceptionCode.IllegalDataValue : ExceptionCode.IllegalFunction, 0),
        };

    private (ExceptionCode Refusal, int Length) Read(byte unit, Table table, ReadOnlySpan<byte> request, Span<byte> reply)
    {
        (ushort address, ushort count) = (Pdu.WordAt(request, 1), Pdu.WordAt(request, 3));
        ExceptionCode refusal =
            RangeRefusal(address, count, table.HoldsBits() ? ModbusLimits.BitsRead : ModbusLimits.RegistersRead);
        if (refusal == ExceptionCode.None)
        {
            refusal = units.Read(unit, table, address, read.AsSpan(0, count));
        }

        return (refusal, refusal == ExceptionCode.None ? 1 + Pdu.PutData(table, read.AsSpan(0, count), reply[1..]) : 0);
    }

    private ExceptionCode WriteCoil(byte unit, ReadOnlySpan<byte> request) => Pdu.WordAt(request, 3) switch
    {
        0 => units.Write(unit, Table.Coil, Pdu.WordAt(request, 1), [0]),
        Pdu.CoilOn => units.Write(unit, Table.Coil, Pdu.WordAt(request, 1), [1]),
        _ => ExceptionCode.IllegalDataValue,
    };

    /// <param name="fields">An address, a count, and the data.</param>
    private ExceptionCode Write(byte unit, Table table, ReadOnlySpan<byte> fields, int most)
    {
        (ushort address, ushort count) = (Pdu.WordAt(fields, 0), Pdu.WordAt(fields, 2));
        ExceptionCode refusal = RangeRefusal(address, count, most);
        return refusal != ExceptionCode.None ? refusal
            : Pdu.TryTakeData(table, fields[4..], written.AsSpan(0, count))
                ? units.Write(unit, table, address, written.AsSpan(0, count))
            : ExceptionCode.IllegalDataValue;
    }

    private (ExceptionCode Refusal, int Length) WriteThenRead(byte unit, ReadOnlySpan<byte> request, Span<byte> reply)
    {
        // A trial read comes first, since a request that is refused for its read must not have written.
        ExceptionCode refusal = Read(unit, Table.HoldingRegister, request, reply).Refusal;
        if (refusal == ExceptionCode.None)
        {
            refusal = Write(unit, Table.HoldingRegister, request[Pdu.HeadBytes..], ModbusLimits.RegistersWrittenWithRead);
        }

        return refusal == ExceptionCode.None ? Read(unit, Table.HoldingRegister, request, reply) : (refusal, 0);
    }
}
