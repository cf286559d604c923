using HumpControl.Modbus.Protocol;

namespace HumpControl.Modbus.Rtu;

/// <summary>All that tells one request's reply from another's, since RTU has no transaction id.</summary>
/// <param name="Mark">The byte count of a read, or the address that a write's reply repeats.</param>
internal readonly record struct ReplyShape(byte Unit, Function Function, int Mark)
{
    private const int RefusalBytes = 2 + RtuFrame.OverheadBytes;

    public int FrameBytes => RtuFrame.OverheadBytes + (Reads(Function) ? 2 + Mark : Pdu.HeadBytes);

    public static ReplyShape Of(byte unit, ReadOnlySpan<byte> request)
    {
        var function = (Function)request[0];
        Table table = function <= Function.ReadDiscreteInputs ? Table.Coil : Table.HoldingRegister;
        return new(unit, function, Reads(function) ? Pdu.DataBytes(table, Pdu.WordAt(request, 3)) - 1 : Pdu.WordAt(request, 1));
    }

    /// <summary>The length of the frame if these bytes could be the start of such a reply or of its refusal, or else 0.</summary>
    public int LengthOf(ReadOnlySpan<byte> heard) => heard switch
    {
        [var unit, ..] when unit != Unit => 0,
        [_, var function, ..] when function == ((byte)Function | Pdu.ExceptionFlag) => RefusalBytes,
        [_, var function, ..] when function != (byte)Function => 0,
        [_, _, _, _, ..] when (Reads(Function) ? heard[2] : Pdu.WordAt(heard, 2)) != Mark => 0,
        _ => FrameBytes,
    };

    /// <summary>A harmless read, at the request's own address, whose reply cannot be mistaken for this one.</summary>
    public byte[] UnlikeRead(ReadOnlySpan<byte> request)
    {
        (Function function, int count) = Function switch
        {
            Function.ReadCoils or Function.ReadDiscreteInputs => (Function, Mark == 1 ? 9 : 1),
            Function.ReadHoldingRegisters or Function.ReadInputRegisters => (Function, Mark == 2 ? 2 : 1),
            Function.WriteSingleCoil or Function.WriteMultipleCoils => (Function.ReadCoils, 1),
            _ => (Function.ReadHoldingRegisters, 1),
        };
        return [(byte)function, request[1], request[2], 0, (byte)count];
    }

    private static bool Reads(Function function) =>
        function is <= Function.ReadInputRegisters or Function.ReadWriteMultipleRegisters;
}
