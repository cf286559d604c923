namespace HumpControl.Modbus.Protocol;

/// <summary>The most that one request may carry, from the Modbus application protocol specification.</summary>
public static class ModbusLimits
{
    public const int RegistersRead = 125;
    public const int RegistersWritten = 123;

    /// <summary>By function 23, which also reads.</summary>
    public const int RegistersWrittenWithRead = 121;

    public const int BitsRead = 2000;
    public const int BitsWritten = 1968;
}
