using HumpControl.Office.Trains;
using HumpControl.Service.Settings;
using HumpControl.Service.Sharing;
using HumpControl.Tables.HumpLists;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace HumpControl.Service.Api;

internal sealed record TrainSummary(int Id, string Name, int Revision, TrainState State, int Wagons, Ending? Ending);

/// <param name="Cut">Its cut in the plan; null until that is ready.</param>
/// <param name="CutLabel">The list's own <c>cut</c> column.</param>
/// <param name="LengthM">As it is expected: the list's, or else its kind's. So are its tare and axles.</param>
/// <param name="Stated">Those of them that the list gave.</param>
internal sealed record TrainWagon(
    string Wagon, string Type, int Axles, double GrossT, int Track, Handling Handling, int? Cut, string? CutLabel,
    bool Uncoupled, double LengthM, double TareT, StatedFigures Stated, bool SuspectWheels);

/// <param name="Handling">Its ruling; null while it holds its wagons as no-hump.</param>
/// <param name="Remembered">What it would mean in a list that was loaded now, if the site or an operator has settled it.</param>
/// <param name="Wagons">The places of those that bear it and are still on the train.</param>
internal sealed record TrainNote(string Note, Handling? Handling, Handling? Remembered, ImmutableArray<int> Wagons);

internal sealed record TrainView(
    int Id, string Name, int Revision, TrainState State, ImmutableArray<TrainWagon> Wagons, ImmutableArray<InputFault> Warnings,
    ImmutableArray<TrainNote> Notes);

internal sealed record HumpedWagon(string Wagon, int Cut, int ListedTrack, int Track, bool Misrouted);

/// <param name="NotHumped">The numbers of the wagons that are still on the train, or were taken off it.</param>
internal sealed record AsHumped(int Train, string Name, ImmutableArray<HumpedWagon> Wagons, ImmutableArray<string> NotHumped);

/// <summary>The kept trains: their lists, plans and cuts, and where their wagons went.</summary>
internal sealed class TrainRoutes(SharedOffice shared, ServiceSettings settings) : IRouteGroup
{
    public void MapOn(RouteGroupBuilder api)
    {
        api.MapGet("/trains", Trains).WithTags("Trains").WithSummary("The kept trains, the oldest first");

        RouteGroupBuilder one = api.MapGroup("").WithTags("Trains").ProducesProblem(StatusCodes.Status404NotFound);
        one.MapGet("/trains/{id:int}", OneTrain).Produces<TrainView>().WithSummary("A train's list as it stands");
        one.MapGet("/trains/{id:int}/plan", Plan).Produces<TrainPlan>().WithSummary("Where to uncouple");
        one.MapGet("/trains/{id:int}/as-humped", Humped).Produces<AsHumped>().WithSummary("Where each wagon really went");
        one.MapGet("/cuts", Cuts).Produces<CutRecord[]>()
            .WithSummary("Each planned cut's ceilings and targets, in humping order");
    }

    private static TrainWagon View(ListedWagon listed, PlannedCut? cut, bool isUncoupled) => new(
        listed.Number, listed.Wagon.Type.Name, listed.Wagon.Axles, listed.Wagon.MassKg / 1000, listed.Route.Track,
        listed.Handling, cut?.Cut, listed.Cut, isUncoupled, listed.Wagon.LengthM, listed.Wagon.TareKg / 1000, listed.Stated,
        listed.HasSuspectWheels);

    public TrainSummary[] Trains() =>
    [
        .. shared.Use(office => office.Trains.Select(kept => new TrainSummary(
            kept.Train.Id, kept.Train.List.Name, kept.Train.Revision, kept.State, kept.Train.List.Wagons.Length,
            office.EndingOf(kept.Train.Id))).ToList()),
    ];

    private IResult OneTrain(int id)
    {
        // Both in one holding of the office, so that the plan is of this revision.
        var kept = shared.Use(office => (shared.TrainOf(id), office.PlanOf(id)));
        if (kept is not ((Train train, TrainState state, int uncoupled), { } plan))
        {
            return Problems.NoTrain(id);
        }

        IEnumerable<TrainWagon> wagons = train.List.Wagons.Select((listed, index) => View(
            listed,
            plan.Cuts.FirstOrDefault(cut => index + 1 >= cut.FirstWagon && index + 1 < cut.FirstWagon + cut.Wagons),
            index < uncoupled));
        ImmutableArray<InputFault> warnings = shared.Use(office => office.Intake.WarningsOf(id));
        NoteRulings rulings = new(shared.Use(office => office.Rulings.With(settings.Marks)));
        IEnumerable<TrainNote> notes = NoteRulings.NotesOf(train.List, uncoupled)
            .Select(note => new TrainNote(note.Note, note.Ruling, rulings.On(note.Note), note.Wagons));
        return Results.Ok(
            new TrainView(id, train.List.Name, train.Revision, state, [.. wagons], warnings, [.. notes]));
    }

    private IResult Plan(int id) => shared.Use(office => office.PlanOf(id)) is { } plan ? Results.Ok(plan) : Problems.NoTrain(id);

    private IResult Humped(int id)
    {
        if (shared.Use(office => office.ListOf(id)) is not { } train)
        {
            return Problems.NoTrain(id);
        }

        ImmutableDictionary<int, Destination> destinations = shared.Use(office => office.DestinationsOf(id));
        (List<HumpedWagon> gone, List<string> left) = ([], []);
        foreach ((int index, ListedWagon listed) in train.List.Wagons.Index())
        {
            if (destinations.TryGetValue(index + 1, out Destination? went))
            {
                gone.Add(new HumpedWagon(listed.Number, went.Cut, went.ListedTrack, went.Track, went.Track != went.ListedTrack));
            }
            else
            {
                left.Add(listed.Number);
            }
        }

        return Results.Ok(new AsHumped(id, train.List.Name, [.. gone], [.. left]));
    }

    private IResult Cuts(string? train, string? cut)
    {
        (int? trainId, int? cutNumber) = (RequestParts.Number(train, nameof(train)), RequestParts.Number(cut, nameof(cut)));
        if (trainId is { } id && shared.TrainOf(id) is null)
        {
            return Problems.NoTrain(id);
        }

        ImmutableArray<CutRecord> cuts = shared.Use(office => office.Cuts(trainId));
        return Results.Ok(cuts.Where(record => cutNumber is null || record.Cut == cutNumber));
    }
}
