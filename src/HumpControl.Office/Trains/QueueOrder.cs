using HumpControl.Office.Orders;

namespace HumpControl.Office.Trains;

/// <summary>
/// Moves a waiting train up. The controller and its guard hump trains in the order of their ids, so those that are to follow it
/// are taken out and queued again.
/// </summary>
internal sealed class QueueOrder(TrainQueue trains, TrainIntake intake, OrderList orders)
{
    /// <summary>The ticket is settled when the last of them is back in the queue, or one cannot be taken out.</summary>
    public void MoveUp(int train, OrderTicket ticket)
    {
        TrainRecord[] waiting = [.. trains.Records.Where(kept => kept.State == TrainState.Waiting)];
        int place = Array.FindIndex(waiting, kept => kept.Train.Id == train);
        TrainRecord[] passed = place > 0 ? [waiting[place - 1], .. waiting[(place + 1)..]] : [];
        Why refusal = ticket.Check?.Invoke() is { } stale and not Why.None ? stale
            : place <= 0 ? (place < 0 ? Why.NotWaiting : Why.AlreadyNext)
            : trains.Requeuing > 0 || passed.Any(trains.IsBeingPlanned) ? Why.StillPlanning
            : !trains.HasRoomFor(passed.Length) ? Why.QueueIsFull
            : Why.None;
        if (refusal == Why.None)
        {
            Requeue(passed, ticket);
        }
        else
        {
            ticket.Settle(OrderOutcome.Refused, why: refusal);
        }
    }

    private void Requeue(TrainRecord[] passed, OrderTicket ticket)
    {
        trains.Requeuing = passed.Length;
        if (passed is not [var next, .. var rest])
        {
            ticket.Settle(OrderOutcome.Done);
            return;
        }

        OrderTicket removal = new(Order.RemoveTrain, new OrderDetail(Train: next.Train.Id));
        removal.Settled += () =>
        {
            trains.Requeuing = 0;
            if (removal.Outcome == OrderOutcome.Done && trains.Queue(next.List.Pinned(next.PlannedSoFar)) is { } queued)
            {
                next.Ending = Ending.Requeued;
                intake.Follow(next.Train.Id, queued);
                Requeue(rest, ticket);
            }
            else
            {
                ticket.Settle(OrderOutcome.Refused, why: removal.Why);
            }
        };
        if (!orders.Give(removal))
        {
            removal.Settle(OrderOutcome.Refused, why: Why.QueueIsFull);
        }
    }
}
