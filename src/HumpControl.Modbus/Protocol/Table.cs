namespace HumpControl.Modbus.Protocol;

/// <summary>The four address spaces of a Modbus unit.</summary>
public enum Table
{
    Coil,
    DiscreteInput,
    InputRegister,
    HoldingRegister,
}
