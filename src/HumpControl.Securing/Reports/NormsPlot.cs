using HumpControl.Reporting;
using HumpControl.Securing.Consists;
using HumpControl.Securing.Norms;
using HumpControl.Securing.Profiles;
using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace HumpControl.Securing.Reports;

/// <summary>A track's profile, and under it how far the wagons may reach for each number of shoes.</summary>
public sealed class NormsPlot(string track, ShoesToLay toLay)
{
    /// <summary>A label takes about this share of the plot's width.</summary>
    private const double LabelShare = 0.035;

    private readonly NormTable table = toLay.Table;
    private readonly PanelPlot plot = new(
        $"Track {track}: securing norms"
            + toLay.Table.Wind switch { WindForce.Storm => " in a storm", WindForce.Strong => " in strong wind", _ => "" },
        "Metres from end A; B is on the right. Each mark gives the norm's most axles; where the forces are higher, lay those.",
        -LabelShare * toLay.Table.Profile.LengthM, (1 + LabelShare) * toLay.Table.Profile.LengthM);

    public string ToSvg()
    {
        DrawProfile();
        DrawRows(TrackEnd.A, 0.36, 0.69);
        DrawRows(TrackEnd.B, 0, 0.33);
        return plot.ToSvg(heightPx: 900);
    }

    private void DrawProfile()
    {
        TrackProfile profile = table.Profile;
        double lowestM = profile.Points.Min(point => point.HeightM), highestM = profile.Points.Max(point => point.HeightM);
        double marginM = Math.Max(0.05, 0.2 * (highestM - lowestM));
        LinearAxis panel = plot.Panel("Height above A, m", 0.72, 1, highestM + marginM, lowestM - marginM);
        plot.Draw(
            new LineSeries { Color = PanelPlot.Ink }, panel,
            profile.Points.Select(point => new DataPoint(point.AtM, point.HeightM)));
        foreach ((Segment segment, ProfilePoint start) in profile.Segments.Zip(profile.Points)
            .Where(each => each.First.LengthM > 2 * LabelShare * profile.LengthM))
        {
            double middleM = start.AtM + segment.LengthM / 2;
            Label(panel, $"{segment.RisePermille:0.##} ‰", new DataPoint(middleM, profile.HeightM(middleM) + marginM / 2),
                PanelPlot.Ink);
        }
    }

    private void DrawRows(TrackEnd start, double bottom, double top)
    {
        int most = table.Columns.SelectMany(column => column.Rows.Select(row => toLay.For(column, row)))
            .Max(laid => Math.Max(laid.Shoes, laid.OtherShoes));
        LinearAxis panel = plot.Panel($"Shoes, for wagons from {start}", bottom, top, 1.1 * most + 1);
        panel.MajorStep = panel.MinorStep = Math.Ceiling(most / 10.0);
        foreach (NormColumn column in table.Columns.Where(column => column.Start == start))
        {
            foreach (TrackEnd side in Enum.GetValues<TrackEnd>())
            {
                DrawSide(panel, column, side);
            }
        }

        foreach (TrackEnd side in Enum.GetValues<TrackEnd>())
        {
            var line = new LineSeries
            {
                Title = start == TrackEnd.A ? $"Side {side}, forces" : null,
                Color = PanelPlot.Colour((int)side),
                LineStyle = LineStyle.Dot,
            };
            plot.Draw(line, panel, Enumerable.Range(0, table.CapacityAxles / 2 + 1)
                .Select(pairs => new DataPoint(table.ReachM(start, 2 * pairs), toLay.ByForces(start, side, 2 * pairs))));
        }
    }

    /// <summary>A stair with a mark at the end of each row. Shoes that stay for longer groups run on to the last row.</summary>
    private void DrawSide(Axis panel, NormColumn column, TrackEnd side)
    {
        bool optimal = column.Norm == Norm.Optimal;
        OxyColor colour = PanelPlot.Colour((int)side);
        DataPoint At(int axles, int shoes) => new(table.ReachM(column.Start, axles), shoes);

        List<DataPoint> stair = [], marks = [];
        int shoes = 0, axles = 0;
        foreach (NormRow row in column.Rows)
        {
            // A level track's rows for its second side begin again from no axles.
            int fromAxles = row.Slope == 0 && row.Shoes == 1 ? 0 : axles;
            (shoes, axles) = (row.Side == side ? row.Shoes : shoes, row.MaxAxles);
            if (row.Side == side || (shoes > 0 && row.Slope > 0))
            {
                stair.AddRange(At(fromAxles, shoes), At(axles, shoes));
            }

            if (row.Side == side)
            {
                marks.Add(At(axles, shoes));
                LabelIfClear(panel, $"{axles}", marks[^1], colour, column);
            }
        }

        string title = $"Side {side}, {(optimal ? "optimal" : "extreme")}";
        bool named = stair.Count > 0 && plot.Model.Series.All(series => series.Title != title);
        var line = new LineSeries { Title = named ? title : null, Color = colour };
        (line.StrokeThickness, line.LineStyle) = optimal ? (2.2, LineStyle.Solid) : (1.2, LineStyle.Dash);
        plot.Draw(line, panel, stair);
        plot.Draw(
            new LineSeries { LineStyle = LineStyle.None, MarkerType = MarkerType.Circle, MarkerFill = colour }, panel, marks);
    }

    /// <summary>The optimal norm's labels go under their marks, and the extreme one's above, beside the stair's riser.</summary>
    private void LabelIfClear(Axis panel, string text, DataPoint mark, OxyColor colour, NormColumn column)
    {
        double lineHeight = panel.Maximum / 20, widthM = LabelShare * table.Profile.LengthM;
        DataPoint place = column.Norm == Norm.Optimal
            ? new DataPoint(mark.X, mark.Y - 0.8 * lineHeight)
            : new DataPoint(mark.X + (column.Start == TrackEnd.A ? -0.5 : 0.5) * widthM, mark.Y + 0.8 * lineHeight);
        if (!plot.Model.Annotations.OfType<TextAnnotation>().Any(other => other.YAxisKey == panel.Key
            && Math.Abs(other.TextPosition.X - place.X) < widthM
            && Math.Abs(other.TextPosition.Y - place.Y) < lineHeight))
        {
            Label(panel, text, place, colour);
        }
    }

    private void Label(Axis panel, string text, DataPoint at, OxyColor colour) => plot.Model.Annotations.Add(new TextAnnotation
    {
        YAxisKey = panel.Key,
        Text = text,
        TextPosition = at,
        TextColor = colour,
        TextVerticalAlignment = VerticalAlignment.Middle,
        StrokeThickness = 0,
    });
}
