using HumpControl.Control.Tick;
using HumpControl.Physics.Layout;
using HumpControl.Rig.Faults;
using HumpControl.Rig.Scoring;
using HumpControl.Rig.Setup;
using HumpControl.Rig.Truth;
using HumpControl.Rig.World;

namespace HumpControl.Rig.Tests;

public class ShoeErrorTests
{
    private const long Switched = 1, Echoing = 2;

    private static readonly Yard Yard = Bench.Reference;

    [Fact]
    public void Retarders_have_their_stated_spreads()
    {
        TrueRetarder[] all = [.. Enumerable.Range(1, 600).Select(seed => Site(seed).Retarders[0])];

        all.Select(each => each.ForceFactor(4)).AssertUniform(0.75, 1.2);
        all.Select(each => each.ApplyS / 0.8).AssertUniform(0.8, 1.4);
        all.Select(each => each.ReleaseS / 0.7).AssertUniform(0.8, 1.4);
        all.Select(each => each.FrictionAt(2) - 1).AssertUniform(0, 0.1);
        Assert.Equal(0.04, all.Select(each => each.ForceFactor(2) / each.ForceFactor(4)).Sd(), 0.004);
    }

    [Fact]
    public void Greatest_scale_leaves_every_force_and_lag_above_zero()
    {
        Assert.All(
            Enumerable.Range(1, 50).SelectMany(seed => Site(seed, RigSettings.MostErrorScale).Retarders),
            each => Assert.True(
                each.ForceFactors.Append(each.ApplyS).Append(each.ReleaseS).Min() > 0 && each.FrictionAt(12) >= 0));
    }

    [Fact]
    public void Force_waits_a_quarter_of_the_lag_is_95_percent_there_at_the_lag_and_trips_the_switch_at_80()
    {
        var shoes = new FirstOrderShoes();
        shoes.Command(3, 1000, applyS: 0.8, releaseS: 5);

        (double MeanN, double ForceN, int Step)[] byMs =
            [.. Enumerable.Range(0, 3000).Select(_ => (shoes.Advance(0.001), shoes.ForceN, shoes.SwitchedStep))];

        Assert.Equal(0, byMs[198].ForceN);
        Assert.Equal(1000 * (1 - 1 / Math.Sqrt(20)), byMs[499].ForceN, 1e-6);
        Assert.Equal(950, byMs[799].ForceN, 1e-6);
        Assert.All(byMs, each => Assert.Equal(each.ForceN >= 800 ? 3 : 0, each.Step));
        Assert.Equal(0.2 + 0.6 / Math.Log(20), byMs.Sum(each => 1 - each.MeanN / 1000) / 1000, 0.001);
        Assert.True(shoes.IsSettled);
    }

    [Theory]
    [InlineData(4, false)]
    [InlineData(5, false)]
    [InlineData(6, true)]
    [InlineData(7, true)]
    public void Read_back_echoes_on_half_the_seeds_and_otherwise_has_each_commands_own_lag(long seed, bool echoes)
    {
        var (readings, steps) = (new RetarderReading[Yard.Retarders.Length], new int[Yard.Retarders.Length]);
        var beams = new Beams(Site(seed), readings);
        double SecondsTo(int step)
        {
            steps[0] = step;
            return 0.02 * Enumerable.Range(0, 200).Count(_ =>
            {
                beams.Advance(steps, 0);
                return readings[0].Step != step;
            });
        }

        double[] appliesS = [.. Enumerable.Range(0, 300).Select(_ => (Apply: SecondsTo(4), Release: SecondsTo(0)).Apply)];

        double switchS = echoes ? 0 : Site(seed).Retarders[0].ApplyS * (0.25 + 0.75 * Math.Log(5) / Math.Log(20));
        Assert.Equal(Math.Max(0, switchS - 0.01), appliesS.Average(), 0.01);
        Assert.Equal(0.08 * switchS, appliesS.Sd(), 0.01);
    }

