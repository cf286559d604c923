namespace HumpControl.Modbus;

/// <summary>
/// All that the rest of the program knows of Modbus. Names and parameter order are NModbus's, so one adapter class could
/// put that library behind it. It is for one thread at a time. A call that fails throws <see cref="IOException"/>, or
/// <see cref="TimeoutException"/> if nothing answers.
/// </summary>
public interface IModbusMaster : IDisposable
{
    bool[] ReadCoils(byte slaveAddress, ushort startAddress, ushort numberOfPoints);

    bool[] ReadInputs(byte slaveAddress, ushort startAddress, ushort numberOfPoints);

    ushort[] ReadHoldingRegisters(byte slaveAddress, ushort startAddress, ushort numberOfPoints);

    ushort[] ReadInputRegisters(byte slaveAddress, ushort startAddress, ushort numberOfPoints);

    void WriteSingleCoil(byte slaveAddress, ushort coilAddress, bool value);

    void WriteSingleRegister(byte slaveAddress, ushort registerAddress, ushort value);

    void WriteMultipleCoils(byte slaveAddress, ushort startAddress, bool[] data);

    void WriteMultipleRegisters(byte slaveAddress, ushort startAddress, ushort[] data);

    /// <summary>The device writes first, then reads.</summary>
    ushort[] ReadWriteMultipleRegisters(
        byte slaveAddress, ushort startReadAddress, ushort numberOfPointsToRead, ushort startWriteAddress, ushort[] writeData);
}
