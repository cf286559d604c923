using HumpControl.Audit.Design;
using HumpControl.Descriptions.Yards;
using HumpControl.Physics.Forces;
using HumpControl.Physics.Layout;
using HumpControl.Physics.Rolling;
using HumpControl.Physics.Wagons;

namespace HumpControl.Audit.Tests;

/// <summary>The audit's figures against closed forms, and against <see cref="TrialRun"/>, which the roll cases hold.</summary>
public class DesignFigureTests
{
    private const double GondolaM = 13.92, FirstAxleM = 1.71, LastAxleM = 12.21;

    /// <summary>About where a gondola's front bogie begins to pull it over the tiny hump's crest.</summary>
    private const double PartingM = 3.6;

    private static readonly TinyHump Hump = new() { SteepPermille = 30 };
    private static readonly Yard Tiny = Hump.Yard;
    private static readonly AuditResult Result = Hump.Audit();

    [Fact]
    public void Bad_runner_stops_where_a_trial_run_does() => Assert.Equal(
        Trial(Result.Hardest, 25, 4.0, Result.Winter, toM: 220).EndM - GondolaM / 2 - 118.5,
        Value(Result, Check.Height), tolerance: 1);

    [Fact]
    public void Wind_from_ahead_is_worse_than_from_behind_and_the_default_is_worst()
    {
        double PastM(double fromDeg) => Value(Hump.Audit(new Climate { WinterWindFromDeg = fromDeg }), Check.Height);

        Assert.InRange(PastM(90), Value(Result, Check.Height) + 1, PastM(270) - 3);
    }

    [Fact]
    public void Intervals_at_the_switch_are_those_of_two_trial_runs()
    {
        double Bad(double toM) => Trial(Tiny.Routes[0], 25, 4.0, Result.Winter, toM).TimeS;
        double Good(double toM) => Trial(Tiny.Routes[0], 70, 0.8, Result.Winter, toM).TimeS;

        Intervals found = Assert.Single(Result.Intervals);
        Assert.Equal(GondolaM / 1.2 + Good(22 + FirstAxleM) - Bad(34 + LastAxleM), found.BadThenGoodS!.Value, tolerance: 0.15);
        Assert.Equal(GondolaM / 1.2 + Bad(22 + FirstAxleM) - Good(34 + LastAxleM), found.GoodThenBadS!.Value, tolerance: 0.15);
    }

    [Fact]
    public void Runners_clear_at_the_highest_humping_speed_and_not_above_it()
    {
        bool Clears(double speedMps) =>
            (Hump with { HumpingMps = speedMps }).Audit().Findings.Single(each => each.Check == Check.Separation).Passed;

        double highestMps = Value(Result, Check.HumpingSpeed);
        Assert.Equal((true, false), (Clears(highestMps), Clears(highestMps + 0.01)));
    }

    [Fact]
    public void Good_runner_is_braked_to_share_the_time_at_a_switch_below_a_retarder()
    {
        Yard yard = YardFile.Reference();
        var winter = new Weather(6, 105, -20);
        Passage last = new RunnerSequence(yard, yard.Routes[0], new Runners(yard), winter).Best(2.2).MaxBy(each => each.Zone.FromM)!;

        double Time(double tonnes, double resistance, double toM) =>
            (Run(yard.Routes[0], tonnes, resistance, winter, toM) with { FromM = 7, SpeedMps = 2.2 }).Roll().TimeS;
        Assert.True(GondolaM / 2.2 + Time(70, 0.8, 223 + FirstAxleM) - Time(25, 4.0, 235 + LastAxleM) < 0);
        Assert.True(last.SpareS > 0);
    }

    [Fact]
    public void Exit_speed_on_weak_retarders_is_that_of_a_trial_run_at_the_top_step()
    {
        TinyHump weak = Hump with { StepsKn = "10, 20, 30" };
        AuditResult result = weak.Audit();
        TrialRun heaviest = Run(weak.Yard.Routes[0], 108, 0.3, result.Summer, 118.5 + LastAxleM) with
        {
            SpeedMps = Yard.DefaultMaxHumpingSpeedMps,
            Steps = [KeyValuePair.Create(1, 3), KeyValuePair.Create(2, 3)],
        };

        Assert.Equal(heaviest.Roll().SpeedMps, Value(result, Check.BrakingPower), tolerance: 0.08);
    }

    [Fact]
    public void Longest_cut_is_none_where_one_wagon_cannot_be_held()
    {
        Finding longest = (Hump with { StepsKn = "10, 20, 30" }).Audit().Findings.First(each => each.Check == Check.LongestCut);

        Assert.Equal((0, false), (longest.Value, longest.OrMore));
        Assert.StartsWith("A cut of 1, at steps 3, 3, leaves at", longest.Detail, StringComparison.Ordinal);
    }

    [Fact]
    public void Formula_for_the_longest_cut_is_the_papers()
    {
        // Δh = 0.9 + 0.33 + 0.0585 m; M = 2 retarders × 8 wheels × 95 kN × 0.1192 × 12.5 m / 902.5 kN = 2.51 m.
        double expected = 2 * 2.51 * 0.67 * 118.5 / (Math.Pow(1.2 + Math.Sqrt(2 * 9.8 * 1.2885), 2) - 1.38 * 1.38);

        Assert.Equal(1.2885, Result.Tracks[0].DropM, tolerance: 0.001);
        Assert.Equal(expected, Result.Tracks[0].LongestCutByFormula!.Value, tolerance: 0.1);
    }

    [Fact]
    public void Allowed_pressure_falls_from_the_static_rule_to_the_ceilings()
    {
        // An empty gondola's static coefficient is 3.70 at 30 kN, and the limit is 1.2.
        Assert.All(Result.Pressures, each =>
        {
            Assert.Equal(30 * 3.70 / 1.2, each.StaticKn, tolerance: 0.15);
            Assert.Equal(each.StaticKn * (1 - 0.065), each.MovingKn, tolerance: 0.1);
            Assert.InRange(each.CeilingAloneKn, Math.Max(20, each.CeilingInCutKn), each.MovingKn / 1.3);
        });
    }

    private static double Value(AuditResult result, Check check) => result.Findings.First(each => each.Check == check).Value;

    private static TrialRun Run(Route route, double tonnes, double resistance, Weather weather, double toM) =>
        new(route, [new Wagon(WagonType.Gondola, 1000 * tonnes)], PartingM, 1.2, toM)
        {
            ResistanceNPerKn = resistance,
            Weather = weather,
        };

    private static TrialResult Trial(Route route, double tonnes, double resistance, Weather weather, double toM) =>
        Run(route, tonnes, resistance, weather, toM).Roll();
}
