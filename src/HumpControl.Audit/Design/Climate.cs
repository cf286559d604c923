namespace HumpControl.Audit.Design;

/// <summary>
/// The weather that a hump is designed for. The papers leave it to the site, so the defaults are ours: the harshest of the
/// simulated yard's winter days, and the most favourable of its mild ones.
/// </summary>
public sealed record Climate
{
    private const double SummerTemperatureC = 15;

    private static readonly double[] OffAheadDeg = [0, -15, 15, -30, 30, -45, 45];

    public double WinterWindMps { get; init; } = 6;

    /// <summary>The compass direction that it blows from; null for the worst within 45° of straight ahead at the crest.</summary>
    public double? WinterWindFromDeg { get; init; }

    public double WinterTemperatureC { get; init; } = -20;

    public double SummerTailwindMps { get; init; } = 3;

    internal IEnumerable<Weather> Winters(Yard yard) =>
        (WinterWindFromDeg is { } given ? [given] : OffAheadDeg.Select(offDeg => yard.BearingDeg + offDeg))
        .Select(fromDeg => new Weather(WinterWindMps, Compass(fromDeg), WinterTemperatureC));

    internal Weather Summer(Yard yard) => new(SummerTailwindMps, Compass(yard.BearingDeg + 180), SummerTemperatureC);

    private static double Compass(double degrees) => degrees - 360 * Math.Floor(degrees / 360);
}
