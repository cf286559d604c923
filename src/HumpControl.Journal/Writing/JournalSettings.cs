using HumpControl.Field.Sites;

namespace HumpControl.Journal.Writing;

/// <summary>Where the journal is kept. It also keeps the site's calendar, so that a report needs no other file.</summary>
public sealed record JournalSettings(string Path)
{
    public TimeZoneInfo TimeZone { get; init; } = TimeZoneInfo.Utc;

    /// <inheritdoc cref="Site.ShiftStarts"/>
    public ImmutableArray<TimeOnly> ShiftStarts { get; init; } = [TimeOnly.MinValue];

    /// <summary>Its entries are marked as simulated, and carry nothing over a restart.</summary>
    public bool IsSimulated { get; init; }

    /// <summary>Null if the site keeps no journal.</summary>
    public static JournalSettings? Of(Site site) =>
        site.JournalPath is { } path ? new(path) { TimeZone = site.TimeZone, ShiftStarts = site.ShiftStarts } : null;
}
