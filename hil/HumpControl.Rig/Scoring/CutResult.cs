using HumpControl.Office.Trains;
using HumpControl.Rig.World;

namespace HumpControl.Rig.Scoring;

/// <param name="Wagon">From 1 at the cut's front.</param>
public readonly record struct LowestCoefficient(double Value, int Wagon);

/// <param name="Steps">The command as the cut entered, then each change until it left.</param>
/// <param name="FrictionFactor">The true share of nominal friction, with the wear and without greasy wheels.</param>
public sealed record RetarderResult(string Id, ImmutableArray<int> Steps, double FrictionFactor);

/// <param name="EntryMps">As the first axle entered.</param>
/// <param name="ExitMps">As the last axle left; null if it never did.</param>
/// <param name="TargetMps">The policy's last word on the exit speed.</param>
public sealed record PositionResult(
    int Position, ImmutableArray<RetarderResult> Retarders, bool Braked, double EntryMps, double? ExitMps, double? TargetMps);

/// <param name="ResistanceNPerKn">Its w0, with the frost.</param>
/// <param name="BaseErrorM">The policy's distance between its bogies less the true one; null if it measured none.</param>
public sealed record WagonResult(
    string Type, double MassKg, double ResistanceNPerKn, bool Greasy, bool Mislisted, bool Unstable, double? BaseErrorM);

/// <summary>What really happened to one cut, beside what the policy believed.</summary>
public sealed record CutResult
{
    /// <summary>From 1 in the run.</summary>
    public required int Train { get; init; }

    /// <summary>The cut's number, its wagons in the train, and the track it was meant for.</summary>
    public required PlannedCut Planned { get; init; }

    public required int ReachedTrack { get; init; }

    public required ImmutableArray<WagonResult> Wagons { get; init; }

    /// <summary>The train's, without gusts.</summary>
    public required Weather Weather { get; init; }

    /// <summary>The rig's clock as the cut last left the train.</summary>
    public required double LeftAtS { get; init; }

    public required double HumpingSpeedMps { get; init; }

    public required double EndedAtS { get; init; }

    /// <summary>Where its front coupler came to rest.</summary>
    public required double EndM { get; init; }

    /// <summary>The positions that it reached.</summary>
    public required ImmutableArray<PositionResult> Positions { get; init; }

    /// <summary>The last position of its route, if it got there.</summary>
    public required PositionResult? LastPosition { get; init; }

    public required LowestCoefficient? WheelOnRail { get; init; }

    /// <summary>Null if it was never braked.</summary>
    public required LowestCoefficient? WheelOnShoe { get; init; }

    public required double PeakBuffN { get; init; }

    /// <summary>To the nearest wagon, standing or rolling, as the cut entered its last retarder.</summary>
    public required double? FreeLengthM { get; init; }

    /// <summary>Null unless it hit wagons in the bowl.</summary>
    public required Coupling? Coupling { get; init; }

    /// <summary>Null unless it stopped short. Of cuts that joined, only the front one has a gap.</summary>
    public required double? GapM { get; init; }

    public required double? CaughtUpAtM { get; init; }

    /// <summary>What the wagons and the track added to the mass-weighted w0 past the last retarder.</summary>
    public required double BowlShiftNPerKn { get; init; }

    /// <summary>The most changes of one retarder's command while one of its wagons was inside.</summary>
    public required int MostStepChanges { get; init; }

    public required Incidents Incidents { get; init; }

    /// <summary>The policy's ceilings, targets and estimates.</summary>
    public required CutRecord? Record { get; init; }

    public double MassKg => Wagons.Sum(wagon => wagon.MassKg);

    /// <summary>The mass-weighted w0, with the frost.</summary>
    public double ResistanceNPerKn => Wagons.Sum(wagon => wagon.MassKg * wagon.ResistanceNPerKn) / MassKg;
}
