using HumpControl.Control.Cuts;
using HumpControl.Control.Estimation;
using HumpControl.Control.Faults;
using HumpControl.Control.Tick;
using HumpControl.Physics.Layout;

namespace HumpControl.Control.Tracking;

/// <summary>
/// Decides what it means when an axle does not come. Where something else shows the cut rolling on, the counter is
/// outvoted. Where nothing does, the cut may be standing in the way, and the humping stops.
/// </summary>
internal sealed class Stalls(Counters counters, AxlePattern pattern, AlarmBoard board)
{
    /// <summary>A cut this slow on the hump is as good as stalled, and a radar is about to lose it.</summary>
    private const double StalledMps = 0.3;
    private const double OverdueM = 3;
    private const double PushedTooFarM = 25;

    /// <summary>
    /// With no radar on it, a cut whose counts have paused for longer than this may be standing rather than parted.
    /// </summary>
    private const double LongestPartingS = 6;

    private const double StopAfterOverdueS = 2;

    public void Watch(Cut cut, double durationS, FieldOutputs commands)
    {
        Progress progress = cut.Progress;
        (progress.SinceRadarS, progress.SinceCountS) = (progress.SinceRadarS + durationS, progress.SinceCountS + durationS);
        if (cut is { Stage: Stage.Pushed, Progress: { IsSeen: true, IsLost: false } }
            && cut.FrontM > cut.Course.PartingM + PushedTooFarM && board.Mode == Mode.Humping)
        {
            // Its brakes are dragging, and the train is forcing it down the hump.
            progress.IsLost = true;
            board.Raise(cut.Event(Alarm.CutStalled), commands);
        }

        if (cut.Stage is not (Stage.Rolling or Stage.InBowl) || progress.IsLost)
        {
            return;
        }

        int overdue = OverdueCounters(cut, commands);
        bool hadStopped = progress.OverdueS >= StopAfterOverdueS;
        progress.OverdueS = overdue > 0 && cut.Stage == Stage.Rolling ? progress.OverdueS + durationS : 0;
        bool isSlow = cut.Stage == Stage.Rolling
            && (progress.FellBelowRadar || (cut.SpeedMps < StalledMps && cut.Filter.AccelerationMps2 <= 0));
        if (cut.Stage == Stage.Rolling && (isSlow || overdue > 1 || progress.OverdueS >= StopAfterOverdueS))
        {
            // One silent counter may be dead, so the estimate rolls on until a second is silent too.
            progress.IsLost = isSlow || overdue > 1;
            if (!hadStopped)
            {
                board.Raise(cut.Event(Alarm.CutStalled), commands);
            }
        }
    }

    private int OverdueCounters(Cut cut, FieldOutputs commands)
    {
        Progress progress = cut.Progress;
        int overdue = 0;
        for (int index = progress.OpenCounter; index < cut.Route.Counters.Length
            && cut.Route.Counters[index].AtM < cut.FrontM; index++)
        {
            AxleCounter counter = cut.Route.Counters[index];
            int axle = progress.AxlesCounted[index];
            bool mayStandShort = cut.Stage == Stage.InBowl && counter.AtM > cut.Route.BowlFromM + OverdueM;
            if (counters.IsHolding(counter) || mayStandShort
                || AxlePattern.OverrunM(cut, index, axle, 0) < OverdueM + pattern.ToleranceM(cut))
            {
                continue;
            }

            // A radar follows the front of a cut, and so says nothing of wagons that may have parted from it.
            // At the top of the hump, a late bogie may also belong to a longer wagon than the list says.
            bool mayHaveParted = axle > 0 && cut.Stage == Stage.Rolling
                && (progress.IsDisputed || cut.Consist.WagonStartingAt(axle) is not null
                    || (AxlePattern.IsInnerBogie(cut, axle) && pattern.LastSoundBefore(cut, index) < 0));
            bool isRolling = progress.SinceRadarS < 0.5 || progress.SinceCountS < 1.5 || cut.Stage == Stage.InBowl;
            if (board.Stands(Alarm.CounterFailed, counter.Index) || (isRolling && !mayHaveParted))
            {
                counters.WriteOff(cut, index, axle + 1, commands);
            }
            else if (mayHaveParted && (isRolling || progress.SinceCountS < LongestPartingS))
            {
                progress.IsDisputed = true;
            }
            else
            {
                overdue++;
            }
        }

        return overdue;
    }
}
