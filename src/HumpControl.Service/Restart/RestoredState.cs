using HumpControl.Control.Carrying;
using HumpControl.Journal.Storage;
using HumpControl.Journal.Writing;
using HumpControl.Office;
using HumpControl.Office.Orders;
using HumpControl.Office.Saved;
using HumpControl.Recordings.Storage;
using HumpControl.Service.Settings;

namespace HumpControl.Service.Restart;

/// <summary>
/// What a starting service takes up from its state file and its journal. Nothing that is wrong with the journal prevents the
/// start.
/// </summary>
/// <param name="Settings">With the state to start from.</param>
/// <param name="LastTrain">The trains up to this number are earlier runs', and new ones are numbered after it.</param>
/// <param name="Losses">What could not be taken up, for the log and the operator.</param>
/// <param name="Shift">As far as it still holds.</param>
internal sealed record RestoredState(ServiceSettings Settings, int LastTrain, ImmutableArray<string> Losses, SavedShift Shift)
{
    /// <summary>
    /// In this long without the service, the hump may have been worked: the tracks may hold more than it knows, and the
    /// train at the crest may not be the one that was listed.
    /// </summary>
    public static readonly TimeSpan TracksKnownFor = TimeSpan.FromMinutes(10);

    /// <summary>The journal has an order's effect within this time, and the state file at once.</summary>
    private static readonly TimeSpan JournalLag = TimeSpan.FromSeconds(1);

    /// <summary>What the last run held in memory for the journal, and took with it.</summary>
    public Gap? Gap { get; private init; }

    /// <summary>It only reads. A state that the settings already have wins.</summary>
    public static RestoredState Of(ServiceSettings settings, SavedState state, DateTimeOffset now)
    {
        if (settings is not { State: null, OfficeState: null })
        {
            return new(settings with { ChecksStart = false }, 0, [], new());
        }

        (Stored journal, SavedShift shift) = (Read(settings.Journal), state.Shift);
        shift = shift with
        {
            Doubt = shift.Doubt ?? DoubtOf(settings, state, journal),
            Mode = shift.Mode ?? journal.Controller?.Mode,
            LastTrain = Math.Max(shift.LastTrain, Math.Max(journal.LastTrain, journal.Office?.LastTrain ?? 0)),
        };
        List<string> losses = journal.Fault is { } fault ? [$"nothing is taken up from the journal, since {fault}"] : [];
        if (journal is { Controller: null, Office: null } && shift.At is null)
        {
            return new(
                settings with { OfficeState = new OfficeState(shift.LastTrain, [], []) }, shift.LastTrain, [.. losses], shift);
        }

        CarriedState carried = journal.Controller ?? StoredHump.Blank(settings.Yard).Controller;
        StoredHump hump = new(carried.AfterRestart(), (journal.Office ?? new(0, [], [])) with { LastTrain = shift.LastTrain });
        bool hasNewestLists = shift.At is not null && !(state.IsOutdated && journal.Written > shift.At);
        int[] listed = hasNewestLists
            ? [.. shift.Trains.Select(train => train.List.Train)]
            : [.. hump.Office.Trains.Select(train => train.List.Train)];
        hump = hasNewestLists ? hump.WithLists(shift) : hump;
        int[] brokenOff = [.. listed.Except(hump.Office.Trains.Select(train => train.List.Train))];

        bool isBehind = shift.JournalIsBehind || journal.Controller is null;
        TimeSpan unseen = (now - (isBehind ? shift.At ?? journal.Written : journal.Written))?.Duration() ?? TimeSpan.Zero;
        if (unseen > TracksKnownFor)
        {
            losses.Add($"the hump was last seen {unseen.TotalMinutes:0} minutes ago, so the free lengths are unknown");
            (hump, brokenOff, shift) = (hump.WithoutTrains().WithoutFreeLengths(), listed, shift with { TypedIn = [] });
        }
        else if (isBehind || state.IsOutdated)
        {
            // Cuts that the journal missed may have entered any track.
            DateTimeOffset changedAt =
                state.IsOutdated || shift.Trains.Any(train => train.IsStarted) ? now : shift.TracksChangedAt;
            shift = shift with
            {
                TypedIn = [.. shift.TypedIn.Where(typed => typed.What == TypedKind.Weather || typed.At > changedAt)],
            };
            hump = shift.TypedIn.Aggregate(hump.WithoutFreeLengths(), (sofar, typed) => sofar.With(typed));
        }
        else
        {
            CarriedWind wind = hump.Controller.Wind with { Typed = carried.Wind.Typed };
            hump = shift.TypedIn.Where(typed => typed.At > journal.Written - JournalLag)
                .Aggregate(hump with { Controller = hump.Controller with { Wind = wind } }, (sofar, typed) => sofar.With(typed));
        }

        (hump, int[] restored) = hump.FittedTo(settings.Yard);
        losses.AddRange(listed.Except(restored).Select(train => brokenOff.Contains(train)
            ? $"train {train} may have been humped meanwhile; list again whatever is left of it"
            : $"train {train} does not fit the yard file any more, and must be listed again"));

        // A list that is sent again under its key must be loaded, if its train is gone.
        shift = shift with { Keys = [.. shift.Keys.Where(key => !listed.Except(restored).Contains(key.Train))] };

        // The journal's copy of the lockouts counts only where the state file cannot speak for them.
        bool hasRestrictions = settings.StateFile is not null && shift.Doubt is null;
        CarriedState start = hump.Controller with
        {
            Mode = shift.Mode ?? Mode.Humping,
            Lockouts = hasRestrictions ? [] : carried.Lockouts,
            ClosedTracks = hasRestrictions ? [] : carried.ClosedTracks,
        };
        return new(settings with { State = start, OfficeState = hump.Office }, shift.LastTrain, [.. losses], shift)
        {
            Gap = shift.UnwrittenEntries > 0 && journal.Written is { } from ? new Gap(from, now, shift.UnwrittenEntries) : null,
        };
    }

