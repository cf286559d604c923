using HumpControl.Control.Tick;
using HumpControl.Descriptions.Yards;
using HumpControl.Office.Calibration;
using HumpControl.Physics.Layout;

namespace HumpControl.Audit.Tests;

public class FitterFindingTests
{
    private static readonly Yard Yard = YardFile.Reference();
    private static readonly Route Route = Yard.RouteTo(12);

    [Theory]
    [InlineData(FigureKind.RadarGain, 1, 1.011, 0.002, "X reads 1.1% high")]
    [InlineData(FigureKind.RadarGain, 1, 0.985, 0.002, "X reads 1.5% low")]
    [InlineData(FigureKind.RadarGain, 1, 1.011, 0.004, "")]
    [InlineData(FigureKind.RadarGain, 1, 1.009, 0.0001, "")]
    [InlineData(FigureKind.RadarDelayS, 0.1, 0.3, 0.01, "X gives its readings 0.30 s late")]
    [InlineData(FigureKind.RetarderStrength, 1, 0.76, 0.02, "X brakes 24% less than its type")]
    [InlineData(FigureKind.RetarderStrength, 1, 0.83, 0.02, "")]
    [InlineData(FigureKind.RetarderStrength, 1, 1.17, 0.02, "X brakes 17% harder than its type")]
    [InlineData(FigureKind.RetarderReleaseS, 0.5, 0.75, 0.02, "X releases 0.25 s later than its type")]
    [InlineData(FigureKind.RetarderReleaseS, 0.5, 0.25, 0.02, "")]
    [InlineData(FigureKind.CounterOffsetM, 0, -0.42, 0.03, "X counts 0.42 m uphill of its place in the yard file")]
    public void Departure_is_told_only_if_it_is_both_sure_and_large(
        FigureKind kind, double drawn, double value, double sd, string text) =>
        Assert.Equal(
            text, CalibrationView.Of(Yard, [new(kind, "X", value, sd) { Drawn = drawn }]).Findings.SingleOrDefault()?.Text ?? "");

    /// <summary>Over 50 m, 1 N/kN is 50 mm.</summary>
    [Theory]
    [InlineData("0 -0.4 -0.4 1 0", 0.1, "Track 12 has a dip near 610 m, 40 mm deep")]
    [InlineData("0 1 0 -0.8 0", 0.1, "Track 12 has a rise near 580 m, 40 mm high")]
    [InlineData("0.1 0.5 0.7 -0.1 0", 0.1, "Track 12 runs 0.60 N/kN heavier than drawn from 510 to 610 m")]
    [InlineData("0 -0.4 -0.4 1 0", 0.35, "")]
    [InlineData("0.2 0.2 0.2 0.2 0.2", 0.01, "")]
    [InlineData("0.4 -0.4 0.4 -0.4 0.4", 0.01, "")]
    public void Profile_is_told_as_a_fitter_would_level_it(string resistances, double sd, string text) =>
        Assert.Equal(text, CalibrationView.Of(Yard, [.. Stretches(resistances, sd)]).Findings.SingleOrDefault()?.Text ?? "");

    [Fact]
    public void Profile_has_the_drawn_fall_less_its_own_and_the_shared_resistance()
    {
        Figure shared = new(FigureKind.BowlResistanceNPerKn, "", 0.1, 0.04);

        LearntProfile profile = CalibrationView.Of(Yard, [shared, .. Stretches("0.5 -0.2", 0.03)]).Profiles.Single();

        double drawn = Route.Alignment.At(550).FallPermille;
        Assert.Equal((12, 560, drawn), (profile.Track, profile.Pieces[^1].ToM, profile.Pieces[^1].DrawnFallPermille));
        Assert.Equal(drawn + 0.1, profile.Pieces[^1].FallPermille, 1e-9);
        Assert.Equal((0.05, 0.6 * 50 - 0.1 * 50), (profile.Pieces[^1].SdPermille, profile.Pieces[^1].HeightMm));
    }

    private static IEnumerable<Figure> Stretches(string resistances, double sd) => resistances.Split(' ').Select((value, index) =>
        new Figure(FigureKind.ResistanceNPerKn, Route.Sections[^1].Id, double.Parse(value), sd)
        {
            FromM = 460 + 50 * index,
            ToM = 510 + 50 * index,
        });
}
