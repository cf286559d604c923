using HumpControl.Rig.Setup;

namespace HumpControl.Rig.Scenarios;

/// <summary>A bound on one of <see cref="ScenarioWatch.Counts"/>.</summary>
public sealed record Bound(string Count, int Least, int Most);

/// <summary>A short run with set faults and orders, and what must be seen in it.</summary>
public sealed record Scenario(string Name, RigSettings Settings)
{
    /// <summary>Each must be raised.</summary>
    public ImmutableArray<Alarm> Alarms { get; init; } = [];

    /// <summary>None may be raised.</summary>
    public ImmutableArray<Alarm> Never { get; init; } = [];

    /// <summary>Whether the humping must stop, or must not; null if it may.</summary>
    public bool? Stops { get; init; }

    public ImmutableArray<Bound> Bounds { get; init; } = [];
}
