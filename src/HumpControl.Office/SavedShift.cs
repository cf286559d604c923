using HumpControl.Control.Carrying;
using HumpControl.Office.Alarms;
using HumpControl.Office.Cuts;
using HumpControl.Office.Orders;
using HumpControl.Office.Saved;
using HumpControl.Office.Trains;

namespace HumpControl.Office;

/// <summary>A train that is not yet humped.</summary>
public sealed record SavedTrain(CarriedList List, bool IsStarted);

/// <summary>
/// What people have told the service, as the state file keeps it beside the lockouts and closures. Its names are a format: add
/// to them, with a default, and change none.
/// </summary>
public sealed record SavedShift
{
    /// <summary>Null if no service has saved its shift yet.</summary>
    public DateTimeOffset? At { get; init; }

    /// <summary>Null if it is not known.</summary>
    public Mode? Mode { get; init; }

    /// <summary>The service was told to stop, so the stop that the PLC holds is its own and not an operator's.</summary>
    public bool WasShutDown { get; init; }

    /// <summary>Why the service could not tell how it was left, until an operator resumes.</summary>
    public string? Doubt { get; init; }

    /// <summary>The journal lacks the latest lists and free lengths, or there is none.</summary>
    public bool JournalIsBehind { get; init; }

    /// <summary>The journal held at least so many only in memory.</summary>
    public int UnwrittenEntries { get; init; }

    /// <summary>When wagons may last have gone into a track. A free length that was typed in later is still true.</summary>
    public DateTimeOffset TracksChangedAt { get; init; }

    public int LastTrain { get; init; }

    public int LastAlarm { get; init; }

    public int Revision { get; init; }

    /// <summary>In the order of the lockouts and closures.</summary>
    public ImmutableArray<int> RestrictionIds { get; init; } = [];

    public ImmutableArray<Withdrawal> Withdrawn { get; init; } = [];

    public int LastInspection { get; init; }

    public ImmutableArray<Inspection> Inspections { get; init; } = [];

    public ImmutableArray<SavedAlarm> Alarms { get; init; } = [];

    public ImmutableArray<TypedValue> TypedIn { get; init; } = [];

    public ImmutableArray<RememberedRuling> Rulings { get; init; } = [];

    /// <summary>The latest first.</summary>
    public ImmutableArray<RecentOrder> Orders { get; init; } = [];

    /// <summary>The oldest first, as are the two below.</summary>
    public ImmutableArray<SavedTrain> Trains { get; init; } = [];

    public ImmutableArray<SavedLoad> Loads { get; init; } = [];

    public ImmutableArray<SavedKey> Keys { get; init; } = [];
}
