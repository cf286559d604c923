namespace HumpControl.Rig.Classic.Measured;

/// <summary>The standard normal distribution.</summary>
internal static class Normal
{
    private const double SliceSds = 0.25;

    /// <summary>Each slice's middle and its probability, out to 3σ.</summary>
    public static ImmutableArray<(double Sds, double Share)> Slices { get; } =
    [
        .. Enumerable.Range(-12, 25)
            .Select(slice => (slice * SliceSds, Above((slice - 0.5) * SliceSds) - Above((slice + 0.5) * SliceSds))),
    ];

    /// <summary>The probability of a greater value, by Page's approximation (Applied Statistics, 1977), good to 0.0002.</summary>
    public static double Above(double sds) => 1 / (1 + Math.Exp(sds * (1.5976 + 0.070566 * sds * sds)));
}
