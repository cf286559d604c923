using System.Text.Json.Serialization;
using HumpControl.Office.Events;

namespace HumpControl.Office.Orders;

/// <summary>An order, list, amendment or acknowledgement from a person, and what became of it.</summary>
/// <param name="Order">Its name in the API.</param>
/// <param name="By">The token's name or, where there are no tokens, the name that was typed.</param>
public sealed record OrderGiven(
    long ClockMs, string Order, string Detail, string? By, string? Reason, OrderOutcome Outcome, Alarm? Cause = null)
        : OfficeEvent(ClockMs);

/// <param name="Number">Counts up.</param>
/// <param name="Device">The one whose calibration is to be forgotten.</param>
public sealed record RecentOrder(
    int Number, DateTime At, string Order, int? Track, string? Retarder, string? By, OrderOutcome Outcome, Alarm? Cause,
    string? Device = null)
{
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public Why? Why { get; init; }

    /// <summary>As in the answer to its request, which may have come before the outcome.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public int? Ticket { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? GaugeM { get; init; }
}

/// <summary>The last orders, for the next shift. The journal has them all.</summary>
public sealed class OrderHistory(TimeProvider time, Action<OfficeEvent> publish)
{
    private const int OrdersKept = 30;

    /// <summary>The latest first.</summary>
    public ImmutableArray<RecentOrder> Recent { get; internal set; } = [];

    public void Add(OrderGiven given, int? track, string? retarder, string? device, int ticket, Why? why, double? gaugeM)
    {
        RecentOrder latest = new(
            (Recent.FirstOrDefault()?.Number ?? 0) + 1, time.GetUtcNow().UtcDateTime, given.Order, track, retarder, given.By,
            given.Outcome, given.Cause, device)
        { Why = why, Ticket = ticket, GaugeM = gaugeM };
        Recent = [latest, .. Recent.Take(OrdersKept - 1)];
        publish(given);
    }
}
