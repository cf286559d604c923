using System.Collections.Immutable;
using System.Globalization;
using HumpControl.Control.Office;
using HumpControl.Control.Tick;
using HumpControl.Formats;
using HumpControl.Formats.Reading;
using HumpControl.Physics.Layout;
using HumpControl.Service.Scanning;
using HumpControl.Service.Shift;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace HumpControl.Service.Api;

/// <summary>Lists and orders in, plans, cuts and the shift's state out. docs/api.md describes each route.</summary>
internal sealed class Routes(Desk desk, OrderClerk clerk, Yard yard)
{
    public const int LargestBodyBytes = 256 * 1024;

    public const string Summary =
        "The API has POST /api/v1/trains, GET /api/v1/trains/{id}/plan, POST /api/v1/orders, GET /api/v1/cuts, "
        + "GET /api/v1/status and GET /api/v1/tracks.";

    public void MapOn(IEndpointRouteBuilder app)
    {
        RouteGroupBuilder api = app.MapGroup("/api/v1");
        api.MapPost("/trains", QueueTrain);
        api.MapGet("/trains/{id:int}/plan", Plan);
        api.MapPost("/orders", GiveOrder);
        api.MapGet("/cuts", Cuts);
        ShiftViews views = new(desk, yard);
        api.MapGet("/status", () => Json(views.Status()));
        api.MapGet("/tracks", () => Json(views.Tracks()));
    }

    private static async Task<string> BodyOf(HttpRequest request)
    {
        using MemoryStream body = new();
        await request.Body.CopyToAsync(body, request.HttpContext.RequestAborted);
        return TextFile.Decode(body.ToArray(), JsonBody.Source);
    }

    private static int? Number(string? text, string name) =>
        text is null ? null
        : int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int number) && number > 0 ? number
        : throw new InputException(name, 0, $"must be a whole number from 1, not {Wording.Quote(text)}");

    private static IResult Json<T>(T document, int status = StatusCodes.Status200OK) =>
        Results.Json(document, ApiJson.Options, statusCode: status);

    private static IResult NoTrain(int id) =>
        Problems.Of(StatusCodes.Status404NotFound, $"There is no train {id}. The last {HumpOffice.TrainsKept} are kept.");

    private static IResult Full(string what) =>
        Problems.Of(StatusCodes.Status429TooManyRequests, $"{HumpOffice.MostWaiting} {what} are already waiting.");

    private async Task<IResult> QueueTrain(HttpRequest request, string? name)
    {
        string body = await BodyOf(request);
        List<InputFault> warnings = [];
        bool isJson = request.HasJsonContentType() || body.AsSpan().TrimStart() is ['{', ..];
        HumpList list = PostedList.Read(body, isJson, name, yard, warnings.Add);
        if (desk.Use(office => office.Queue(list)) is not { } id)
        {
            return Full("hump lists");
        }

        request.HttpContext.Response.Headers.Location = $"/api/v1/trains/{id}/plan";
        return Json(new { Id = id, list.Name, Wagons = list.Wagons.Length, Warnings = warnings }, StatusCodes.Status201Created);
    }

    private IResult Plan(int id) => desk.Use(office => office.PlanOf(id)) is { } plan ? Json(plan) : NoTrain(id);

    private async Task<IResult> GiveOrder(HttpRequest request) =>
        await clerk.TakeAsync(new OrderForm(await BodyOf(request), yard)) is { } answer
            ? Json(answer, StatusCodes.Status202Accepted)
            : Full("orders");

    private IResult Cuts(string? train, string? cut)
    {
        (int? trainId, int? cutNumber) = (Number(train, nameof(train)), Number(cut, nameof(cut)));
        if (trainId is { } id && desk.Use(office => office.PlanOf(id)) is null)
        {
            return NoTrain(id);
        }

        ImmutableArray<CutRecord> cuts = desk.Use(office => office.Cuts(trainId));
        return Json(cuts.Where(record => cutNumber is null || record.Cut == cutNumber));
    }
}
