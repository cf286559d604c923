namespace HumpControl.Office.Tracks;

/// <summary>A wagon in the bowl, and the train that brought it. It is the same wagon however it was measured.</summary>
public sealed record BowlWagon(int Train, ListedWagon Listed)
{
    /// <summary>Null if the counters have not measured it.</summary>
    public WagonGeometry? Measured { get; init; }

    /// <summary>As measured, or else as listed.</summary>
    public Wagon Wagon => Measured is { } geometry ? Listed.Wagon.WithGeometry(geometry) : Listed.Wagon;

    /// <summary>
    /// For another list, with the axles that were counted. A list's length is trusted, and no counter sees the overhangs, so
    /// the length is left to be measured again.
    /// </summary>
    public ListedWagon Relisted()
    {
        StatedFigures stated = Listed.Stated with { Axles = Wagon.Axles, TareKg = Wagon.TareKg, LengthM = null };
        return Wagon.Axles == Listed.Wagon.Axles
            ? Listed
            : Listed with { Stated = stated, Wagon = stated.Expect(Wagon.Type, Wagon.MassKg) };
    }

    public bool Equals(BowlWagon? other) => (Train, Listed) == (other?.Train, other?.Listed);

    public override int GetHashCode() => (Train, Listed).GetHashCode();
}
