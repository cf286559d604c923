using HumpControl.Field.Registers;

namespace HumpControl.Field.Links;

/// <summary>The live yard. Each link has its own thread, so the scan never waits on a wire: it sees its inputs age.</summary>
public sealed class RealTimeField : IField
{
    private readonly PolledRegisters registers;
    private readonly LinkThread[] threads;
    private readonly ScanTimer timer;
    private TimeSpan late;

    /// <param name="links">The PLC's first.</param>
    public RealTimeField(RegisterMap map, IReadOnlyList<Link> links, TimeProvider time, HeldCommands? held = null)
    {
        registers = new PolledRegisters(map, links, time, held);
        timer = new ScanTimer(TimeSpan.FromMilliseconds(IPolicy.ScanMs), time);
        threads = [.. registers.Pollers.Zip(links, (poller, link) => new LinkThread(poller, link))];
    }

    public Lateness Lateness { get; } = new();

    public void AwaitScan(CancellationToken stopping)
    {
        while (!registers.MayScan() && !stopping.IsCancellationRequested)
        {
            Thread.Sleep(1);
        }

        late = timer.Await(stopping);
        Lateness.Add(late);
        Array.ForEach(threads, thread => thread.ThrowIfFailed());
    }

    public void Read(FieldInputs field)
    {
        registers.Read(field);
        field.LateMs = (int)Math.Min(late.TotalMilliseconds, int.MaxValue);
    }

    public void Write(FieldOutputs commands, CancellationToken stopping) => Give(commands);

    public bool WriteLast(FieldOutputs commands)
    {
        long stamp = Give(commands);
        return SpinWait.SpinUntil(() => registers.Commands.ConfirmedStamp >= stamp, IPolicy.WatchdogMs);
    }

    public void Dispose() => Array.ForEach(threads, thread => thread.Dispose());

    private long Give(FieldOutputs commands)
    {
        long stamp = registers.Give(commands);
        threads[0].Wake();
        return stamp;
    }
}
