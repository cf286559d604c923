using System.Text.Encodings.Web;
using System.Text.Json;
using HumpControl.Office.Orders;
using HumpControl.Service.Sharing;
using Microsoft.Extensions.Logging;

namespace HumpControl.Service.Orders;

/// <summary>Tells the log and the journal of every order, list, amendment and acknowledgement, and of who gave it.</summary>
internal sealed partial class OrderLog(SharedOffice shared, ILogger<OrderLog> log)
{
    private static readonly JsonSerializerOptions OneLine =
        new(ApiJson.Options) { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    /// <param name="detail">It is entered as JSON.</param>
    public void Enter<T>(
        string order, T detail, Requester requester, OrderOutcome outcome, Alarm? cause = null, Why? why = null,
        double? gaugeM = null)
    {
        string text = Wording.Printable(JsonSerializer.Serialize(detail, OneLine));
        JsonElement parts = JsonElement.Parse(text);
        shared.Use(office => office.History.Add(
            new OrderGiven(office.ClockMs, order, text, requester.By, requester.Reason, outcome, cause),
            int.TryParse(Part(parts, "track"), out int track) ? track : null, Part(parts, "retarder"), Part(parts, "device"),
            requester.Ticket, why, gaugeM));

        LogLevel level = outcome == OrderOutcome.Refused ? LogLevel.Warning : LogLevel.Information;
        string because = cause is not null ? $" because of {cause}" : why is not null ? $" ({why})" : "";
        if (requester.Caller.Name is { } token)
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
