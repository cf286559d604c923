using HumpControl.Reporting;
using HumpControl.Securing.Shunting;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace HumpControl.Securing.Reports;

/// <summary>The rollover force against the shoe's height, after figure 4 of the 2025 paper.</summary>
public static class RolloverPlot
{
    private const int LowestMm = 20, HighestMm = 180;
    private const double LoadedKn = 94, EmptyKn = 27;

    public static string ToSvg(Push given)
    {
        Push At(double loadKn, int heightMm) =>
            given with { WheelLoadKn = loadKn, Shoe = new BrakeShoe(given.Shoe.WheelRadiusM, heightMm / 1000.0) };

        double[] loadsKn = [.. ((double[])[LoadedKn, EmptyKn, given.WheelLoadKn]).Distinct()];
        var plot = new PanelPlot(
            $"The push that rolls wheels of radius {given.Shoe.WheelRadiusM} m over {given.Shoes} shoes, by wheel load",
            "The shoe's height, mm", LowestMm, HighestMm);
        LinearAxis panel = plot.Panel("Force, kN", 0, 1, 1.05 * At(loadsKn.Max(), HighestMm).RolloverKn);
        foreach ((int index, double loadKn) in loadsKn.Index())
        {
            string name = $"{loadKn switch { LoadedKn => "Loaded", EmptyKn => "Empty", _ => "Given" }}, {loadKn} kN";
            plot.Draw(
                new LineSeries { Title = name, Color = PanelPlot.Colour(index) }, panel,
                Enumerable.Range(LowestMm, HighestMm - LowestMm + 1).Select(mm => new DataPoint(mm, At(loadKn, mm).RolloverKn)));
            plot.Draw(
                new LineSeries { Title = "Free shoes slide", Color = PanelPlot.Colour(index), LineStyle = LineStyle.Dash },
                panel,
                ((int[])[LowestMm, HighestMm]).Select(mm => new DataPoint(mm, At(loadKn, mm).SlidingKn)));
        }

        var mark = new LineSeries
        {
            Title = $"Given: {given.RolloverKn:F1} kN",
            LineStyle = LineStyle.None,
            MarkerType = MarkerType.Circle,
            MarkerSize = 5,
            MarkerFill = PanelPlot.Ink,
        };
        plot.Draw(mark, panel, [new DataPoint(1000 * given.Shoe.HeightM, given.RolloverKn)]);
        return plot.ToSvg(heightPx: 560);
    }
}
