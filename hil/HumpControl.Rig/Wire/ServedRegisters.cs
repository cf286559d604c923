using HumpControl.Field.Links;
using HumpControl.Field.Registers;
using HumpControl.Modbus.Protocol;

namespace HumpControl.Rig.Wire;

/// <summary>The rig's registers as its servers see them, shared between their threads and the one that moves the yard.</summary>
internal sealed class ServedRegisters(RegisterMap map, Pace pace)
{
    /// <summary>
    /// In lockstep a poll for the next clock is answered late rather than in vain, which spares the master from spinning.
    /// </summary>
    private const int LongestHoldMs = 100;

    private readonly RegisterImage served = new(map);
    private readonly object turn = new();
    private long writes;

    /// <summary>The heartbeat has moved since the served readings were put up.</summary>
    private bool answered;

    /// <summary>Write requests on any link, whether or not they were accepted.</summary>
    public long Writes => Interlocked.Read(ref writes);

    public IModbusUnits UnitsOn(int link) => new LinkUnits(this, link, new ImageUnits(served, link));

    public void PutUp(RegisterImage readings)
    {
        lock (turn)
        {
            readings.Inputs.CopyTo(served.Inputs);
            answered = false;
            Monitor.PulseAll(turn);
        }
    }

    public void CopyCommandsTo(RegisterImage image)
    {
        lock (turn)
        {
            served.Outputs.CopyTo(image.Outputs);
        }
    }

    public void AwaitHeartbeat(CancellationToken stopping)
    {
        lock (turn)
        {
            while (!answered && !stopping.IsCancellationRequested)
            {
                Monitor.Wait(turn, LongestHoldMs);
            }

            stopping.ThrowIfCancellationRequested();
        }
    }

    private ExceptionCode Read(LinkUnits from, byte unit, Table table, ushort address, Span<ushort> values)
    {
        lock (turn)
        {
            if (pace == Pace.Lockstep && answered && from.Link == 0 && served.Layout.Inputs[0].Holds(unit, table, address))
            {
                Monitor.Wait(turn, LongestHoldMs);
            }

            return from.Units.Read(unit, table, address, values);
        }
    }

    private ExceptionCode Write(LinkUnits from, byte unit, Table table, ushort address, ReadOnlySpan<ushort> values)
    {
        Interlocked.Increment(ref writes);
        lock (turn)
        {
            Block heartbeat = served.Layout.Outputs[^1];
            ushort before = served[heartbeat][0];
            ExceptionCode refusal = from.Units.Write(unit, table, address, values);
            if (served[heartbeat][0] != before)
            {
                answered = true;
                Monitor.PulseAll(turn);
            }

            return refusal;
        }
    }

    private sealed record LinkUnits(ServedRegisters Registers, int Link, ImageUnits Units) : IModbusUnits
    {
        public ExceptionCode Read(byte unit, Table table, ushort address, Span<ushort> values) =>
            Registers.Read(this, unit, table, address, values);

        public ExceptionCode Write(byte unit, Table table, ushort address, ReadOnlySpan<ushort> values) =>
            Registers.Write(this, unit, table, address, values);
    }
}
