using HumpControl.Office.Cuts;
using HumpControl.Office.Events;
using HumpControl.Office.Trains;
using HumpControl.Service.Scanning;

namespace HumpControl.Service.Metrics;

/// <summary>Throughput, and how well the cuts were braked. Every speed and gap is the controller's own estimate.</summary>
internal sealed class CutMetrics
{
    private readonly CounterSet trains, cuts, wagons, misroutes, lost, overspeeds, unknownCouplings;
    private readonly CounterSet<BrakedBy> cutsBy, overspeedsBy;
    private readonly CounterSet<int> passages, limited;
    private readonly Dictionary<(int Position, bool IsFast), Distribution> exitErrorsMps;
    private readonly Distribution couplingsMps, gapsM;

    public CutMetrics(MetricRegistry served, Yard yard)
    {
        int[] numbers = [.. yard.Retarders.Select(retarder => retarder.Position).Distinct().Order()];
        ImmutableArray<Series<int>> positions = Series.Of(numbers, number => [("position", number)]);

        trains = served.CounterSet("hump_trains_total", "Trains humped to their end, or withdrawn.");
        cuts = served.CounterSet("hump_cuts_total", "Cuts that have passed their last retarder, or were lost before it.");
        wagons = served.CounterSet("hump_wagons_total", "The wagons of those cuts.");
        misroutes = served.CounterSet("hump_misrouted_cuts_total", "Cuts that went to another track than they were sent to.");
        lost = served.CounterSet("hump_lost_cuts_total", "Cuts that stalled, or rolled while the controller was blind.");
        passages = served.CounterSet("hump_passages_total", "Cuts that have passed a braking position.", positions);
        limited = served.CounterSet(
            "hump_stability_limited_passages_total", "Passages braked at a ceiling that was below the top step.", positions);

        // Two sides instead of a sign, since a sum that can fall has no rate.
        exitErrorsMps = served.Histogram(
            "hump_exit_error_meters_per_second",
            "How far from its target a cut that the controller braked left a position.",
            Series.Of(
                numbers.SelectMany(number => new[] { (Position: number, IsFast: true), (Position: number, IsFast: false) }),
                each => [("position", each.Position), ("direction", each.IsFast ? "fast" : "slow")]),
            [0.01, 0.02, 0.05, 0.1, 0.2, 0.3, 0.5, 1, 2]);
        couplingsMps = served.Histogram(
            "hump_expected_coupling_speed_meters_per_second", "The forecast speed of each cut that is expected to couple.",
            new([0.3, 0.6, 0.83, 1, 1.2, 1.38, 1.6, 1.9, 2.2, 3, 5]));
        gapsM = served.Histogram(
            "hump_expected_gap_meters", "The forecast gap in front of each cut; 0 if it couples.",
            new([0, 1, 3, 10, 30, 100, 300, 1000]));
        overspeeds = served.CounterSet("hump_expected_overspeeds_total", "Cuts forecast to couple faster than their limit.");
        unknownCouplings =
            served.CounterSet("hump_unknown_couplings_total", "Cuts with no forecast, which may have coupled at any speed.");
        cutsBy = served.CounterSet("hump_braked_cuts_total", "The cuts, by who braked them.", Series.Of<BrakedBy>("braked_by"));
        overspeedsBy = served.CounterSet(
            "hump_braked_overspeeds_total", "The expected overspeeds, by who braked them.", Series.Of<BrakedBy>("braked_by"));
        served.Gauge("hump_coupling_speed_limit_meters_per_second", "The yard's limit.", () => yard.Limits.CouplingSpeedMps);
    }

    public void Take(OfficeEvent officeEvent)
    {
        switch (officeEvent)
        {
            case TrainHumped:
                trains.Add();
                break;
            case PositionPassed passed:
                Count(passed.Passage);
                break;
            case CutBraked braked:
                Count(braked.Report);
                break;
            case CutEnded { Report.WasLost: true }:
                lost.Add();
                break;
        }
    }

    private void Count(Passage passage)
    {
        passages.Add(passage.Position);
        if (passage.WasLimitedByStability)
        {
            limited.Add(passage.Position);
        }

        // A cut that came in too slow to be braked says nothing of the regulator.
        if (passage is { BrakedBy: BrakedBy.Controller, HighestStep: > 0, TargetMps: { } targetMps })
        {
            exitErrorsMps[(passage.Position, passage.ExitMps > targetMps)].Add(Math.Abs(passage.ExitMps - targetMps));
        }
    }

    private void Count(CutReport cut)
    {
        cuts.Add();
        wagons.Add(cut.Wagons.Length);
        misroutes.Add(cut.Route.Track == cut.ListedTrack ? 0 : 1);
        cutsBy.Add(cut.BrakedBy);
        unknownCouplings.Add(cut.IsTooFast is null ? 1 : 0);
        if (cut.IsTooFast == true)
        {
            overspeeds.Add();
            overspeedsBy.Add(cut.BrakedBy);
        }

        if (cut.CouplingMps is { } speedMps)
        {
            couplingsMps.Add(speedMps);
        }

        if (cut.GapM is { } gapM)
        {
            gapsM.Add(Math.Max(0, gapM));
        }
    }
}
