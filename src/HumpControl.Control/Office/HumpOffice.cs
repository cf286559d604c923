using System.Collections.Immutable;
using HumpControl.Control.Tick;

namespace HumpControl.Control.Office;

/// <summary>
/// The paperwork around the tick: lists and orders wait here for their scan, and plans and cuts are read back from
/// the tick's events. It is for one thread at a time.
/// </summary>
public sealed class HumpOffice
{
    /// <summary>Older trains are forgotten, so that memory stays flat.</summary>
    public const int TrainsKept = 32;

    /// <summary>The most lists, and the most orders, that may wait for a scan.</summary>
    public const int MostWaiting = 16;

    private readonly Queue<Train> waitingTrains = new();
    private readonly Dictionary<int, TrainFile> files = [];
    private int lastTrain;
    private long clockMs;

    public OrderBook Orders { get; } = new();

    public AlarmList Alarms { get; } = new();

    public TrackLists Tracks { get; } = new();

    /// <summary>Returns the train's id, or null if too many lists are waiting.</summary>
    public int? Queue(HumpList list)
    {
        if (waitingTrains.Count == MostWaiting)
        {
            return null;
        }

        waitingTrains.Enqueue(new Train(++lastTrain, list));
        files[lastTrain] = new TrainFile(lastTrain, list);
        files.Remove(lastTrain - TrainsKept);
        return lastTrain;
    }

    /// <inheritdoc cref="OrderBook.Give"/>
    public bool Give(Order order, OrderDetail detail = default) => Orders.Give(new OrderSlip(order, detail));

    /// <summary>Before a tick: hands over at most one list and one order.</summary>
    public void Deliver(FieldInputs field, FieldOutputs lastCommands)
    {
        field.Train = lastCommands.AcceptsTrain && waitingTrains.TryDequeue(out Train? train) ? train : null;
        (field.Order, field.OrderDetail) = Orders.Next() is { } slip ? (slip.Order, slip.Detail) : default;
        clockMs = field.ClockMs;
    }

    /// <summary>After a tick.</summary>
    public void File(ReadOnlySpan<ControlEvent> events)
    {
        foreach (ref readonly ControlEvent happened in events)
        {
            TrainFile? file = files.GetValueOrDefault(happened.Train);
            file?.Add(happened);
            Orders.File(happened);
            Alarms.File(happened, clockMs);
            if (happened.Kind == EventKind.EnteredTrack)
            {
                Enter(file?.List, happened);
            }
            else if (happened is { Kind: EventKind.Alarm, Alarm: Alarm.UnknownAxle or Alarm.RestartWithCutsRolling })
            {
                Tracks.Doubt();
            }
        }
    }

    /// <summary>Null for a train that is unknown or forgotten.</summary>
    public TrainPlan? PlanOf(int train) => files.GetValueOrDefault(train)?.Plan;

    public CutRecord? CutOf(int train, int cut) => files.GetValueOrDefault(train)?.Cuts.ElementAtOrDefault(cut - 1);

    /// <summary>The cuts of one train, or of every train still kept, in humping order.</summary>
    public ImmutableArray<CutRecord> Cuts(int? train = null) =>
        [.. files.Where(file => train is null || file.Key == train).OrderBy(file => file.Key).SelectMany(file => file.Value.Cuts)];

    /// <summary>A wagon in a track, or else in a kept list, as one that was set aside is. The latest train's comes first.</summary>
    public BowlWagon? FindWagon(string number) =>
        Tracks.Find(number)
        ?? files.OrderByDescending(file => file.Key)
            .SelectMany(file => file.Value.List.Wagons.Select(listed => new BowlWagon(file.Key, listed)))
            .FirstOrDefault(wagon => wagon.Listed.Number == number);

    private void Enter(HumpList? list, in ControlEvent entered)
    {
        if (list is null || entered.Wagon < 1 || entered.Wagon - 1 + entered.Wagons > list.Wagons.Length)
        {
            Tracks.Doubt();
            return;
        }

        for (int index = 0; index < entered.Wagons; index++)
        {
            Tracks.Put(new BowlWagon(entered.Train, list.Wagons[entered.Wagon - 1 + index]), entered.Track);
        }
    }
}
