using System.Text.Json.Serialization;

namespace HumpControl.Control.Tick;

/// <summary>What a site may choose about the braking.</summary>
public sealed record ControlSettings
{
    public const double LeastOverspeedRisk = 0.001;
    public const double GreatestOverspeedRisk = 0.3;
    public const long TypedWeatherLastsMs = 2 * 3_600_000;

    private readonly Figures known = new([]);

    /// <summary>The accepted risk that a cut couples too fast. Less risk leaves longer gaps.</summary>
    public double OverspeedRisk { get; init; } = 0.04;

    /// <summary>
    /// With no working scale, a wagon counts as empty until its braking has shown its mass, unless this is set.
    /// </summary>
    public bool TrustListMasses { get; init; }

    /// <summary>The least time that the speed advice leaves between two uncouplings.</summary>
    public double UncouplingIntervalS { get; init; } = 4;

    /// <summary>
    /// Nothing is written, and others work the retarders: plan as if they were ours, and follow what they really do.
    /// </summary>
    public bool IsShadow { get; init; }

    public Routing Routing { get; init; }

    /// <summary>A device that the site lacks raises no alarm.</summary>
    public bool HasScale { get; init; } = true;

    public bool HasWeatherStation { get; init; } = true;

    public bool HasFreeLengthGauges { get; init; } = true;

    /// <summary>What the site knows of its calibration beforehand. Learning starts from these in place of the drawings.</summary>
    [JsonIgnore]
    public ImmutableArray<Figure> Known { get => known.All; init => known = new(value); }

    /// <summary>An array alone would make two settings differ that have the same figures.</summary>
    private readonly record struct Figures(ImmutableArray<Figure> All)
    {
        public bool Equals(Figures other) => All.SequenceEqual(other.All);

        public override int GetHashCode() => All.Length;
    }
}
