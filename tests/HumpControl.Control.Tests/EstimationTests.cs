using HumpControl.Control.Cuts;
using HumpControl.Control.Estimation;
using HumpControl.Control.Figures;
using HumpControl.Control.Tick;
using HumpControl.Physics.Layout;
using HumpControl.Rig;
using HumpControl.Rig.Scoring;
using HumpControl.Rig.Setup;
using HumpControl.Rig.Truth;
using Xunit.Abstractions;

namespace HumpControl.Control.Tests;

public class EstimationTests(ITestOutputHelper output)
{
    private const int MuchUsedCuts = 20;

    private static Shift Worn => Shift.On("reference", "worn");

    /// <summary>On a line that is still being learnt, all cuts would share its error, and not be so many trials.</summary>
    [Theory]
    [InlineData("reference", "mild")]
    [InlineData("reference", "worn")]
    [InlineData("reference", "winter")]
    [InlineData("two-position", "mild")]
    public void Stated_resistance_covers_the_truth_as_often_as_it_claims(string name, string day)
    {
        (Yard yard, RigSettings settings) = (Yards.Parse(Yards.TextOf(name)), new() { Day = Day.Named(day), Seed = 4101, Trains = 2 });

        var shift = new Shift(yard, settings, new ControlSettings { Known = settings.TrueFigures(yard) });

        AssertCoverage(shift.Cuts.Select(cut => (cut.Record.ResistanceNPerKn, cut.ResistanceNPerKn)));
    }

    [Theory]
    [InlineData("mild")]
    [InlineData("worn")]
    public void Stated_mass_covers_the_truth_as_often_as_it_claims(string day) =>
        AssertCoverage(Shift.On("reference", day).Cuts.Select(cut => (cut.Record.MassKg, cut.MassKg)));

    [Theory]
    [InlineData(-3, false)]
    [InlineData(20, true)]
    public void Estimate_is_braked_only_by_a_retarder_that_the_cut_has_surely_reached(double reachedPastM, bool isBraked)
    {
        Yard yard = Yards.Reference;
        (Route route, Calibration calibration) = (yard.RouteTo(1), new(yard, []));
        Retarder last = route.Retarders[^1];
        Cut cut = new Traffic(yard, new BufferSizes(yard, calibration.Figures), null).TakeSpare();
        cut.Form(new Train(1, yard.List((1, [80]))), 1, 0, 1);
        cut.Filter.Start(route, calibration);
        cut.Filter.Put(last.FromM + 8, placeSdM: 3, speedMps: 3, speedSdMps: 0.1);
        calibration.Of(last).TakeAsFound(3);
        calibration.Of(last).Advance(default(RetarderReading) with { Step = 3 }, durationS: 0.02, ageS: 0, tripS: 0);

        cut.Filter.Advance(route, calibration, durationS: 0.02, last.FromM + reachedPastM);

        Assert.Equal(isBraked, cut.Filter.BrakingMps2(route.Retarders.Length - 1) > 0);
    }

    [Fact]
    public void Resistance_is_known_to_0_15_N_per_kN_by_the_last_retarder() =>
        Assert.InRange(Shift.On("reference", "mild").Score.ResistanceErrorSdNPerKn.Value, 0, 0.15);

    [Fact]
    public void Much_used_retarders_show_their_wear()
    {
        (Estimate Learnt, double Wear)[] strengths = [.. MuchUsed(Worn).Select(each => (each.Model.Strength, each.Truth.Wear))];

        Assert.All(strengths, each => Assert.Equal(each.Wear, each.Learnt.Mean, tolerance: 3 * each.Learnt.Sd));
        AssertLearnt(strengths.Select(each => (1.0, each.Learnt.Mean, each.Wear)), leftShare: 0.35);
    }

    [Fact]
    public void Much_used_retarders_show_their_release_lags() => AssertLearnt(
        MuchUsed(Worn).Select(each => (each.Model.Type.ReleaseS, each.Model.ReleaseS, each.Truth.ReleaseS)), leftShare: 0.35);

    /// <summary>Shoes mostly close before a cut arrives, so its slowing says little of how long they took.</summary>
    [Fact]
    public void Stated_closing_lag_covers_the_truth()
    {
        TrueRetarder[] truth = SiteOf(Worn).Retarders;

        Assert.All(Worn.Yard.Retarders, retarder =>
        {
            LearntFigure lag = Worn.Controller.Calibration.Figures.One(FigureKind.RetarderApplyS, retarder.Id);
            Assert.Equal(truth[retarder.Index].ApplyS, lag.Mean, tolerance: 3 * lag.Sd);
        });
    }

    [Fact]
    public void Tracks_show_their_resistance()
    {
        Shift shift = Shift.On("reference", "mild");
        double[] truth = SiteOf(shift).TrackShiftNPerKn;
        (Estimate Learnt, double Truth)[] tracks =
            [.. shift.Yard.Routes.Select(route => (MeanResistanceNPerKn(shift, route), truth[route.Index]))];

        AssertLearnt(tracks.Select(each => (0.0, each.Learnt.Mean, each.Truth)), leftShare: 0.6);
        Assert.All(tracks, each => Assert.Equal(each.Truth, each.Learnt.Mean, tolerance: 3 * each.Learnt.Sd));
    }

