using HumpControl.Reporting;
using OxyPlot;
using OxyPlot.Axes;

namespace HumpControl.Journal.Reports;

/// <summary>One retarder's strength and lags against the yard's local time.</summary>
internal static class RetarderPlot
{
    private const int HeightPx = 380;

    /// <param name="trend">With at least two points.</param>
    public static string ToSvg(RetarderTrend trend, Language language)
    {
        IReadOnlyList<TrendPoint> points = trend.History;
        bool isShort = points[^1].At - points[0].At < TimeSpan.FromDays(5);
        var plot = new PanelPlot(
            trend.Retarder, new DateTimeAxis { StringFormat = isShort ? "MM-dd HH:mm" : "yyyy-MM-dd", IntervalLength = 110 });
        LinearAxis strength = plot.Panel(
            language.Say("report.strength"), 0.5, 1, Math.Max(1.15, points.Max(point => point.Strength) + 0.05),
            Math.Min(0.6, points.Min(point => point.Strength) - 0.05));
        LinearAxis lag =
            plot.Panel(language.Say("report.lag_s"), 0, 0.42, 1.4 * points.Max(point => Math.Max(point.ApplyS, point.ReleaseS)));

        void Draw(string? title, OxyColor colour, LineStyle style, LinearAxis panel, Func<TrendPoint, double> value) => plot.Draw(
            new() { Title = title, Color = colour, LineStyle = style, StrokeThickness = style == LineStyle.Solid ? 2 : 1 },
            panel, points.Select(point => DateTimeAxis.CreateDataPoint(point.At.DateTime, value(point))));

        Draw(language.Say("report.strength"), PanelPlot.Colour(0), LineStyle.Solid, strength, point => point.Strength);
        Draw(language.Say("report.apply"), PanelPlot.Colour(1), LineStyle.Solid, lag, point => point.ApplyS);
        Draw(language.Say("report.release"), PanelPlot.Colour(2), LineStyle.Solid, lag, point => point.ReleaseS);
        Draw(language.Say("report.nominal"), PanelPlot.Ink, LineStyle.Dash, strength, _ => 1);
        Draw(null, PanelPlot.Colour(1), LineStyle.Dash, lag, _ => trend.NominalApplyS);
        Draw(null, PanelPlot.Colour(2), LineStyle.Dash, lag, _ => trend.NominalReleaseS);
        return plot.ToSvg(HeightPx);
    }
}
