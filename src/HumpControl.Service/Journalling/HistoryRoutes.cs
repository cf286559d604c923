using HumpControl.Journal.Reading;
using HumpControl.Journal.Storage;
using HumpControl.Service.Api;
using HumpControl.Service.Settings;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Routing;

namespace HumpControl.Service.Journalling;

/// <summary>
/// The journal over HTTP. Each request reads the file by itself, and shares nothing with the scan or the writer.
/// </summary>
internal sealed class HistoryRoutes(ServiceSettings settings) : IRouteGroup
{
    public void MapOn(RouteGroupBuilder api)
    {
        Map(api, "trains", "Past trains, by when they were listed", (history, query) => history.Trains(query));
        Map(api, "cuts", "Past cuts, with their wagons, ceilings and speeds", (history, query) => history.Cuts(query));
        Map(api, "alarms", "Past and standing alarms, by when they were raised", (history, query) => history.Alarms(query));
        Map(api, "orders", "Past orders, with who gave them", (history, query) => history.Orders(query), "train");
        Map(api, "modes", "Past changes of mode", (history, query) => history.Modes(query), "train", "wagon");
    }

    private static int Limit(string? limit) => (RequestParts.Number(limit, nameof(limit)) ?? HistoryQuery.UsualRows) switch
    {
        > HistoryQuery.MostRows => throw new InputException(nameof(limit), 0, $"must be at most {HistoryQuery.MostRows}"),
        int rows => rows,
    };

    /// <param name="unknown">The filters that these rows have nothing for.</param>
    private void Map<T>(
        RouteGroupBuilder api, string rows, string summary, Func<History, HistoryQuery, HistoryPage<T>> read,
        params string[] unknown) => api
        .MapGet($"/history/{rows}", ([AsParameters] HistoryRequest request, HttpRequest http) =>
            unknown.FirstOrDefault(http.Query.ContainsKey) is { } filter
                ? throw new InputException(filter, 0, $"{rows} cannot be chosen by it")
                : Answer(request, read))
        .TakesTurns(CostlyRead.History)
        .WithSummary(summary)
        .Produces<HistoryPage<T>>()
        .ProducesProblem(StatusCodes.Status400BadRequest)
        .ProducesProblem(StatusCodes.Status404NotFound)
        .ProducesProblem(StatusCodes.Status503ServiceUnavailable);

    private IResult Answer<T>(HistoryRequest request, Func<History, HistoryQuery, HistoryPage<T>> read)
    {
        if (settings.Journal is not { } kept)
        {
            return Problems.Of(
                StatusCodes.Status404NotFound,
                "This service keeps no journal. Remove 'journal: none' from the site file, or give the demo --journal.");
        }

        YardCalendar calendar = new(kept.TimeZone, kept.ShiftStarts);
        HistoryQuery query = new(
            request.From is null ? null : calendar.Parse(request.From, "from"),
            request.To is null ? null : calendar.Parse(request.To, "to", isEnd: true))
        {
            Wagon = request.Wagon,
            Train = RequestParts.Number(request.Train, "train"),
            Before = request.Before is null ? null : Bookmark.Parse(request.Before, "before"),
            Limit = Limit(request.Limit),
        };
        if (query.From >= query.To)
        {
            throw new InputException("to", 0, "must be later than from");
        }

        try
        {
            return Results.Ok(JournalFile.Read(JournalFile.InUse(kept.Path), journal => read(new History(journal), query)));
        }
        catch (InputException failed)
        {
            return Problems.Of(StatusCodes.Status503ServiceUnavailable, $"The journal cannot be read: {failed.Faults[0].Cause}.");
        }
    }
}

/// <summary>A query as it came. Every part is text, so that a wrong one gets a message of ours.</summary>
internal sealed record HistoryRequest(
    [FromQuery(Name = "from")] string? From,
    [FromQuery(Name = "to")] string? To,
    [FromQuery(Name = "wagon")] string? Wagon,
    [FromQuery(Name = "train")] string? Train,
    [FromQuery(Name = "limit")] string? Limit,
    [FromQuery(Name = "before")] string? Before);
