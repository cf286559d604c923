using HumpControl.Control.Figures;
using HumpControl.Control.Tick;

namespace HumpControl.Control.Estimation;

internal readonly record struct GaugeReading(double ReadM, double SdM, double AgoS);

/// <summary>
/// One track's gauge. Only a value that has changed is a new measurement. A gauge that reads in steps says exactly where the
/// wagons are only as it passes from one step to the next, and otherwise gives bounds.
/// </summary>
internal sealed class GaugeModel(Route route, YardFigures figures)
{
    /// <summary>Smaller changes may be noise.</summary>
    private const double LeastStepM = 4 * Priors.GaugeSdM;

    private const double UsualStepM = 25;
    private const int ChangesToBeSure = 2;

    /// <summary>
    /// Gauges renew their value about once a second, so a step is passed this long, on average, before it shows.
    /// </summary>
    private const double StepLateS = 0.5;

    private readonly LearntFigure step = figures.One(FigureKind.GaugeStepM, route.Sections[^1].Id);
    private readonly LearntFigure gain = figures.One(FigureKind.GaugeGain, route.Sections[^1].Id);
    private double lastChangeM;
    private int changesAlike;
    private double sumM;
    private double sumOfAgesS;
    private int changes;

    /// <summary>NaN for no signal.</summary>
    public double ReadM { get; private set; } = double.NaN;

    public double StepM => step.Mean;

    /// <summary>Until a cut has shown its step, it may have that of the usual track circuits.</summary>
    public double MostStepM => IsStepKnown ? StepM : Math.Max(StepM, UsualStepM);

    public double Gain => gain.Mean;

    /// <summary>What it would read with no steps lies between these.</summary>
    public (double LeastM, double MostM) Bounds => (ReadM - Priors.GaugeSdM, ReadM + StepM + Priors.GaugeSdM);

    private bool IsStepKnown => step.Sd < LeastStepM;

    public void Read(double readM, double durationS)
    {
        double changeM = Math.Abs(readM - ReadM);
        sumOfAgesS += changes * durationS;
        if (changeM > 0)
        {
            LearnStep(changeM);
        }

        if (!double.IsNaN(readM) && changeM != 0 && (StepM == 0 || Math.Abs(changeM - StepM) <= 1))
        {
            (sumM, changes) = (sumM + (StepM == 0 ? readM : Math.Max(readM, ReadM)), changes + 1);
        }

        ReadM = readM;
    }

    /// <summary>The mean of the measurements since the last call, with no steps in it; null if there were none.</summary>
    public GaugeReading? Take()
    {
        GaugeReading? mean = changes == 0
            ? null
            : new(sumM / changes, 1.2 * Priors.GaugeSdM / Math.Sqrt(changes), sumOfAgesS / changes + (StepM > 0 ? StepLateS : 0));
        (sumM, sumOfAgesS, changes) = (0, 0, 0);
        return mean;
    }

    private void LearnStep(double changeM)
    {
        changeM = changeM < LeastStepM ? 0 : changeM;
        (changesAlike, lastChangeM) = (changeM == lastChangeM ? changesAlike + 1 : 1, changeM);
        if (changesAlike >= (IsStepKnown ? 2 : 1) * ChangesToBeSure && changeM <= step.Range.Most)
        {
            step.Set(changeM, 0.5);
            step.Cuts = gain.Cuts;
        }
    }
}
