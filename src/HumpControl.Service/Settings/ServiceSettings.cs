using HumpControl.Control.Carrying;
using HumpControl.Field.Links;
using HumpControl.Field.Registers;
using HumpControl.Field.Sites;
using HumpControl.Journal.Writing;
using HumpControl.Office.Saved;

namespace HumpControl.Service.Settings;

public sealed record ServiceSettings
{
    public required Yard Yard { get; init; }

    public required RegisterMap Map { get; init; }

    /// <summary>The notes of hump lists that the site has settled.</summary>
    public IReadOnlyList<WagonNote> Marks { get; init; } = [];

    /// <summary>The PLC's first.</summary>
    public required IReadOnlyList<LinkAccess> Links { get; init; }

    public required LoopbackUrls Urls { get; init; }

    public ApiAccess Access { get; init; } = new();

    /// <summary>Where the mode, the lockouts, the closures and the shift outlast a restart. Null to keep none.</summary>
    public string? StateFile { get; init; }

    /// <summary>Null to keep none.</summary>
    public JournalSettings? Journal { get; init; }

    /// <summary>What the controller starts from. With none, it knows nothing but the yard.</summary>
    public CarriedState? State { get; init; }

    public OfficeState? OfficeState { get; init; }

    /// <summary>False where the state was given, and so owes nothing to what the PLC was last told.</summary>
    internal bool ChecksStart { get; init; } = true;

    /// <summary>Null to record nothing. Only <see cref="Control.Controller"/> can be recorded.</summary>
    public RecordingPlace? Recordings { get; init; }

    /// <summary>The yard is known to be the rig, as in the demo, and the recordings say so.</summary>
    public bool IsSimulated { get; init; }

    /// <summary>
    /// For a simulated yard, where nobody else would: draws so many wagons out of a track, or with 0 closes them up. It ends once
    /// the gauge shows that.
    /// </summary>
    public Func<Route, int, Task>? WorksTrack { get; init; }

    /// <summary>Told by the scan how long each tick took, in <see cref="System.Diagnostics.Stopwatch"/> ticks.</summary>
    public Action<long, BudgetUse>? TickTimed { get; init; }

    public Pace Pace { get; init; } = Pace.RealTime;

    /// <summary>Read everything, write nothing, and log what would have been commanded.</summary>
    public bool IsShadow { get; init; }
}
