using System.Collections.Immutable;
using HumpControl.Control.Faults;
using HumpControl.Control.Tick;

namespace HumpControl.Control.Office;

/// <param name="Raised">The latest event that raised it.</param>
/// <param name="SinceMs">The PLC's clock when it was first raised.</param>
/// <param name="CauseIsOver">It stopped the humping, and now waits only for the operator.</param>
public readonly record struct StandingAlarm(ControlEvent Raised, long SinceMs, int Times = 1, bool CauseIsOver = false);

/// <summary>
/// The alarms that stand. One that stops the humping stands until a resume is done, one about a passing event until the
/// next train has been humped, and any other until the tick clears it.
/// </summary>
public sealed class AlarmList
{
    /// <summary>Beyond this the least grave gives way.</summary>
    public const int MostStanding = 256;

    private readonly List<StandingAlarm> standing = [];

    /// <summary>An alarm has come onto the list (true) or left it (false).</summary>
    public event Action<ControlEvent, bool>? Changed;

    /// <summary>The gravest first, and the oldest first among equals.</summary>
    public ImmutableArray<StandingAlarm> Standing => [.. standing.OrderBy(alarm => FaultTable.RankOf(alarm.Raised.Alarm))];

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
                standing[index] = new StandingAlarm(raised, known.SinceMs, known.Times + 1);
                return;
            }
        }

        standing.Add(new StandingAlarm(raised, clockMs));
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
