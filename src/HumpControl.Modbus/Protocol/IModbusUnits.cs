namespace HumpControl.Modbus.Protocol;

/// <summary>The data behind a server, with a word of 0 or 1 for each bit. A refused call changes nothing.</summary>
public interface IModbusUnits
{
    /// <summary>Called once before each request is obeyed. A device that answers only once in its scan waits here.</summary>
    void AwaitTurn()
    {
    }

    ExceptionCode Read(byte unit, Table table, ushort address, Span<ushort> values);

    ExceptionCode Write(byte unit, Table table, ushort address, ReadOnlySpan<ushort> values);
}
