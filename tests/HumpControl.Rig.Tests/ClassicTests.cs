using HumpControl.Physics.Layout;
using HumpControl.Rig.Classic;
using HumpControl.Rig.InProcess;
using HumpControl.Rig.Scoring;
using HumpControl.Rig.Setup;
using HumpControl.Rig.Truth;

namespace HumpControl.Rig.Tests;

public class ClassicTests
{
    [Theory]
    [InlineData("reference")]
    [InlineData("two-position")]
    public void Classic_policy_humps_competently_and_still_endangers_light_wagons_in_mixed_cuts(string yard)
    {
        (Score score, List<CutResult> cuts) = Run(Bench.YardNamed(yard), new RigSettings { Trains = 3, Errors = YardErrors.None }, StepRule.MeanAxleLoad);

        Assert.Equal((0, 0, 0, 0), (score.Misroutes, score.CatchUps, score.Stalls, score.EntryOverspeeds));
        Assert.InRange(score.ExitErrorSdMps.Value, 0, 0.15);
        Assert.InRange(score.Stability.Violations, 5, 60);
        Assert.Contains(cuts, cut => cut.WheelOnRail.Value.Value < 1 && cut.Wagons.Any(wagon => wagon.MassKg > 70_000));
        Assert.All(cuts.SelectMany(cut => cut.Wagons).Where(wagon => wagon.Unstable), wagon =>
            Assert.InRange(wagon.MassKg, 0, 44_000));
    }

    [Fact]
    public void Steady_pushing_at_1_4_humps_about_360_wagons_an_hour() =>
        Assert.Equal(360, Run(Bench.Reference, new RigSettings { Errors = YardErrors.None }, StepRule.MeanAxleLoad).Score.WagonsPerHour, 15.0);

    [Theory]
    [InlineData(StepRule.MeanAxleLoad, 4)]
    [InlineData(StepRule.LightestWagon, 2)]
    public void Step_comes_from_the_class_of_the_mean_or_of_the_lightest_wagon(StepRule rule, int step)
    {
        // The lightest class reaches down to a 21 t flat, whose static coefficient on step 3 is 1.18.
        List<CutResult> cuts = Run(Bench.Reference, Bench.Ideal((92, 1), (22, 1), (92, 1), (92, 1)), rule).Cuts;

        Assert.Equal(step, cuts[0].Positions[1].Retarders.SelectMany(retarder => retarder.Steps).Max());
    }

    [Fact]
    public void Group_above_the_longest_cut_is_split()
    {
        List<CutResult> cuts = Run(Bench.Reference, Bench.Ideal([.. Enumerable.Repeat((80.0, 1), 23)]), StepRule.MeanAxleLoad).Cuts;

        Assert.Equal([10, 10, 3], cuts.OrderBy(cut => cut.Planned.Cut).Select(cut => cut.Wagons.Length));
    }

    [Fact]
    public void Eight_axle_wagon_that_is_listed_with_four_does_not_upset_the_cuts_behind_it()
    {
        var settings = new RigSettings { Seed = 2, Errors = YardErrors.Stock };
        TrueTrain train = TrueTrain.Draw(new TrueSite(Bench.Reference, Day.Mild, 2, YardErrors.Stock), 1, null);

        (Score score, List<CutResult> cuts) = Run(Bench.Reference, settings, StepRule.LightestWagon);

        Assert.Contains(train.Wagons.Zip(train.List.Wagons), each => (each.First.Wagon.Axles, each.Second.Wagon.Axles) == (8, 4));
        Assert.Equal((60, 0, 0), (cuts.Sum(cut => cut.Wagons.Length), score.Stalls, score.HumpingStops));
        Assert.InRange(score.ExitErrorSdMps.Value, 0, 0.15);
    }

    [Fact]
    public void Same_seed_gives_the_same_score_and_another_seed_does_not()
    {
        static Score Untimed(long seed)
        {
            Score score = Run(Bench.Reference, new RigSettings { Day = Day.Storm, Seed = seed }, StepRule.MeanAxleLoad).Score;
            return score with { WallS = 0, TickP99Ms = 0, DecisionP99Ms = 0 };
        }

        Score first = Untimed(7);

        Assert.Equal(first, Untimed(7));
        Assert.NotEqual(first, Untimed(8));
    }

    [Fact]
    public void Every_policy_meets_the_same_trains_friction_and_weather()
    {
        var settings = new RigSettings { Day = Day.Worn, Trains = 2 };
        var unbraked = new Bench(settings, (_, commands) => commands.AdvisedSpeedMps = 1.1);
        static IEnumerable<object> Met(List<CutResult> cuts) => cuts.OrderBy(cut => (cut.Train, cut.Planned.Cut)).SelectMany(cut =>
            cut.Wagons.Select(object (wagon) =>
                (wagon with { Unstable = false }, cut.Planned, cut.Weather, cut.Positions[0].Retarders[0].FrictionFactor)));

        unbraked.Run();

        Assert.Equal(Met(unbraked.Cuts), Met(Run(Bench.Reference, settings, StepRule.LightestWagon).Cuts));
    }

    private static (Score Score, List<CutResult> Cuts) Run(Yard yard, RigSettings settings, StepRule rule)
    {
        var simulation = new Simulation(yard, settings, new ClassicPolicy(yard, rule));
        var cuts = new List<CutResult>();
        simulation.Rig.CutEnded += cuts.Add;
        return (simulation.Run(), cuts);
    }
}
