using HumpControl.Office.Calibration;
using HumpControl.Reporting;
using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace HumpControl.Audit.Calibration;

/// <summary>A track's learnt profile against the drawn one, as a grade and as a height, each with its band.</summary>
public static class ProfilePlot
{
    private const int HeightPx = 460;

    public static string ToSvg(string title, Yard yard, CalibrationView view, LearntProfile profile)
    {
        ImmutableArray<ProfilePiece> pieces = profile.Pieces;
        PanelPlot plot = new(title, "From the crest, m", pieces[0].FromM, pieces[^1].ToM);
        Point[] grades =
        [
            .. from piece in pieces
               from atM in (double[])[piece.FromM, piece.ToM]
               select new Point(atM, piece.DrawnFallPermille, piece.FallPermille, piece.SdPermille),
        ];
        Point[] heights =
            [new(pieces[0].FromM, 0, 0, 0), .. pieces.Select(piece => new Point(piece.ToM, 0, piece.HeightMm, piece.HeightSdMm))];
        Axis grade = Draw(plot, "Fall, ‰", 0.55, 1, grades, isNamed: true);
        Axis height = Draw(plot, "Above the drawing, mm", 0, 0.47, heights, isNamed: false);
        Route route = yard.RouteTo(profile.Track)!;
        Array.ForEach([grade, height], panel => plot.ShadeRetarders(panel, route));
        foreach (FitterFinding finding in view.Findings.Where(each => each.Track == profile.Track && each.FromM is not null))
        {
            plot.Model.Annotations.Add(new RectangleAnnotation
            {
                YAxisKey = height.Key,
                MinimumX = finding.FromM!.Value,
                MaximumX = finding.ToM!.Value,
                MinimumY = height.Minimum,
                MaximumY = height.Maximum,
                Fill = OxyColor.FromAColor(40, PanelPlot.Colour(1)),
                Layer = AnnotationLayer.BelowSeries,
                Text = Files.ApiJson.NameOf(finding.Finding).Replace("runs_", "", StringComparison.Ordinal),
                TextPosition = new DataPoint(finding.AtM ?? (finding.FromM + finding.ToM).Value / 2, height.Maximum),
                TextVerticalAlignment = VerticalAlignment.Top,
            });
        }

        return plot.ToSvg(HeightPx);
    }

    private static LinearAxis Draw(PanelPlot plot, string title, double bottom, double top, Point[] points, bool isNamed)
    {
        double lowest = points.Min(point => Math.Min(point.Drawn, point.Low));
        double highest = points.Max(point => Math.Max(point.Drawn, point.High)), spare = Math.Max(0.1, (highest - lowest) / 10);
        LinearAxis panel = plot.Panel(title, bottom, top, highest + spare, lowest - spare);
        AreaSeries band = new()
        {
            Title = isNamed ? "Within 2σ" : null,
            Color = OxyColors.Transparent,
            Fill = OxyColor.FromAColor(50, PanelPlot.Colour(0)),
        };
        band.Points2.AddRange(points.Select(point => new DataPoint(point.AtM, point.Low)));
        plot.Draw(band, panel, points.Select(point => new DataPoint(point.AtM, point.High)));
        plot.Draw(
            new LineSeries { Title = isNamed ? "Drawn" : null, Color = PanelPlot.Ink, LineStyle = LineStyle.Dash },
            panel, points.Select(point => new DataPoint(point.AtM, point.Drawn)));
        plot.Draw(
            new LineSeries { Title = isNamed ? "Learnt" : null, Color = PanelPlot.Colour(0) },
            panel, points.Select(point => new DataPoint(point.AtM, point.Learnt)));
        return panel;
    }

    private sealed record Point(double AtM, double Drawn, double Learnt, double Sd)
    {
        public double Low => Learnt - 2 * Sd;

        public double High => Learnt + 2 * Sd;
    }
}
