using System.Text.Json;
using HumpControl.Office.Orders;
using HumpControl.Office.Tracks;
using HumpControl.Office.Trains;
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

internal sealed record LoadedList(int Id, string Name, int Wagons, ImmutableArray<InputFault> Warnings);

/// <summary>Hump lists in: from a file, from JSON, or from the wagons in a track.</summary>
internal sealed class ListRoutes(SharedOffice shared, OrderLog orderLog, ServiceSettings settings) : IRouteGroup
{
    private const string KeyHeader = "Idempotency-Key";

    public void MapOn(RouteGroupBuilder api)
    {
        Describe(api.MapPost("/trains", LoadFile)).TakesListFiles().Takes<ListBody>(orFile: true)
            .WithSummary("Queues a hump list, from a file of any supported kind or from JSON");
        Describe(api.MapPost("/tracks/{track:int}/rehump", Rehump)).Takes<RehumpForm>()
            .ProducesProblem(StatusCodes.Status404NotFound).ProducesProblem(StatusCodes.Status409Conflict)
            .WithSummary("Queues a track's wagons as a hump list, each with its new track");
    }

    private static RouteHandlerBuilder Describe(RouteHandlerBuilder route) => route
        .WithTags("Trains")
        .WithDescription(
            "A list is loaded once. If a train that is not humped yet has the same name and wagons, or the Idempotency-Key "
            + "has been seen with this list, the answer is 200 with that train's id.")
        .Produces<LoadedList>(StatusCodes.Status201Created).Produces<LoadedList>()
        .ProducesProblem(StatusCodes.Status422UnprocessableEntity);

    private static (string?, string)? KeyOf(string? text, Caller caller) =>
        text is null ? null
        : text.Length is > 0 and <= JsonBody.LongestText ? (caller.Name, text)
        : throw new InputException(KeyHeader, 0, $"must have 1 to {JsonBody.LongestText} characters");

    private async Task<IResult> LoadFile(
        HttpRequest request, Caller caller, string? name, string? another, [FromHeader(Name = KeyHeader)] string? key)
    {
        List<InputFault> warnings = [];
        HumpList list = new PostedList(settings.Yard, shared.Use(office => office.Rulings.With(settings.Marks)), warnings.Add)
            .Read(await request.BytesAsync(), request.HasJsonContentType(), name);
        IncomingList incoming = new(list, [.. warnings], KeyOf(key, caller), RequestParts.Flag(another, nameof(another)));
        return Answer("load_list", incoming, new Requester(caller));
    }

    private async Task<IResult> Rehump(HttpRequest request, Caller caller, int track, [FromHeader(Name = KeyHeader)] string? key)
    {
        if (settings.Yard.RouteTo(track) is null)
        {
            return Problems.Of(StatusCodes.Status404NotFound, $"The yard has no track {track}.");
        }

        JsonElement body = await request.JsonAsync("wagons or track");
        (ImmutableArray<BowlWagon> standing, bool isComplete) =
            shared.Use(office => (office.Tracks.WagonsIn(track), office.Tracks.IsComplete(track)));
        standing = shared.Use(office => office.Intake.DrawnUnder(KeyOf(key, caller))) is { IsEmpty: false } drawn
            ? drawn
            : standing;
        if (standing.IsEmpty)
        {
            return Problems.Of(
                StatusCodes.Status409Conflict, $"Track {track} lists no wagons.", Message.Of("rehump.empty", track));
        }

        RehumpForm form = JsonForm.Read<RehumpForm>(body);
        IncomingList incoming = form.Apply(settings.Yard, track, standing, isComplete) with { Key = KeyOf(key, caller) };
        return Answer("rehump", incoming, new Requester(caller));
    }

    private IResult Answer(string order, IncomingList incoming, Requester requester)
    {
        ((LoadOutcome outcome, int train), HumpList list) = (shared.Use(office => office.Intake.Load(incoming)), incoming.List);
        bool isTaken = outcome is LoadOutcome.Loaded or LoadOutcome.Repeated;
        orderLog.Enter(
            order,
            new { Order = order, Train = isTaken ? train : (int?)null, list.Name, Wagons = list.Wagons.Length, Result = outcome },
            requester,
            isTaken ? OrderOutcome.Done : OrderOutcome.Refused);

        LoadedList loaded = new(train, list.Name, list.Wagons.Length, incoming.Warnings);
        return outcome switch
        {
            LoadOutcome.Loaded => Results.Created($"{HttpApi.Root}/trains/{train}/plan", loaded),
            LoadOutcome.Repeated => Results.Ok(loaded),
            LoadOutcome.KeyIsTaken => Problems.Of(
                StatusCodes.Status422UnprocessableEntity, $"This {KeyHeader} came with another list, which is train {train}."),
            LoadOutcome.WagonsAreTaken => Problems.Of(
                StatusCodes.Status409Conflict,
                $"Train {train} already waits to be humped with some of these wagons; amend it instead.",
                Message.Of("rehump.taken", shared.TrainOf(train)?.Train.List.Name)),
            _ => Problems.Full("hump lists"),
        };
    }
}
