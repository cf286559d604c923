using System.Collections.Immutable;
using System.Text.Json;
using HumpControl.Office.Alarms;
using HumpControl.Office.Orders;
using HumpControl.Service.Access;
using HumpControl.Service.Forms;
using HumpControl.Service.Orders;
using HumpControl.Service.Settings;
using HumpControl.Service.Sharing;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Routing;

namespace HumpControl.Service.Api;

/// <param name="Acknowledged">The alarms that this request acknowledged, and not those that were already.</param>
/// <param name="NotStanding">The ids that name no standing alarm, as when one has just gone.</param>
internal sealed record Acknowledgement(ImmutableArray<int> Acknowledged, ImmutableArray<int> NotStanding);

/// <summary>The operator's word.</summary>
internal sealed class OrderRoutes(SharedOffice shared, OrderDispatcher dispatcher, OrderLog orderLog, ServiceSettings settings)
    : IRouteGroup
{
    public const string GiveOrderName = "GiveOrder";

    public void MapOn(RouteGroupBuilder api)
    {
        api.MapPost("/orders", GiveOrder).WithName(GiveOrderName).WithTags("Orders")
            .Takes(BodySchemas.Order).Produces<OrderAnswer>(StatusCodes.Status202Accepted)
            .WithSummary("Gives an order")
            .WithDescription("A well-formed order is always answered with 202, so read its outcome.");
        api.MapPost("/alarms/acknowledge", Acknowledge).WithTags("Orders").Takes(BodySchemas.Acknowledgement)
            .WithSummary("Says that standing alarms have been seen. It clears none, and resumes nothing.");
    }

    private static int IdOf(JsonElement entry) =>
        entry.ValueKind == JsonValueKind.Number && entry.TryGetInt32(out int id) && id > 0
            ? id
            : throw JsonBody.Refused("ids must be whole numbers from 1");

    private async Task<IResult> GiveOrder(HttpRequest request, Caller caller, [FromHeader(Name = "Prefer")] string? prefer)
    {
        OrderForm form = new(await request.TextAsync(), settings.Yard);
        return await dispatcher.TakeAsync(form, caller, RequestParts.Waits(prefer)) is { } answer
            ? Results.Accepted(value: answer)
            : Problems.Full("orders");
    }

    private async Task<Acknowledgement> Acknowledge(HttpRequest request, Caller caller)
    {
        JsonElement body = JsonBody.Parse(await request.TextAsync(), "ids or all").Allow("ids", "all", "name", "reason");
        (JsonFields fields, Signer signer) = (new JsonFields(body, "an acknowledgement"), Signer.Of(caller, body));
        int[]? ids = fields.Flag("all") == fields.Has("ids") ? throw JsonBody.Refused("give either ids, or all as true")
            : fields.Has("ids") ? [.. fields.Items("ids", AlarmList.MostStanding).Select(IdOf)]
            : null;

        (ImmutableArray<StandingAlarm> seen, ImmutableArray<StandingAlarm> standing) =
            shared.Use(office => (office.Alarms.Acknowledge(ids, signer.By), office.Alarms.Standing));
        IEnumerable<string> alarms = seen.Select(alarm => AlarmText.Describe(alarm.Raised, settings.Yard));
        orderLog.Enter(
            "acknowledge", new { Order = "acknowledge", Alarms = alarms, Name = signer.TypedName }, signer, OrderOutcome.Done);
        return new Acknowledgement(
            [.. seen.Select(alarm => alarm.Id)], [.. (ids ?? []).Except(standing.Select(alarm => alarm.Id))]);
    }
}
