using HumpControl.Control.Cuts;
using HumpControl.Control.Estimation;
using HumpControl.Control.Tick;

namespace HumpControl.Control.Tracking;

/// <summary>Passes on to later cuts what one has shown. A cut whose readings the model cannot explain teaches nothing.</summary>
internal sealed class CalibrationUpdate(Calibration calibration)
{
    /// <summary>So little braking is for the watch on the wheels to explain.</summary>
    private const double OilyShare = 0.3;

    /// <param name="place">In the route's retarders.</param>
    public void LeftRetarder(Cut cut, int place, FieldOutputs commands)
    {
        Retarder retarder = cut.Route.Retarders[place];
        BrakingAccount account = cut.Progress.Accounts[place];
        bool mayBeOil = account.TakenMps < OilyShare * account.DueMps;
        if (cut.Progress.BrakedMps[place] > Progress.TellingBrakingMps / 2 && cut.State == CutState.Rolling
            && cut.Progress.SlipsFrom is null && !mayBeOil && !calibration.Of(retarder).IsImpaired)
        {
            calibration.Of(retarder).LearnStrength(cut.Filter.Friction(place) * cut.Filter.MeanGrip, LeastGrip(cut, place));
            commands.Report(cut.Event(EventKind.StrengthLearnt) with { Device = retarder.Index });
        }
    }

    public void EnteredBowl(Cut cut)
    {
        if (cut.State == CutState.Rolling)
        {
            cut.Filter.Teach();
        }

        if (!cut.Filter.WasJolted)
        {
            calibration.LearnResistance(cut.Consist, cut.Filter);
        }
    }

    /// <summary>It nears the wagons ahead, or stops.</summary>
    public static void EndedFreeRun(Cut cut, FieldOutputs commands)
    {
        if (HasRolledFreely(cut))
        {
            cut.Filter.Teach();
        }

        ReportShift(cut, commands);
        cut.Arrival.HasTaughtTrack = true;
    }

    /// <summary>As a cut's free run ends, whether it nears the wagons ahead or is struck from behind.</summary>
    public static void ReportShift(Cut cut, FieldOutputs commands)
    {
        if (HasRolledFreely(cut))
        {
            double usualMps = (cut.Arrival.ExitMps + cut.SpeedMps) / 2, fromM = cut.Route.BowlFromM + cut.Consist.LengthM;
            double shiftNPerKn = cut.Filter.ApparentResistanceNPerKn.Mean - cut.Arrival.ExitResistanceNPerKn
                + cut.Filter.BowlResistanceNPerKn(fromM, cut.FrontM, usualMps, 0, ownShare: 0).Mean;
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
