using HumpControl.Audit.Design;
using HumpControl.Reporting;
using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace HumpControl.Audit.Reports;

/// <summary>The plots of a design audit, as SVG.</summary>
internal sealed class AuditPlots(AuditResult result)
{
    private const double FromM = -10;

    /// <summary>More points than this to a line would not show.</summary>
    private const int MostPoints = 400;

    private static readonly MarkerType[] Markers =
        [MarkerType.Circle, MarkerType.Diamond, MarkerType.Square, MarkerType.Triangle];

    private readonly double toM = Math.Max(result.DesignPointM + 10, result.Curves.Max(curve => curve.Points[^1].PlaceM));

    public string EnergyHeights()
    {
        PanelPlot plot = AlongTheTrack("profile and energy heights");
        DataPoint[] rail =
        [
            .. result.Hardest.Alignment.Stretches.ToArray().Select(stretch => stretch.FromM)
                .Where(atM => atM > FromM && atM < toM)
                .Prepend(FromM).Append(toM).Select(atM => new DataPoint(atM, -Profile.DropM(result.Hardest, atM))),
        ];
        double lowestM = rail.Min(point => point.Y);
        double highestM = Math.Max(Highest(point => point.EnergyHeightM), rail.Max(point => point.Y));
        double marginM = 0.1 * (highestM - lowestM);
        LinearAxis panel = Panel(plot, "Height from the crest, m", 0, 1, highestM + marginM, lowestM - marginM);
        plot.NamePositions(panel, result.Hardest);
        plot.Draw(new LineSeries { Title = "rail", Color = PanelPlot.Ink, StrokeThickness = 3 }, panel, rail);
        DrawRunners(plot, panel, point => point.EnergyHeightM, inLegend: true);
        plot.Model.Annotations.Add(new LineAnnotation
        {
            Type = LineAnnotationType.Vertical,
            X = result.DesignPointM,
            Color = PanelPlot.Danger,
            TextColor = PanelPlot.Danger,
            Text = "design point",
        });
        return plot.ToSvg(heightPx: 480);
    }

    public string SpeedsAndTimes()
    {
        PanelPlot plot = AlongTheTrack("speeds and times");
        LinearAxis speed = Panel(plot, "Speed, m/s", 0.53, 1, 1.2 * Highest(point => point.SpeedMps));
        plot.NamePositions(speed, result.Hardest);
        DrawRunners(plot, speed, point => point.SpeedMps, inLegend: true);

        // The braked runner creeps, and would flatten the other lines.
        double longestS = result.Curves.SkipLast(1).Max(curve => curve.Points[^1].TimeS);
        DrawRunners(plot, Panel(plot, "Time, s", 0, 0.47, 1.1 * longestS), point => point.TimeS, inLegend: false);
        return plot.ToSvg(heightPx: 620);
    }

    public string Intervals()
    {
        PanelPlot plot = ByDevice("Intervals at each switch and shared retarder", result.Intervals.Select(each => each.Id));
        double[] allS =
            [.. result.Intervals.SelectMany(each => (double[])[each.BadThenGoodS ?? 0, each.GoodThenBadS ?? 0, each.NeededS])];
        LinearAxis panel = plot.Panel("Interval, s", 0, 1, 1.1 * allS.Max(), 1.1 * Math.Min(0, allS.Min()));
        Mark(plot, panel, 0, "bad, then good", result.Intervals.Select(each => each.BadThenGoodS ?? double.NaN));
        Mark(plot, panel, 1, "good, then bad", result.Intervals.Select(each => each.GoodThenBadS ?? double.NaN));
        plot.Draw(
            new LineSeries { Title = "needed", Color = PanelPlot.Danger, StrokeThickness = 1.5 }, panel,
            result.Intervals.SelectMany((each, at) => (DataPoint[])[new(at - 0.5, each.NeededS), new(at + 0.5, each.NeededS)]));
        return plot.ToSvg(heightPx: 440);
    }

    public string Pressures()
    {
        PanelPlot plot =
            ByDevice("Allowed pressure on an empty gondola at each retarder", result.Pressures.Select(each => each.Id));
        LinearAxis panel = plot.Panel("Force on a wheel's face, kN", 0, 1, 1.1 * result.Pressures.Max(each => each.StaticKn));
        panel.Minimum = -0.03 * panel.Maximum;
        Mark(plot, panel, 0, "static rule", result.Pressures.Select(each => each.StaticKn));
        Mark(plot, panel, 1, "at entry speed", result.Pressures.Select(each => each.MovingKn));
        Mark(plot, panel, 2, "ceiling, alone", result.Pressures.Select(each => each.CeilingAloneKn));
        Mark(plot, panel, 3, "ceiling, in a loaded cut", result.Pressures.Select(each => each.CeilingInCutKn));
        return plot.ToSvg(heightPx: 440);
    }

    private static PanelPlot ByDevice(string title, IEnumerable<string> ids)
    {
        const int longestLabel = 20;
        var across = new CategoryAxis { Angle = -90, IsTickCentered = true, FontSize = 11, MajorGridlineStyle = LineStyle.Dot };
        across.Labels.AddRange(ids.Select(id => PanelPlot.Plain(id.Length > longestLabel ? $"{id[..longestLabel]}…" : id)));
        (across.Minimum, across.Maximum) = (-0.5, across.Labels.Count - 0.5);
        return new PanelPlot(title, across);
    }

    /// <summary>Marks are hollow and of different shapes, so that equal values do not hide one another.</summary>
    private static void Mark(PanelPlot plot, Axis panel, int kind, string title, IEnumerable<double> values) => plot.Draw(
        new LineSeries
        {
            Title = title,
            Color = OxyColors.Transparent,
            MarkerType = Markers[kind],
            MarkerSize = 4.5,
            MarkerStroke = PanelPlot.Colour(kind),
            MarkerStrokeThickness = 1.5,
            MarkerFill = OxyColor.FromAColor(40, PanelPlot.Colour(kind)),
        },
        panel, values.Select((value, at) => new DataPoint(at, value)));

    private double Highest(Func<CurvePoint, double> value) => result.Curves.Max(curve => curve.Points.Max(value));

    private PanelPlot AlongTheTrack(string what) =>
        new($"Track {result.Hardest.Track}, the hardest: {what}", "The wagon's centre, m from the crest (retarders are shaded)",
            FromM, toM);

    private LinearAxis Panel(PanelPlot plot, string title, double bottom, double top, double highest, double lowest = 0)
    {
        LinearAxis panel = plot.Panel(title, bottom, top, highest, lowest);
        plot.ShadeRetarders(panel, result.Hardest);
        return panel;
    }

    private void DrawRunners(PanelPlot plot, Axis panel, Func<CurvePoint, double> value, bool inLegend)
    {
        foreach ((int index, RunnerCurve curve) in result.Curves.Index())
        {
            plot.Draw(
                new LineSeries { Title = inLegend ? curve.Name : null, Color = PanelPlot.Colour(index), StrokeThickness = 1.6 },
                panel,
                curve.Points.DistinctBy(point => (int)(point.PlaceM * MostPoints / toM)).Append(curve.Points[^1])
                    .Select(point => new DataPoint(point.PlaceM, value(point))));
        }
    }
}
