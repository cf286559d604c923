using System.Collections.Immutable;
using HumpControl.Control.Tick;
using HumpControl.Physics.Forces;

namespace HumpControl.Control.Office;

/// <param name="FirstWagon">From 1, in the train.</param>
/// <param name="ExpectedOverspeedMps">The expected coupling speed, if no stable braking makes it safe.</param>
public sealed record PlannedCut(
    int Cut, int Track, int FirstWagon, int Wagons, SplitReason Split, double? ExpectedOverspeedMps = null);

/// <summary>Where to uncouple. Until it is ready, it has no cuts.</summary>
public sealed record TrainPlan(int Train, string Name, bool Ready, ImmutableArray<PlannedCut> Cuts);

/// <param name="Wagon">From 1 at the cut's front.</param>
public readonly record struct StabilityLimit(int Wagon, StabilityMode Mode);

/// <summary>The highest step while any of these wagons, from 1 at the cut's front, is in a retarder.</summary>
public readonly record struct CeilingSpan(int FirstWagon, int LastWagon, int Step);

/// <param name="Step">The ceiling that holds for the whole cut; null if none was worked out.</param>
public sealed record PositionRecord(
    int Position, int? Step, StabilityLimit? LimitedBy, ImmutableArray<CeilingSpan> Spans, double? TargetMps);

/// <summary>A value and its standard deviation.</summary>
public readonly record struct Estimate(double Mean, double Sd);

/// <summary>What the policy decided for one cut, and what it believed.</summary>
public sealed record CutRecord(
    int Train, int Cut, int Track, ImmutableArray<PositionRecord> Positions, Estimate? MassKg =
        null, Estimate? ResistanceNPerKn = null);
