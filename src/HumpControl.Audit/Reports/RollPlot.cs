using HumpControl.Physics.Rolling;
using HumpControl.Reporting;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace HumpControl.Audit.Reports;

/// <summary>One cut's run in four panels over one distance axis, after figure 2 of the 2015 paper.</summary>
public sealed class RollPlot(
    string title, Limits limits, Route route, ImmutableArray<Wagon> wagons, ImmutableArray<TrialSample> samples)
{
    private const int MostWagonsInLegend = 25;

    /// <summary>A coefficient above this is far from any limit, and may leave its panel.</summary>
    private const double HighestCoefficient = 12;

    private readonly PanelPlot plot = new(
        title, "The cut's front, m from the crest (retarders are shaded)",
        samples[0].FrontM, Math.Max(samples[^1].FrontM, samples[0].FrontM + 1));

    public RollPlot(Yard yard, TrialRun trial, TrialResult result)
        : this(
            $"{yard.Name}, track {trial.Route.Track}: simulated in {trial.Condition.Name} condition, "
                + $"wind {trial.Weather.WindMps} m/s",
            yard.Limits, trial.Route, trial.Wagons, result.Samples)
    {
    }

    /// <summary>To draw beside the steps: one for each sample, or null where there is none.</summary>
    public ImmutableArray<int?> Ceilings { get; init; } = [];

    public string ToSvg()
    {
        LinearAxis speed = Panel("Speed, m/s", 0.80, 1, 1.2 * Math.Max(1, samples.Max(sample => sample.SpeedMps)));
        Draw(new LineSeries { Color = PanelPlot.Ink }, speed, sample => sample.SpeedMps);
        plot.NamePositions(speed, route);

        int topStep = route.Retarders.Max(retarder => retarder.Type.TopStep);
        LinearAxis step = Panel("Step", 0.66, 0.77, topStep + 0.5);
        step.MajorStep = step.MinorStep = Math.Ceiling(topStep / 5.0);
        if (!Ceilings.IsEmpty)
        {
            plot.Draw(
                new LineSeries { Title = "Ceiling", Color = OxyColor.FromAColor(130, PanelPlot.Danger), StrokeThickness = 5 },
                step,
                samples.Zip(Ceilings, (sample, ceiling) => new DataPoint(sample.FrontM, ceiling ?? double.NaN)));
        }

        Draw(new StairStepSeries { Color = PanelPlot.Ink }, step, sample => sample.Step);

        DrawCoefficient("Wheel on rail", 0.33, 0.63, limits.WheelOnRail, wagon => wagon.WheelOnRail, inLegend: true);
        DrawCoefficient("Wheel on shoe", 0, 0.30, limits.WheelOnShoe, wagon => wagon.WheelOnShoe, inLegend: false);
        return plot.ToSvg(heightPx: 800);
    }

    private LinearAxis Panel(string name, double bottom, double top, double highest)
    {
        LinearAxis panel = plot.Panel(name, bottom, top, highest);
        plot.ShadeRetarders(panel, route);
        return panel;
    }

    private void DrawCoefficient(
        string name, double bottom, double top, double limit, Func<Coefficients, double?> of, bool inLegend)
    {
        double safest = Enumerable.Range(0, wagons.Length).Max(wagon => samples.Min(sample => of(sample.Wagons[wagon]))) ?? 0;
        double highest = Math.Clamp(1.4 * safest, 2 * limit, Math.Max(HighestCoefficient, 2 * limit));
        LinearAxis panel = Panel(name, bottom, top, highest);
        foreach ((int index, Wagon wagon) in wagons.Index())
        {
            var line = new LineSeries
            {
                Title = inLegend && index < MostWagonsInLegend ? $"Wagon {index + 1}, {wagon.MassKg / 1000:G4} t" : null,
                Color = PanelPlot.Colour(index),
                StrokeThickness = samples.All(sample => sample.Wagons[index].Meet(limits)) ? 1.2 : 2.5,
            };
            Draw(line, panel, sample => of(sample.Wagons[index]) is { } value ? Math.Min(value, 2 * highest) : double.NaN);
        }

        plot.DrawLimit(panel, limit, $"limit {limit}");
    }

    private void Draw(LineSeries line, LinearAxis panel, Func<TrialSample, double> value) =>
        plot.Draw(line, panel, samples.Select(sample => new DataPoint(sample.FrontM, value(sample))));
}
