namespace HumpControl.Control.Tick;

/// <summary>What a list says of one wagon besides its kind and mass. Each figure is null where the list is silent.</summary>
/// <param name="Axles">4, 6 or 8.</param>
public readonly record struct StatedFigures(double? LengthM = null, double? TareKg = null, int? Axles = null)
{
    /// <summary>Whether a wagon of this kind could have them. Figures from outside are asked this first.</summary>
    public bool Fits(WagonType type) => Axles is null or 4 or 6 or 8 && LengthM is null or (>= 5 and <= 40)
        && TareKg is null or (> 0 and < 1e6) && Expect(type, 0).Geometry.IsPossible;

    /// <summary>
    /// The wagon to expect: its kind, changed to fit. A length too short for the axles gives a geometry that is not
    /// <see cref="WagonGeometry.IsPossible"/>.
    /// </summary>
    public Wagon Expect(WagonType type, double massKg)
    {
        WagonGeometry geometry = type.Geometry.WithAxles(Axles ?? type.Geometry.Axles);
        return new Wagon(
            type, massKg, LengthM is { } lengthM ? geometry.WithLength(lengthM) : geometry,
            TareKg ?? type.TareKg * ((double)geometry.Axles / type.Geometry.Axles));
    }
}
