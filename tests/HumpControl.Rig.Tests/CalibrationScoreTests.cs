using System.Collections.Immutable;
using HumpControl.Control.Tick;
using HumpControl.Rig.Scoring;
using HumpControl.Rig.Setup;
using HumpControl.Rig.Truth;

namespace HumpControl.Rig.Tests;

public class CalibrationScoreTests
{
    private static readonly RigSettings Settings = Bench.Ideal([.. Enumerable.Range(0, 30).Select(n => (80.0, 1 + n % 16))]) with
    {
        Errors = YardErrors.Sensors | YardErrors.Shoes | YardErrors.Rolling,
    };

    private static readonly ImmutableArray<Figure> Truth = Settings.TrueFigures(Bench.Reference);

    [Fact]
    public void Yard_as_drawn_has_the_figures_of_its_file()
    {
        ILookup<FigureKind, double> values =
            new RigSettings { Day = Day.Ideal }.TrueFigures(Bench.Reference).ToLookup(each => each.Kind, each => each.Value);

        Assert.All(
            [FigureKind.RadarGain, FigureKind.RetarderStrength, FigureKind.RetarderStepShare, FigureKind.CurveShare],
            kind => Assert.Equal([1], values[kind].Distinct()));
        Assert.All(
            [FigureKind.CounterOffsetM, FigureKind.ResistanceNPerKn, FigureKind.RetarderFadePerMps],
            kind => Assert.Equal([0], values[kind].Distinct()));
        Assert.Equal([0.8, 0.7], values[FigureKind.RetarderApplyS].Distinct());
    }

    [Fact]
    public void Lag_as_built_is_stated_as_one_and_a_half_times_its_mean_delay()
    {
        double lagS = Settings.SiteOf(Bench.Reference).Retarders[0].ReleaseS;

        Assert.Equal(0.7505 * lagS, Truth.First(figure => figure.Kind == FigureKind.RetarderReleaseS).Value, 1e-4);
    }

    [Fact]
    public void Figures_count_as_near_only_within_their_limits_and_steps_only_after_30_cuts()
    {
        var bench = new Bench(Settings, (_, commands) =>
            (commands.Steps[0], commands.Steps[1], commands.Steps[Bench.RetarderIndex("R-T1-1")]) = (1, 1, 1));
        bench.Run();

        CalibrationScore score = bench.Simulation.Rig.ScoreCalibration([.. Truth.Select(figure => figure with
        {
            Value = (figure.Kind, figure.Device) switch
            {
                (FigureKind.RadarGain, "V-L") => figure.Value * 1.0031,
                (FigureKind.RadarGain, _) => figure.Value * 0.9971,
                (FigureKind.CounterOffsetM, "A-L-2") => figure.Value + 0.61,
                (FigureKind.CounterOffsetM, _) => figure.Value + 0.5,
                (FigureKind.RetarderStrength, _) => figure.Value * 1.04,
                (FigureKind.RetarderStepShare, "R-L-2") => figure.Value * 1.02,
                _ => figure.Value,
            },
            Sd = 0.0015,
            Cuts = figure.Device is "V-L" or "V-crest" ? 1 : 0,
        })]);

        Assert.Equal(new Hits(Bench.Reference.Radars.Length, Bench.Reference.Radars.Length - 1), score.RadarGains);
        Assert.Equal(score.CounterSpacings.Count - 1, score.CounterSpacings.Within);
        Assert.Equal(new Hits(2, 1), score.RetarderSteps);
        Assert.Equal(new Hits(2, 1), score.InsideTwoSd["radar_gain"]);
        Assert.DoesNotContain("counter_offset_m", score.InsideTwoSd.Keys);
    }

    [Fact]
    public void Stretch_is_held_against_the_mean_of_the_truth_and_in_a_track_together_with_the_bowl()
    {
        Figure bowl = Truth.Single(figure => figure.Kind == FigureKind.BowlResistanceNPerKn);
        Figure Joined(string section, double fromM, double error) =>
            Truth.Where(each => each.Kind == FigureKind.ResistanceNPerKn && each.Device == section && each.FromM >= fromM)
                .ToArray() is [var first, var second, ..]
                ? first with { ToM = second.ToM, Value = (first.Value + second.Value) / 2 + error, Sd = 0.001, Cuts = 1 }
                : null;
        string track = Bench.Reference.Routes[0].Sections[^1].Id;

        CalibrationScore score = new Bench(Settings).Simulation.Rig.ScoreCalibration(
            [Joined("LL", 0, 0), Joined(track, 400, 0.3), Joined(track, 500, 0), bowl with { Value = bowl.Value - 0.3 }]);

        Assert.Equal(new Hits(3, 2), score.InsideTwoSd["resistance_n_per_kn"]);
    }
}
