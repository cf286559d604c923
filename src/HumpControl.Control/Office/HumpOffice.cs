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
    private readonly Queue<(Order Order, OrderDetail Detail)> waitingOrders = new();
    private readonly Dictionary<int, TrainFile> files = [];
    private int lastTrain;

    /// <summary>Returns the train's id, or null if too many lists are waiting.</summary>
    public int? Queue(HumpList list)
    {
        if (waitingTrains.Count == MostWaiting)
        {
            return null;
        }

        waitingTrains.Enqueue(new Train(++lastTrain, list));
        files[lastTrain] = new TrainFile(lastTrain, list.Name);
        files.Remove(lastTrain - TrainsKept);
        return lastTrain;
    }

    /// <summary>False if too many orders are waiting. A stop is never refused, goes first, and cancels any waiting change of mode.</summary>
    public bool Give(Order order, OrderDetail detail = default)
    {
        if (order == Order.Stop)
        {
            (Order Order, OrderDetail Detail)[] kept = [.. waitingOrders.Where(waiting => waiting.Order > Order.Shunt)];
            waitingOrders.Clear();
            waitingOrders.Enqueue((order, detail));
            Array.ForEach(kept, waitingOrders.Enqueue);
            return true;
        }

        if (waitingOrders.Count >= MostWaiting)
        {
            return false;
        }

        waitingOrders.Enqueue((order, detail));
        return true;
    }

    /// <summary>Before a tick: hands over at most one list and one order.</summary>
    public void Deliver(FieldInputs field, FieldOutputs lastCommands)
    {
        field.Train = lastCommands.AcceptsTrain && waitingTrains.TryDequeue(out Train? train) ? train : null;
        (field.Order, field.OrderDetail) = waitingOrders.TryDequeue(out (Order, OrderDetail) order) ? order : default;
    }

    /// <summary>After a tick.</summary>
    public void File(ReadOnlySpan<ControlEvent> events)
    {
        foreach (ref readonly ControlEvent happened in events)
        {
            if (files.TryGetValue(happened.Train, out TrainFile? file))
            {
                file.Add(happened);
            }
        }
    }

    /// <summary>Null for a train that is unknown or forgotten.</summary>
    public TrainPlan? PlanOf(int train) => files.GetValueOrDefault(train)?.Plan;

    public CutRecord? CutOf(int train, int cut) => files.GetValueOrDefault(train)?.Cuts.ElementAtOrDefault(cut - 1);

    /// <summary>The cuts of one train, or of every train still kept, in humping order.</summary>
    public ImmutableArray<CutRecord> Cuts(int? train = null) =>
        [.. files.Where(file => train is null || file.Key == train).OrderBy(file => file.Key).SelectMany(file => file.Value.Cuts)];
}
