using HumpControl.Control.Figures;
using HumpControl.Control.Tick;

namespace HumpControl.Control.Estimation;

/// <summary>The scale, held against the lists: they are wrong in detail, but right on average.</summary>
internal sealed class ScaleModel(Scale scale, YardFigures figures)
{
    private const double ListVariance = Priors.ListSdShare * Priors.ListSdShare;

    private readonly LearntFigure gain = figures.One(FigureKind.ScaleGain, scale.Id);
    private readonly LearntFigure noise = figures.One(FigureKind.ScaleNoise, scale.Id);

    public double Gain => gain.Mean;

    /// <summary>Of a wagon's weighing, as a share of its mass.</summary>
    public double Variance(int axles) => noise.Mean * noise.Mean / axles + gain.Variance;

    /// <summary>Beyond this, the list is not a little off but wrong.</summary>
    public double DisagreementShare(int axles) => Math.Max(0.08, 3.8 * Math.Sqrt(Variance(axles) + ListVariance));

    /// <param name="share">What it read over what was listed.</param>
    public void Learn(double share, int axles, bool isNewCut)
    {
        noise.ObserveScatter((share - Gain) / Math.Sqrt(Variance(axles) + ListVariance), alike: 2);
        gain.Observe(share, Variance(axles) - gain.Variance + ListVariance);
        noise.Cuts = gain.Cuts += isNewCut ? 1 : 0;
    }
}
