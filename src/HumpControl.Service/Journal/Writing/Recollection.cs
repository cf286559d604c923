using System.Collections.Immutable;
using HumpControl.Control;
using HumpControl.Control.Carrying;
using HumpControl.Control.Office;
using HumpControl.Control.Tick;
using HumpControl.Formats;
using HumpControl.Formats.Recordings;
using HumpControl.Physics.Layout;
using HumpControl.Service.Journal.Storage;
using HumpControl.Service.Settings;

namespace HumpControl.Service.Journal.Writing;

/// <summary>
/// What a starting service takes up from its journal. Nothing that is wrong with the journal prevents the start.
/// </summary>
/// <param name="Settings">With the state to start from.</param>
/// <param name="LastTrain">The trains up to this number are the journal's, and new ones are numbered after it.</param>
/// <param name="Losses">What could not be taken up, for the log.</param>
internal sealed record Recollection(ServiceSettings Settings, int LastTrain, ImmutableArray<string> Losses)
{
    /// <summary>
    /// In this long without the journal, the hump may have been worked: the tracks may hold more than it knows, and the
    /// train at the crest may not be the one that was listed.
    /// </summary>
    public static readonly TimeSpan TracksKnownFor = TimeSpan.FromMinutes(10);

    /// <summary>
    /// It only reads, since another service may still own the journal. A state that the settings already have wins.
    /// </summary>
    public static Recollection Of(ServiceSettings settings, DateTimeOffset now)
    {
        if (settings is not { Journal: { IsSimulated: false } kept, State: null, OfficeState: null }
            || JournalFile.InUse(kept.Path) is var path && !File.Exists(path))
        {
            return new(settings, 0, []);
        }

        int lastTrain = 0;
        try
        {
            (lastTrain, DateTimeOffset? written, StoredState? stored) = JournalFile.Read(path, journal => (
                checked((int)(journal.Number($"SELECT max(train) FROM trains") ?? 0)),
                journal.First(
                    $"SELECT last_written_ms FROM runs WHERE kind <> {RunKind.Simulated} ORDER BY run DESC LIMIT 1",
                    row => row.TimeOrNull()),
                journal.First(
                    $"SELECT controller, office FROM state", row => new StoredState(row.BytesOrNull(), row.BytesOrNull()))));
            CarriedState? controller = stored?.Controller is { } learnt ? StateJson.Read(learnt, path).AfterRestart() : null;
            OfficeState office = stored?.Office is { } filed ? StateJson.ReadOffice(filed, path) : new OfficeState(0, [], []);
            return Fitted(settings, controller, office with { LastTrain = Math.Max(lastTrain, office.LastTrain) }, now - written);
        }
        catch (InputException failed)
        {
            return new(
                settings with { OfficeState = new OfficeState(lastTrain, [], []) }, lastTrain,
                [$"nothing that was learnt or listed is taken up, since {failed.Faults[0].Cause}"]);
        }
    }

    private static Recollection Fitted(ServiceSettings settings, CarriedState? controller, OfficeState office, TimeSpan? unseen)
    {
        List<string> losses = [];
        if (controller is not null && unseen?.Duration() > TracksKnownFor)
        {
            losses.Add($"it was last written {unseen.Value.TotalMinutes:0} minutes ago, so the free lengths are unknown");
            losses.AddRange(office.Trains.Select(
                train => $"train {train.List.Train} may have been humped meanwhile; list again whatever is left of it"));
            controller = controller with
            {
                Tracks = [.. controller.Tracks.Select(track => track with { FreeLengthM = null })],
                Trains = [],
                Humping = null,
            };
            office = office with { Tracks = [.. office.Tracks.Select(track => track with { IsComplete = false })], Trains = [] };
        }

        int[] listed = [.. office.Trains.Select(train => train.List.Train)];
        if (TrainsRestored(controller, office, settings.Yard) is not { } restored)
        {
            (office, restored) = (office with { Trains = [] }, []);
            controller = controller is null ? null : controller with { Trains = [], Humping = null };
            controller = TrainsRestored(controller, office, settings.Yard) is null ? null : controller;
        }

        // The office must not keep a train that the controller has left out.
        if (controller is not null)
        {
            controller = controller with { Trains = [.. controller.Trains.Where(train => restored.Contains(train.List.Train))] };
        }

        losses.AddRange(listed.Except(restored)
            .Select(train => $"train {train} does not fit the yard file any more, and must be listed again"));
        return new(settings with { State = controller, OfficeState = office }, office.LastTrain, [.. losses]);
    }

    /// <summary>
    /// Tries the state on a controller that commands nothing, and returns null if it cannot be restored. Otherwise a state
    /// from another yard file could fail every start from now on.
    /// </summary>
    private static int[]? TrainsRestored(CarriedState? controller, OfficeState office, Yard yard)
    {
        static int Id(CarriedTrain train) => train.List.Train;

        try
        {
            HumpOffice trial = new();
            trial.Restore(office, controller, yard);
            IEnumerable<int> refused = [];
            if (controller is not null)
            {
                Controller next = new(yard, new ControlSettings());
                next.Restore(controller);
                refused = controller.Trains.Select(Id).Except(next.Carry().Trains.Select(Id));
            }

            return [.. trial.Trains.Select(each => each.Train.Id).Except(refused)];
        }
        catch (Exception failed) when (failed is not OutOfMemoryException)
        {
            return null;
        }
    }
}
