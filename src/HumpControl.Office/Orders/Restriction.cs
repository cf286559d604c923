using System.Collections.Immutable;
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
    /// <summary>No cut keeps up more than this down the hump.</summary>
    private const double FastMps = 6;

    /// <summary>One that was taken from the journal or a recording has no signature, and dates from this start.</summary>
    private static readonly Signature Unsigned = new("unknown", "none given", $"{DateTime.UtcNow:s}Z");

    /// <summary>For lifting it. The state file keeps it with the shift.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public int? Id { get; init; }

    /// <summary>The cuts that may still reach it. People are protected only once there are none.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public ImmutableArray<CutOnItsWay>? OnTheWay { get; init; }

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

    public Restriction With(YardStatus? status, Yard yard) =>
        this with
        {
            OnTheWay =
            [.. (status?.Cuts.ToArray() ?? []).Select(cut => Approach(cut, status!, yard)).OfType<CutOnItsWay>()]
        };

    private CutOnItsWay? Approach(CutStatus cut, YardStatus status, Yard yard)
    {
        Retarder? locked = yard.Retarders.FirstOrDefault(each => each.Id == Retarder);
        double? toM = yard.RouteTo(cut.Track) is not { } route || !cut.IsCommitted ? null
            : locked is not null && cut.IsBoundFor(locked, yard) && (Closes(route) || status.LockoutWaits[locked.Index])
            ? locked.FromM
            : Closes(route) ? route.Sections[^1].FromM
            : null;
        return toM is { } atM
            ? new(cut.Train, cut.Cut, cut.Track, cut.IsInDoubt ? null
            : (int)Math.Max(0, (atM - cut.FrontM) / Math.Max(cut.SpeedMps, FastMps)))
            : null;
    }
}

/// <param name="Seconds">Until it is there, at the earliest: 0 once it is, and null if its place is in doubt.</param>
public sealed record CutOnItsWay(int Train, int Cut, int Track, int? Seconds);
