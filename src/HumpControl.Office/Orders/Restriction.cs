using System.Text.Json.Serialization;

namespace HumpControl.Office.Orders;

/// <summary>
/// A lockout or a closure, spelt as the order that made it. A retarder goes by its id, which outlasts its index.
/// </summary>
public sealed record Restriction(
    Order Order,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] string? Retarder,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] bool? NobodyWorksThere,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] int? Track,
    string Name,
    string Reason,
    string Since)
{
    /// <summary>One that was taken from the journal or a recording has no signature, and dates from this start.</summary>
    private static readonly Signature Unsigned = new("unknown", "none given", $"{DateTime.UtcNow:s}Z");

    public static Restriction Of(OrderTicket ticket, Yard yard)
    {
        (string name, string reason, string since) = ticket.Signature ?? Unsigned;
        return ticket.Order == Order.LockOut
            ? new(ticket.Order, yard.Retarders[ticket.Detail.Retarder].Id, ticket.Detail.NobodyWorksThere, null,
                name, reason, since)
            : new(ticket.Order, null, null, ticket.Detail.Track, name, reason, since);
    }

    public bool Closes(Route route) =>
        Track == route.Track || (NobodyWorksThere == false && route.Retarders.Any(retarder => retarder.Id == Retarder));
}
