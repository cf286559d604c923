namespace HumpControl.Control;

/// <summary>What a site may choose about the braking.</summary>
public sealed record ControlSettings
{
    public const double LeastOverspeedRisk = 0.001;
    public const double GreatestOverspeedRisk = 0.3;

    /// <summary>The accepted risk that a cut couples too fast. Less risk leaves longer gaps.</summary>
    public double OverspeedRisk { get; init; } = 0.04;
}
