using System.Text.Json.Serialization;

namespace HumpControl.Office.Trains;

/// <param name="FirstWagon">From 1, in the train.</param>
/// <param name="ExpectedOverspeedMps">The expected coupling speed, if no stable braking makes it safe.</param>
public sealed record PlannedCut(
    int Cut, int Track, int FirstWagon, int Wagons, SplitReason Split, double? ExpectedOverspeedMps = null)
{
    /// <summary>Unless it is let go, the train stops short of it.</summary>
    public Hold Hold { get; init; }

    /// <summary>The speed foreseen at the end of its run, if it is held for that.</summary>
    public double? HeldForMps { get; init; }

    public bool LetGo { get; init; }

    [JsonIgnore]
    public bool IsHeld => Hold != Hold.None && !LetGo;
}

/// <summary>Where to uncouple. Until it is ready, it has no cuts.</summary>
public sealed record TrainPlan(int Train, string Name, bool Ready, ImmutableArray<PlannedCut> Cuts);

/// <param name="Step">The ceiling that holds for the whole cut; null if none was worked out.</param>
public sealed record PositionRecord(
    int Position, int? Step, StabilityLimit? LimitedBy, ImmutableArray<CeilingSpan> Spans, double? TargetMps);

/// <summary>What the policy decided for one cut, and what it believed.</summary>
public sealed record CutRecord(int Train, int Cut, int Track, ImmutableArray<PositionRecord> Positions)
{
    public Estimate? MassKg { get => Of(Quantity.MassKg); init => Estimates = With(Quantity.MassKg, value); }

    public Estimate? ResistanceNPerKn
    {
        get => Of(Quantity.ResistanceNPerKn);
        init => Estimates = With(Quantity.ResistanceNPerKn, value);
    }

    /// <summary>The latest of each that the tick has given for the whole cut.</summary>
    [JsonIgnore]
    public ImmutableSortedDictionary<Quantity, Estimate> Estimates { get; init; } =
        ImmutableSortedDictionary<Quantity, Estimate>.Empty;

    /// <summary>Those of its wagons that the counters have measured, from the front.</summary>
    public ImmutableArray<MeasuredWagon> Measured { get; init; } = [];

    /// <summary>By wagon, from 1 at the cut's front: what the scale gave where it contradicts the list.</summary>
    [JsonIgnore]
    public ImmutableDictionary<int, double> WeighedKg { get; init; } = [];

    public Estimate? Of(Quantity quantity) => Estimates.TryGetValue(quantity, out Estimate estimate) ? estimate : null;

    private ImmutableSortedDictionary<Quantity, Estimate> With(Quantity quantity, Estimate? estimate) =>
        estimate is { } known ? Estimates.SetItem(quantity, known) : Estimates.Remove(quantity);
}

/// <param name="Wagon">From 1, in the train.</param>
/// <param name="BaseM">From one bogie's centre to the next.</param>
public sealed record MeasuredWagon(int Wagon, int Axles, double LengthM, Estimate BaseM);

/// <summary>Whose braking a cut had.</summary>
public enum BrakedBy
{
    Controller,

    /// <summary>A retarder was on manual, or not live, while the cut was in it.</summary>
    Hand,

    /// <summary>The controller was only watching.</summary>
    Shadow,
}

/// <summary>Where a wagon that has left its train was sent, and where it really went.</summary>
public sealed record Destination(int Cut, int ListedTrack, int Track);

/// <summary>What came of a cut, once its braking is over.</summary>
/// <param name="TooFast">Null if it is unknown.</param>
public sealed record CutOutcome(BrakedBy BrakedBy, bool? TooFast);
