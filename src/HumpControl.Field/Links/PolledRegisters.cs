using HumpControl.Field.Registers;

namespace HumpControl.Field.Links;

/// <summary>
/// The scan's end of links that are polled at their own pace. A scan gets the newest of every reading with its age, and the PLC's
/// clock as it is at that moment. It allocates nothing.
/// </summary>
public sealed class PolledRegisters
{
    private readonly TimeProvider time;
    private readonly RegisterImage newest;
    private readonly ControllerSide coding;
    private readonly ReadingAges ages;
    private readonly PlcClock clock;
    private readonly bool[] everRead;
    private readonly long startedAt;

    /// <summary>When the clock's newest snapshot came, until it has been decoded.</summary>
    private long? clockAnsweredAt;

    /// <param name="links">The PLC's first.</param>
    public PolledRegisters(RegisterMap map, IReadOnlyList<Link> links, TimeProvider time, HeldCommands? held = null)
    {
        (this.time, newest, coding, clock) = (time, new RegisterImage(map), new ControllerSide(map), new PlcClock(time));
        (ages, everRead) = (new ReadingAges(map, newest.Layout, time), new bool[newest.Layout.Polls.Length]);
        startedAt = time.GetTimestamp();
        Pollers = [.. links.Select((link, index) => new LinkPoller(map, index, link, time, held))];
    }

    /// <summary>One for each link. Each may be stepped by a thread of its own.</summary>
    public ImmutableArray<LinkPoller> Pollers { get; }

    internal CommandSender Commands => Pollers[0].Commands;

    /// <summary>
    /// The first scan waits for every register, or until any reading would be stale, so that it cannot take blanks for readings.
    /// </summary>
    public bool MayScan()
    {
        TakeSnapshots();
        return !everRead.Contains(false) || time.GetElapsedTime(startedAt).TotalMilliseconds >= ReadingAges.SlowStaleMs;
    }

    public void Read(FieldInputs field)
    {
        TakeSnapshots();
        if (everRead[0])
        {
            field.ClockMs = clock.ReadMs;
            coding.Read(newest, field);
        }

        if (clockAnsweredAt is { } answeredAt)
        {
            clock.Note(field.ClockMs, answeredAt);
        }

        (field.ClockMs, field.CommandTripMs, clockAnsweredAt) = (clock.NowMs(), Commands.TripMs, null);
        ages.Apply(field, clock.ReadMs);
    }

    /// <summary>Returns the stamp of these commands.</summary>
    public long Give(FieldOutputs commands)
    {
        coding.Write(commands, Commands.Scans.Filling);
        long stamp = time.GetTimestamp();
        Commands.Scans.Give(stamp, stamp);
        return stamp;
    }

    private void TakeSnapshots()
    {
        foreach (LinkPoller poller in Pollers)
        {
            foreach ((Poll poll, TripleBuffer snapshots) in poller.Polls)
            {
                if (snapshots.TryTake())
                {
                    everRead[poll.Index] = true;
                    clockAnsweredAt = poll.Index == 0 ? snapshots.TakenStamps.To : clockAnsweredAt;
                    ages.Polled(poll, snapshots.TakenStamps.From);
                    foreach (Block block in poll.Blocks)
                    {
                        snapshots.Taken[block].CopyTo(newest[block]);
                    }
                }
            }
        }
    }
}
