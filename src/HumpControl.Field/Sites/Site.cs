using HumpControl.Field.Links;
using HumpControl.Field.Registers;

namespace HumpControl.Field.Sites;

/// <summary>One installation: a yard, how it is wired, and how its service runs.</summary>
public sealed record Site
{
    public const string DefaultListen = "http://127.0.0.1:5080";

    public required Yard Yard { get; init; }

    /// <summary>The full path of the yard file.</summary>
    public required string YardPath { get; init; }

    /// <summary>The full path of the table that gave <see cref="ControlSettings.Known"/>, or null for none.</summary>
    public string? CalibrationPath { get; init; }

    public required StateFolder StateFolder { get; init; }

    /// <summary>The PLC's first. A point names its link by its place here.</summary>
    public required ImmutableArray<SiteLink> Links { get; init; }

    public required RegisterMap Map { get; init; }

    public required ControlSettings Control { get; init; }

    /// <summary>The notes of hump lists that need no operator's ruling.</summary>
    public ImmutableArray<WagonNote> Marks { get; init; } = [];

    public required Pace Pace { get; init; }

    /// <summary>The HTTP API's address: on loopback, unless there are tokens.</summary>
    public required string Listen { get; init; }

    public ApiAccess Access { get; init; } = new();

    /// <summary>A full path, or null to keep no journal.</summary>
    public required string? JournalPath { get; init; }

    /// <summary>With a full path, or null to record nothing.</summary>
    public RecordingPlace? Recordings { get; init; }

    /// <summary>The full path of the file that keeps the mode, lockouts and closures, or null for none.</summary>
    public required string? StatePath { get; init; }

    /// <summary>Those that no report may be written over.</summary>
    public string?[] Files => [YardPath, CalibrationPath, JournalPath, StatePath];

    public required TimeZoneInfo TimeZone { get; init; }

    /// <summary>In local time, rising.</summary>
    public required ImmutableArray<TimeOnly> ShiftStarts { get; init; }
}
