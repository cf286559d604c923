using HumpControl.Field.Registers;

namespace HumpControl.Field.Links;

/// <summary>The live yard. Each link has its own thread, so the scan never waits on a wire: it sees its inputs age.</summary>
public sealed class RealTimeField : IField
{
    /// <summary>
    /// How long the first scan waits for registers. By then any reading is stale, so a scan that has never had some cannot
    /// take the blanks for readings.
    /// </summary>
    private static readonly TimeSpan FirstPollWithin = TimeSpan.FromMilliseconds(ReadingAges.SlowStaleMs);

    private readonly TimeProvider time;
    private readonly RegisterImage newest;
    private readonly ControllerSide coding;
    private readonly ReadingAges ages;
    private readonly LinkThread[] threads;
    private readonly ScanTimer timer;
    private readonly bool[] everRead;
    private readonly long startedAt;
    private TimeSpan late;

    /// <param name="links">The PLC's first.</param>
    public RealTimeField(RegisterMap map, IReadOnlyList<Link> links, TimeProvider time, HeldCommands? held = null)
    {
        (this.time, newest, coding) = (time, new RegisterImage(map), new ControllerSide(map));
        ages = new ReadingAges(map, newest.Layout, time);
        everRead = new bool[newest.Layout.Stations.Length];
        timer = new ScanTimer(TimeSpan.FromMilliseconds(IPolicy.ScanMs), time);
        startedAt = time.GetTimestamp();
        threads = [.. links.Select((link, index) => new LinkThread(new LinkPoller(map, index, link, time, held), link))];
    }

    public Lateness Lateness { get; } = new();

    private LinkThread Plc => threads[0];

    public void AwaitScan(CancellationToken stopping)
    {
        while (everRead.Contains(false) && time.GetElapsedTime(startedAt) < FirstPollWithin && !stopping.IsCancellationRequested)
        {
            Thread.Sleep(1);
            TakeSnapshots();
        }

        late = timer.Await(stopping);
        Lateness.Add(late);
        Array.ForEach(threads, thread => thread.ThrowIfFailed());
    }

    public void Read(FieldInputs field)
    {
        TakeSnapshots();
        if (everRead[0])
        {
            coding.Read(newest, field);
        }

        ages.Apply(field);
        field.LateMs = (int)Math.Min(late.TotalMilliseconds, int.MaxValue);
    }

    public void Write(FieldOutputs commands, CancellationToken stopping) => Give(commands);

    public bool WriteLast(FieldOutputs commands)
    {
        long stamp = Give(commands);
        return SpinWait.SpinUntil(() => Plc.Owner.ConfirmedStamp >= stamp, IPolicy.WatchdogMs);
    }

    public void Dispose() => Array.ForEach(threads, thread => thread.Dispose());

    private long Give(FieldOutputs commands)
    {
        coding.Write(commands, Plc.Owner.Commands.Filling);
        long stamp = time.GetTimestamp();
        Plc.Owner.Commands.Give(stamp);
        Plc.Wake();
        return stamp;
    }

    private void TakeSnapshots()
    {
        foreach (LinkThread thread in threads)
        {
            foreach ((Station station, TripleBuffer snapshots) in thread.Owner.Stations)
            {
                if (snapshots.TryTake())
                {
                    everRead[station.Index] = true;
                    ages.Polled(station, snapshots.TakenStamp);
                    foreach (Block block in station.Blocks)
                    {
                        snapshots.Taken[block].CopyTo(newest[block]);
                    }
                }
            }
        }
    }
}
