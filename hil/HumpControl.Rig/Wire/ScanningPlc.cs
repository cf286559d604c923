using System.Diagnostics;
using HumpControl.Modbus.Protocol;

namespace HumpControl.Rig.Wire;

/// <summary>Units that answer one request at the end of each scan of their own, in real time.</summary>
public sealed class ScanningPlc(IModbusUnits units, int scanMs) : IModbusUnits
{
    private readonly Stopwatch running = Stopwatch.StartNew();

    public void AwaitTurn() => Thread.Sleep(scanMs - (int)(running.ElapsedMilliseconds % scanMs));

    public ExceptionCode Read(byte unit, Table table, ushort address, Span<ushort> values) =>
        units.Read(unit, table, address, values);

    public ExceptionCode Write(byte unit, Table table, ushort address, ReadOnlySpan<ushort> values) =>
        units.Write(unit, table, address, values);
}
