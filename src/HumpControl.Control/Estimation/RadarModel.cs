using HumpControl.Control.Figures;
using HumpControl.Control.Tick;

namespace HumpControl.Control.Estimation;

/// <summary>
/// How noisy one radar is. If its figures are right, its surprises are of unit size and owe nothing to the one before. So their
/// differences show its scatter, and their running mean its wander.
/// </summary>
internal sealed class RadarModel(Radar radar, YardFigures figures)
{
    /// <summary>How long the wander lasts: about the time that one bogie's echo takes to give way to the next's.</summary>
    public const double WanderS = 0.7;

    private const double FaultSds = 4;

    /// <summary>
    /// A gain that has moved by this share, and by more than its doubt, is a fault. A smaller move is followed.
    /// </summary>
    private const double FaultyShift = 0.025;

    /// <summary>Sets how fast <see cref="Shift"/> follows, so that noise alone scatters it by a fifth of a faulty one.</summary>
    private const double ShiftVariance = 2 * (FaultyShift / 5) * (FaultyShift / 5), FastestShiftGain = 0.15;

    private readonly LearntFigure noise = figures.One(FigureKind.RadarNoiseMps, radar.Id);
    private readonly LearntFigure wander = figures.One(FigureKind.RadarWanderMps, radar.Id);
    private readonly LearntFigure gain = figures.One(FigureKind.RadarGain, radar.Id);
    private double lastSds;
    private double meanSds;
    private double meanVariance;
    private int readings;
    private bool isInDoubt;

    public double NoiseMps => noise.Mean;

    public double WanderMps => wander.Mean;

    /// <summary>By what share it has lately read above the counters, after its learnt gain.</summary>
    public double Shift { get; set; }

    /// <summary>1 or more if the shift is a fault's.</summary>
    public double ShareOfFaultyShift => Math.Abs(Shift) / (FaultyShift + LearntFigure.MostSds * gain.WholeSd);

    /// <summary>The whole error of one reading.</summary>
    public double SdMps(double speedMps) =>
        Math.Sqrt(NoiseMps * NoiseMps + WanderMps * WanderMps + gain.Variance * speedMps * speedMps);

    /// <summary>Takes in how far it is from a bogie's speed over a counter, as a share of that speed.</summary>
    public void Compare(double offShare, double sdShare) =>
        Shift += Math.Min(FastestShiftGain, ShiftVariance / (sdShare * sdShare))
            * Math.Clamp(offShare - Shift, -LearntFigure.MostSds * sdShare, LearntFigure.MostSds * sdShare);

    /// <summary>The next reading does not follow on from the last.</summary>
    public void Pause() => (readings, meanSds, meanVariance, isInDoubt) = (0, 0, 0, false);

    public void Learn(double sds, double sinceLastS)
    {
        double share = Math.Min(0.5, sinceLastS / WanderS);
        meanSds += share * (sds - meanSds);
        meanVariance = (1 - share) * (1 - share) * meanVariance + share * share;

        // So steady a surprise is the cut's doing, or a fault's.
        isInDoubt |= meanSds * meanSds > FaultSds * FaultSds * meanVariance;
        if (readings++ > 0 && !isInDoubt)
        {
            noise.ObserveScatter((sds - lastSds) / Math.Sqrt(2), alike: 2);
            wander.ObserveScatter(meanSds / Math.Sqrt(meanVariance), alike: 1 / share);
        }

        (lastSds, noise.Cuts, wander.Cuts) = (sds, gain.Cuts, gain.Cuts);
    }
}
