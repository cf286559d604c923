using System.Collections.Immutable;
using HumpControl.Control.Tick;
using HumpControl.Office.Cuts;

namespace HumpControl.Office.Trains;

/// <param name="FirstWagon">From 1, in the train.</param>
/// <param name="ExpectedOverspeedMps">The expected coupling speed, if no stable braking makes it safe.</param>
public sealed record PlannedCut(
    int Cut, int Track, int FirstWagon, int Wagons, SplitReason Split, double? ExpectedOverspeedMps = null);

/// <summary>Where to uncouple. Until it is ready, it has no cuts.</summary>
public sealed record TrainPlan(int Train, string Name, bool Ready, ImmutableArray<PlannedCut> Cuts);

/// <param name="Step">The ceiling that holds for the whole cut; null if none was worked out.</param>
public sealed record PositionRecord(
    int Position, int? Step, StabilityLimit? LimitedBy, ImmutableArray<CeilingSpan> Spans, double? TargetMps);

/// <summary>What the policy decided for one cut, and what it believed.</summary>
public sealed record CutRecord(
    int Train, int Cut, int Track, ImmutableArray<PositionRecord> Positions, Estimate? MassKg = null,
    Estimate? ResistanceNPerKn = null)
{
    /// <summary>Those of its wagons that the counters have measured, from the front.</summary>
    public ImmutableArray<MeasuredWagon> Measured { get; init; } = [];
}

/// <param name="Wagon">From 1, in the train.</param>
/// <param name="BaseM">From one bogie's centre to the next.</param>
public sealed record MeasuredWagon(int Wagon, int Axles, double LengthM, Estimate BaseM);

/// <summary>What came of a cut, once its braking is over.</summary>
/// <param name="TooFast">Null if it is unknown.</param>
public sealed record CutOutcome(BrakedBy BrakedBy, bool? TooFast);
