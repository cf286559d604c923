using HumpControl.Control.Faults;

namespace HumpControl.Office.Alarms;

/// <param name="Raised">The latest event that raised it.</param>
/// <param name="SinceMs">The PLC's clock when it was first raised.</param>
/// <param name="CauseIsOver">It stopped the humping, and now waits only for the operator.</param>
public readonly record struct StandingAlarm(ControlEvent Raised, long SinceMs, int Times = 1, bool CauseIsOver = false)
{
    /// <summary>From 1. It is kept while the alarm stands, and never used again.</summary>
    public int Id { get; init; }

    /// <summary>When it was first raised.</summary>
    public long SinceUnixMs { get; init; }

    /// <summary>Null until it is acknowledged.</summary>
    public AlarmSeen? Seen { get; init; }
}

/// <summary>Who acknowledged an alarm, if they gave a name, and when.</summary>
public sealed record AlarmSeen(string? By, long AtUnixMs);

/// <summary>
/// The alarms that stand. One that stops the humping stands until a resume is done, one about a passing event until the
/// next train has been humped, and any other until the tick clears it.
/// </summary>
/// <param name="time">For dating them, since the PLC's clock stands still when its link is lost.</param>
/// <param name="changed">An alarm has come onto the list (true) or left it (false).</param>
public sealed class AlarmList(TimeProvider time, Action<ControlEvent, bool> changed)
{
    /// <summary>Beyond this the least grave gives way.</summary>
    public const int MostStanding = 256;

    /// <summary>A fault that is first found later than this after a restart is another one, and must be seen again.</summary>
    private const long FoundAgainWithinMs = 10 * 60 * 1000;

    private readonly List<StandingAlarm> standing = [];

    /// <summary>Those that stood before a restart, and that the new controller has not raised yet.</summary>
    private readonly List<StandingAlarm> restored = [];

    private long restoredUnixMs;

    /// <summary>The gravest first, and the oldest first among equals.</summary>
    public ImmutableArray<StandingAlarm> Standing => [.. standing.OrderBy(alarm => FaultTable.RankOf(alarm.Raised.Alarm))];

    public int LastId { get; private set; }

    /// <summary>What a restart would lose: the alarms that no tick will find again, and the acknowledgements.</summary>
    public ImmutableArray<StandingAlarm> Carry() =>
        [.. standing.Concat(restored.Where(_ => IsJustRestored)).DistinctBy(alarm => alarm.Id)
            .Where(alarm => StandsByItself(alarm) || alarm.Seen is not null)];

    /// <summary>A warning about a device stands again only once it is raised again, and is then still acknowledged.</summary>
    public void Restore(IEnumerable<StandingAlarm> carried, int lastId)
    {
        (LastId, restoredUnixMs) = (lastId, NowUnixMs);
        restored.AddRange(carried);
        standing.AddRange(restored.Where(StandsByItself));
    }

    /// <summary>Marks alarms as seen, and returns those that were not before. None of them ends for it.</summary>
    /// <param name="ids">Null for all that stand.</param>
    public ImmutableArray<StandingAlarm> Acknowledge(IReadOnlyCollection<int>? ids, string? by)
    {
        AlarmSeen seen = new(by, NowUnixMs);
        List<StandingAlarm> marked = [];
        for (int index = 0; index < standing.Count; index++)
        {
            if (standing[index].Seen is null && ids?.Contains(standing[index].Id) != false)
            {
                marked.Add(standing[index] = standing[index] with { Seen = seen });
            }
        }

        return [.. marked];
    }

    internal void File(in ControlEvent happened, long clockMs)
    {
        if (happened.Kind == EventKind.Alarm)
        {
            Raise(happened, clockMs);
        }
        else if (happened.Kind is EventKind.AlarmCleared or EventKind.TrainHumped or EventKind.OrderDone)
        {
            for (int index = standing.Count - 1; index >= 0; index--)
            {
                Review(index, happened);
            }
        }
    }

