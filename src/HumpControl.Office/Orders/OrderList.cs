using HumpControl.Control.Carrying;
using HumpControl.Office.Saved;

namespace HumpControl.Office.Orders;

/// <summary>The orders that wait for a scan, and the lockouts and closures in force.</summary>
public sealed class OrderList(Yard yard, Revisions revisions)
{
    private readonly RestrictionList restrictions = new(yard, revisions);
    private readonly List<OrderTicket> waiting = [];

    /// <summary>In force from before a restart, and not yet taken by the tick.</summary>
    private readonly List<OrderTicket> toRestore = [];

    private OrderTicket? inHand;
    private Order given;
    private bool restoreWasRefused;

    /// <inheritdoc cref="RestrictionList.InForce"/>
    public ImmutableArray<OrderTicket> Restrictions => restrictions.InForce;

    /// <summary>The order that the tick has, until its answer is filed.</summary>
    internal OrderTicket? InHand => inHand;

    /// <summary>
    /// Puts an earlier run's lockout or closure in force. No start or resume is delivered until the tick has it.
    /// </summary>
    public void Restore(OrderTicket restriction)
    {
        restrictions.Add(restriction);

        // People may be working in a retarder that is locked out, so those go first.
        toRestore.Insert(restriction.Order == Order.LockOut ? 0 : toRestore.Count, restriction);
    }

    /// <summary>
    /// False if too many orders are waiting. A stop is never refused, goes first, and cancels any waiting change of mode.
    /// </summary>
    public bool Give(OrderTicket ticket)
    {
        if (ticket.Order == Order.Stop)
        {
            List<OrderTicket> cancelled =
                waiting.FindAll(other => other.Order is Order.Start or Order.Stop or Order.Resume or Order.Shunt);
            waiting.RemoveAll(cancelled.Contains);
            waiting.Insert(0, ticket);
            cancelled.ForEach(other => other.Settle(OrderOutcome.Cancelled));
            return true;
        }

        bool hasRoom = waiting.Count < OfficeLimits.MostWaiting;
        if (hasRoom)
        {
            waiting.Add(ticket);
        }

        return hasRoom;
    }

    /// <summary>
    /// Lists lockouts and closures that the controller has from its carried state, so that they can be seen and ended.
    /// </summary>
    internal void Adopt(ImmutableArray<CarriedLockout> lockouts, ImmutableArray<int> closedTracks)
    {
        IEnumerable<OrderTicket> carried = lockouts
            .Join(yard.Retarders, lockout => lockout.Retarder, retarder => retarder.Id, (lockout, retarder) =>
                new OrderTicket(
                    Order.LockOut, new OrderDetail(Retarder: retarder.Index, NobodyWorksThere: lockout.NobodyWorksThere)))
            .Concat(closedTracks.Where(track => yard.RouteTo(track) is not null)
                .Select(track => new OrderTicket(Order.CloseTrack, new(track))));
        carried.Where(ticket => restrictions.On(ticket) is []).ToList().ForEach(restrictions.Add);
    }

    /// <summary>The order for this scan, as the tick is to have it. The last scan's events must have been filed.</summary>
    internal (Order, OrderDetail) Next()
    {
        if (inHand is not null)
        {
            Settle(inHand, OrderOutcome.Delivered, default);
        }

        // While the tick refuses an old restriction, orders other than start and resume may be what it is waiting for.
        int next = toRestore.Count == 0 || waiting is [{ Order: Order.Stop }, ..] ? 0
            : restoreWasRefused ? waiting.FindIndex(ticket => ticket.Order is not (Order.Start or Order.Resume))
            : -1;
        restoreWasRefused = false;
        inHand = next >= 0 && next < waiting.Count ? Take(next) : toRestore.FirstOrDefault();
        (given, OrderDetail detail) = inHand is null ? default
            : RestrictionList.Concerns(inHand) ? restrictions.Sum(inHand)
            : (inHand.Order, inHand.Detail);
        return (given, detail);
    }

    internal void File(in ControlEvent happened)
    {
        revisions.File(happened);
        if (happened.Kind is EventKind.OrderDone or EventKind.OrderRefused && inHand is not null && given == happened.Order)
        {
            Settle(inHand, happened.Kind == EventKind.OrderDone ? OrderOutcome.Done : OrderOutcome.Refused, happened);
        }
    }

    /// <summary>Null if it is refused here. Only now is it known what the orders ahead of it have done.</summary>
    private OrderTicket? Take(int place)
    {
        OrderTicket ticket = waiting[place];
        waiting.RemoveAt(place);
        Why refusal = revisions.Against(ticket.Order, ticket.Detail, ticket.Seen) is var stale and not Why.None ? stale
            : RestrictionList.Concerns(ticket) ? restrictions.Against(ticket)
            : ticket.Check?.Invoke() ?? Why.None;
        if (refusal != Why.None)
        {
            ticket.Settle(OrderOutcome.Refused, why: refusal);
        }

        return refusal == Why.None ? ticket : null;
    }

    private void Settle(OrderTicket ticket, OrderOutcome outcome, in ControlEvent answer)
    {
        inHand = null;
        if (toRestore.Remove(ticket))
        {
            restoreWasRefused = outcome == OrderOutcome.Refused;
            if (restoreWasRefused)
            {
                toRestore.Add(ticket);
            }

            return;
        }

        Why why = outcome == OrderOutcome.Done && RestrictionList.Concerns(ticket) ? restrictions.Follow(ticket) : answer.Why;
        toRestore.RemoveAll(restriction => !Restrictions.Contains(restriction));
        ticket.Settle(outcome, answer.Alarm, why, answer.Value);
    }
}
