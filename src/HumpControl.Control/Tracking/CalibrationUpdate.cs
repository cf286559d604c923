using HumpControl.Control.Cuts;
using HumpControl.Control.Estimation;
using HumpControl.Control.Tick;

namespace HumpControl.Control.Tracking;

/// <summary>Passes on to later cuts what one has shown. A cut whose readings the model cannot explain teaches nothing.</summary>
internal sealed class CalibrationUpdate(Calibration calibration)
{
    /// <param name="place">In the route's retarders.</param>
    public void LeftRetarder(Cut cut, int place, FieldOutputs commands)
    {
        Retarder retarder = cut.Route.Retarders[place];
        if (cut.Progress.BrakedMps[place] > Progress.TellingBrakingMps / 2 && cut.State == CutState.Rolling)
        {
            calibration.Of(retarder).LearnStrength(cut.Filter.Friction(place) * cut.Filter.MeanGrip, LeastGrip(cut, place));
            commands.Report(cut.Event(EventKind.StrengthLearnt) with { Device = retarder.Index });
        }
    }

    public void EnteredBowl(Cut cut)
    {
        if (!cut.Filter.WasJolted)
        {
            calibration.LearnResistance(cut.Consist, cut.Filter);
        }
    }

    /// <summary>It nears the wagons ahead, or stops.</summary>
    public void EndedFreeRun(Cut cut, FieldOutputs commands)
    {
        if (HasRolledFreely(cut))
        {
            calibration.LearnTrack(cut.Route, cut.Filter);
        }

        ReportShift(cut, commands);
        cut.Arrival.HasTaughtTrack = true;
    }

    /// <summary>As a cut's free run ends, whether it nears the wagons ahead or is struck from behind.</summary>
    public static void ReportShift(Cut cut, FieldOutputs commands)
    {
        if (HasRolledFreely(cut))
        {
            double shiftNPerKn = cut.Filter.ApparentResistanceNPerKn.Mean + cut.Filter.BowlShiftNPerKn.Mean
                - cut.Arrival.ExitResistanceNPerKn;
            cut.Report(Quantity.BowlShiftNPerKn, 0, shiftNPerKn, commands);
        }
    }

    /// <summary>Wheels that an earlier retarder has gripped as usual are clean.</summary>
    private double LeastGrip(Cut cut, int place)
    {
        for (int earlier = 0; earlier < place; earlier++)
        {
            double leastFriction = Priors.LowestFriction * calibration.Of(cut.Route.Retarders[earlier]).Strength.Mean;
            if (cut.Progress.BrakedMps[earlier] > Progress.TellingBrakingMps
                && cut.Filter.Friction(earlier) * cut.Filter.MeanGrip > leastFriction)
            {
                return 1;
            }
        }

        return FrictionMargin.GripWithOneGreasy(cut.Consist);
    }

    private static bool HasRolledFreely(Cut cut) => !cut.Arrival.HasTaughtTrack && !cut.Filter.WasJolted;
}
