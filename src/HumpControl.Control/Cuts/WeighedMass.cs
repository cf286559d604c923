namespace HumpControl.Control.Cuts;

/// <summary>How far a cut's weighing has got.</summary>
/// <param name="Wagons">Wagons that are past the scale, weighed or not.</param>
/// <param name="Axles">
/// Axles past it of the next wagon, which add up to <paramref name="PartKg"/>: NaN if one went unweighed.
/// </param>
/// <param name="UnseenKg">Mass that the list has and the scale did not find.</param>
/// <param name="UnprovenKg">
/// The least that the cut would be lighter by if any one doubted wagon were as light as feared; 0 if none is.
/// </param>
/// <param name="IsUnweighed">Some wagon's mass rests on the list alone.</param>
internal readonly record struct WeighedMass(
    int Wagons, int Axles, double PartKg, double VarianceKg2, double UnseenKg, double UnprovenKg, bool IsUnweighed)
{
    public WeighedMass Doubting(double lighterByKg) =>
        this with { UnprovenKg = UnprovenKg == 0 ? lighterByKg : Math.Min(UnprovenKg, lighterByKg) };
}
