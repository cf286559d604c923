using HumpControl.Field.Links;
using HumpControl.Field.Registers;
using HumpControl.Modbus;
using HumpControl.Modbus.Protocol;

namespace HumpControl.Rig.InProcess;

/// <summary>
/// The service's own pollers on a simulated clock, against a PLC that answers one request in each of its scans. The yard moves
/// while a request waits, and obeys a command from the first of its own scans that begins once the command has come.
/// </summary>
internal sealed class SlowPlcWiring : TimeProvider, IWiring, IModbusUnits
{
    private const int TimeoutMs = 100;

    private readonly HumpRig rig;
    private readonly RegisterMap map;
    private readonly int plcScanMs;
    private readonly RegisterImage served;
    private readonly RegisterImage working;
    private readonly ImageUnits plc;
    private PolledRegisters registers;
    private Action? tick;
    private long nowMs;

    public SlowPlcWiring(HumpRig rig, RegisterMap map, int plcScanMs)
    {
        (this.rig, this.map, this.plcScanMs) = (rig, map, plcScanMs);
        (served, working) = (new RegisterImage(map), new RegisterImage(map));
        (plc, registers) = (new ImageUnits(served), Connect());
    }

    public override long TimestampFrequency => 1000;

    public override long GetTimestamp() => nowMs;

    public void Scan(Action tick)
    {
        // Nothing is served, or ticked, before the yard has readings.
        Wait(nowMs == 0 ? IPolicy.ScanMs : 0);
        this.tick = tick;
        for (long fromMs = rig.ClockMs; rig.ClockMs == fromMs;)
        {
            LinkPoller poller = registers.Pollers[0];
            bool wasBusy = poller.Step();
            Wait(poller.IsDown ? (long)Link.RetryAfter.TotalMilliseconds : wasBusy ? 0 : 1);
        }
    }

    public void Restart() => registers = Connect();

    /// <summary>Devices on other links answer at once.</summary>
    public bool TryRead(FieldInputs field)
    {
        foreach (LinkPoller other in registers.Pollers.AsSpan()[1..])
        {
            while (other.Step())
            {
            }
        }

        if (!registers.MayScan())
        {
            return false;
        }

        registers.Read(field);
        return true;
    }

    public void Write(FieldOutputs commands) => registers.Give(commands);

    /// <summary>A link that is lost, or later than any timeout, passes nothing.</summary>
    public void AwaitTurn()
    {
        bool isCut = rig.FaultInjector.Service.PollEveryMs > TimeoutMs;
        Wait(isCut ? TimeoutMs : plcScanMs - nowMs % plcScanMs);
        if (isCut)
        {
            throw new TimeoutException("the PLC did not answer");
        }
    }

    public ExceptionCode Read(byte unit, Table table, ushort address, Span<ushort> values) =>
        plc.Read(unit, table, address, values);

    public ExceptionCode Write(byte unit, Table table, ushort address, ReadOnlySpan<ushort> values) =>
        plc.Write(unit, table, address, values);

    private PolledRegisters Connect()
    {
        Link To(int link) => new(
            new LinkAccess($"{link}", () => ModbusMaster.ConnectDirectly(link == 0 ? this : new ImageUnits(served, link))),
            _ => { });
        return new PolledRegisters(map, [.. map.LongestGaps.Select((_, link) => To(link))], this);
    }

    private void Wait(long durationMs)
    {
        for (long untilMs = nowMs + durationMs; nowMs < untilMs;)
        {
            if (nowMs == rig.ClockMs)
            {
                served.Outputs.CopyTo(working.Outputs);
                tick?.Invoke();
            }

            nowMs = Math.Min(untilMs, rig.ClockMs + IPolicy.ScanMs);
            if (nowMs == rig.ClockMs + IPolicy.ScanMs)
            {
                rig.Advance(working);
                working.Inputs.CopyTo(served.Inputs);
            }
        }
    }
}
