using HumpControl.Control.Tick;
using HumpControl.Rig.Truth;

namespace HumpControl.Rig;

/// <summary>What the rig humps, and on what kind of day.</summary>
public sealed record RigSettings
{
    public Day Day { get; init; } = Day.Mild;

    public long Seed { get; init; } = 1;

    /// <summary>Null humps until the caller stops.</summary>
    public int? Trains { get; init; } = 1;

    /// <summary>Humped as every train, each time with new hidden quantities. Null generates the trains.</summary>
    public HumpList? List { get; init; }
}
