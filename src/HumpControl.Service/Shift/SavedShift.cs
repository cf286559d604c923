using System.Collections.Immutable;
using HumpControl.Control.Carrying;
using HumpControl.Control.Tick;
using HumpControl.Files;
using HumpControl.Office.Alarms;
using HumpControl.Office.Saved;
using HumpControl.Physics.Layout;

namespace HumpControl.Service.Shift;

/// <summary>A train that is not yet humped.</summary>
internal sealed record SavedTrain(CarriedList List, bool IsStarted);

/// <summary>How a list came in.</summary>
/// <param name="Digest">Of the list as it was sent, before any amendment.</param>
/// <param name="Drawn">For re-humping: the wagons, as their track lists them until the train is started.</param>
internal sealed record SavedLoad(
    int Train, string Digest, ImmutableArray<InputFault> Warnings, ImmutableArray<StandingWagon> Drawn);

/// <summary>An Idempotency-Key, with the name of the token that sent it and the list that it came with.</summary>
internal sealed record SavedKey(string? By, string Key, int Train, string Digest);

/// <param name="DeviceId">Tells whether the index still means the same device.</param>
internal sealed record SavedAlarm(
    int Id, Alarm Alarm, int Device, string? DeviceId, int Train, int Cut, int Wagon, int Track, double Value, long SinceUnixMs,
    bool CauseIsOver, AlarmSeen? Seen)
{
    public static SavedAlarm Of(StandingAlarm alarm, Yard yard)
    {
        // An overrun's value changes with every late scan, which is no reason to write the file.
        ControlEvent raised = alarm.Raised;
        double value = raised.Alarm != Alarm.ScanOverrun && double.IsFinite(raised.Value) ? raised.Value : 0;
        return new(
            alarm.Id, raised.Alarm, raised.Device, AlarmText.DeviceOf(raised, yard), raised.Train, raised.Cut, raised.Wagon,
            raised.Track, value, alarm.SinceUnixMs, alarm.CauseIsOver, alarm.Seen);
    }

    /// <summary>Null if the yard file has changed under it.</summary>
    public StandingAlarm? In(Yard yard)
    {
        ControlEvent raised =
            new(EventKind.Alarm, Train, Cut) { Alarm = Alarm, Device = Device, Wagon = Wagon, Track = Track, Value = Value };
        return AlarmText.DeviceOf(raised, yard) == DeviceId
            ? new StandingAlarm(raised, 0, CauseIsOver: CauseIsOver) { Id = Id, SinceUnixMs = SinceUnixMs, Seen = Seen }
            : null;
    }
}

/// <summary>
/// What people have told the service, as the state file keeps it beside the lockouts and closures. Its names are a format: add
/// to them, with a default, and change none.
/// </summary>
internal sealed record SavedShift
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
