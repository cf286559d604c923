using System.Text.Json.Serialization;
using HumpControl.Rig.Faults;

namespace HumpControl.Rig.Scoring;

/// <param name="Violations">Wagons whose true coefficient fell below its limit.</param>
public sealed record StabilityScore(int Violations, double? LowestWheelOnRail, double? LowestWheelOnShoe);

public sealed record CouplingScore(int Count, int Overspeed, int Hard, double? FastestMps);

/// <param name="Unsafe">Those of them all that could have been prevented.</param>
public sealed record AccidentScore(int HardCouplings, int RollOuts, int RollBacks, int Collisions, int SideSwipes, int Unsafe);

/// <param name="LetGo">Those that the staff did not set aside.</param>
/// <param name="Needless">Those of them that then neither coupled hard nor ran out.</param>
public sealed record HeldScore(int Cuts, int LetGo, int Needless);

/// <param name="Cuts">With those that ran up to a careful one.</param>
public sealed record CarefulScore(int Cuts, int Overspeed);

/// <param name="Failures">Each expectation that was not met, and each rule that was broken, in words.</param>
public sealed record ScenarioScore(string Name, IReadOnlyList<string> Failures);

/// <summary>The trains that were humped before those that are scored.</summary>
/// <param name="FirstFive">Null until there have been five.</param>
public sealed record WarmUpScore(int Trains, int Violations, Score? FirstFive);

/// <summary>How a policy did. A figure with nothing to take it from is null. docs/developer/rig.md defines each.</summary>
public sealed record Score
{
    public required int Trains { get; init; }

    public required int Cuts { get; init; }

    public required int Wagons { get; init; }

    public required double SimulatedS { get; init; }

    /// <summary>This and the two other timings are for whoever runs the loop to fill in.</summary>
    public double WallS { get; init; }

    public required StabilityScore Stability { get; init; }

    public required CouplingScore Couplings { get; init; }

    public required AccidentScore Accidents { get; init; }

    public required HeldScore Held { get; init; }

    public required CarefulScore Careful { get; init; }

    public required double OverspeedRate { get; init; }

    public required double GapMPerWagon { get; init; }

    public required int StoppedShort { get; init; }

    public required double? ExitErrorSdMps { get; init; }

    public required double? ExitErrorMeanMps { get; init; }

    public required double? ResistanceErrorSdNPerKn { get; init; }

    public required double? ResistanceErrorMeanNPerKn { get; init; }

    /// <summary>The share of wagons whose distance between bogies the policy measured within 0.1 m.</summary>
    public required double WellMeasuredShare { get; init; }

    /// <summary>Radars, counters and retarders that were called faulty. Null where the rig cannot hear the alarms.</summary>
    public int? DeviceAlarms { get; init; }

    public required int Misroutes { get; init; }

    public required int CatchUps { get; init; }

    public required int EntryOverspeeds { get; init; }

    public required int StopsInRetarder { get; init; }

    public required int Stalls { get; init; }

    public required int HumpingStops { get; init; }

    public required double StepChangesPerCut { get; init; }

    public required int MostStepChanges { get; init; }

    public required long QuickReversals { get; init; }

    public required double WagonsPerHour { get; init; }

    public double TickP99Ms { get; init; }

    public double DecisionP99Ms { get; init; }

    /// <summary>Null unless there was one.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public WarmUpScore? WarmUp { get; init; }

    /// <summary>Null unless the policy learns one, and runs in this process.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public CalibrationScore? Calibration { get; init; }

    /// <summary>Null unless faults were asked for.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public FaultScore? Faults { get; init; }

    /// <summary>Null unless a scenario was run.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public ScenarioScore? Scenario { get; init; }
}