    private long NowUnixMs => time.GetUtcNow().ToUnixTimeMilliseconds();

    private bool IsJustRestored => NowUnixMs - restoredUnixMs < FoundAgainWithinMs;

    private static bool StandsByItself(StandingAlarm alarm) =>
        FaultTable.Stops(alarm.Raised.Alarm) || IsAboutCut(alarm.Raised.Alarm);

    private static bool IsSame(in ControlEvent one, in ControlEvent other) => HasSamePlace(one, other)
        && (one.Alarm is not (Alarm.MassMismatch or Alarm.AxlesMismatch) || one.Wagon == other.Wagon)
        && (!(IsAboutCut(one.Alarm) || FaultTable.Stops(one.Alarm)) || (one.Train, one.Cut) == (other.Train, other.Cut));

    private static bool IsAboutCut(Alarm alarm) =>
        alarm is Alarm.NoSafeCoupling or Alarm.MassMismatch or Alarm.Misroute or Alarm.NotUncoupled or Alarm.CutParted
            or Alarm.AxlesMismatch or Alarm.ProtectiveDiversion;

    private static bool HasSamePlace(in ControlEvent one, in ControlEvent other) =>
        (one.Alarm, one.Device, one.Track) == (other.Alarm, other.Device, other.Track);

    private void Raise(in ControlEvent raised, long clockMs)
    {
        if (restored.Count > 0 && IsJustRestored && TakeRestored(raised) is { } before)
        {
            standing.Add(before with { Raised = raised, SinceMs = clockMs, CauseIsOver = false });
            changed(raised, true);
            return;
        }

        for (int index = 0; index < standing.Count; index++)
        {
            StandingAlarm known = standing[index];
            if (IsSame(known.Raised, raised))
            {
                // What stops the humping must be seen each time. A warning that repeats would only teach people to ignore it.
                AlarmSeen? seen = FaultTable.Stops(raised.Alarm) ? null : known.Seen;
                standing[index] = known with { Raised = raised, Times = known.Times + 1, CauseIsOver = false, Seen = seen };
                return;
            }
        }

        standing.Add(new StandingAlarm(raised, clockMs) { Id = ++LastId, SinceUnixMs = NowUnixMs });
        changed(raised, true);
        if (standing.Count > MostStanding)
        {
            standing.Remove(standing.MaxBy(alarm => FaultTable.RankOf(alarm.Raised.Alarm)));
        }
    }

    /// <summary>Takes the alarm off both lists. Null if it did not stand before the restart, or has ended since.</summary>
    private StandingAlarm? TakeRestored(ControlEvent raised)
    {
        if (restored.FindIndex(alarm => IsSame(alarm.Raised, raised)) is not (>= 0 and int index))
        {
            return null;
        }

        // It may have been acknowledged since the restart.
        int id = restored[index].Id;
        StandingAlarm before = standing.Concat(restored).First(alarm => alarm.Id == id);
        restored.RemoveAt(index);
        standing.Remove(before);
        return before;
    }

    private void Forget(int id) => restored.RemoveAll(alarm => alarm.Id == id);

    private void Review(int index, in ControlEvent happened)
    {
        ControlEvent raised = standing[index].Raised;
        bool cleared = happened.Kind == EventKind.AlarmCleared && HasSamePlace(raised, happened)
            && (happened.Cut == 0 || !IsAboutCut(raised.Alarm) || (happened.Train, happened.Cut) == (raised.Train, raised.Cut));
        bool passed = happened.Kind == EventKind.TrainHumped && happened.Train > raised.Train
            && (IsAboutCut(raised.Alarm) || raised.Alarm == Alarm.ScanOverrun);
        if (FaultTable.Stops(raised.Alarm) ? happened is { Kind: EventKind.OrderDone, Order: Order.Resume } : cleared || passed)
        {
            Forget(standing[index].Id);
            standing.RemoveAt(index);
            changed(raised, false);
        }
        else if (cleared)
        {
            standing[index] = standing[index] with { CauseIsOver = true };
        }
    }
}
