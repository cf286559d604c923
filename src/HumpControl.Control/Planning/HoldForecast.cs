using HumpControl.Control.Ceilings;
using HumpControl.Control.Cuts;
using HumpControl.Control.Estimation;
using HumpControl.Control.Faults;
using HumpControl.Control.Regulation;
using HumpControl.Control.Speeds;
using HumpControl.Control.Tick;
using HumpControl.Control.Tracking;

namespace HumpControl.Control.Planning;

/// <summary>
/// Foresees the run of each cut that is still on a train, with all the braking that keeps it stable, and holds those that would
/// couple hard or run out. It looks again as the weather, the tracks and the retarders change.
/// </summary>
internal sealed class HoldForecast(
    Yard yard, BufferSizes sizes, Traffic traffic, Bowl bowl, Calibration calibration, CeilingScheduler ceilings,
    Weighing weighing, Restrictions restrictions, SuspectWagons suspects)
{
    private const double PushedEveryS = 1, WaitingEveryS = 15;

    /// <summary>
    /// A cut is held if it would have its accident on running this much better than expected, as one in twenty does.
    /// </summary>
    private const double HeldSds = 1.6;

    /// <summary>A cut that has been passed stops the train only for a forecast that has clearly changed.</summary>
    private const double PassedSds = 1.1;

    /// <summary>Any good runner may creep to the end of an empty track, where the siren gives time to stop it.</summary>
    private const double CreepingSds = 0.8;

    private const double ReportedMps = 0.3;

    private readonly Rollout rollout = new(sizes);
    private readonly BowlRun run = new(overspeedPriceM: 0);
    private readonly Arrival arrival = new();

    /// <summary>The first cut that is due for another look. Those near the crest have their ceilings kept up elsewhere.</summary>
    public Cut? Due(double nowS, bool maySearch)
    {
        foreach (Cut cut in traffic.Moving)
        {
            if (cut is { IsPushed: true, Progress.IsSeen: false, Ceilings.AreValid: true } && cut.ForesightDueS <= nowS)
            {
                return cut;
            }
        }

        foreach (Cut cut in maySearch ? traffic.Waiting : [])
        {
            if (cut.ForesightDueS <= nowS)
            {
                return cut;
            }
        }

        return null;
    }

    public void LookAgain(Cut cut, HumpList list, double nowS, FieldOutputs commands)
    {
        // A scale that has failed since the plan may be back before a waiting cut comes to it.
        if (cut.IsPushed && weighing.Foresee(cut))
        {
            cut.Ceilings.Withdraw();
            return;
        }

        if (!cut.IsPushed)
        {
            if (!ceilings.KeepUp(cut, commands))
            {
                return;
            }

            cut.Filter.Start(cut.Route, calibration);
        }

        if (cut.Course.IsOutdated(calibration))
        {
            cut.Course.Survey(cut, calibration);
        }

        Foresee(cut, list, commands);
        cut.ForesightDueS = nowS + (cut.IsPushed ? PushedEveryS : WaitingEveryS);
    }

    /// <summary>For a cut whose ceilings, filter and course are up to date.</summary>
    public void Foresee(Cut cut, HumpList list, FieldOutputs commands)
    {
        // The train stops short of these anyway.
        Foresight seen = cut.Handling == Handling.NoHump || restrictions.IsClosed(cut.Route) ? default : Judge(cut, list);
        if (cut.Foresight is not { } before || before.Hold != seen.Hold
            || (seen.Hold != Hold.None && Math.Abs(before.SpeedMps - seen.SpeedMps) > ReportedMps))
        {
            cut.Foresight = seen;
            commands.Report(cut.Event(EventKind.Foreseen) with { Hold = seen.Hold, Value = seen.SpeedMps });
            if (seen.Hold != Hold.None && !cut.IsHeld)
            {
                commands.Report(cut.Event(EventKind.LetGo));
            }
        }
    }

    /// <summary>Whether it was held, and so is now let go.</summary>
    public bool LetGo(in OrderDetail order, FieldOutputs commands)
    {
        if (traffic.Find(order.Train, order.Cut) is not { IsOnTrain: true, Foresight.Hold: not Hold.None } cut)
        {
            return false;
        }

        cut.LetGoWith = cut.Foresight;
        commands.Report(cut.Event(EventKind.LetGo));
        return true;
    }

    private Foresight Judge(Cut cut, HumpList list) => Run(cut) switch
    {
        { Hold: Hold.None } when suspects.AreAnyAmong(list.Wagons.AsSpan(cut.FirstWagon, cut.Consist.Count)) =>
            new Foresight(Hold.SuspectWheels, 0),
        var byRun => byRun,
    };

    private Foresight Run(Cut cut)
    {
        double aheadM = LengthAheadM(cut, traffic.Moving) + (cut.IsPushed ? 0 : LengthAheadM(cut, traffic.Waiting));
        (double standingM, double standingSdM) = bowl.FreeLengthM(cut.Route) is null
            ? new Estimate((cut.Route.BowlFromM + cut.Route.FootM) / 2, 0)
            : bowl.StandingM(cut);
        var end = RunEnd.Of(
            cut, new Estimate(standingM - aheadM, standingSdM), yard.Limits, isCareful: false,
            isEmpty: aheadM == 0 && bowl.IsEmpty(cut.Route));
        arrival.Reset();
        run.Prepare(cut, arrival, null, end, cut.ExitM(cut.LastPosition), 0, calibration.Wind);
        run.ExitSdMps = 0.05;

        double usual = EnergyAtEnd(cut, 0).Energy;
        double sds = (cut.Foresight?.Hold is Hold.None or Hold.SuspectWheels ? PassedSds : HeldSds)
            - (end.IsOpen ? CreepingSds : 0);
        (double better, double sd) = EnergyAtEnd(cut, sds);
        bool isAccident = better + sds * sd > end.AccidentMps * end.AccidentMps / 2;
        return new Foresight(!isAccident ? Hold.None : end.IsOpen ? Hold.RunOut : Hold.HardCoupling, BowlRun.SpeedOf(usual));
    }

    /// <param name="sds">How much better it runs on the hump than expected, and how much less the shoes grip.</param>
    /// <returns>With the doubt that the bowl adds, in which its own resistance is not known yet.</returns>
    private (double Energy, double Sd) EnergyAtEnd(Cut cut, double sds)
    {
        double exitMps = rollout.SlowestExitMps(cut, yard, 1 - sds * Priors.FrictionSdShare / 2, sds);
        Outcome outcome = run.Roll(arrival, Math.Max(exitMps, PositionRegulator.SlowestMps(isLast: true)));

        // Resistances are skewed: no wagon runs as much better than the mean as some run worse.
        (double meanNPerKn, double sdNPerKn) = cut.Filter.ResistanceNPerKn;
        double ownSd = sdNPerKn / (1 + sds * sdNPerKn / Math.Max(meanNPerKn, sdNPerKn) / 2)
            * cut.Consist.Mps2PerPermille / arrival.AccelerationSdMps2;
        return (outcome.Energy, outcome.EnergySd * Math.Sqrt(1 + ownSd * ownSd));
    }

    /// <summary>Of those that go to a cut's track before it. A held one may never go, which leaves the longer run.</summary>
    private static double LengthAheadM(Cut cut, ReadOnlySpan<Cut> cuts)
    {
        double lengthM = 0;
        foreach (Cut ahead in cuts[..(cuts.IndexOf(cut) is >= 0 and int place ? place : cuts.Length)])
        {
            bool goes = ahead.State != CutState.Ended
                && !(ahead.IsOnTrain && (ahead.IsHeld || ahead.Handling == Handling.NoHump));
            lengthM += goes && ahead.Route == cut.Route ? ahead.Consist.LengthM : 0;
        }

        return lengthM;
    }
}
