using HumpControl.Control.Cuts;
using HumpControl.Control.Estimation;
using HumpControl.Control.Faults;
using HumpControl.Control.Tick;

namespace HumpControl.Control.Tracking;

/// <summary>
/// Decides what it means when an axle does not come. Where something else shows the cut rolling on, the counter is
/// outvoted. Where nothing does, the cut may be standing in the way, and the humping stops.
/// </summary>
internal sealed class OverdueAxles(
    ControlSettings settings, Counters counters, CountLikelihood likelihood, Couplings couplings, WagonMeasuring measuring,
    AlarmBoard board, ModeMachine mode)
{
    /// <summary>A cut this slow on the hump is as good as stalled, and a radar is about to lose it.</summary>
    private const double StalledMps = 0.3;
    private const double OverdueM = 3.9;

    /// <summary>Of the way since its last count: how far a cut that has been contradicted may fall behind its estimate.</summary>
    private const double MostLateShare = 1.0 / 3;

    /// <summary>The same for any other cut, however little is known of the line that it has rolled unseen.</summary>
    private const double MostLateM = 20;

    private const double PushedTooFarM = 25;

    /// <summary>
    /// With no radar on it, a cut whose counts have paused for longer than this may be standing rather than parted.
    /// </summary>
    private const double LongestPartingS = 6;

    private const double StopAfterOverdueS = 2;

    private enum Verdict
    {
        NotYetDue,
        CounterHasFailed,
        MayHaveParted,
        Overdue,
    }

    public void Watch(Cut cut, double durationS, FieldOutputs commands)
    {
        Progress progress = cut.Progress;
        (progress.SinceRadarS, progress.SinceCountS) = (progress.SinceRadarS + durationS, progress.SinceCountS + durationS);
        int overdue = cut.IsLost || cut.State == CutState.Ended ? 0 : OverdueCounters(cut, commands);
        cut.On(overdue > 0 ? CutTrigger.MissesCounter : CutTrigger.IsAccountedFor);
        progress.OverdueS = cut.State == CutState.Overdue ? progress.OverdueS + durationS : 0;

        // One silent counter may be dead, so the estimate rolls on until a second is silent too.
        bool hasStalled = cut.State == CutState.Pushed
            ? IsForcedDown(cut)
            : cut.IsRolling && !cut.IsLost && (overdue > 1 || (cut.SpeedMps < StalledMps && cut.Filter.AccelerationMps2 <= 0));
        if (hasStalled)
        {
            progress.StoppedAtM = progress.SinceRadarS < 1 ? cut.FrontM - 3 * cut.Filter.PlaceSdM : null;
            cut.On(CutTrigger.Vanishes);
        }

        if (hasStalled || progress.OverdueS >= StopAfterOverdueS)
        {
            board.RaiseOnce(cut, Alarm.CutStalled, commands);
        }
    }

    /// <summary>
    /// Its brakes are dragging, and the train is pushing it down the hump. Where others uncouple, it is likelier to be held by
    /// the wagons behind, which the counters will show.
    /// </summary>
    private bool IsForcedDown(Cut cut) =>
        cut.Progress.IsSeen && cut.FrontM > cut.Course.PartingM + PushedTooFarM && mode.IsHumping
        && (settings.IsShadow
            ? cut.RearM > PushedTooFarM
            : cut.RearM > 0 || cut.Course.FallsAway(cut.FrontM - PushedTooFarM, cut.FrontM));

    private int OverdueCounters(Cut cut, FieldOutputs commands)
    {
        int overdue = 0;
        for (int index = cut.Progress.OpenCounter; index < cut.Route.Counters.Length
            && cut.Route.Counters[index].AtM < cut.FrontM; index++)
        {
            var due = new DueAxle(cut, index, cut.Progress.AxlesCounted[index]);
            Verdict verdict = due.Axle < cut.Consist.Axles ? Judge(due, commands) : Verdict.NotYetDue;
            if (verdict == Verdict.CounterHasFailed)
            {
                counters.WriteOff(due, commands);
            }
            else if (verdict == Verdict.MayHaveParted && IsLeftOnTrain(due))
            {
                couplings.LeaveBehind(cut, cut.Consist.WagonOf(due.Axle).Wagon, commands);
                return 0;
            }
            else if (verdict == Verdict.MayHaveParted)
            {
                cut.On(CutTrigger.IsContradicted);
            }

            overdue += verdict == Verdict.Overdue ? 1 : 0;
        }

        return overdue;
    }

    /// <summary>The first two counters both wait for a wagon's first axle, and both are unlikely to have died.</summary>
    private bool IsLeftOnTrain(in DueAxle due) =>
        due.Counter == 1 && due.Cut.Progress.AxlesCounted[0] == due.Axle && due.Cut.Consist.WagonOf(due.Axle).Axle == 0
        && !counters.IsHolding(due.Cut.Route.Counters[0]);

    private Verdict Judge(in DueAxle due, FieldOutputs commands)
    {
        (Cut cut, Progress progress, AxleCounter counter) = (due.Cut, due.Cut.Progress, due.Cut.Route.Counters[due.Counter]);
        bool mayStandShort = cut.IsInBowl && counter.AtM > cut.Route.BowlFromM + OverdueM;
        double unreadM = cut.SpeedMps * counters.AgeS;
        if (counters.IsHolding(counter) || mayStandShort || measuring.AllowForLateAxle(due, unreadM, commands))
        {
            return Verdict.NotYetDue;
        }

        // A slow cut's doubt may grow as fast as it rolls, and would then put off the verdict for ever.
        double mostLateM = cut.IsDisputed ? OverdueM + MostLateShare * cut.SpeedMps * progress.SinceCountS : MostLateM;
        double doubtM =
            Math.Min(4 * cut.Filter.PlaceSdM, mostLateM) + likelihood.SlackM(cut) + cut.Consist.OffsetDoubtM(due.Axle);
        if (cut.IsOnTrain || due.OverrunM - unreadM < OverdueM + doubtM)
        {
            return Verdict.NotYetDue;
        }

        // A radar follows the front of a cut, and so says nothing of wagons that may have parted from it.
        bool mayHaveParted = due.Axle > 0 && cut.IsRolling
            && (cut.State != CutState.Rolling || cut.Consist.GapBefore(due.Axle).Spacing == Spacing.Coupling);
        bool isRolling = progress.SinceRadarS < 0.5 || progress.SinceCountS < 1.5 || cut.IsInBowl;

        // A cut that stalls on a counter may be what has made it seem faulty.
        bool isDead = counters.HasFailed(counter) && !cut.IsDisputed && progress.LastTimed[due.Counter]?.Axle != due.Axle - 1;
        return isDead || (isRolling && !mayHaveParted) ? Verdict.CounterHasFailed
            : mayHaveParted && (isRolling || progress.SinceCountS < LongestPartingS) ? Verdict.MayHaveParted
            : Verdict.Overdue;
    }
}
