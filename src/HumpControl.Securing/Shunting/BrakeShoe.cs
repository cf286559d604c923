namespace HumpControl.Securing.Shunting;

/// <summary>A two-flanged brake shoe under a wheel, after Smirnov and Vidyushenkov (2025).</summary>
public readonly record struct BrakeShoe
{
    /// <summary>A free shoe sliding on the rail.</summary>
    public const double Friction = 0.17;

    /// <summary>The most at which a wheel may run onto a shoe (GOST 22235-76).</summary>
    public const double EntryLimitMps = 4.5;

    public BrakeShoe(double wheelRadiusM, double heightM)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(heightM);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(heightM, wheelRadiusM);
        (WheelRadiusM, HeightM) = (wheelRadiusM, heightM);
    }

    public double WheelRadiusM { get; }

    public double HeightM { get; }

    /// <summary>The push at which free shoes slide.</summary>
    /// <param name="loadKn">The sum of the wheel loads on the shoes.</param>
    public static double SlidingKn(double loadKn) => Friction * loadKn;

    /// <summary>
    /// The push that rolls wheels over shoes that cannot slide, from the moments about the shoe's top (formula 3).
    /// </summary>
    /// <param name="loadKn">The sum of the wheel loads on the shoes.</param>
    public double RolloverKn(double loadKn) =>
        Math.Sqrt(2 * WheelRadiusM * HeightM - HeightM * HeightM) / (WheelRadiusM - HeightM) * loadKn;

    /// <summary>The force that lifts one wheel over: q·tan α, where cos α = 1 − h/2R.</summary>
    internal double LiftKn(double wheelLoadKn)
    {
        double cos = 1 - HeightM / (2 * WheelRadiusM);
        return wheelLoadKn * Math.Sqrt(1 - cos * cos) / cos;
    }
}
