using System.Collections.Immutable;
using System.Text.Json.Serialization;
using HumpControl.Control.Tick;
using HumpControl.Office.Orders;
using HumpControl.Physics.Layout;
using HumpControl.Service.Sharing;

namespace HumpControl.Service.Shift;

/// <summary>
/// A lockout or a closure, spelt as the order that made it. A retarder goes by its id, which outlasts its index.
/// </summary>
internal sealed record Restriction(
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

    public static Restriction Of(OrderTicket slip, Yard yard)
    {
        (string name, string reason, string since) = slip.Signature ?? Unsigned;
        return slip.Order == Order.LockOut
            ? new(slip.Order, yard.Retarders[slip.Detail.Retarder].Id, slip.Detail.NobodyWorksThere, null, name, reason, since)
            : new(slip.Order, null, null, slip.Detail.Track, name, reason, since);
    }

    public static ImmutableArray<Restriction> InForce(SharedOffice shared, Yard yard) =>
        [.. shared.Use(office => office.Orders.Restrictions).Select(slip => Of(slip, yard))];

    public bool Closes(Route route) =>
        Track == route.Track || (NobodyWorksThere == false && route.Retarders.Any(retarder => retarder.Id == Retarder));
}
