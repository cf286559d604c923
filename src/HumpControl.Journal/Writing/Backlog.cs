using HumpControl.Office.Cuts;
using HumpControl.Office.Events;
using HumpControl.Office.Trains;

namespace HumpControl.Journal.Writing;

public readonly record struct Entry(DateTimeOffset At, OfficeEvent OfficeEvent);

/// <summary>A time for which entries were lost.</summary>
public sealed record Gap(DateTimeOffset From, DateTimeOffset To, int Entries) : OfficeEvent(0)
{
    public Gap Joined(Gap? earlier) => earlier is null ? this : new(earlier.From, To, earlier.Entries + Entries);
}

/// <summary>The entries that are not on disk yet, up to a bound. It is for one thread.</summary>
public sealed class Backlog
{
    /// <summary>About half a day of humping without a break.</summary>
    public const int MostEntries = 40_000;

    /// <summary>Room beyond that for what people and the fault table did, which an inquiry would miss more than a cut.</summary>
    public const int Reserve = 10_000;

    private readonly Queue<Entry> entries = new();
    private Gap? gap;
    private long? pushedSinceMs;

    public int Count => entries.Count;

    public IEnumerable<Entry> Oldest(int count) => entries.Take(count);

    public void Add(DateTimeOffset at, OfficeEvent officeEvent)
    {
        bool isRoutine = officeEvent is CutLeft or PositionPassed or CutBraked or CutEnded or RetarderLearnt;
        double pushedS = Time(officeEvent);
        if (entries.Count >= MostEntries + (isRoutine ? 0 : Reserve))
        {
            gap = (officeEvent as Gap ?? new Gap(at, at, 1)).Joined(gap);
            return;
        }

        entries.Enqueue(new Entry(at, officeEvent switch
        {
            CutLeft left => CutEntry.Of(officeEvent.ClockMs, left.Report) with { PushedS = pushedS },
            PositionPassed passed => CutEntry.Of(officeEvent.ClockMs, passed.Report),
            CutBraked braked => CutEntry.Of(officeEvent.ClockMs, braked.Report).With(braked.Report.RunStability),
            CutEnded ended => CutEntry.Of(officeEvent.ClockMs, ended.Report),
            _ => officeEvent,
        }));
    }

    /// <summary>The oldest are on disk.</summary>
    public void Remove(int count)
    {
        for (int removed = 0; removed < count; removed++)
        {
            entries.Dequeue();
        }

        if (gap is not null)
        {
            entries.Enqueue(new Entry(gap.To, gap));
            gap = null;
        }
    }

    /// <summary>
    /// Shares a train's humping time out among its cuts, by the PLC's clock, so that any period can add up its own.
    /// </summary>
    private double Time(OfficeEvent officeEvent)
    {
        long sinceMs = pushedSinceMs ?? officeEvent.ClockMs;

        // A train that was in progress at a restart is not started again, but resumed.
        if (officeEvent is TrainStarted or CutLeft || (pushedSinceMs is null
            && officeEvent is ModeChanged { Mode: Mode.Humping }))
        {
            pushedSinceMs = officeEvent.ClockMs;
        }

        return Math.Max(0, officeEvent.ClockMs - sinceMs) / 1000.0;
    }
}
