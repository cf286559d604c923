using HumpControl.Control.Cuts;
using HumpControl.Control.Estimation;
using HumpControl.Control.Faults;
using HumpControl.Control.Guarding;
using HumpControl.Control.Tick;

namespace HumpControl.Control.Tracking;

/// <summary>Measures each wagon: two axles are as far apart as the cut rolls between their counts.</summary>
internal sealed class WagonMeasuring(Yard yard, Calibration calibration, Guard guard, AlarmBoard board)
{
    /// <summary>An axle this far past its expected place has not been late by chance.</summary>
    private const double LateM = 0.4;

    /// <summary>No axle of a bogie is this far behind the one before it, even if the counter has missed one between.</summary>
    private const double BogieEndsM = 3.8;

    /// <summary>Two bogies closer than this, on six listed axles, are an articulated wagon's first and middle ones.</summary>
    private const double ArticulatedM = 5.6;

    /// <summary>How fast a wagon runs in and out within its cut, for each metre of slack in a coupler.</summary>
    private const double SurgePerS = 0.4;

    public void Measure(in DueAxle due, in AxleMark last, in AxleMark mark, FieldOutputs commands)
    {
        Cut cut = due.Cut;
        int wagon = cut.Consist.WagonOf(due.Axle).Wagon;
        bool wasMeasured = cut.Consist.IsMeasured(wagon);
        ref Dimension gap = ref cut.Consist.GapBefore(due.Axle);
        double slackM = yard.Condition.SlackM, surgeM = SurgePerS * slackM * (mark.AtMs - last.AtMs) / 1000;
        double sdM = 1.5 * calibration.CounterSdM(cut.SpeedMps) + mark.Odometer.DriftM - last.Odometer.DriftM
            + (cut.Consist.Count > 1 ? surgeM : 0) + (gap.Spacing == Spacing.Coupling ? slackM / 2 : 0);
        if (cut.State != CutState.Disputed || gap.Readings == 0)
        {
            gap.Observe(mark.Odometer.RolledM - last.Odometer.RolledM, sdM);
            cut.Reshape();
        }

        if (!wasMeasured && cut.Consist.IsMeasured(wagon))
        {
            Recognise(due, wagon, commands);
        }
    }

    /// <summary>The due axle's wagon stands on other bogies than was thought.</summary>
    public void ChangeBogies(in DueAxle due, int axlesPerBogie, FieldOutputs commands, int bogies = 2)
    {
        Cut cut = due.Cut;
        int wagon = cut.Consist.WagonOf(due.Axle).Wagon;
        ref WagonDimensions dimensions = ref cut.Consist.DimensionsOf(wagon);
        bool wasReported = dimensions.Bogies > bogies && dimensions.IsMeasured;
        (dimensions.Bogies, dimensions.AxlesPerBogie) = (bogies, axlesPerBogie);
        cut.Reshape();
        cut.Progress.SetCounted(due.Counter, cut.Progress.AxlesCounted[due.Counter], cut.Consist.Axles);
        cut.Ceilings.Withdraw();
        guard.Correct(cut.Train, cut.FirstWagon + wagon, axles: cut.Consist[wagon].Axles);
        if (wasReported)
        {
            // It has come over the crest in the wrong shape, which the filter has put down to its resistance.
            cut.Filter.Relearn(cut.Route, calibration);
            Report(cut, wagon, commands);
        }
    }

    /// <summary>An axle that has not come when expected shows a shorter bogie or a longer wagon, before it comes.</summary>
    /// <param name="unreadM">How far the cut has rolled since the counter was read.</param>
    /// <returns>Whether the wagon has turned out to have no such axle.</returns>
    public bool AllowForLateAxle(in DueAxle due, double unreadM, FieldOutputs commands)
    {
        Consist consist = due.Cut.Consist;
        (int wagon, int place) = consist.WagonOf(due.Axle);
        if ((consist.IsMeasured(wagon) && !due.BeginsUnseenBogie) || due.Cut.Progress.LastTimed[due.Counter] is not { } last
            || last.Axle != due.Axle - 1)
        {
            return false;
        }

        ref Dimension gap = ref consist.GapBefore(due.Axle);
        double rolledM = due.Cut.Progress.Odometer.RolledM - unreadM - last.Odometer.RolledM;
        int axlesPerBogie = consist[wagon].Geometry.AxlesPerBogie;
        if (due.BeginsUnseenBogie
            ? rolledM > gap.MeanM + consist[wagon].Geometry.BogieLengthM + LateM
            : place >= 2 && place < axlesPerBogie && consist.IsInBogie(due.Axle) && rolledM > BogieEndsM)
        {
            ChangeBogies(due, Math.Min(place, axlesPerBogie), commands);
            return true;
        }

        if (gap is { Spacing: Spacing.BetweenBogies, Readings: 0 } && gap.MeanM < gap.MostM && rolledM > gap.MeanM + LateM)
        {
            gap.Exceeds(rolledM);
            due.Cut.Reshape();
        }

        return false;
    }

    /// <summary>The due axle has just begun the wagon's second bogie.</summary>
    private void Recognise(in DueAxle due, int wagon, FieldOutputs commands)
    {
        (Cut cut, Consist consist) = (due.Cut, due.Cut.Consist);
        if ((consist[wagon].Axles, consist.DimensionsOf(wagon).ListedAxles) == (4, 6)
            && consist.AxleGapM(due.Axle) < ArticulatedM)
        {
            ChangeBogies(due, axlesPerBogie: 2, commands, bogies: 3);
        }

        Report(cut, wagon, commands);
    }

    private void Report(Cut cut, int wagon, FieldOutputs commands)
    {
        cut.ReportWagon(wagon, commands);
        if (!cut.Consist.HasListedAxles(wagon))
        {
            board.Raise(cut.Event(Alarm.AxlesMismatch) with { Wagon = wagon + 1, Value = cut.Consist[wagon].Axles }, commands);
        }
    }
}
