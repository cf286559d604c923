using System.Collections.Immutable;
using HumpControl.Control.Carrying;
using HumpControl.Control.Tick;
using HumpControl.Office.Orders;
using HumpControl.Office.Saved;
using HumpControl.Physics.Layout;

namespace HumpControl.Office.Trains;

/// <summary>Why an amendment is not even put to the controller.</summary>
public enum AmendmentRefusal
{
    None,
    UnknownTrain,

    /// <summary>The list has changed since the revision that was named.</summary>
    StaleRevision,

    /// <summary>It changes a wagon that is over the crest, or a train that is humped.</summary>
    Uncoupled,

    /// <summary>Another amendment still waits for its scan.</summary>
    AnotherIsWaiting,
}

/// <summary>The files of the last trains, and the lists and the amendment that wait for the tick.</summary>
internal sealed class TrainQueue(OrderList orders, Action<Train> listed)
{
    private readonly SortedDictionary<int, TrainRecord> files = [];
    private readonly Queue<int> waiting = new();
    private (OrderTicket Slip, Train Train, bool IsGiven)? amendment;
    private int lastTrain;

    /// <summary>The oldest first.</summary>
    public IEnumerable<TrainRecord> Files => files.Values;

    public int LastTrain => lastTrain;

    public TrainRecord? Of(int train) => files.GetValueOrDefault(train);

    public int? Queue(HumpList list)
    {
        if (waiting.Count == HumpOffice.MostWaiting
            || Of(lastTrain + 1 - HumpOffice.TrainsKept) is { State: not TrainState.Humped })
        {
            return null;
        }

        var train = new Train(++lastTrain, list);
        waiting.Enqueue(train.Id);
        files[train.Id] = new TrainRecord(train);
        foreach (int old in files.Keys.Where(id => id <= lastTrain - HumpOffice.TrainsKept).ToList())
        {
            files.Remove(old);
        }

        listed(train);
        return train.Id;
    }

    public AmendmentRefusal Amend(int train, int revision, HumpList list, OrderTicket slip)
    {
        if (Of(train) is not { } file)
        {
            return AmendmentRefusal.UnknownTrain;
        }

        AmendmentRefusal refusal = revision != file.Train.Revision ? AmendmentRefusal.StaleRevision
            : file.State == TrainState.Humped || list.FirstDifference(file.List) < file.UncoupledWagons
                ? AmendmentRefusal.Uncoupled
            : amendment is not null ? AmendmentRefusal.AnotherIsWaiting
            : AmendmentRefusal.None;
        if (refusal == AmendmentRefusal.None && waiting.Contains(train))
        {
            Revise(file, new Train(train, list, revision + 1));
            slip.Settle(OrderOutcome.Done);
        }
        else if (refusal == AmendmentRefusal.None)
        {
            amendment = (slip, new Train(train, list, revision + 1), false);
            slip.Settled += () => amendment = null;
        }

        return refusal;
    }

    /// <summary>No list is delivered while an amendment waits, so the controller stays free to plan it.</summary>
    public void Deliver(FieldInputs field, FieldOutputs lastCommands)
    {
        if (amendment is { IsGiven: false } due && !lastCommands.IsPlanning)
        {
            amendment = due with { IsGiven = orders.Give(due.Slip) };
        }

        OrderTicket? slip = orders.Next();
        (field.Order, field.OrderDetail) = slip is null ? default : (slip.Order, slip.Detail);

        // One that has been overtaken is refused for want of a list.
        field.Train = amendment is { } amended
            ? (amended.Slip == slip && StillApplies(amended.Train) ? amended.Train : null)
            : lastCommands.AcceptsTrain && field.Order != Order.Amend && waiting.TryDequeue(out int next)
                ? Of(next)?.Train
                : null;
    }

    /// <summary>Returns the file that it went into.</summary>
    public TrainRecord? File(in ControlEvent happened, Yard? yard)
    {
        TrainRecord? file = Of(happened.Train);
        file?.Add(happened);
        if (file is not null && happened.Kind == EventKind.PlanWithdrawn && amendment is { } taken)
        {
            Revise(file, taken.Train);
        }
        else if (file is not null && happened.Kind == EventKind.Retargeted && yard is not null)
        {
            file.Retarget(happened.Cut, yard);
            listed(file.Train);
        }

        return file;
    }

    public (int LastTrain, ImmutableArray<FiledTrain> Trains) Carry() =>
        (lastTrain, [.. Files.Where(file => file.State != TrainState.Humped).Select(file => file.Carry())]);

    public void Restore(OfficeState? office, CarriedState? controller, Yard yard)
    {
        ImmutableArray<FiledTrain> filed = office?.Trains ?? [];
        lastTrain = Math.Max(lastTrain, Math.Max(office?.LastTrain ?? 0, controller?.LastTrain ?? 0));
        foreach (CarriedTrain carried in controller?.Trains ?? [])
        {
            if (carried.List.In(yard) is { } train)
            {
                files[train.Id] =
                    TrainRecord.Restored(train, carried, filed.FirstOrDefault(each => each.List.Train == train.Id), yard);
                files[train.Id].State = controller?.Humping?.Train == train.Id ? TrainState.Humping : TrainState.Waiting;
            }
        }

        foreach (Train train in filed.Select(each => each.List.In(yard)).OfType<Train>()
            .Where(each => each.Id > (controller?.LastTrain ?? 0)))
        {
            files[train.Id] = new TrainRecord(train);
            waiting.Enqueue(train.Id);
        }
    }

    /// <summary>Since it was written, no cut has been retargeted and no wagon that it changes has gone over the crest.</summary>
    private bool StillApplies(Train amended) =>
        Of(amended.Id) is { } file && file.Train.Revision < amended.Revision
        && amended.List.FirstDifference(file.List) >= file.UncoupledWagons;

    private void Revise(TrainRecord file, Train amended)
    {
        file.Train = amended;
        listed(amended);
    }
}
