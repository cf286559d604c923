using System.Xml;
using HumpControl.Physics.Layout;
using HumpControl.Physics.Rolling;
using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace HumpControl.Cli.Plots;

/// <summary>A trial run in four panels over one distance axis, after figure 2 of the 2015 paper.</summary>
internal sealed class RollPlot(Yard yard, TrialRun trial, TrialResult result)
{
    private const int MostWagonsInLegend = 25;

    /// <summary>A coefficient above this is far from any limit, and may leave its panel.</summary>
    private const double HighestCoefficient = 12;

    private static readonly OxyColor Ink = OxyColor.Parse("#222222");
    private static readonly OxyColor Shade = OxyColor.Parse("#E4E4E4");
    private static readonly OxyColor Danger = OxyColor.Parse("#D62728");

    // Red is left to the limits.
    private static readonly OxyColor[] WagonColours =
    [
        .. "#1F77B4 #FF7F0E #2CA02C #9467BD #8C564B #E377C2 #7F7F7F #BCBD22 #17BECF #393B79".Split(' ').Select(OxyColor.Parse),
    ];

    private readonly PlotModel model = new()
    {
        Background = OxyColors.White,
        PlotAreaBorderColor = OxyColors.Transparent,
        DefaultFont = "Arial",
        TitleFontSize = 15,
        TitlePadding = 12,
    };

    public string ToSvg()
    {
        model.Title = $"{string.Concat(yard.Name.Where(XmlConvert.IsXmlChar))}, track {trial.Route.Track}: "
            + $"simulated in {trial.Condition.Name} condition, wind {trial.Weather.WindMps} m/s";
        model.Legends.Add(new Legend
        {
            LegendPlacement = LegendPlacement.Outside,
            LegendPosition = LegendPosition.RightMiddle,
            LegendPadding = 24,
            LegendLineSpacing = 8,
        });
        model.Axes.Add(new LinearAxis
        {
            Position = AxisPosition.Bottom,
            Title = "The cut's front, m from the crest (retarders are shaded)",
            AxisTitleDistance = 14,
            Minimum = trial.FromM,
            Maximum = Math.Max(result.EndM, trial.FromM + 1),
        });

        LinearAxis speed = Panel("Speed, m/s", 0.80, 1, 1.2 * Math.Max(1, result.Samples.Max(sample => sample.SpeedMps)));
        Draw(new LineSeries { Color = Ink }, speed, sample => sample.SpeedMps);
        NamePositions(speed);

        int topStep = trial.Route.Retarders.Max(retarder => retarder.Type.TopStep);
        LinearAxis step = Panel("Step", 0.66, 0.77, topStep + 0.5);
        step.MajorStep = step.MinorStep = Math.Ceiling(topStep / 5.0);
        Draw(new StairStepSeries { Color = Ink }, step, sample => sample.Step);

        DrawCoefficient("Wheel on rail", 0.33, 0.63, yard.Limits.WheelOnRail, wagon => wagon.WheelOnRail, inLegend: true);
        DrawCoefficient("Wheel on shoe", 0, 0.30, yard.Limits.WheelOnShoe, wagon => wagon.WheelOnShoe, inLegend: false);

        // Not every SVG viewer knows dominant-baseline, and without it the legend's names stand beside the wrong lines.
        return new SvgExporter { Width = 1000, Height = 800, UseVerticalTextAlignmentWorkaround = true }.ExportToString(model);
    }

    /// <summary>A panel between two shares of the plot's height, with the retarders shaded.</summary>
    private LinearAxis Panel(string title, double bottom, double top, double highest)
    {
        var axis = new LinearAxis
        {
            Key = title,
            Title = title,
            StartPosition = bottom,
            EndPosition = top,
            Minimum = 0,
            Maximum = highest,
            IntervalLength = 30,
            AxisTitleDistance = 22,
            AxislineStyle = LineStyle.Solid,
            MajorGridlineStyle = LineStyle.Dot,
        };
        model.Axes.Add(axis);
        foreach (Retarder retarder in trial.Route.Retarders.Where(each => each.ToM > trial.FromM && each.FromM < result.EndM))
        {
            model.Annotations.Add(new RectangleAnnotation
            {
                YAxisKey = title,
                MinimumX = Math.Max(retarder.FromM, trial.FromM),
                MaximumX = Math.Min(retarder.ToM, result.EndM),
                MinimumY = 0,
                MaximumY = highest,
                Fill = Shade,
                Layer = AnnotationLayer.BelowAxes,
            });
        }

        return axis;
    }

    private void NamePositions(LinearAxis panel)
    {
        bool Shown(BrakingPosition position) => position.FromM >= trial.FromM && position.FromM < result.EndM;

        foreach (BrakingPosition position in trial.Route.Positions.Where(Shown))
        {
            model.Annotations.Add(new TextAnnotation
            {
                YAxisKey = panel.Key,
                Text = $"Position {position.Number}",
                TextPosition = new DataPoint((position.FromM + position.ToM) / 2, panel.Maximum),
                TextVerticalAlignment = VerticalAlignment.Top,
                StrokeThickness = 0,
            });
        }
    }

    private void DrawCoefficient(string title, double bottom, double top, double limit, Func<Coefficients, double?> of, bool inLegend)
    {
        double highest = Math.Clamp(1.4 * (result.Wagons.Max(of) ?? 0), 2 * limit, Math.Max(HighestCoefficient, 2 * limit));
        LinearAxis panel = Panel(title, bottom, top, highest);
        for (int index = 0; index < trial.Wagons.Length; index++)
        {
            int wagon = index;
            bool named = inLegend && wagon < MostWagonsInLegend;
            var line = new LineSeries
            {
                Title = named ? $"Wagon {wagon + 1}, {trial.Wagons[wagon].MassKg / 1000:G4} t" : null,
                Color = WagonColours[wagon % WagonColours.Length],
                StrokeThickness = result.Wagons[wagon].Meet(yard.Limits) ? 1.2 : 2.5,
            };
            Draw(line, panel, sample => of(sample.Wagons[wagon]) is { } value ? Math.Min(value, 2 * highest) : double.NaN);
        }

        model.Annotations.Add(new LineAnnotation
        {
            YAxisKey = panel.Key,
            Type = LineAnnotationType.Horizontal,
            Y = limit,
            Color = Danger,
            TextColor = Danger,
            Text = $"limit {limit}",
        });
    }

    private void Draw(LineSeries line, LinearAxis panel, Func<TrialSample, double> value)
    {
        line.YAxisKey = panel.Key;
        line.Points.AddRange(result.Samples.Select(sample => new DataPoint(sample.FrontM, value(sample))));
        model.Series.Add(line);
    }
}
