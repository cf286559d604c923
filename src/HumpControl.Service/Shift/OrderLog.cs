using System.Collections.Immutable;
using System.Text.Encodings.Web;
using System.Text.Json;
using HumpControl.Control.Tick;
using HumpControl.Files;
using HumpControl.Office;
using HumpControl.Office.Orders;
using HumpControl.Service.Sharing;
using Microsoft.Extensions.Logging;

namespace HumpControl.Service.Shift;

/// <param name="Number">Counts up.</param>
internal sealed record RecentOrder(
    int Number, DateTime At, string Order, int? Track, string? Retarder, string? By, OrderOutcome Outcome, Alarm? Cause);

/// <summary>Tells the log and the journal of every order, list, amendment and acknowledgement, and of who gave it.</summary>
internal sealed partial class OrderLog(
    SharedOffice shared, EventFeed feed, SavedShift saved, TimeProvider time, ILogger<OrderLog> log)
{
    private const int OrdersKept = 30;

    private static readonly JsonSerializerOptions OneLine =
        new(ApiJson.Options) { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    private ImmutableList<RecentOrder> recent = [.. saved.Orders];

    /// <summary>The latest first.</summary>
    public IReadOnlyList<RecentOrder> Recent => Volatile.Read(ref recent);

    /// <param name="detail">It is entered as JSON.</param>
    public void Enter<T>(string order, T detail, Signer signer, OrderOutcome outcome, Alarm? cause = null)
    {
        string text = Wording.Printable(JsonSerializer.Serialize(detail, OneLine));
        JsonElement parts = JsonElement.Parse(text);
        RecentOrder latest = new(
            0, time.GetUtcNow().UtcDateTime, order, int.TryParse(Part(parts, "track"), out int track) ? track : null,
            Part(parts, "retarder"), signer.By, outcome, cause);
        ImmutableInterlocked.Update(
            ref recent, old => [latest with { Number = (old.FirstOrDefault()?.Number ?? 0) + 1 }, .. old.Take(OrdersKept - 1)]);
        feed.Post(new OrderGiven(shared.Use(office => office.ClockMs), order, text, signer.By, signer.Reason, outcome, cause));

        LogLevel level = outcome == OrderOutcome.Refused ? LogLevel.Warning : LogLevel.Information;
        string because = cause is null ? "" : $" because of {cause}";
        if (signer.Caller.Name is { } token)
        {
            LogSignedOrder(level, text, token, outcome, because);
        }
        else
        {
            LogOrder(level, text, outcome, because);
        }
    }

    private static string? Part(JsonElement detail, string key) =>
        detail.TryGetProperty(key, out JsonElement value) ? value.ToString() : null;

    [LoggerMessage("Order {Order}: {Outcome}{Cause}.")]
    private partial void LogOrder(LogLevel level, string order, OrderOutcome outcome, string cause);

    [LoggerMessage("Order {Order} by {By}: {Outcome}{Cause}.")]
    private partial void LogSignedOrder(LogLevel level, string order, string by, OrderOutcome outcome, string cause);
}