    [Fact]
    public void Braking_follows_the_retarders_own_force_and_its_friction_at_the_cuts_speed()
    {
        int seed = Enumerable.Range(1, 50).First(each => Site(each).Retarders[0].FadePerMps > 0.04);
        RetarderPass Pass(YardErrors errors, int step)
        {
            var bench = new Bench(
                Bench.Ideal((80, 1)) with { Errors = errors, Seed = seed }, (_, commands) => commands.Steps[0] = step);
            bench.Run();
            PositionResult first = bench.Cut(1).Positions[0];
            return new RetarderPass(first.EntryMps, first.ExitMps.Value, bench.Cut(1).WheelOnShoe?.Value ?? 0);
        }

        (RetarderPass free, RetarderPass drawn, RetarderPass built) =
            (Pass(YardErrors.None, 0), Pass(YardErrors.None, 2), Pass(YardErrors.Shoes, 2));

        TrueRetarder truth = Site(seed).Retarders[0];
        double share = truth.ForceFactor(2) * (1 + truth.FadePerMps * (4 - (built.EntryMps + built.ExitMps) / 2));
        Assert.Equal(share, (free.Energy - built.Energy) / (free.Energy - drawn.Energy), 0.015);
        Assert.Equal(share, drawn.WheelOnShoe / built.WheelOnShoe, 0.02);
    }

    [Fact]
    public void Stuck_retarder_shows_once_its_own_pressure_switch_is_late()
    {
        (FaultResult fault, double releasedAtS, int shownStep) = Stick(Switched, step: 2);

        double latestS = 1.24 * Site(Switched).Retarders[0].ReleaseS * (0.25 + 0.75 * Math.Log(5) / Math.Log(20));
        Assert.Equal(2, shownStep);
        Assert.InRange(fault.ShownAtS.Value - releasedAtS, latestS + 0.02, latestS + 0.04);
    }

    [Fact]
    public void Stuck_retarder_that_echoes_shows_only_in_the_cuts_speed_and_sooner_on_a_higher_step()
    {
        (FaultResult low, double lowReleasedAtS, int shownStep) = Stick(Echoing, step: 1);
        (FaultResult high, double highReleasedAtS, _) = Stick(Echoing, step: 4);

        // Step 1 takes about 2·30 kN·0.125/84 t = 0.09 m/s² for each axle in it, and 0.15 m/s must be lost.
        double soundDelayS = 1.24 * 0.5 * Site(Echoing).Retarders[0].ReleaseS;
        Assert.Equal(0, shownStep);
        Assert.InRange(low.ShownAtS.Value - lowReleasedAtS, soundDelayS + 0.3, soundDelayS + 1.5);
        Assert.InRange(high.ShownAtS.Value - highReleasedAtS, soundDelayS, low.ShownAtS.Value - lowReleasedAtS - 0.3);
        Assert.Equal(Verdict.Unsafe, low.Verdict);
    }

    [Fact]
    public void Stuck_retarder_that_echoes_shows_nothing_while_it_is_commanded_closed()
    {
        var bench = new Bench(Stuck(Echoing), (_, commands) => commands.Steps[0] = 1);

        bench.Run();

        Assert.Null(bench.Faults[0].ShownAtS);
    }

    private static TrueSite Site(long seed, double scale = 1) => new(Yard, Day.Mild, seed, YardErrors.Shoes, errorScale: scale);

    private static RigSettings Stuck(long seed) => Bench.Ideal((80, 1)) with
    {
        Errors = YardErrors.Shoes,
        Seed = seed,
        Faults = [Bench.Fault("retarder-stuck", 1, "R-L-1")],
    };

    /// <summary>The release is commanded as the wagon's rear bogie nears the retarder.</summary>
    private static (FaultResult Fault, double ReleasedAtS, int ShownStep) Stick(long seed, int step)
    {
        (long? releasedAtMs, int shownStep) = (null, -1);
        var bench = new Bench(Stuck(seed), (field, commands) =>
        {
            releasedAtMs ??= field.Counters[Bench.CounterIndex("A-L-1")].Count == 3 ? field.ClockMs : null;
            shownStep = field.ClockMs == releasedAtMs + 2000 ? field.Retarders[0].Step : shownStep;
            commands.Steps[0] = releasedAtMs is null ? step : 0;
        });
        bench.Run();
        return (bench.Faults[0], releasedAtMs.Value / 1000.0, shownStep);
    }

    private sealed record RetarderPass(double EntryMps, double ExitMps, double WheelOnShoe)
    {
        public double Energy => ExitMps * ExitMps / 2;
    }
}
