using HumpControl.Control.Ceilings;

namespace HumpControl.Audit.Design;

/// <summary>Whether a hump suits today's wagons, on the controller's own physics and ceilings.</summary>
public sealed class HumpAudit(Yard yard, Climate climate)
{
    /// <summary>The 2015 paper's cut: one loaded wagon, an empty one, and eight more loaded.</summary>
    private const int MixedCutWagons = 10;

    private const double CurvesPastDesignPointM = 30;

    private readonly Runners runners = new(yard);
    private readonly Weather summer = climate.Summer(yard);

    private Wagon Empty => runners.VeryBad.Wagon;

    public AuditResult Run()
    {
        var height = new HeightCheck(yard, runners.Bad, climate);
        Reach[] reaches = [.. yard.Routes.Select(height.ReachOn)];
        Reach hardest = reaches.MinBy(reach => reach.PastM - reach.NeededM)!;
        var separation = new SeparationCheck(yard, runners, hardest.Winter);
        var plan = new PlanCheck(yard, Empty);
        var length = new LongestCutCheck(yard, runners.VeryGood, summer);
        LongestCut[] longest = [.. yard.Routes.Select(length.Find)];
        ImmutableArray<Finding> findings =
        [
            height.Judge(hardest),
            .. new BrakingCheck(yard, runners, summer).Judge(),
            .. separation.Judge(),
            .. plan.Judge(),
            .. longest.Select(length.Judge),
        ];
        double designPointM = hardest.Route.Positions[^1].ToM + hardest.NeededM;
        return new AuditResult(
            findings, hardest.Winter, summer, hardest.Route, designPointM, [.. reaches.Zip(longest, Figures)],
            [.. separation.Tightest.Select(Figures)], PressuresIn(hardest.Winter, plan), Curves(hardest, designPointM));
    }

    private static TrackFigures Figures(Reach reach, LongestCut cut) => new(
        reach.Route.Track, Math.Round(Profile.DropM(reach.Route, reach.Route.Positions[^1].ToM), 3), Math.Round(reach.PastM, 1),
        cut.Wagons, cut.ByFormula is { } wagons ? Math.Round(wagons, 1) : null);

    private static Intervals Figures(Passage passage) => new(
        passage.Zone.Device.Id, passage.Zone.FromM, passage.IsBlocked ? null : Math.Round(passage.BadThenGoodS, 2),
        passage.IsBlocked ? null : Math.Round(passage.GoodThenBadS, 2), passage.Zone.NeededS);

    /// <summary>A retarder on several routes is given the lowest of their ceilings.</summary>
    private ImmutableArray<Pressures> PressuresIn(Weather winter, PlanCheck plan)
    {
        Wagon[] mixed =
        [
            .. Enumerable.Range(1, Math.Clamp(yard.MaxCutWagons, 2, MixedCutWagons))
                .Select(wagon => wagon == 2 ? Empty : runners.VeryGood.Wagon),
        ];
        ImmutableArray<PositionCeiling>[] alone =
            [.. yard.Routes.Select(route => CeilingQuery.For(yard, route, [Empty], winter))];
        ImmutableArray<PositionCeiling>[] inCut = [.. yard.Routes.Select(route => CeilingQuery.For(yard, route, mixed, winter))];
        double CeilingN(Retarder retarder, ImmutableArray<PositionCeiling>[] byRoute, int wagon) =>
            retarder.Type.ForceN(yard.Routes.Where(route => route.Retarders.Contains(retarder))
                .Select(route => byRoute[route.Index].Single(ceiling => ceiling.Position == retarder.Position))
                .Min(ceiling => Math.Min(retarder.Type.TopStep, ceiling.Spans.First(span => span.LastWagon >= wagon).Step)));
        static double Kn(double newtons) => Math.Round(newtons / 1000, 1);

        var allowed = new AllowedPressure(yard, Empty);
        return
        [
            .. yard.Retarders.OrderBy(retarder => retarder.Position).Select(retarder => new Pressures(
                retarder.Id, retarder.Position, Kn(allowed.StaticN(retarder.Type)),
                Kn(allowed.MovingN(retarder.Type, plan.CurvatureAbovePerM(retarder))),
                Kn(CeilingN(retarder, alone, 1)), Kn(CeilingN(retarder, inCut, 2)))),
        ];
    }

    private ImmutableArray<RunnerCurve> Curves(Reach hardest, double designPointM)
    {
        (Route route, double speedMps) = (hardest.Route, yard.HumpingSpeedMps);
        double toM = Math.Min(route.EndM, designPointM + CurvesPastDesignPointM);
        RunnerCurve Drawn(Runner runner, string how, Trace trace) => new($"{runner.Name}, {how}",
        [
            .. from point in trace.Points
               let dropM = runner.Wagon.AxleOffsetsM.Average(offsetM => Profile.DropM(route, point.FrontM - offsetM))
               select new CurvePoint(
                   point.FrontM - runner.LengthM / 2, point.SpeedMps, point.TimeS, runner.HeadM(point.SpeedMps) - dropM),
        ]);

        var best = new RunnerRoll(yard, route, runners.VeryGood, summer);
        return
        [
            .. ((Runner[])[runners.VeryBad, runners.Bad, runners.Good])
                .Select(runner =>
                    Drawn(runner, "winter", new RunnerRoll(yard, route, runner, hardest.Winter).Unbraked(speedMps, toM))),
            Drawn(runners.VeryGood, "summer", best.Unbraked(speedMps, toM)),
            Drawn(runners.VeryGood, "braked", best.BrakedHard(speedMps)),
        ];
    }
}
