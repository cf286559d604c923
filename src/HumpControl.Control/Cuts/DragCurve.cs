using HumpControl.Control.Estimation;

namespace HumpControl.Control.Cuts;

/// <summary>A cut's drag on one heading as a parabola in its speed, averaged over the gusts.</summary>
/// <param name="PerWindMps2">How much it would grow if the wind doubled at the present rate.</param>
internal readonly record struct DragCurve(double StillMps2, double PerMps, double PerMpsSquared, double PerWindMps2)
{
    /// <summary>Exact at the middle speed and at <paramref name="spanMps"/> on either side.</summary>
    public static DragCurve Fit(Consist consist, WindEstimate wind, double headingRad, double middleMps, double spanMps)
    {
        (double aheadMps, double crossMps) = wind.Mean.WindOn(headingRad);
        double density = wind.Mean.AirDensityKgPerM3;
        (double Mean, double PerWind) At(double speedMps)
        {
            const double gusty = 1 + Priors.GustSdShare, lull = 1 - Priors.GustSdShare;
            double high = consist.DragMps2(speedMps, aheadMps * gusty, crossMps * gusty, density);
            double low = consist.DragMps2(speedMps, aheadMps * lull, crossMps * lull, density);
            return ((high + low) / 2, (high - low) / (gusty - lull));
        }

        (double middle, double perWind) = At(middleMps);
        double slow = At(middleMps - spanMps).Mean, fast = At(middleMps + spanMps).Mean;
        double square = (slow + fast - 2 * middle) / (2 * spanMps * spanMps);
        double linear = (fast - slow) / (2 * spanMps) - 2 * square * middleMps;
        return new DragCurve(middle - (linear + square * middleMps) * middleMps, linear, square, perWind);
    }

    public double Mps2(double speedMps) => StillMps2 + (PerMps + PerMpsSquared * speedMps) * speedMps;
}