    [Fact]
    public void Cut_that_is_struck_from_behind_has_still_shown_its_resistance_in_the_bowl()
    {
        Shift shift = Shift.On("reference", "mild");
        ILookup<(int, int), double> reported = shift.Events.Select(each => each.Event)
            .Where(each => each.Quantity == Quantity.BowlShiftNPerKn).ToLookup(each => (each.Train, each.Cut), each => each.Value);
        CutResult[] struck =
        [
            .. shift.Cuts.OrderBy(cut => cut.LeftAtS).GroupBy(cut => (cut.Train, cut.ReachedTrack))
                .SelectMany(track => track.Zip(track.Skip(1)))
                .Where(pair => pair.Second.Coupling is { OtherWasRolling: true }).Select(pair => pair.First),
        ];

        Assert.True(struck.Length > 30);
        AssertLearnt(struck.Select(cut => (0.0, reported[(cut.Train, cut.Planned.Cut)].LastOrDefault(), cut.BowlShiftNPerKn)), leftShare: 0.6);
    }

    /// <summary>Over a track's stretches, with their covariance, and with what all tracks share.</summary>
    private static Estimate MeanResistanceNPerKn(Shift shift, Route route)
    {
        FigureGroup group = shift.Controller.Calibration.Of(route).Groups[^1];
        LearntFigure shared = shift.Controller.Calibration.Figures.One(FigureKind.BowlResistanceNPerKn);
        LearntFigure[] stretches = [.. group.Figures.Where(figure => figure.Drawn.Kind == FigureKind.ResistanceNPerKn)];
        double[] belief = new double[group.BeliefLength];
        group.CopyTo(belief);
        double variance = stretches.Average(one => stretches.Average(other => belief[group.Count * (one.Index + 1) + other.Index]));
        return new Estimate(shared.Mean + stretches.Average(figure => figure.Mean), Math.Sqrt(shared.Variance + variance));
    }

    private static TrueSite SiteOf(Shift shift) => new(shift.Yard, shift.Settings.Day, shift.Settings.Seed, YardErrors.Stock);

    private static (RetarderModel Model, TrueRetarder Truth)[] MuchUsed(Shift shift)
    {
        ILookup<string, RetarderResult> brakings = shift.Cuts.SelectMany(cut => cut.Positions).SelectMany(position => position.Retarders)
            .Where(passage => passage.Steps.Any(step => step > 0)).ToLookup(passage => passage.Id);
        Retarder[] used = [.. shift.Yard.Retarders.Where(retarder => brakings[retarder.Id].Count() >= MuchUsedCuts)];
        TrueRetarder[] truth = SiteOf(shift).Retarders;

        Assert.True(used.Length >= 8, $"Only {used.Length} retarders were much used.");
        return [.. used.Select(retarder => (shift.Controller.Calibration.Of(retarder), truth[retarder.Index]))];
    }

    private static double Rms(IEnumerable<double> errors) => Math.Sqrt(errors.Average(error => error * error));

    /// <summary>No more than a share is left of the error that the first guess had.</summary>
    private void AssertLearnt(IEnumerable<(double Guess, double Learnt, double Truth)> values, double leftShare)
    {
        (double Before, double After)[] errors = [.. values.Select(each => (each.Guess - each.Truth, each.Learnt - each.Truth))];
        (double before, double after) = (Rms(errors.Select(each => each.Before)), Rms(errors.Select(each => each.After)));
        output.WriteLine($"{errors.Length} values: RMS error from {before:F4} to {after:F4}");

        Assert.InRange(after, 0, leftShare * before);
    }

    /// <summary>
    /// The shares within 1 and 2 σ are no less than a normal error's, to three standard errors of the sample; and the
    /// share within 1 σ is less than a σ half as wide again would cover.
    /// </summary>
    private void AssertCoverage(IEnumerable<(Estimate? Stated, double Truth)> values)
    {
        (Estimate? Stated, double Truth)[] all = [.. values];
        double[] sds = [.. all.Where(each => each.Stated is not null).Select(each => (each.Stated.Value.Mean - each.Truth) / each.Stated.Value.Sd)];
        double Within(double most) => sds.Count(each => Math.Abs(each) <= most) / (double)sds.Length;
        double Tolerance(double share) => 3 * Math.Sqrt(share * (1 - share) / sds.Length);
        output.WriteLine($"{sds.Length} values: {Within(1):P1} within 1 σ, {Within(2):P1} within 2 σ, mean {sds.Average():F2} σ");

        Assert.InRange(sds.Length, 0.95 * all.Length, all.Length);
        Assert.InRange(Within(1), 0.6827 - Tolerance(0.6827), Math.Max(0.8664, 0.6827 + Tolerance(0.6827)));
        Assert.InRange(Within(2), 0.9545 - Tolerance(0.9545), 1);
    }
}
