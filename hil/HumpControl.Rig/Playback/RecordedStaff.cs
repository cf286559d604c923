using HumpControl.Rig.Wire;

namespace HumpControl.Rig.Playback;

/// <summary>Gives a service the lists, amendments and orders of a recording.</summary>
/// <param name="yard">The recording's.</param>
internal sealed class RecordedStaff(HttpOfficeClient client, Yard yard)
{
    /// <summary>The service's id for each recorded train.</summary>
    private readonly Dictionary<int, int> ids = [];

    /// <summary>Call it before the tick's readings are put up.</summary>
    public void Act(FieldInputs recorded)
    {
        if (recorded.NewTrain is { } train)
        {
            // A service that was started from the recording has the lists that were waiting then.
            bool isThere = !ids.ContainsValue(train.Id) && client.ListOf(train.Id, yard)?.List is { } known
                && known.Name == train.List.Name
                && known.Wagons.Length == train.List.Wagons.Length && !known.Wagons.Zip(train.List.Wagons, Differ).Any(it => it);
            ids[train.Id] = isThere ? train.Id : client.Queue(train.List);
        }

        if (recorded is { Order: Order.Amend, Train: { } amended } && client.ListOf(IdOf(amended.Id), yard) is { } present)
        {
            client.Amend(present.Id, AmendmentTo(amended.List, present));
        }
        else if (recorded.Order is not (Order.None or Order.Amend))
        {
            client.Give(recorded.Order, recorded.OrderDetail with { Train = IdOf(recorded.OrderDetail.Train) });
        }
    }

    /// <summary>A recording has the list that came of an amendment, and the API wants the change itself.</summary>
    public static object AmendmentTo(HumpList wanted, Train present)
    {
        (int revision, HumpList old) = (present.Revision, present.List);
        int added = wanted.Wagons.Length - old.Wagons.Length;
        int[] changed = [.. wanted.Wagons.Zip(old.Wagons).Index().Where(pair => Differ(pair.Item.First, pair.Item.Second))
            .Select(pair => pair.Index)];
        int first =
            changed.FirstOrDefault(added == 0 ? wanted.Wagons.Length - 1 : Math.Min(wanted.Wagons.Length, old.Wagons.Length));
        (int firstWagon, int wagons) = (first + 1, changed.LastOrDefault(first) - first + 1);
        return added switch
        {
            > 0 => new { revision, Amend = "insert", firstWagon, Insert = wanted.Wagons.Slice(first, added).Select(RowOf) },
            < 0 => new { revision, Amend = "remove", firstWagon, Wagons = -added },
            _ when wanted.Wagons[first].Number == old.Wagons[first].Number =>
                new { revision, Amend = "retarget", firstWagon, wagons, wanted.Wagons[first].Route.Track },
            _ => new { revision, Amend = "reverse", firstWagon, wagons },
        };
    }

    private static object RowOf(ListedWagon listed) => new
    {
        Wagon = listed.Number,
        Type = listed.Wagon.Type.Name,
        listed.Wagon.Axles,
        GrossT = listed.Wagon.MassKg / 1000,
        listed.Route.Track,
        listed.Handling,
        listed.Cut,
    };

    private static bool Differ(ListedWagon one, ListedWagon other) => one.Number != other.Number || one.Route != other.Route;

    private int IdOf(int recorded) => ids.GetValueOrDefault(recorded, recorded);
}
