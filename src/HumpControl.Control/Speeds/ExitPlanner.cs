using HumpControl.Control.Cuts;
using HumpControl.Control.Estimation;
using HumpControl.Control.Faults;
using HumpControl.Control.Regulation;
using HumpControl.Control.Tick;
using HumpControl.Control.Tracking;

namespace HumpControl.Control.Speeds;

/// <summary>Chooses each cut's exit speed from the last position: the one whose gap and risk of overspeed cost least.</summary>
internal sealed class ExitPlanner(
    Yard yard, ControlSettings settings, Traffic traffic, Bowl bowl, Calibration calibration, AlarmBoard board)
{
    /// <summary>An overspeed is priced at this many metres of gap, divided by the accepted risk.</summary>
    private const double PriceOfRiskM = 5;

    /// <summary>Between equally good aims, the faster clears the retarder sooner.</summary>
    private const double PriceOfSlownessM = 0.3;

    /// <summary>Two quite different aims can cost alike. Once the shoes are at work, it takes this much to swap them.</summary>
    private const double PriceOfChangeMPerMps = 10;

    // How well the regulator meets its target, with a radar and by counters alone.
    private const double WatchedExitSdMps = 0.025, BlindExitSdMps = 0.15;

    /// <summary>
    /// The share of a radar's error that the filter leaves in the speed, and the usual braking before a release.
    /// </summary>
    private const double UnseenShare = 0.5, OpeningMps2 = 0.4;

    private const double ClearM = 15;

    private const double NearM = 25, NearS = 0.3, FarS = 3;

    private readonly BowlRun run = new(PriceOfRiskM / settings.OverspeedRisk);

    /// <summary>Exit energies to try, in J/kg below the one that arrives just at the limit.</summary>
    private static ReadOnlySpan<double> Shortfalls => [-0.4, 0, 0.2, 0.4, 0.6, 0.9, 1.3, 2, 3];

    public void Continue(double nowS, FieldOutputs commands)
    {
        Cut? next = null;
        foreach (Cut cut in traffic.Moving)
        {
            bool isDue = cut.State != CutState.Ended && cut.Arrival.DueS <= nowS;
            next = isDue && (next is null || cut.Arrival.DueS < next.Arrival.DueS) ? cut : next;
        }

        if (next is not null)
        {
            Aim(next, nowS, commands);
        }
    }

    private void Aim(Cut cut, double nowS, FieldOutputs commands)
    {
        Arrival arrival = cut.Arrival;
        int last = cut.LastPosition;
        Cut? ahead = traffic.AheadInTrack(cut);
        bool isCareful = cut.Handling == Handling.Careful
            || (ahead is null ? bowl.EndsWithCareful(cut.Route) : ahead.Handling == Handling.Careful);
        RunEnd end = RunEnd.Of(cut, bowl.StandingM(cut), yard.Limits, isCareful, ahead is null && bowl.IsEmpty(cut.Route));
        end = end with { NeededM = end.IsOpen ? cut.Route.BowlFromM + ClearM + LengthToComeM(cut) : 0 };
        bool hasLeft = cut.IsInBowl || cut.FrontM > cut.ExitM(last);
        bool isNear = !hasLeft && cut.FrontM > cut.EntryM(last) - NearM;
        double fromM = hasLeft ? cut.FrontM : cut.ExitM(last);
        double fromS = hasLeft || cut.Plan.Rounds == 0 ? nowS : cut.Plan.At(fromM).AtS;
        if (!isNear && cut.FrontM < cut.EntryM(last))
        {
            cut.Filter.ExpectBowl();
        }

        run.Prepare(cut, arrival, ahead is { Arrival.IsAimed: true } ? ahead : null, end, fromM, fromS, calibration.Wind);
        run.ExitSdMps = ExitSdMps(cut);

        // A long cut may couple with its rear still in the retarder, and then no forecast of it alone holds.
        arrival.IsFinal |= arrival.IsAimed && cut.IsDisputed && ahead is not null && cut.FrontM > ahead.RearM - NearM
            && cut.FrontM > cut.Route.BowlFromM;
        if (!hasLeft && !arrival.IsFinal)
        {
            arrival.ExitM = Math.Clamp(
                arrival.MeetingM, cut.EntryM(last) + cut.Route.Retarders[^1].Type.LengthM / 2, cut.ExitM(last));
            arrival.ExitMps = BestExitMps(cut, end.LimitMps, triesAll: ahead is not null || isCareful || end.IsOpen);
            ReportTarget(cut, isNear, commands);
        }

        double exitMps = hasLeft ? cut.SpeedMps : cut.Plan.Rounds == 0 ? arrival.ExitMps : cut.Plan.ExitMps[last];
        Outcome outcome = run.Roll(arrival, Math.Max(exitMps, 0.05));
        (arrival.EndM, arrival.EndSdM, arrival.CostM) = (arrival.MeetingM - outcome.GapM, outcome.GapSdM, outcome.CostM);
        arrival.DueS = nowS + (isNear ? NearS : arrival.IsAimed ? FarS : 1);
        (arrival.IsAimed, arrival.CouplingMps) = (true, BowlRun.SpeedOf(outcome.Energy));
        arrival.RunsOut = end.IsOpen && outcome.Energy > end.AccidentMps * end.AccidentMps / 2;
        if (isNear && !arrival.HasWarned && arrival.CouplingMps > end.LimitMps + 0.2)
        {
            arrival.HasWarned = true;
            board.Raise(cut.Event(Alarm.NoSafeCoupling) with { Value = arrival.CouplingMps }, commands);
        }
    }

    /// <summary>Of a cut, and of those behind it in its train that are bound for its track.</summary>
    private double LengthToComeM(Cut cut)
    {
        double LengthM(ReadOnlySpan<Cut> cuts)
        {
            double lengthM = 0;
            foreach (Cut each in cuts)
            {
                lengthM += each.Route == cut.Route && each.Train == cut.Train ? each.Consist.LengthM : 0;
            }

            return lengthM;
        }

        return LengthM(traffic.Moving[traffic.Moving.IndexOf(cut)..]) + LengthM(traffic.Waiting);
    }

    /// <summary>The regulator misses by what it cannot see of the speed, and by what the shoes do as they open.</summary>
    private double ExitSdMps(Cut cut)
    {
        Retarder last = cut.Route.Retarders[^1];
        if (cut.Route.RadarOver(last) is not { } radar || board.Stands(Alarm.RadarFailed, radar.Index))
        {
            return BlindExitSdMps;
        }

        double unseenMps = UnseenShare * calibration.Of(radar).SdMps(2);
        double lagMps = OpeningMps2 * calibration.Of(last).ReleaseSdS;
        return Math.Sqrt(WatchedExitSdMps * WatchedExitSdMps + unseenMps * unseenMps + lagMps * lagMps);
    }

    private static void ReportTarget(Cut cut, bool isNear, FieldOutputs commands)
    {
        Arrival arrival = cut.Arrival;
        if (Math.Abs(arrival.ExitMps - arrival.ReportedMps) > (isNear ? 0.002 : 0.2))
        {
            arrival.ReportedMps = arrival.ExitMps;
            commands.Report(
                cut.Event(EventKind.Target) with { Position = cut.Route.Positions[^1].Number, Value = arrival.ExitMps });
        }
    }

    private double BestExitMps(Cut cut, double limitMps, bool triesAll)
    {
        Arrival arrival = cut.Arrival;
        double slowestMps =
            PositionRegulator.SlowestMps(isLast: true) + 0.1, fastestMps = cut.Route.Retarders[^1].Type.MaxEntrySpeedMps;
        double lowest = slowestMps * slowestMps / 2, highest = Math.Max(lowest, fastestMps * fastestMps / 2);
        double atLimit = arrival.IsAimed ? arrival.ExitMps * arrival.ExitMps / 2 : 2;
        for (int round = 0; round < 3; round++)
        {
            atLimit = Math.Clamp(
                atLimit + limitMps * limitMps / 2 - run.Roll(arrival, BowlRun.SpeedOf(atLimit)).Energy, lowest, highest);
        }

        double best = atLimit, bestCostM = double.MaxValue;
        void Try(double energy)
        {
            double exitMps = BowlRun.SpeedOf(energy = Math.Clamp(energy, lowest, highest));
            double costM = run.Roll(arrival, exitMps).CostM - PriceOfSlownessM * exitMps
                + (cut.Braking[cut.LastPosition].HasApplied
                    ? PriceOfChangeMPerMps * Math.Max(0, Math.Abs(exitMps - arrival.ExitMps) - 0.05)
                    : 0);
            (best, bestCostM) = costM < bestCostM ? (energy, costM) : (best, bestCostM);
        }

        foreach (double shortfall in Shortfalls)
        {
            Try(atLimit - shortfall);
            if (atLimit - shortfall <= lowest || best - (atLimit - shortfall) > 0.6)
            {
                break;
            }
        }

        // Meeting a rolling cut gently, or keeping well clear of a grave risk, can be best at a speed far below those.
        for (double exitMps = slowestMps; triesAll && exitMps < BowlRun.SpeedOf(atLimit) + 0.5; exitMps += 0.25)
        {
            Try(exitMps * exitMps / 2);
        }

        for (double step = Math.Clamp((atLimit - best) / 4, 0.1, 0.3); step > 0.01; step /= 2)
        {
            double centre = best;
            Try(centre - step);
            Try(centre + step);
        }

        return BowlRun.SpeedOf(best);
    }
}
