namespace HumpControl.Audit.Review;

public enum Verdict
{
    Stable,

    /// <summary>Above its limits by less than the estimate's error.</summary>
    Marginal,

    Unstable,

    /// <summary>Stable as far as it was followed, which was not through all its braking.</summary>
    Unknown,
}

/// <summary>The steps that one position used on one cut, against the controller's ceiling.</summary>
/// <param name="Step">The highest in force while the cut was in a retarder.</param>
/// <param name="Ceiling">The highest that is safe held for the whole passage.</param>
/// <param name="Spans">The ceiling along the cut.</param>
/// <param name="AboveCeilingS">For how long some wagon was in a retarder whose step was above that wagon's ceiling.</param>
public sealed record ReviewedPosition(
    int Position, int Step, int Ceiling, ImmutableArray<CeilingSpan> Spans, double AboveCeilingS);

/// <summary>
/// How one cut was braked. Its coefficients are estimates: the lowest of any wagon, which counts from 1 at the front.
/// </summary>
/// <param name="Cut">From 1 in its train, as the wagons really rolled.</param>
/// <param name="FirstWagon">From 1, in the train.</param>
/// <param name="Track">Where it really went.</param>
public sealed record ReviewedCut(int Train, int Cut, int FirstWagon, int Wagons, int Track)
{
    public bool Flagged => Verdict != Verdict.Stable;

    public required Verdict Verdict { get; init; }

    /// <summary>Null if the cut was never followed.</summary>
    public required double? WheelOnRail { get; init; }

    public required int? WheelOnRailWagon { get; init; }

    /// <summary>Null if it was never braked.</summary>
    public required double? WheelOnShoe { get; init; }

    public required int? WheelOnShoeWagon { get; init; }

    public required double BelowLimitS { get; init; }

    /// <summary>
    /// False if it was lost, or the recording ended, before its last retarder; the rest of its run is not judged.
    /// </summary>
    public required bool Complete { get; init; }

    public required ImmutableArray<ReviewedPosition> Positions { get; init; }

    public required ImmutableArray<string> WagonNumbers { get; init; }

    /// <summary>From the list and the scale.</summary>
    public required ImmutableArray<double> GrossT { get; init; }
}
