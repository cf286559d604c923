using System.Reflection;
using HumpControl.Field.Links;

namespace HumpControl.Recordings.Storage;

/// <summary>Where a recording's readings came from.</summary>
public enum RecordingSource
{
    /// <summary>The service, from whatever answered on its links.</summary>
    Service,

    Simulated,

    /// <summary>Another system's log, with the commands that the controller gave in its shadow.</summary>
    Imported,
}

/// <summary>All that a policy must be given, besides the ticks, to make the recorded commands again.</summary>
public sealed record RecordingHeader
{
    /// <summary>The name under which <see cref="Controller"/> is recorded.</summary>
    public const string OwnPolicy = "humpcontrol";

    internal static string ThisVersion { get; } =
        typeof(RecordingHeader).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()?.InformationalVersion ?? "";

    /// <summary>The yard file, whole.</summary>
    public required string YardText { get; init; }

    /// <summary>These also say whether it was a shadow run.</summary>
    public required ControlSettings Control { get; init; }

    public required RecordingSource Source { get; init; }

    public required DateTimeOffset StartedAt { get; init; }

    /// <summary>As <c>simulate --policy</c> names it.</summary>
    public string Policy { get; init; } = OwnPolicy;

    /// <summary>A simulation in one process counts as lockstep.</summary>
    public Pace Pace { get; init; } = Pace.Lockstep;

    /// <summary>Of the program that wrote it.</summary>
    public string Version { get; init; } = ThisVersion;

    /// <summary>The carried state as JSON in UTF-8, or null for a policy that started knowing nothing.</summary>
    public byte[]? State { get; init; }

    /// <summary>The office's state as JSON in UTF-8, or null for an office that started empty.</summary>
    public byte[]? Office { get; init; }
}
