namespace HumpControl.Physics;

/// <summary>
/// Functions built from arithmetic alone. The runtime's own differ in their last bits between processors and
/// C libraries, and a recording must give the same commands on every machine.
/// </summary>
public static class Portable
{
    public const double RadiansPerDegree = Math.PI / 180;

    // The arctangent's series, by power.
    internal const double Atan1 = 0.9998660, Atan3 = -0.3302995, Atan5 = 0.1801410, Atan7 = -0.0851330, Atan9 = 0.0208351;

    /// <summary>Taylor series on a quarter of the angle, doubled twice; good to 1e-9.</summary>
    public static (double Sin, double Cos) SinCos(double radians)
    {
        double x = (radians - Math.Tau * Math.Round(radians / Math.Tau)) / 4;
        double xx = x * x;
        double sin =
            x * (1 - xx * (1.0 / 6 - xx * (1.0 / 120 - xx * (1.0 / 5040 - xx * (1.0 / 362880 - xx * (1.0 / 39916800))))));
        double cos = 1 - xx * (0.5 - xx * (1.0 / 24 - xx * (1.0 / 720 - xx * (1.0 / 40320 - xx * (1.0 / 3628800)))));
        (sin, cos) = (2 * sin * cos, cos * cos - sin * sin);
        return (2 * sin * cos, cos * cos - sin * sin);
    }

    /// <summary>The angle of (x, y) for x, y ≥ 0, good to 1e-5 rad (Abramowitz and Stegun, 4.4.47).</summary>
    internal static double FirstQuadrantAngle(double x, double y)
    {
        if (y == 0)
        {
            return 0;
        }

        double t = y <= x ? y / x : x / y;
        double tt = t * t;
        double angle = t * (Atan1 + tt * (Atan3 + tt * (Atan5 + tt * (Atan7 + tt * Atan9))));
        return y <= x ? angle : Math.PI / 2 - angle;
    }

    /// <summary>e^x for x ≤ 0, as (e^(x/64))^64; good to 1e-7.</summary>
    public static double Decay(double x)
    {
        if (x < -40)
        {
            return 0;
        }

        double u = x / 64;
        double y = 1 + u * (1 + u * (0.5 + u * (1.0 / 6 + u * (1.0 / 24 + u * (1.0 / 120)))));
        for (int doubling = 0; doubling < 6; doubling++)
        {
            y *= y;
        }

        return y;
    }

    public static double NormalDensity(double z) => 0.3989422804014327 * Decay(-z * z / 2);

    /// <summary>The chance that a standard normal value exceeds z (Abramowitz and Stegun, 26.2.17).</summary>
    public static double NormalTail(double z)
    {
        double t = 1 / (1 + 0.2316419 * Math.Abs(z));
        double tail = NormalDensity(
            z) * t * (0.319381530 - t * (0.356563782 - t * (1.781477937 - t * (1.821255978 - t * 1.330274429))));
        return z >= 0 ? tail : 1 - tail;
    }
}
