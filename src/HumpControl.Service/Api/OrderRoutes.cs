using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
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

internal sealed record AcknowledgementForm(
    [property: Length(1, AlarmList.MostStanding), Description("Alarms' ids in the status")] int[]? Ids = null,
    [property: Description("Every alarm that stands, in place of ids")] bool? All = null) : SignedForm;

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
            .Takes<OrderForm>().Produces<OrderAnswer>(StatusCodes.Status202Accepted)
            .WithSummary("Gives an order")
            .WithDescription("A well-formed order is always answered with 202, so read its outcome.");
        api.MapPost("/alarms/acknowledge", Acknowledge).WithTags("Orders").Takes<AcknowledgementForm>()
            .WithSummary("Says that standing alarms have been seen. It clears none, and resumes nothing.");
    }

    private async Task<IResult> GiveOrder(HttpRequest request, Caller caller, [FromHeader(Name = "Prefer")] string? prefer)
    {
        JsonElement body = await request.JsonAsync("order");
        return await dispatcher.TakeAsync(body, settings.Yard, caller, RequestParts.Waits(prefer)) is { } answer
            ? Results.Accepted(value: answer)
            : Problems.Full("orders");
    }

    private async Task<Acknowledgement> Acknowledge(HttpRequest request, Caller caller)
    {
        JsonElement body = await request.JsonAsync("ids or all");
        Requester requester = Requester.Of(caller, body);
        int[]? ids = JsonForm.Read<AcknowledgementForm>(body) switch
        {
            (null, true) => null,
            ({ } given, not true) => given.Min() > 0 ? given : throw JsonBody.Refused("ids must be whole numbers from 1"),
            _ => throw JsonBody.Refused("give either ids, or all as true"),
        };

        (ImmutableArray<StandingAlarm> seen, ImmutableArray<StandingAlarm> standing) =
            shared.Use(office => (office.Alarms.Acknowledge(ids, requester.By), office.Alarms.Standing));
        IEnumerable<string> alarms = seen.Select(alarm => AlarmText.Describe(alarm.Raised, settings.Yard));
        orderLog.Enter(
            "acknowledge", new { Order = "acknowledge", Alarms = alarms, Name = requester.TypedName }, requester,
            OrderOutcome.Done);
        return new Acknowledgement(
            [.. seen.Select(alarm => alarm.Id)], [.. (ids ?? []).Except(standing.Select(alarm => alarm.Id))]);
    }
}
