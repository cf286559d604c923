using HumpControl.Control.Carrying;
using HumpControl.Office.Orders;
using HumpControl.Office.Saved;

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

/// <summary>The records of the last trains, and the lists and the amendment that wait for the tick.</summary>
internal sealed class TrainQueue(Yard yard, OrderList orders, Action<Train> listed)
{
    private readonly SortedDictionary<int, TrainRecord> records = [];
    private readonly List<int> waiting = [];
    private (OrderTicket Ticket, Train Train, bool IsGiven)? amendment;

    /// <summary>The amendment joins two cuts, and waits until the controller has tried them as one.</summary>
    private OrderTicket? trial;

    private int lastTrain;

    /// <summary>The oldest first.</summary>
    public IEnumerable<TrainRecord> Records => records.Values;

    public int LastTrain => lastTrain;

    public TrainRecord? Of(int train) => records.GetValueOrDefault(train);

    /// <summary>Lists that are about to be queued again. Their room is kept, and none goes to the controller meanwhile.</summary>
    public int Requeuing { get; set; }

    public bool HasRoomFor(int lists) => waiting.Count + Requeuing + lists <= OfficeLimits.MostWaiting && !Records.Any(
        kept => kept.Train.Id <= lastTrain + Requeuing + lists - OfficeLimits.TrainsKept && kept.State != TrainState.Humped);

    /// <summary>False unless the list has yet to go to the controller.</summary>
    public bool TakeBack(int train) => waiting.Remove(train);

    public bool IsBeingPlanned(TrainRecord kept) => !kept.Plan.Ready && !waiting.Contains(kept.Train.Id);

    public int? Queue(HumpList list)
    {
        if (!HasRoomFor(1))
        {
            return null;
        }

        var train = new Train(++lastTrain, list);
        waiting.Add(train.Id);
        records[train.Id] = new TrainRecord(train);
        foreach (int old in records.Keys.Where(id => id <= lastTrain - OfficeLimits.TrainsKept).ToList())
        {
            records.Remove(old);
        }

        listed(train);
        return train.Id;
    }

    public AmendmentRefusal Amend(int train, int revision, HumpList list, OrderTicket ticket, int? joinedCut)
    {
        if (Of(train) is not { } kept)
        {
            return AmendmentRefusal.UnknownTrain;
        }

        AmendmentRefusal refusal = revision != kept.Train.Revision ? AmendmentRefusal.StaleRevision
            : kept.State == TrainState.Humped || list.FirstDifference(kept.List) < kept.UncoupledWagons
                ? AmendmentRefusal.Uncoupled
            : amendment is not null ? AmendmentRefusal.AnotherIsWaiting
            : AmendmentRefusal.None;
        if (refusal == AmendmentRefusal.None && waiting.Contains(train))
        {
            Revise(kept, new Train(train, list, revision + 1));
            ticket.Settle(OrderOutcome.Done);
        }
        else if (refusal == AmendmentRefusal.None)
        {
            amendment = (ticket, new Train(train, list, revision + 1), false);
            ticket.Settled += () => (amendment, trial) = (null, null);
            trial = joinedCut is { } cut ? TrialFor(ticket, new OrderDetail(Train: train, Cut: cut)) : null;
        }

        return refusal;
    }

    /// <summary>No list is delivered while an amendment waits, so the controller stays free to plan it.</summary>
    public void Deliver(FieldInputs field, FieldOutputs lastCommands)
    {
        if (amendment is { IsGiven: false } due && !lastCommands.IsPlanning)
        {
            amendment = due with { IsGiven = orders.Give(trial ?? due.Ticket) };
        }

        (field.Order, field.OrderDetail) = orders.Next();

        // One that has been overtaken is refused for want of a list.
        field.Train = amendment is { } amended
            ? (amended.Ticket == orders.InHand && StillApplies(amended.Train) ? amended.Train : null)
            : lastCommands.AcceptsTrain && Requeuing == 0 && field.Order is not (Order.Amend or Order.RemoveTrain)
            && waiting is [var next, ..]
            && TakeBack(next)
                ? Of(next)?.Train
                : null;
    }

    /// <summary>Returns the record that it went into.</summary>
    public TrainRecord? File(in ControlEvent happened)
    {
        TrainRecord? kept = Of(happened.Train);
        kept?.Add(happened);
        if (kept is not null && happened.Kind == EventKind.PlanWithdrawn && amendment is { } taken)
        {
            Revise(kept, taken.Train);
        }
        else if (happened.Kind == EventKind.JoinTried && amendment is { } tried)
        {
            (amendment, trial) = (tried with { IsGiven = false }, null);
            if (happened.Split != SplitReason.None)
            {
                tried.Ticket.Settle(OrderOutcome.Refused, why: Why.NoStableBraking);
            }
        }
        else if (kept is not null && happened.Kind == EventKind.Retargeted)
        {
            kept.Retarget(happened.Cut, yard);
            listed(kept.Train);
        }

        return kept;
    }

    public ImmutableArray<FiledTrain> Carry() =>
        [.. Records.Where(kept => kept.State != TrainState.Humped).Select(kept => kept.Carry())];

    public void Restore(OfficeState? office, CarriedState? controller)
    {
        ImmutableArray<FiledTrain> filed = office?.Trains ?? [];
        lastTrain = Math.Max(lastTrain, Math.Max(office?.LastTrain ?? 0, controller?.LastTrain ?? 0));
        foreach (CarriedTrain carried in controller?.Trains ?? [])
        {
            if (carried.List.In(yard) is { } train)
            {
                records[train.Id] =
                    TrainRecord.Restored(train, carried, filed.FirstOrDefault(each => each.List.Train == train.Id), yard);
                records[train.Id].State = controller?.Humping?.Train == train.Id ? TrainState.Humping : TrainState.Waiting;
            }
        }

        foreach (Train train in filed.Select(each => each.List.In(yard)).OfType<Train>()
            .Where(each => each.Id > (controller?.LastTrain ?? 0)))
        {
            records[train.Id] = new TrainRecord(train);
            waiting.Add(train.Id);
        }
    }

    private static OrderTicket TrialFor(OrderTicket amending, OrderDetail cut)
    {
        OrderTicket ticket = new(Order.TryJoin, cut);
        ticket.Settled += () =>
        {
            if (ticket.Outcome != OrderOutcome.Done)
            {
                amending.Settle(OrderOutcome.Refused, why: ticket.Why);
            }
        };
        return ticket;
    }

    /// <summary>Since it was written, no cut has been retargeted and no wagon that it changes has gone over the crest.</summary>
    private bool StillApplies(Train amended) =>
        Of(amended.Id) is { } kept && kept.Train.Revision < amended.Revision
        && amended.List.FirstDifference(kept.List) >= kept.UncoupledWagons;

    private void Revise(TrainRecord kept, Train amended)
    {
        kept.Train = amended;
        listed(amended);
    }
}
