using HumpControl.Control.Cuts;
using HumpControl.Control.Estimation;
using HumpControl.Control.Faults;
using HumpControl.Control.Guarding;
using HumpControl.Control.Tick;
using HumpControl.Physics.Layout;

namespace HumpControl.Control.Tracking;

/// <summary>Measures each wagon: two axles are as far apart as the cut rolls between their counts.</summary>
internal sealed class Measuring(Yard yard, Guard guard, AlarmBoard board)
{
    /// <summary>An axle this far past its expected place has not been late by chance.</summary>
    private const double LateM = 0.4;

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
        double sdM = 1.5 * Priors.CounterSdM + mark.Odometer.DriftM - last.Odometer.DriftM
            + (cut.Consist.Count > 1 ? surgeM : 0) + (gap.Spacing == Spacing.Coupling ? slackM / 2 : 0);
        if (cut.State != CutState.Disputed || gap.Readings == 0)
        {
            gap.Observe(mark.Odometer.RolledM - last.Odometer.RolledM, sdM);
            cut.Reshape();
        }

        if (!wasMeasured && cut.Consist.IsMeasured(wagon))
        {
            cut.ReportWagon(wagon, commands);
            if (cut.Consist[wagon].Axles != cut.Consist.DimensionsOf(wagon).ListedAxles)
            {
                board.Raise(
                    cut.Event(Alarm.AxlesMismatch) with { Wagon = wagon + 1, Value = cut.Consist[wagon].Axles }, commands);
            }
        }
    }

    /// <summary>The wagon of the due axle, which has just been counted, stands on other bogies than was thought.</summary>
    public void ChangeBogies(in DueAxle due, int axlesPerBogie, in AxleMark mark)
    {
        Cut cut = due.Cut;
        int wagon = cut.Consist.WagonOf(due.Axle).Wagon;
        double gapM = mark.Odometer.RolledM - (cut.Progress.LastTimed[due.Counter] ?? mark).Odometer.RolledM;
        ref WagonDimensions dimensions = ref cut.Consist.DimensionsOf(wagon);
        dimensions.AxlesPerBogie = axlesPerBogie;
        dimensions.Bogies = axlesPerBogie == 2 && dimensions.ListedAxles == 6 && gapM < ArticulatedM ? 3 : 2;
        cut.Reshape();
        cut.Ceilings.Withdraw();
        guard.Correct(cut.Train, cut.FirstWagon + wagon, axles: cut.Consist[wagon].Axles);
    }

    /// <summary>A bogie that has not come when expected shows a longer wagon, before it shows how long.</summary>
    public static void AllowForLateBogie(in DueAxle due)
    {
        ref Dimension gap = ref due.Cut.Consist.GapBefore(due.Axle);
        if (gap is { Spacing: Spacing.BetweenBogies, Readings: 0 } && gap.MeanM < gap.MostM
            && due.Cut.Progress.LastTimed[due.Counter] is { } last && last.Axle == due.Axle - 1
            && due.Cut.Progress.Odometer.RolledM - last.Odometer.RolledM is var rolledM && rolledM > gap.MeanM + LateM)
        {
            gap.Exceeds(rolledM);
            due.Cut.Reshape();
        }
    }
}
