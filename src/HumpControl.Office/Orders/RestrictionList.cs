using System.Collections.Immutable;

namespace HumpControl.Office.Orders;

/// <summary>
/// The lockouts and closures in force. They add up, and each is lifted by itself. The tick knows only their sum for each track
/// and retarder.
/// </summary>
internal sealed class RestrictionList(Yard yard, Revisions revisions)
{
    private const int MostOnOne = 16;

    /// <summary>The orders that made them, oldest first. It is a new array after every change.</summary>
    public ImmutableArray<OrderTicket> InForce { get; private set; } = [];

    public static bool Concerns(OrderTicket ticket) => Adds(ticket) || ticket.Order is Order.ReturnToService or Order.OpenTrack;

    public void Add(OrderTicket ticket)
    {
        int id = revisions.Count(ticket.Order == Order.LockOut ? Order.ReturnToService : Order.OpenTrack, ticket.Detail);
        if (!Array.Exists(On(ticket), other => Repeats(ticket, other)))
        {
            (ticket.Restriction, InForce) = (ticket.Restriction ?? id, InForce.Add(ticket));
        }
    }

    /// <summary>Those on the same track or retarder.</summary>
    public OrderTicket[] On(OrderTicket ticket) =>
    [
        .. InForce.Where(other => ticket.Order is Order.LockOut or Order.ReturnToService
            ? other.Order == Order.LockOut && other.Detail.Retarder == ticket.Detail.Retarder
            : other.Order == Order.CloseTrack && other.Detail.Track == ticket.Detail.Track),
    ];

    /// <summary>None if it may go ahead.</summary>
    public Why Against(OrderTicket ticket) =>
        Adds(ticket) ? (On(ticket).Length >= MostOnOne && AddsNothing(ticket) ? Why.TooManyRestrictions : Why.None)
        : Lifted(ticket) is not null ? Why.None
        : ticket.Restriction is null && On(ticket).Length > 1 ? Why.WhichRestriction
        : On(ticket) is [] && IsBehindLockout(ticket) ? Why.BehindLockout
        : Why.NotRestricted;

    /// <summary>What the tick is told, so that it holds all that will be in force.</summary>
    public (Order, OrderDetail) Sum(OrderTicket ticket)
    {
        OrderTicket[] after = Adds(ticket) ? [.. On(ticket), ticket] : [.. On(ticket).Where(other => other != Lifted(ticket))];
        return after is [] ? (ticket.Order, ticket.Detail)
            : (after[0].Order, after[0].Detail with { NobodyWorksThere = after.All(each => each.Detail.NobodyWorksThere) });
    }

    /// <summary>For an order that the tick has carried out. Gives what its sender must know.</summary>
    public Why Follow(OrderTicket ticket)
    {
        if (Adds(ticket))
        {
            Add(ticket);
            return Why.None;
        }

        OrderTicket? lifted = Lifted(ticket);
        InForce = InForce.RemoveAll(other => other == lifted);
        return On(ticket) is not [] ? Why.OthersRemain : IsBehindLockout(ticket) ? Why.BehindLockout : Why.None;
    }

    private static bool Adds(OrderTicket ticket) => ticket.Order is Order.LockOut or Order.CloseTrack;

    /// <summary>A program that sends its order twice means one restriction.</summary>
    private static bool Repeats(OrderTicket ticket, OrderTicket other) =>
        (ticket.Detail, ticket.Signature?.Name, ticket.Signature?.Reason) == (
            other.Detail, other.Signature?.Name, other.Signature?.Reason);

    private bool AddsNothing(OrderTicket ticket) =>
        ticket.Detail.NobodyWorksThere || Array.Exists(On(ticket), other => !other.Detail.NobodyWorksThere);

    private OrderTicket? Lifted(OrderTicket ticket) =>
        Array.FindAll(On(ticket), other => (ticket.Restriction ?? other.Restriction) == other.Restriction) is [var sole] ? sole
            : null;

    private bool IsBehindLockout(OrderTicket ticket) =>
        ticket.Order == Order.OpenTrack && yard.RouteTo(ticket.Detail.Track) is { } route
        && InForce.Any(other => other.Order == Order.LockOut && Restriction.Of(other, yard).Closes(route));
}
