using System.IO.Pipelines;
using HumpControl.Descriptions.Sites;
using HumpControl.Office.Cuts;
using HumpControl.Office.Trains;
using HumpControl.Service.Access;
using HumpControl.Service.Api;
using HumpControl.Service.Settings;
using HumpControl.Service.Sharing;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Connections.Features;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.Hosting;

namespace HumpControl.Service.Live;

/// <summary>What a console draws from: the yard's plan, the live picture and its stream, and each cut's detail.</summary>
internal sealed class LiveRoutes(
    SharedOffice shared, EventFeed feed, YardPlan plan, LiveClock clock, Broadcast broadcast, CurveCache curves,
    ServiceSettings settings,
    IHostApplicationLifetime host)
    : IRouteGroup
{
    public const int MostStreams = 100;

    /// <summary>Viewers cannot take the last places from the operators.</summary>
    public const int MostStreamsForViewers = 90;

    /// <summary>Left to itself, the system would keep megabytes for a stalled client, and deliver them minutes late.</summary>
    private const int SocketBufferBytes = 64 * 1024;

    private const string EventStream = "text/event-stream";

    public void MapOn(RouteGroupBuilder api)
    {
        RouteGroupBuilder live = api.MapGroup("").WithTags("Live");
        live.MapGet("/yard", () => plan).WithSummary("The yard as a schematic");
        live.MapGet("/live", clock.Frame).WithSummary("Cuts, retarders, switches and free lengths, as they are now");
        live.MapGet("/events", Stream).Produces<string>(contentType: EventStream)
            .ProducesProblem(StatusCodes.Status503ServiceUnavailable)
            .WithSummary("The live picture five times a second, and whatever else changes, as server-sent events")
            .WithDescription(
                "The events are status, trains, sheet, tracks, orders and live. Each replaces the last of its name.");
        live.MapGet("/trains/{id:int}/cuts", Sheet).Produces<CutSheet>().ProducesProblem(StatusCodes.Status404NotFound)
            .WithSummary("A train's cut list, with the wagons' numbers");
        live.MapGet("/trains/{id:int}/cuts/{cut:int}", Detail).Produces<CutDetail>()
            .ProducesProblem(StatusCodes.Status404NotFound)
            .WithSummary("A cut's ceilings with their reasons, and its speed and stability curves");
    }

    private static PipeWriter Open(HttpContext context)
    {
        context.Response.ContentType = EventStream;
        if (context.Features.Get<IConnectionSocketFeature>() is { } connection)
        {
            connection.Socket.SendBufferSize = SocketBufferBytes;
        }

        return context.Response.BodyWriter;
    }

    private async Task<IResult> Stream(HttpContext context, Caller caller)
    {
        int most = caller.Role == Role.Operator ? MostStreams : MostStreamsForViewers;
        using var ending = CancellationTokenSource.CreateLinkedTokenSource(context.RequestAborted, host.ApplicationStopping);
        try
        {
            if (!await broadcast.ServeAsync(() => Open(context), most, ending.Token))
            {
                context.Response.Headers.RetryAfter = "5";
                return Problems.Of(StatusCodes.Status503ServiceUnavailable, $"{most} event streams are open already.");
            }
        }
        catch (Exception ended) when (ended is OperationCanceledException or ObjectDisposedException)
        {
            context.Abort();
        }

        return Results.Empty;
    }

    private IResult Sheet(int id) =>
        shared.Use(office => CutSheet.Of(office, id, feed.Latest)) is { } sheet ? Results.Ok(sheet) : Problems.NoTrain(id);

    private async Task<IResult> Detail(int id, int cut, CancellationToken leaving)
    {
        (Train? train, CutSheet? sheet, CutRecord? record, CutReport? report) = shared.Use(office =>
            (office.ListOf(id), CutSheet.Of(office, id, feed.Latest), office.CutOf(id, cut), office.Runs.Of(id, cut)));
        if (train is null || record is null || sheet?.Cuts.FirstOrDefault(each => each.Cut == cut) is not { } planned)
        {
            return train is null
                ? Problems.NoTrain(id)
                : Problems.Of(
                StatusCodes.Status404NotFound, $"The plan of train {id} has no cut {cut}.", Message.Of("cut.unknown"));
        }

        CutCurve? curve = report is null ? null : await curves.CurveOf(report, leaving);
        return Results.Ok(CutDetail.Of(settings.Yard, train, planned, record, report, curve));
    }
}
