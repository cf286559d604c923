namespace HumpControl.Control.Estimation;

/// <summary>What lies between an axle and the one before it.</summary>
internal enum Spacing
{
    /// <summary>Two overhangs and the couplers.</summary>
    Coupling,
    Wheelbase,

    /// <summary>Between the inner axles of a four-axle bogie.</summary>
    Middle,
    BetweenBogies,
}

/// <summary>
/// What a wagon may turn out to be, whatever its list says. The bounds are ours, from a 10 m ore hopper to a 27 m car carrier.
/// </summary>
internal static class PlausibleWagon
{
    public const double LeastOverhangM = 0.9, MostOverhangM = 3;

    /// <summary>Of the usual freight bogie, and of that under refrigerators.</summary>
    public static ReadOnlySpan<double> WheelbasesM => [WagonGeometry.UsualWheelbaseM, 2.4];

    public static WagonGeometry Shortest => new(10, 5.8);

    public static WagonGeometry Longest => new(27, 20.5);

    public static (double LeastM, double MostM) RangeOf(Spacing spacing) => spacing switch
    {
        Spacing.Coupling => (2 * LeastOverhangM, 2 * MostOverhangM),
        Spacing.Wheelbase => (1.5, 2.5),
        Spacing.Middle => (1.1, 2),
        _ => (Shortest.BaseM - Shortest.BogieLengthM, Longest.BaseM - Longest.BogieLengthM),
    };
}
