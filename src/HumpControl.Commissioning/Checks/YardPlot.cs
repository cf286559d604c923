using HumpControl.Reporting;
using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace HumpControl.Commissioning.Checks;

/// <summary>
/// A yard's plan, profile and grades. A wrong turn crosses its neighbours, and a wrong grade stands out from theirs.
/// </summary>
public sealed class YardPlot
{
    private const double ShownApproachM = 60;
    private const int TrackPx = 14;
    private const int LowerPanelsPx = 480;

    private readonly Yard yard;
    private readonly YardSurvey survey;
    private readonly PanelPlot plot;
    private readonly double fromM;

    public YardPlot(Yard yard)
    {
        (this.yard, survey) = (yard, new YardSurvey(yard));
        Section first = yard.Routes[0].Sections[0];
        fromM = Math.Max(first.FromM, Math.Min(0, first.Profile[0].ToM) - ShownApproachM);
        plot = new PanelPlot(
            $"{yard.Name}: plan and profile", "m from the crest: straight ahead in the plan, and along each route below it",
            Math.Min(fromM, Spots.Min(spot => spot.AheadM)), 1.04 * Spots.Max(spot => spot.PlaceM));
    }

    private IEnumerable<Spot> Spots => yard.Sections.SelectMany(Shown);

    public string ToSvg()
    {
        int heightPx = LowerPanelsPx + 100 + Math.Max(200, TrackPx * (yard.Routes.Length + 4));
        double lower = (double)LowerPanelsPx / heightPx;
        LinearAxis plan = Panel("Plan, m to the left", lower + 0.03, 1, Spots.Select(spot => spot.LeftM));
        LinearAxis profile = Panel("Height, m", 0.45 * lower, lower, Spots.Select(spot => spot.HeightM));
        LinearAxis grades = Panel(
            "Fall, ‰", 0, 0.39 * lower, yard.Sections.SelectMany(section => section.Profile).Select(grade => grade.FallPermille));
        DrawLines(plan, Plan, inLegend: true);
        DrawLines(profile, spot => new DataPoint(spot.PlaceM, spot.HeightM), inLegend: false);
        Draw(new LineSeries { Color = PanelPlot.Ink, StrokeThickness = 1 }, grades, yard.Sections.Select(Steps));
        Mark("Switch", MarkerType.Circle, plan, section => section.Switch is null ? [] : [section.ToM]);
        Mark("Axle counter", MarkerType.Plus, plan, section => section.Counters.Select(counter => counter.AtM));
        Mark("Scale", MarkerType.Square, plan, section => section.Scale is { } scale ? [scale.AtM] : []);
        foreach (Route route in yard.Routes)
        {
            plot.Model.Annotations.Add(new TextAnnotation
            {
                YAxisKey = plan.Key,
                Text = $"{route.Track}",
                TextPosition = Plan(survey.Of(route.Sections[^1])[^1]),
                TextHorizontalAlignment = HorizontalAlignment.Left,
                TextVerticalAlignment = VerticalAlignment.Middle,
                Offset = new ScreenVector(4, 0),
                StrokeThickness = 0,
                FontSize = 11,
            });
        }

        return plot.ToSvg(heightPx);
    }

    private static DataPoint Plan(Spot spot) => new(spot.AheadM, spot.LeftM);

    private static IEnumerable<DataPoint> Steps(Section section) => section.Profile
        .SelectMany((grade, index) => (DataPoint[])
            [new(index == 0 ? section.FromM : section.Profile[index - 1].ToM, grade.FallPermille),
                new(grade.ToM, grade.FallPermille)])
        .Prepend(new DataPoint(section.FromM, (section.After?.Profile[^1] ?? section.Profile[0]).FallPermille));

    private IEnumerable<Spot> Shown(Section section) =>
        section.After is null ? Between(section, fromM, section.ToM) : survey.Of(section);

    private IEnumerable<Spot> Between(Section section, double startM, double endM) => survey.Of(section)
        .Where(spot => spot.PlaceM > startM && spot.PlaceM < endM).Prepend(survey.At(section, startM))
        .Append(survey.At(section, endM));

    private LinearAxis Panel(string title, double bottom, double top, IEnumerable<double> values)
    {
        double[] all = [.. values];
        double margin = Math.Max(0.06 * (all.Max() - all.Min()), 0.1);
        return plot.Panel(title, bottom, top, all.Max() + margin, all.Min() - margin);
    }

    private void DrawLines(LinearAxis panel, Func<Spot, DataPoint> point, bool inLegend)
    {
        if (inLegend)
        {
            Draw(
                new LineSeries { Title = "Radar", Color = OxyColor.FromAColor(70, PanelPlot.Colour(9)), StrokeThickness = 9 },
                panel,
                yard.Sections.SelectMany(
                    section => section.Radars.Select(radar => Between(section, radar.FromM, radar.ToM).Select(point))));
        }

        Draw(new LineSeries { Color = PanelPlot.Ink, StrokeThickness = 1 }, panel,
            yard.Sections.Select(each => Shown(each).Select(point)));
        foreach (var position in yard.Sections.SelectMany(section => section.Retarders.Select(retarder => (section, retarder)))
            .GroupBy(each => each.retarder.Position).OrderBy(group => group.Key))
        {
            var line = new LineSeries
            {
                Title = inLegend ? $"Position {position.Key}" : null,
                Color = PanelPlot.Colour(position.Key - 1),
                StrokeThickness = 6,
            };
            Draw(line, panel, position.Select(
                each => Between(each.section, each.retarder.FromM, each.retarder.ToM).Select(point)));
        }
    }

    private void Mark(string title, MarkerType marker, LinearAxis plan, Func<Section, IEnumerable<double>> placesM)
    {
        var marks = new LineSeries
        {
            Title = title,
            LineStyle = LineStyle.None,
            Color = OxyColors.Transparent,
            MarkerType = marker,
            MarkerSize = 2.5,
            MarkerFill = PanelPlot.Ink,
            MarkerStroke = PanelPlot.Ink,
        };
        DataPoint[] points =
            [.. yard.Sections.SelectMany(section => placesM(section).Select(placeM => Plan(survey.At(section, placeM))))];
        if (points.Length > 0)
        {
            plot.Draw(marks, plan, points);
        }
    }

    private void Draw(LineSeries line, LinearAxis panel, IEnumerable<IEnumerable<DataPoint>> pieces) =>
        plot.Draw(line, panel, pieces.SelectMany(piece => piece.Append(DataPoint.Undefined)));
}
