using System.Collections.Immutable;
using HumpControl.Control.Faults;
using HumpControl.Control.Tick;

namespace HumpControl.Control.Office;

/// <param name="Raised">The latest event that raised it.</param>
/// <param name="SinceMs">The PLC's clock when it was first raised.</param>
/// <param name="CauseIsOver">It stopped the humping, and now waits only for the operator.</param>
public readonly record struct StandingAlarm(ControlEvent Raised, long SinceMs, int Times = 1, bool CauseIsOver = false)
{
    /// <summary>From 1. It is kept while the alarm stands, and never used again.</summary>
    public int Id { get; init; }

    /// <summary>By <see cref="AlarmList.UnixMs"/>, when it was first raised.</summary>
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
public sealed class AlarmList
{
    /// <summary>Beyond this the least grave gives way.</summary>
    public const int MostStanding = 256;

    private readonly List<StandingAlarm> standing = [];
    private int lastId;

    /// <summary>An alarm has come onto the list (true) or left it (false).</summary>
    public event Action<ControlEvent, bool>? Changed;

    /// <summary>
    /// The office has no clock, and the PLC's stands still when its link is lost, so a host lends it one for dating.
    /// </summary>
    public Func<long> UnixMs { get; set; } = () => 0;

    /// <summary>The gravest first, and the oldest first among equals.</summary>
    public ImmutableArray<StandingAlarm> Standing => [.. standing.OrderBy(alarm => FaultTable.RankOf(alarm.Raised.Alarm))];

    /// <summary>Marks alarms as seen, and returns those that were not before. None of them ends for it.</summary>
    /// <param name="ids">Null for all that stand.</param>
    public ImmutableArray<StandingAlarm> Acknowledge(IReadOnlyCollection<int>? ids, string? by)
    {
        AlarmSeen seen = new(by, UnixMs());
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

    private static bool IsAboutCut(Alarm alarm) =>
        alarm is Alarm.NoSafeCoupling or Alarm.MassMismatch or Alarm.Misroute or Alarm.NotUncoupled or Alarm.CutParted;

    private static bool HasSamePlace(in ControlEvent one, in ControlEvent other) =>
        (one.Alarm, one.Device, one.Track) == (other.Alarm, other.Device, other.Track);

    private void Raise(in ControlEvent raised, long clockMs)
    {
        for (int index = 0; index < standing.Count; index++)
        {
            StandingAlarm known = standing[index];
            bool namesCut = IsAboutCut(raised.Alarm) || FaultTable.Stops(raised.Alarm);
            if (HasSamePlace(known.Raised, raised)
                && (!namesCut || (known.Raised.Train, known.Raised.Cut) == (raised.Train, raised.Cut)))
            {
                // What stops the humping must be seen each time. A warning that repeats would only teach people to ignore it.
                AlarmSeen? seen = FaultTable.Stops(raised.Alarm) ? null : known.Seen;
                standing[index] = known with { Raised = raised, Times = known.Times + 1, CauseIsOver = false, Seen = seen };
                return;
            }
        }

        standing.Add(new StandingAlarm(raised, clockMs) { Id = ++lastId, SinceUnixMs = UnixMs() });
        Changed?.Invoke(raised, true);
        if (standing.Count > MostStanding)
        {
            standing.Remove(standing.MaxBy(alarm => FaultTable.RankOf(alarm.Raised.Alarm)));
        }
    }

    private void Review(int index, in ControlEvent happened)
    {
        ControlEvent raised = standing[index].Raised;
        bool cleared = happened.Kind == EventKind.AlarmCleared && HasSamePlace(raised, happened)
            && (happened.Cut == 0 || !IsAboutCut(raised.Alarm) || (happened.Train, happened.Cut) == (raised.Train, raised.Cut));
        bool passed = happened.Kind == EventKind.TrainHumped && happened.Train > raised.Train
            && (IsAboutCut(raised.Alarm) || raised.Alarm == Alarm.ScanOverrun);
        if (FaultTable.Stops(raised.Alarm) ? happened is { Kind: EventKind.OrderDone, Order: Order.Resume } : cleared || passed)
        {
            standing.RemoveAt(index);
            Changed?.Invoke(raised, false);
        }
        else if (cleared)
        {
            standing[index] = standing[index] with { CauseIsOver = true };
        }
    }
}
