using HumpControl.Control.Carrying;
using HumpControl.Control.Figures;
using HumpControl.Control.Tick;

namespace HumpControl.Control.Estimation;

/// <summary>A yard's calibration, outside any tick.</summary>
public static class CalibrationRecord
{
    private static readonly System.Runtime.CompilerServices.ConditionalWeakTable<Yard, YardFigures> Drawn = [];

    /// <param name="state">Null for the figures that a controller starts from.</param>
    public static ImmutableArray<Figure> Of(Yard yard, ControlSettings settings, CarriedState? state)
    {
        var calibration = new Calibration(yard, settings.Known);
        if (state is not null)
        {
            calibration.Restore(state);
        }

        return calibration.Figures.Describe();
    }

    /// <summary>The values that a figure may have; null if the yard has no such figure.</summary>
    public static (double Least, double Most)? RangeOf(Yard yard, Figure figure) =>
        Drawn.GetValue(yard, each => new YardFigures(each))[figure.Kind, figure.Device].FirstOrDefault(each =>
            figure.Kind == FigureKind.ResistanceNPerKn
                ? figure.FromM < each.Drawn.ToM && figure.ToM > each.Drawn.FromM
                : figure.Step == each.Drawn.Step)?.Range;
}
