using HumpControl.Control.Cuts;
using HumpControl.Control.Estimation;
using HumpControl.Control.Faults;
using HumpControl.Control.Tick;

namespace HumpControl.Control.Tracking;

/// <summary>A bogie as one counter timed it, which owes nothing to any estimate.</summary>
/// <param name="Counter">The place in the route's counters.</param>
/// <param name="Axle">The second of the two that were timed, in its cut.</param>
/// <param name="IsPatternKnown">Their distance is measured, and not only expected.</param>
/// <param name="AfterS">From the axle before the bogie to its first; null if that was not timed.</param>
/// <param name="AgoS">Since the second passed.</param>
/// <param name="LateM">How far the estimate had then carried it past the counter.</param>
internal readonly record struct BogiePassage(
    int Counter, int Axle, double SpeedMps, bool IsPatternKnown, double DurationS, double? AfterS, double AgoS, double LateM)
{
    public long AtMs { get; init; }

    /// <summary>A counter further down has timed an axle of the cut just now.</summary>
    public bool IsFrontCounted { get; init; }
}

/// <summary>
/// Checks the plan against the gaps that the counters see between wagons, and makes the cuts over where wagons did not
/// uncouple, ran together, or parted.
/// </summary>
internal sealed class Couplings(
    BufferSizes sizes, Traffic traffic, Crest crest, Calibration calibration, ListCheck list, AlarmBoard board)
{
    /// <summary>More than slack and a change of speed can add to a coupling.</summary>
    private const double PartedM = 1.6;
    private const double PullingMps = 0.3;

    /// <summary>Coupled wagons never differ in speed by this much.</summary>
    private const double LeavingMps = 1;

    /// <summary>A closed gap means something only where an uncoupled cut would have drawn this far ahead.</summary>
    private const double TellingLeadM = 2.5;

    /// <summary>The least share of its expected lead that an uncoupled cut has.</summary>
    private const double LeastLeadShare = 0.6;

    /// <summary>Judges the coupling before a wagon by one of its bogies. Returns whether the cuts changed.</summary>
    /// <param name="isUpset">The cut's estimate cannot explain the bogie's counts.</param>
    public bool Regroup(Cut cut, in BogiePassage bogie, bool isUpset, FieldOutputs commands)
    {
        (int wagon, int axle) = cut.Consist.WagonOf(bogie.Axle);
        (int train, int place, Cut? ahead) = (cut.Train, cut.FirstWagon + wagon, traffic.CoupledBefore(cut));
        double? afterS = axle == 1 ? bogie.AfterS : null;
        bool isAtTop = cut.Route.Counters[bogie.Counter].AtM < cut.Route.Positions[0].FromM;
        bool isOtherwise = wagon > 0
            ? HasParted(cut, bogie, afterS, isUpset) && Part(cut, wagon, bogie, commands)
            : ahead is not null && afterS is { } timedS && IsCoupled(ahead, cut, bogie, timedS)
                && Join(ahead, cut, bogie, commands);

        // At the first counter a gap has hardly opened, so only a surprise is news, or a cut ahead that is plainly away.
        bool isTelling = bogie.Counter > 0 || (wagon == 0 && ahead is not null && IsSeenLeaving(ahead, bogie));
        if (isAtTop && (isOtherwise || (isTelling && afterS is not null)))
        {
            list.Saw(train, place, leads: wagon == 0 != isOtherwise, commands);
        }

        return isOtherwise;
    }

    /// <summary>The cut has rolled on, and its wagons from this one back have not even come to the first counter.</summary>
    public void LeaveBehind(Cut front, int wagon, FieldOutputs commands)
    {
        if (Split(front, wagon, default, commands) is { } rear)
        {
            rear.Restart(Math.Min(rear.Progress.PushedM, 0), crest.PushingSpeedMps, calibration);
            crest.TakeBack(rear);
            list.Saw(rear.Train, rear.FirstWagon, leads: true, commands);
        }
    }

    private static bool HasParted(Cut cut, in BogiePassage bogie, double? afterS, bool isUpset)
    {
        ref readonly Dimension coupling = ref cut.Consist.DimensionsOf(cut.Consist.WagonOf(bogie.Axle).Wagon)[Spacing.Coupling];

        // Over a long wait the speed may have been anything, so the gap must also be long in time.
        double? gapM = afterS * Math.Min(bogie.SpeedMps, Math.Max(cut.SpeedMps, bogie.SpeedMps / 2));
        bool hasOpened = gapM > (coupling.Readings > 0 ? coupling.MeanM : coupling.MostM) + PartedM;

        // While the front is in sight, a bogie that is late and slow shows a gap that is only now opening.
        bool isFrontSeen = cut.Progress.SinceRadarS < 0.3 || bogie.IsFrontCounted;
        bool isLeftBehind = isUpset && isFrontSeen && bogie.LateM > PartedM / 4 && bogie.SpeedMps < cut.SpeedMps - PullingMps
            && (afterS is not null || !coupling.IsConfirmed);
        return (hasOpened || isLeftBehind) && bogie.SpeedMps > 0.3;
    }

    /// <summary>
    /// Nobody knows these two overhangs. So the gap must be too short for the least of them and the lead that the cut ahead
    /// should have, or the two must move together where they should not.
    /// </summary>
    private bool IsCoupled(Cut ahead, Cut cut, in BogiePassage bogie, double afterS)
    {
        (double leastM, double mostM) = PlausibleWagon.RangeOf(Spacing.Coupling);
        double gapM = afterS * Math.Max(bogie.SpeedMps, crest.PushingSpeedMps);
        if (!ahead.IsOnHump || ahead.IsLost || IsSeenLeaving(ahead, bogie) || !PassedLast(ahead, cut, bogie.Counter)
            || gapM > mostM)
        {
            return false;
        }

        // By the counts, since the estimate of a cut that is held back may have put its slowness down to a wrong place.
        double passedM = cut.Route.Counters[bogie.Counter].AtM + ahead.Consist.LastAxleM;
        double frontM = passedM + (afterS + bogie.DurationS + bogie.AgoS) * ahead.SpeedMps;
        double leadM = IfUncoupled(ahead, passedM).LeadM;
        bool isHeldBack = ahead.Progress.SinceRadarS < 0.3 && Math.Abs(ahead.SpeedMps - bogie.SpeedMps) < PullingMps
            && IfUncoupled(ahead, frontM).SpeedMps > ahead.SpeedMps + 2 * PullingMps;
        return (leadM > TellingLeadM && gapM < leastM + LeastLeadShare * leadM) || isHeldBack || IsPulled(cut, bogie);
    }

    private static bool IsSeenLeaving(Cut ahead, in BogiePassage bogie) =>
        ahead.Progress.SinceRadarS < 0.3 && ahead.SpeedMps > bogie.SpeedMps + LeavingMps;

    private static bool PassedLast(Cut ahead, Cut cut, int counter) =>
        counter < ahead.Route.Counters.Length && ahead.Route.Counters[counter] == cut.Route.Counters[counter]
        && ahead.Progress.AxlesCounted[counter] == ahead.Consist.Axles;

    /// <summary>It is outrunning the train, and its own estimate, before it could do so by itself.</summary>
    private bool IsPulled(Cut cut, in BogiePassage bogie) =>
        cut.Route.Counters[bogie.Counter].AtM + cut.Consist.AxleOffsetsM[bogie.Axle] < cut.Course.PartingM + 1
        && bogie.SpeedMps > Math.Max(crest.PushingSpeedMps, cut.SpeedMps) + 2 * PullingMps
        && crest.PushingSpeedMps > cut.Plan.PartingSpeedMps - PullingMps;

    /// <summary>How far a cut is ahead of its place in the train when its front is here, and how fast.</summary>
    private (double LeadM, double SpeedMps) IfUncoupled(Cut ahead, double frontM)
    {
        double pushMps =
            Math.Max(crest.PushingSpeedMps, ahead.Plan.PartingSpeedMps), rolledM = Math.Min(frontM - ahead.Course.PartingM, 60);
        (double partingM, double resistanceNPerKn) = (ahead.Course.PartingM, calibration.ResistanceNPerKn(ahead.Consist).Mean);
        (double speedMps, double durationS) = ahead.Course.Coast(partingM, partingM + rolledM, pushMps, resistanceNPerKn);
        return (rolledM - pushMps * durationS, speedMps);
    }

    private bool Join(Cut ahead, Cut behind, in BogiePassage bogie, FieldOutputs commands)
    {
        if (ahead.Consist.Count + behind.Consist.Count > sizes.Wagons)
        {
            ahead.On(CutTrigger.Vanishes);
            behind.On(CutTrigger.Vanishes);
            board.Raise(ahead.Event(Alarm.UnknownAxle), commands);
            return true;
        }

        (int wagonsAhead, int axlesAhead) = (ahead.Consist.Count, ahead.Consist.Axles);
        ahead.TakeOn(behind);
        for (int counter = 0; counter <= bogie.Counter; counter++)
        {
            ahead.Progress.SetCounted(counter, axlesAhead + behind.Progress.AxlesCounted[counter], ahead.Consist.Axles);
            ahead.Progress.LastTimed[counter] = behind.Progress.LastTimed[counter] is { } timed
                ? Moved(timed, new DueAxle(ahead, counter, axlesAhead + timed.Axle), bogie)
                : null;
        }

        crest.Release(behind, CutTrigger.IsRemoved, commands);
        Restart(ahead, axlesAhead + bogie.Axle, bogie);
        board.Raise(ahead.Event(Alarm.NotUncoupled) with { Wagon = wagonsAhead, Wagons = ahead.Consist.Count }, commands);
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
        if (Split(front, wagon, bogie, commands) is { } rear)
        {
            Restart(rear, bogie.Axle - front.Consist.Axles, bogie);
            rear.Progress.PushedM = Math.Min(rear.Progress.PushedM, rear.FrontM);
            crest.TakeBack(rear);
        }

        return true;
    }

    /// <summary>Returns the rear part, which has no place yet; null if there is no room for it.</summary>
    private Cut? Split(Cut front, int wagon, in BogiePassage bogie, FieldOutputs commands)
    {
        if (traffic.InsertBehind(front) is not { } rear)
        {
            front.On(CutTrigger.Vanishes);
            board.Raise(front.Event(Alarm.UnknownAxle), commands);
            return null;
        }

        (double firstAxleM, double frontMps) = (front.FirstAxleAtM, front.SpeedMps);
        double pushedM = front.Progress.PushedM - front.Consist.OffsetM(wagon);
        rear.SplitFrom(front, wagon);
        rear.Progress.PushedM = pushedM;
        for (int counter = 0, axles = front.Consist.Axles; counter < front.Route.Counters.Length; counter++)
        {
            int counted = front.Progress.AxlesCounted[counter];
            rear.Progress.SetCounted(counter, Math.Max(0, counted - axles), rear.Consist.Axles);
            front.Progress.SetCounted(counter, Math.Min(counted, axles), axles);
            if (front.Progress.LastTimed[counter] is { } timed && timed.Axle >= axles)
            {
                rear.Progress.LastTimed[counter] = Moved(timed, new DueAxle(rear, counter, timed.Axle - axles), bogie);
            }
        }

        front.Restart(firstAxleM + front.Consist.FirstAxleM, frontMps, calibration);
        board.Raise(front.Event(Alarm.CutParted) with { Wagon = wagon }, commands);
        return rear;
    }

    /// <summary>An axle's mark on the odometer of its new cut, which has rolled at about the bogie's speed since.</summary>
    private static AxleMark Moved(in AxleMark mark, in DueAxle now, in BogiePassage bogie)
    {
        (double rolledM, double driftM) = now.Cut.Progress.Odometer;
        double sinceM = bogie.SpeedMps * ((bogie.AtMs - mark.AtMs) / 1000.0 + bogie.AgoS);
        return new AxleMark(now.Axle, mark.AtMs, new Odometer(rolledM - sinceM, driftM - sinceM / 5));
    }

    /// <param name="axle">The bogie's second, in the cut as it now is.</param>
    private void Restart(Cut cut, int axle, in BogiePassage bogie) =>
        cut.Restart(
            cut.Route.Counters[bogie.Counter].AtM + cut.Consist.AxleOffsetsM[axle] + bogie.SpeedMps * bogie.AgoS, bogie.SpeedMps,
            calibration);
}
