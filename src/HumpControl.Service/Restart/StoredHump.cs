using HumpControl.Control;
using HumpControl.Control.Carrying;
using HumpControl.Office;
using HumpControl.Office.Orders;
using HumpControl.Office.Saved;

namespace HumpControl.Service.Restart;

/// <summary>The controller's and the office's state on their way from the journal into a starting service.</summary>
internal sealed record StoredHump(CarriedState Controller, OfficeState Office)
{
    public static StoredHump Blank(Yard yard) => new(new Controller(yard, new ControlSettings()).Carry(), new(0, [], []));

    public StoredHump WithoutTrains() => new(Controller with { Trains = [], Humping = null }, Office with { Trains = [] });

    public StoredHump WithoutFreeLengths() => new(
        Controller with { Tracks = [.. Controller.Tracks.Select(track => track with { FreeLengthM = null })] },
        Office with { Tracks = [.. Office.Tracks.Select(track => track with { IsComplete = false })] });

    /// <summary>
    /// The state file is written first, and on a full disk too, so its lists and rulings stand. The journal's plans are kept as
    /// far as the two agree, and the waiting lists behind that are planned again.
    /// </summary>
    public StoredHump WithLists(SavedShift shift)
    {
        ImmutableArray<SavedTrain> saved = shift.Trains;
        CarriedTrain[] agreed = [.. Controller.Trains.Zip(saved).TakeWhile(Agree).Select(pair => pair.First)];
        CarriedList[] queued = [.. saved.Skip(agreed.Length).Where(train => !train.IsStarted).Select(train => train.List)];
        return new(
            Controller with
            {
                Trains = [.. agreed],
                Humping = agreed.Length > 0 ? Controller.Humping : null,
                HadCutsOnHump = Controller.HadCutsOnHump || saved.Any(train => train.IsStarted),
                LastTrain = queued.Select(list => list.Train - 1).Append(Controller.LastTrain).Min(),
            },
            Office with
            {
                Rulings = shift.Rulings,
                Trains =
                [
                    .. Office.Trains.Where(filed => agreed.Any(train => train.List.Train == filed.List.Train)),
                    .. queued.Select(list => new FiledTrain(list, [])),
                ],
            });
    }

    public StoredHump With(TypedValue typed) => this with
    {
        Controller = typed is { WindMps: { } wind, WindFromDeg: { } from, TemperatureC: { } temperature }
            ? Controller with { Wind = Controller.Wind.With(new(wind, from, temperature)) }
            : Controller with
            {
                Tracks =
                [
                    .. Controller.Tracks.Select(
                        track => track.Track == typed.Track ? track with { FreeLengthM = typed.FreeLengthM } : track),
                ],
            },
    };

    /// <summary>
    /// Tries the state on a controller that commands nothing, and leaves out what cannot be restored. Otherwise a state from
    /// another yard file could fail every start from now on.
    /// </summary>
    public (StoredHump Hump, int[] Trains) FittedTo(Yard yard)
    {
        if (TrainsRestored(yard) is { } restored)
        {
            // The office must not keep a train that the controller has left out.
            CarriedTrain[] trains = [.. Controller.Trains.Where(train => restored.Contains(train.List.Train))];
            return (this with { Controller = Controller with { Trains = [.. trains] } }, restored);
        }

        StoredHump bare = WithoutTrains();
        return (bare.TrainsRestored(yard) is null ? bare with { Controller = Blank(yard).Controller.AfterRestart() } : bare, []);
    }

    /// <summary>A retarget order makes a revision that only the office counts.</summary>
    private bool Agree((CarriedTrain Planned, SavedTrain Saved) train) =>
        train.Planned.List.Train is var id && id == train.Saved.List.Train
        && (Controller.Humping?.Train == id) == train.Saved.IsStarted
        && Office.Trains.Select(filed => filed.List).Where(list => list.Train == id).Append(train.Planned.List)
            .Max(list => list.Revision) == train.Saved.List.Revision;

    private int[]? TrainsRestored(Yard yard)
    {
        static int Id(CarriedTrain train) => train.List.Train;

        try
        {
            HumpOffice trial = new(yard);
            trial.Restore(Office, Controller);
            Controller next = new(yard, new ControlSettings());
            next.Restore(Controller);
            IEnumerable<int> refused = Controller.Trains.Select(Id).Except(next.Carry().Trains.Select(Id));
            return [.. trial.Trains.Select(each => each.Train.Id).Except(refused)];
        }
        catch (Exception failed) when (failed is not OutOfMemoryException)
        {
            return null;
        }
    }
}
