namespace HumpControl.Physics.Layout;

public enum Side
{
    Left,
    Right,
}

/// <summary>An even grade that ends at <paramref name="ToM"/>. A positive fall is downhill.</summary>
public readonly record struct Grade(double ToM, double FallPermille);

public readonly record struct Curve(double FromM, double LengthM, double RadiusM, Side Turn)
{
    public double ToM => FromM + LengthM;
}

/// <summary>A length of line without a branch. Places are metres from the crest along the route.</summary>
public sealed class Section
{
    public required string Id { get; init; }

    /// <summary>Null for the section that holds the crest.</summary>
    public Section? After { get; init; }

    /// <summary>Which way the switch of <see cref="After"/> leads here; null if it has none.</summary>
    public Side? Branch { get; init; }

    public required double FromM { get; init; }

    public required ImmutableArray<Grade> Profile { get; init; }

    public ImmutableArray<Curve> Curves { get; init; } = [];

    public ImmutableArray<Retarder> Retarders { get; init; } = [];

    public ImmutableArray<Radar> Radars { get; init; } = [];

    public ImmutableArray<AxleCounter> Counters { get; init; } = [];

    public Scale? Scale { get; init; }

    public RailSwitch? Switch { get; init; }

    /// <summary>The track's number, if this is a bowl track.</summary>
    public int? Track { get; init; }

    /// <summary>Null unless it is a track whose file says how it ends.</summary>
    public FarEnd? FarEnd { get; init; }

    public double ToM => Profile[^1].ToM;
}
