namespace HumpControl.Rig.Classic.Measured;

/// <summary>
/// How much gap is accepted to avoid one overspeed. It follows the risk setting, and moves until the gauges show the wanted
/// share of cuts too fast.
/// </summary>
internal sealed class OverspeedMargin(double risk)
{
    /// <summary>HumpControl's overspeeds come to about this share of its risk setting, so one setting suits both.</summary>
    private const double RatePerRisk = 0.625;

    /// <summary>The price times the rate of overspeeds that it gives, as simulation found it.</summary>
    private const double PriceTimesRateM = 9;

    /// <summary>Overspeeds that no aim prevents, as in too steep a track, must not leave every other cut far short.</summary>
    private const double MostFactor = 3;

    private const double RisePerOverspeed = 0.06;

    private readonly double wantedRate = RatePerRisk * risk;
    private double factor = 1;

    public double PriceM => factor * PriceTimesRateM / wantedRate;

    public void Count(bool isTooFast) =>
        factor = Math.Clamp(factor * (1 + RisePerOverspeed * ((isTooFast ? 1 : 0) - wantedRate)), 1 / MostFactor, MostFactor);
}