    private static string? DoubtOf(ServiceSettings settings, SavedState state, Stored journal) =>
        state.Damage is { } damage ? $"the state file is damaged ({damage})"
        : state.IsOutdated ? $"{settings.StateFile} is out of date: the last run could not write it, or it is from a backup"
        : settings.StateFile is not null && !state.Exists && journal.Written is not null
            ? $"the journal shows an earlier run, and {settings.StateFile} is missing"
        : state.Shift.Mode is null && journal.Fault is not null ? "its mode was only in the journal, which cannot be read"
        : null;

    private static Stored Read(JournalSettings? settings)
    {
        Stored stored = new();
        if (settings is not { IsSimulated: false } || JournalFile.InUse(settings.Path) is var path && !File.Exists(path))
        {
            return stored;
        }

        try
        {
            (stored, StoredState? state) = JournalFile.Read(path, journal => (
                new Stored(
                    checked((int)(journal.Number($"SELECT max(train) FROM trains") ?? 0)),
                    journal.First(
                        $"SELECT last_written_ms FROM runs WHERE kind <> {RunKind.Simulated} ORDER BY run DESC LIMIT 1",
                        row => row.TimeOrNull())),
                journal.First(
                    $"SELECT controller, office FROM state", row => new StoredState(row.BytesOrNull(), row.BytesOrNull()))));
            return stored with
            {
                Controller = state?.Controller is { } learnt ? StateJson.Read(learnt, path) : null,
                Office = state?.Office is { } filed ? StateJson.ReadOffice(filed, path) : null,
            };
        }
        catch (InputException failed)
        {
            return stored with { Fault = failed.Faults[0].Cause };
        }
    }

    private sealed record Stored(
        int LastTrain = 0, DateTimeOffset? Written = null, CarriedState? Controller = null, OfficeState? Office = null,
        string? Fault = null);
}
