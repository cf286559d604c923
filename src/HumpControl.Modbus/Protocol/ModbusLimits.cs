namespace HumpControl.Modbus.Protocol;

/// <summary>The most that one request may carry, from the Modbus application protocol specification.</summary>
public static class ModbusLimits
{
    public const int RegistersRead = 125;
    internal const int RegistersWritten = 123;

    /// <summary>By function 23, which also reads.</summary>
    public const int RegistersWrittenWithRead = 121;

    internal const int BitsRead = 2000;
    internal const int BitsWritten = 1968;
}
