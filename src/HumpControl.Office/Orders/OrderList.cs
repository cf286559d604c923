using HumpControl.Control.Carrying;
using HumpControl.Office.Saved;

namespace HumpControl.Office.Orders;

/// <summary>The orders that wait for a scan, and the lockouts and closures in force.</summary>
public sealed class OrderList
{
    private readonly List<OrderTicket> waiting = [];

    /// <summary>In force from before a restart, and not yet taken by the tick.</summary>
    private readonly List<OrderTicket> toRestore = [];

    private OrderTicket? inHand;
    private bool restoreWasRefused;

    /// <summary>The orders that made each lockout and closure, oldest first. It is a new array after every change.</summary>
    public ImmutableArray<OrderTicket> Restrictions { get; private set; } = [];

    /// <summary>
    /// Puts an earlier run's lockout or closure in force. No start or resume is delivered until the tick has it.
    /// </summary>
    public void Restore(OrderTicket restriction)
    {
        Restrictions = Restrictions.Add(restriction);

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
    internal void Adopt(ImmutableArray<CarriedLockout> lockouts, ImmutableArray<int> closedTracks, Yard yard)
    {
        IEnumerable<OrderTicket> carried = lockouts
            .Join(yard.Retarders, lockout => lockout.Retarder, retarder => retarder.Id, (lockout, retarder) =>
                new OrderTicket(
                    Order.LockOut, new OrderDetail(Retarder: retarder.Index, NobodyWorksThere: lockout.NobodyWorksThere)))
            .Concat(closedTracks.Where(track => yard.RouteTo(track) is not null)
                .Select(track => new OrderTicket(Order.CloseTrack, new(track))));
        Restrictions =
            Restrictions.AddRange(carried.Where(ticket => !Restrictions.Any(known => Replaces(ticket, known))).ToList());
    }

    /// <summary>The order for this scan. The last scan's events must have been filed.</summary>
    internal OrderTicket? Next()
    {
        if (inHand is not null)
        {
            Settle(inHand, OrderOutcome.Delivered, Alarm.None);
        }

        // While the tick refuses an old restriction, orders other than start and resume may be what it is waiting for.
        int next = toRestore.Count == 0 || waiting is [{ Order: Order.Stop }, ..] ? 0
            : restoreWasRefused ? waiting.FindIndex(ticket => ticket.Order is not (Order.Start or Order.Resume))
            : -1;
        restoreWasRefused = false;
        if (next >= 0 && next < waiting.Count)
        {
            inHand = waiting[next];
            waiting.RemoveAt(next);
            return inHand;
        }

        return inHand = toRestore.Count > 0 ? toRestore[0] : null;
    }

    internal void File(in ControlEvent happened)
    {
        if (happened.Kind is EventKind.OrderDone or EventKind.OrderRefused && inHand?.Order == happened.Order)
        {
            Settle(inHand, happened.Kind == EventKind.OrderDone ? OrderOutcome.Done : OrderOutcome.Refused, happened.Alarm);
        }
    }

    private static bool Replaces(OrderTicket ticket, OrderTicket restriction) => (ticket.Order, restriction.Order) switch
    {
        (Order.LockOut or Order.ReturnToService, Order.LockOut) => ticket.Detail.Retarder == restriction.Detail.Retarder,
        (Order.CloseTrack or Order.OpenTrack, Order.CloseTrack) => ticket.Detail.Track == restriction.Detail.Track,
        _ => false,
    };

    private void Settle(OrderTicket ticket, OrderOutcome outcome, Alarm cause)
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

        if (outcome == OrderOutcome.Done
            && ticket.Order is Order.LockOut or Order.ReturnToService or Order.CloseTrack or Order.OpenTrack)
        {
            Amend(ticket);
        }

        ticket.Settle(outcome, cause);
    }

    private void Amend(OrderTicket ticket)
    {
        toRestore.RemoveAll(restriction => Replaces(ticket, restriction));
        ImmutableArray<OrderTicket> others = Restrictions.RemoveAll(restriction => Replaces(ticket, restriction));
        Restrictions = ticket.Order is Order.LockOut or Order.CloseTrack ? others.Add(ticket) : others;
    }
}
