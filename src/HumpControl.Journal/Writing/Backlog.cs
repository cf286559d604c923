using HumpControl.Control.Tick;
using HumpControl.Office;

namespace HumpControl.Journal.Writing;

public readonly record struct Entry(DateTimeOffset At, Note Note);

/// <summary>A time for which entries were lost.</summary>
public sealed record Gap(DateTimeOffset From, DateTimeOffset To, int Entries) : Note(0)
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

    public void Add(DateTimeOffset at, Note note)
    {
        bool isRoutine = note is CutLeft or PositionPassed or CutBraked or CutEnded or RetarderLearnt;
        double pushedS = Time(note);
        if (entries.Count >= MostEntries + (isRoutine ? 0 : Reserve))
        {
            gap = (note as Gap ?? new Gap(at, at, 1)).Joined(gap);
            return;
        }

        entries.Enqueue(new Entry(at, note switch
        {
            CutLeft left => CutEntry.Of(note.ClockMs, left.Report) with { PushedS = pushedS },
            PositionPassed passed => CutEntry.Of(note.ClockMs, passed.Report),
            CutBraked braked => CutEntry.Of(note.ClockMs, braked.Report).With(braked.Report.RunStability),
            CutEnded ended => CutEntry.Of(note.ClockMs, ended.Report),
            _ => note,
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
    private double Time(Note note)
    {
        long sinceMs = pushedSinceMs ?? note.ClockMs;

        // A train that was in progress at a restart is not started again, but resumed.
        if (note is TrainStarted or CutLeft || (pushedSinceMs is null && note is ModeChanged { Mode: Mode.Humping }))
        {
            pushedSinceMs = note.ClockMs;
        }

        return Math.Max(0, note.ClockMs - sinceMs) / 1000.0;
    }
}
