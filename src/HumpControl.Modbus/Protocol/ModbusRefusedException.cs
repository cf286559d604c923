namespace HumpControl.Modbus.Protocol;

/// <summary>Why a device refuses a request.</summary>
public enum ExceptionCode
{
    None = 0,
    IllegalFunction = 1,
    IllegalDataAddress = 2,
    IllegalDataValue = 3,
    DeviceFailure = 4,
    Acknowledge = 5,
    DeviceBusy = 6,
    MemoryParityError = 8,
    GatewayPathUnavailable = 10,
    GatewayTargetSilent = 11,
}

/// <summary>The device understood the request and answered with an exception reply.</summary>
public sealed class ModbusRefusedException(byte unit, byte function, ushort address, ExceptionCode code)
    : IOException($"unit {unit} refused function {function} at address {address} with exception {(int)code} ({code})")
{
    public ExceptionCode Code { get; } = code;
}
