using System.Xml;
using HumpControl.Physics.Layout;
using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace HumpControl.Reporting;

/// <summary>Panels one above another over one horizontal axis, with a legend beside them: the look of every plot.</summary>
public sealed class PanelPlot
{
    private const int WidthPx = 1000;

    // Red is left to the limits.
    private static readonly OxyColor[] Colours =
    [
        .. "#1F77B4 #FF7F0E #2CA02C #9467BD #8C564B #E377C2 #7F7F7F #BCBD22 #17BECF #393B79".Split(' ').Select(OxyColor.Parse),
    ];

    public PanelPlot(string title, string across, double from, double to)
        : this(title, new LinearAxis { Title = across, Minimum = from, Maximum = to })
    {
    }

    /// <param name="across">The horizontal axis, with its title and range.</param>
    public PanelPlot(string title, Axis across)
    {
        Model.Title = Plain(title);
        Model.Legends.Add(new Legend
        {
            LegendPlacement = LegendPlacement.Outside,
            LegendPosition = LegendPosition.RightMiddle,
            LegendPadding = 24,
            LegendLineSpacing = 8,
        });
        (Across, across.Position, across.AxisTitleDistance) = (across, AxisPosition.Bottom, 14);
        Model.Axes.Add(across);
    }

    public static OxyColor Ink { get; } = OxyColor.Parse("#222222");

    public static OxyColor Shade { get; } = OxyColor.Parse("#E4E4E4");

    public static OxyColor Danger { get; } = OxyColor.Parse("#D62728");

    public PlotModel Model { get; } = new()
    {
        Background = OxyColors.White,
        PlotAreaBorderColor = OxyColors.Transparent,
        DefaultFont = "Arial",
        TitleFontSize = 15,
        TitlePadding = 12,
    };

    public Axis Across { get; }

    /// <summary>The colour of a plot's first line, second line and so on.</summary>
    public static OxyColor Colour(int index) => Colours[index % Colours.Length];

    /// <summary>
    /// A user's text, without what XML cannot hold and without what OxyPlot would set as a subscript or a power.
    /// </summary>
    public static string Plain(string text) => string.Concat(text.Where(XmlConvert.IsXmlChar))
        .Replace("_{", "_\u200B{", StringComparison.Ordinal).Replace("^{", "^\u200B{", StringComparison.Ordinal);

    /// <summary>A panel between two shares of the plot's height, for values from <paramref name="lowest"/> up.</summary>
    public LinearAxis Panel(string title, double bottom, double top, double highest, double lowest = 0)
    {
        var axis = new LinearAxis
        {
            Key = title,
            Title = title,
            StartPosition = bottom,
            EndPosition = top,
            Minimum = lowest,
            Maximum = highest,
            IntervalLength = 30,
            AxisTitleDistance = 22,
            AxislineStyle = LineStyle.Solid,
            MajorGridlineStyle = LineStyle.Dot,
        };
        Model.Axes.Add(axis);
        return axis;
    }

    public void Draw(LineSeries line, Axis panel, IEnumerable<DataPoint> points)
    {
        line.YAxisKey = panel.Key;
        line.Points.AddRange(points);
        Model.Series.Add(line);
    }

    public void DrawLimit(Axis panel, double limit, string text) => Model.Annotations.Add(new LineAnnotation
    {
        YAxisKey = panel.Key,
        Type = LineAnnotationType.Horizontal,
        Y = limit,
        Color = Danger,
        TextColor = Danger,
        Text = text,
    });

    /// <summary>For a plot against metres from the crest.</summary>
    public void ShadeRetarders(Axis panel, Route route)
    {
        foreach (Retarder retarder in route.Retarders.Where(each => each.ToM > Across.Minimum && each.FromM < Across.Maximum))
        {
            Model.Annotations.Add(new RectangleAnnotation
            {
                YAxisKey = panel.Key,
                MinimumX = Math.Max(retarder.FromM, Across.Minimum),
                MaximumX = Math.Min(retarder.ToM, Across.Maximum),
                MinimumY = panel.Minimum,
                MaximumY = panel.Maximum,
                Fill = Shade,
                Layer = AnnotationLayer.BelowAxes,
            });
        }
    }

    /// <summary>For a plot against metres from the crest.</summary>
    public void NamePositions(Axis panel, Route route)
    {
        bool Shown(BrakingPosition position) => position.FromM >= Across.Minimum && position.FromM < Across.Maximum;

        foreach (BrakingPosition position in route.Positions.Where(Shown))
        {
            Model.Annotations.Add(new TextAnnotation
            {
                YAxisKey = panel.Key,
                Text = $"Position {position.Number}",
                TextPosition = new DataPoint((position.FromM + position.ToM) / 2, panel.Maximum),
                TextVerticalAlignment = VerticalAlignment.Top,
                StrokeThickness = 0,
            });
        }
    }

    // Not every SVG viewer knows dominant-baseline, and without it the legend's names stand beside the wrong lines.
    public string ToSvg(int heightPx) => new SvgExporter
    {
        Width = WidthPx,
        Height = heightPx,
        UseVerticalTextAlignmentWorkaround = true,
        TextMeasurer = new RoomyText(),
    }.ExportToString(Model);

    /// <summary>OxyPlot's own measure of a text falls short of what a browser sets, which clips legends and labels.</summary>
    private sealed class RoomyText() : PdfRenderContext(WidthPx, WidthPx, OxyColors.White)
    {
        public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight)
        {
            OxySize size = base.MeasureText(text, fontFamily, fontSize, fontWeight);
            return new OxySize(1.35 * size.Width, size.Height);
        }
    }
}
