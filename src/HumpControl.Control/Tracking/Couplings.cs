using HumpControl.Control.Cuts;
using HumpControl.Control.Estimation;
using HumpControl.Control.Faults;
using HumpControl.Control.Tick;

namespace HumpControl.Control.Tracking;

/// <summary>A bogie as one counter timed it, which owes nothing to any estimate.</summary>
/// <param name="Counter">The place in the route's counters.</param>
/// <param name="Axle">The bogie's second, in its cut.</param>
/// <param name="AfterS">From the axle before the bogie to its first; null if that was not timed.</param>
/// <param name="AgoS">Since the second passed.</param>
internal readonly record struct BogiePassage(
    int Counter, int Axle, double SpeedMps, double DurationS, double? AfterS, double AgoS);

/// <summary>
/// Checks the plan against the gaps that the counters see between wagons, and makes the cuts over where wagons did not
/// uncouple, ran together, or parted.
/// </summary>
internal sealed class Couplings(Bounds bounds, Traffic traffic, Crest crest, Experience experience, AlarmBoard board)
{
    private const double CoupledM = 0.6;
    private const double PartedM = 1.6;
    private const double PullingMps = 0.3;

    /// <summary>A closed gap means something only where an uncoupled cut would have drawn this far ahead.</summary>
    private const double TellingLeadM = 2.5;

    /// <summary>Returns whether the cuts changed.</summary>
    public bool Regroup(Cut cut, in BogiePassage bogie, FieldOutputs commands)
    {
        if (bogie.AfterS is not { } afterS || cut.Consist.WagonStartingAt(bogie.Axle - 1) is not { } wagon || cut.Progress.IsLost)
        {
            return false;
        }

        if (wagon > 0)
        {
            // Over a long wait the speed may have been anything, so the gap must also be long in time.
            double gapM = afterS * Math.Min(bogie.SpeedMps, Math.Max(cut.SpeedMps, bogie.SpeedMps / 2))
                - cut.Consist.AxleGapM(bogie.Axle - 1);

            // Under a radar, the front's place is known well enough to show a gap that is only now opening.
            double lateM = cut.Progress.SinceRadarS < 0.3 ? AxlePattern.OverrunM(cut, bogie.Counter, bogie.Axle, bogie.AgoS) : 0;
            bool isPulledAway = lateM > PartedM && bogie.SpeedMps < cut.SpeedMps - PullingMps;
            return (gapM > PartedM || isPulledAway) && bogie.SpeedMps > 0.3 && Part(cut, wagon, bogie, commands);
        }

        Cut? ahead = traffic.CoupledBefore(cut);
        return ahead is { IsOnHump: true, Progress.IsLost: false } && PassedLast(ahead, cut, bogie.Counter)
            && afterS * bogie.SpeedMps - (ahead.Consist.LengthM - ahead.Consist.LastAxleM + cut.Consist.FirstAxleM) < CoupledM
            && (WouldHaveLeft(ahead, cut.Route.Counters[bogie.Counter].AtM + ahead.Consist.LastAxleM) || IsPulled(cut, bogie))
            && Join(ahead, cut, bogie, commands);
    }

    private static bool PassedLast(Cut ahead, Cut cut, int counter) =>
        counter < ahead.Route.Counters.Length && ahead.Route.Counters[counter] == cut.Route.Counters[counter]
        && ahead.Progress.AxlesCounted[counter] == ahead.Consist.Axles;

    /// <summary>It is outrunning the train before it could do so by itself.</summary>
    private bool IsPulled(Cut cut, in BogiePassage bogie) =>
        cut.Route.Counters[bogie.Counter].AtM + cut.Consist.AxleOffsetsM[bogie.Axle] < cut.Course.PartingM + 1
        && bogie.SpeedMps > crest.PushingSpeedMps + 2 * PullingMps
        && crest.PushingSpeedMps > cut.Plan.PartingSpeedMps - PullingMps;

    private bool WouldHaveLeft(Cut ahead, double frontM)
    {
        double pushMps =
            Math.Max(crest.PushingSpeedMps, ahead.Plan.PartingSpeedMps), rolledM = Math.Min(frontM - ahead.Course.PartingM, 60);
        (double partingM, double resistanceNPerKn) = (ahead.Course.PartingM, experience.ResistanceNPerKn(ahead.Consist).Mean);
        double durationS = ahead.Course.Coast(partingM, partingM + rolledM, pushMps, resistanceNPerKn).DurationS;
        return rolledM - pushMps * durationS > TellingLeadM;
    }

    private bool Join(Cut ahead, Cut behind, in BogiePassage bogie, FieldOutputs commands)
    {
        if (ahead.Consist.Count + behind.Consist.Count > bounds.Wagons)
        {
            (ahead.Progress.IsLost, behind.Progress.IsLost) = (true, true);
            board.Raise(ahead.Event(Alarm.UnknownAxle), commands);
            return true;
        }

        int axlesAhead = ahead.Consist.Axles;
        ahead.TakeOn(behind);
        for (int counter = 0; counter <= bogie.Counter; counter++)
        {
            ahead.Progress.SetCounted(counter, axlesAhead + behind.Progress.AxlesCounted[counter], ahead.Consist.Axles);
        }

        crest.Part(behind, Stage.Ended, commands);
        Restart(ahead, bogie.Counter, axlesAhead + bogie.Axle, bogie.SpeedMps, bogie.AgoS);
        board.Raise(ahead.Event(Alarm.NotUncoupled) with { Wagons = ahead.Consist.Count }, commands);
        if (behind.Route.Counters[bogie.Counter].AtM > ahead.Route.Positions[0].FromM)
        {
            // This far down, the crest's counters would have seen wagons that were never uncoupled. These have run together.
            board.Raise(behind.Event(Alarm.CatchUpForeseen), commands);
        }

        if (behind.Route != ahead.Route)
        {
            board.Raise(behind.Event(Alarm.Misroute) with { Track = ahead.Route.Track }, commands);
        }

        return true;
    }

    private bool Part(Cut front, int wagon, in BogiePassage bogie, FieldOutputs commands)
    {
        if (traffic.InsertBehind(front) is not { } rear)
        {
            front.Progress.IsLost = true;
            board.Raise(front.Event(Alarm.UnknownAxle), commands);
            return true;
        }

        (double frontM, double frontMps) = (front.FrontM, front.SpeedMps);
        rear.SplitFrom(front, wagon);
        for (int counter = 0; counter < front.Route.Counters.Length; counter++)
        {
            int counted = front.Progress.AxlesCounted[counter];
            rear.Progress.SetCounted(counter, Math.Max(0, counted - front.Consist.Axles), rear.Consist.Axles);
            front.Progress.SetCounted(counter, Math.Min(counted, front.Consist.Axles), front.Consist.Axles);
        }

        Restart(rear, bogie.Counter, 1, bogie.SpeedMps, bogie.AgoS);
        crest.TakeBack(rear);
        front.Restart(frontM, frontMps, experience);
        board.Raise(front.Event(Alarm.CutParted) with { Wagon = wagon }, commands);
        return true;
    }

    private void Restart(Cut cut, int counter, int axle, double speedMps, double agoS) =>
        cut.Restart(cut.Route.Counters[counter].AtM + cut.Consist.AxleOffsetsM[axle] + speedMps * agoS, speedMps, experience);
}
