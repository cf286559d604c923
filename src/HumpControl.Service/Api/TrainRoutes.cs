using System.Collections.Immutable;
using HumpControl.Control.Office;
using HumpControl.Control.Tick;
using HumpControl.Formats;
using HumpControl.Service.Scanning;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace HumpControl.Service.Api;

/// <summary>Hump lists in, and their plans and cuts out.</summary>
internal sealed class TrainRoutes(Desk desk, ServiceSettings settings) : IRouteGroup
{
    public void MapOn(RouteGroupBuilder api)
    {
        api.MapPost("/trains", QueueTrain);
        api.MapGet("/trains/{id:int}/plan", Plan);
        api.MapGet("/cuts", Cuts);
    }

    private async Task<IResult> QueueTrain(HttpRequest request, string? name)
    {
        string body = await request.TextAsync();
        List<InputFault> warnings = [];
        bool isJson = request.HasJsonContentType() || body.AsSpan().TrimStart() is ['{', ..];
        HumpList list = PostedList.Read(body, isJson, name, settings.Yard, warnings.Add);
        return desk.Use(office => office.Queue(list)) is { } id
            ? Results.Created($"/api/v1/trains/{id}/plan", new { Id = id, list.Name, Wagons = list.Wagons.Length, Warnings = warnings })
            : Problems.Full("hump lists");
    }

    private IResult Plan(int id) => desk.Use(office => office.PlanOf(id)) is { } plan ? Results.Ok(plan) : Problems.NoTrain(id);

    private IResult Cuts(string? train, string? cut)
    {
        (int? trainId, int? cutNumber) = (RequestParts.Number(train, nameof(train)), RequestParts.Number(cut, nameof(cut)));
        if (trainId is { } id && desk.Use(office => office.PlanOf(id)) is null)
        {
            return Problems.NoTrain(id);
        }

        ImmutableArray<CutRecord> cuts = desk.Use(office => office.Cuts(trainId));
        return Results.Ok(cuts.Where(record => cutNumber is null || record.Cut == cutNumber));
    }
}
