using System.Text.Json;
using HumpControl.Office;
using HumpControl.Office.Orders;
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

/// <param name="Revision">The one that the list has once the amendment is done.</param>
/// <param name="Ticket">If it is still queued, its outcome will be among the stream's orders under this number.</param>
internal sealed record AmendmentAnswer(
    int Train, int Revision, OrderOutcome Outcome, ImmutableArray<InputFault> Warnings, int? Ticket = null);

/// <summary>Changes to a list that is loaded.</summary>
internal sealed class AmendmentRoutes(
    SharedOffice shared, OrderLog orderLog, ServiceSettings settings, TimeProvider time) : IRouteGroup
{
    public void MapOn(RouteGroupBuilder api)
    {
        Describe(api.MapPost("/trains/{id:int}/amendments", Amend)).Takes<AmendmentForm>()
            .WithSummary("Changes wagons of a list, splits or joins its cuts, rules on its notes, or settles its held cuts");
        Describe(api.MapPost("/trains/{id:int}/replacement", Replace)).TakesListFiles().Takes<ListBody>(orFile: true)
            .WithSummary("Gives a waiting train another list, and keeps its place in the queue");
    }

    private static RouteHandlerBuilder Describe(RouteHandlerBuilder route) => route
        .WithTags("Trains").Produces<AmendmentAnswer>(StatusCodes.Status202Accepted)
        .ProducesProblem(StatusCodes.Status404NotFound).ProducesProblem(StatusCodes.Status409Conflict)
        .WithDescription("It names the revision that it changes, and is refused if that is stale or the wagons are uncoupled.");

    private static IResult Conflict(Message message, string? detail = null) =>
        Problems.Of(StatusCodes.Status409Conflict, detail ?? $"{message}", message);

    private static IResult Explain(Why refusal) => refusal switch
    {
        Why.NoStableBraking => Conflict(Message.Of("join.unstable")),
        Why.StillPlanning => Conflict(Message.Of("amend.planning")),
        Why.NotWaiting => Conflict(Message.Of("replace.started")),
        _ => Conflict(Message.Of("amend.too_near")),
    };

    private async Task<IResult> Amend(HttpRequest request, Caller caller, int id, [FromHeader(Name = "Prefer")] string? prefer)
    {
        JsonElement body = await request.JsonAsync("revision and amend");
        AmendmentForm form = JsonForm.Read<AmendmentForm>(body);
        WagonNote[] toRemember = [.. form.ToRemember()];
        var kept = shared.Use(office => (shared.TrainOf(id), office.PlanOf(id), office.PlannedSoFar(id)));
        if (kept is not ((Train train, _, int uncoupled), { } plan, var planned))
        {
            return Problems.NoTrain(id);
        }

        // Places in a stale revision mean nothing in this one.
        Change change = new(id, form.Revision, Requester.Of(caller, body), Requester.ForRecord(body));
        ImmutableArray<WagonNote> rulings = shared.Use(office => office.Rulings.With(settings.Marks));
        HumpList? amended = train.Revision == form.Revision
            ? form.Apply(train.List.Pinned(planned.Select(each => each.Cut)), uncoupled, body, settings.Yard, rulings,
            change.Warnings.Add)
            : null;
        if (!shared.Use(office => office.Rulings.HasRoomFor(toRemember)))
        {
            throw JsonBody.Refused(Message.Of("ruling.too_many", RememberedRulings.MostRemembered));
        }

        int? joinedCut = null;
        if (amended is not null && form is AmendmentForm.Join(int place))
        {
            if (AgainstJoining(train.List, plan, place) is { } refusal)
            {
                Enter(change, OrderOutcome.Refused);
                return refusal;
            }

            joinedCut = plan.Cuts.First(cut => cut.FirstWagon == place).Cut - 1;
        }

        return await Submit(change, amended, new OrderTicket(Order.Amend), joinedCut, prefer, office =>
            Array.ForEach(toRemember, ruling => office.Rulings.Remember(ruling, change.Requester.By)));
    }

    private async Task<IResult> Replace(
        HttpRequest request, Caller caller, int id, string? revision, string? name, [FromHeader(Name = "Prefer")] string? prefer)
    {
        byte[] body = await request.BytesAsync();
        if (shared.TrainOf(id) is not (Train train, _, _))
        {
            return Problems.NoTrain(id);
        }

        Change change = new(id, RequestParts.Number(revision, nameof(revision))
            ?? train.Revision, new Requester(caller), new { Amend = "replace" });
        HumpList list =
            new PostedList(settings.Yard, shared.Use(office => office.Rulings.With(settings.Marks)), change.Warnings.Add)
            .Read(body, request.HasJsonContentType(), name ?? train.List.Name);
        IncomingList incoming = new(list, [.. change.Warnings], null, IsAnother: false);
        OrderTicket ticket =
            new(Order.Amend) { Check = () => shared.TrainOf(id)?.State == TrainState.Waiting ? Why.None : Why.NotWaiting };
        return await Submit(change, list, ticket, null, prefer, office => office.Intake.Replace(id, incoming));
    }

    /// <summary>Null if only the controller's trial can tell.</summary>
    private IResult? AgainstJoining(HumpList list, TrainPlan plan, int place)
    {
        (ListedWagon last, ListedWagon first) = (list.Wagons[place - 2], list.Wagons[place - 1]);
        int wagons = plan.Cuts.Where(cut => cut.FirstWagon == place || cut.FirstWagon + cut.Wagons == place).Sum(cut =>
            cut.Wagons);
        return !plan.Ready ? Explain(Why.StillPlanning)
            : plan.Cuts.All(cut => cut.FirstWagon != place) ? Conflict(Message.Of("join.already", last.Number, first.Number))
            : last.Route != first.Route ? Conflict(Message.Of("join.other_tracks", last.Number, first.Number))
            : !last.MayRollWith(first) ? Conflict(Message.Of("join.held", last.Number, first.Number))
            : wagons > settings.Yard.MaxCutWagons ? Conflict(Message.Of("join.too_long", wagons, settings.Yard.MaxCutWagons))
            : last.Behind == Parting.Joined ? Explain(Why.NoStableBraking)
            : null;
    }

    /// <param name="amended">Null if the revision is stale.</param>
    /// <param name="done">What follows once the list has changed.</param>
    private async Task<IResult> Submit(
        Change change, HumpList? amended, OrderTicket ticket, int? joinedCut, string? prefer, Action<HumpOffice> done)
    {
        Task settled = ticket.WhenSettled();
        ticket.Settled += () => shared.Use(ticket.Outcome == OrderOutcome.Done ? done : _ => { });
        AmendmentRefusal refusal = amended is null
            ? AmendmentRefusal.StaleRevision
            : shared.Use(office => office.Amend(change.Train, change.Revision, amended, ticket, joinedCut));
        if (refusal != AmendmentRefusal.None)
        {
            Enter(change, OrderOutcome.Refused);
            return Explain(refusal, change.Train, change.Revision);
        }

        Task entered = settled.ContinueWith(_ => Enter(change, ticket.Outcome, ticket.Why), TaskScheduler.Default);
        bool isSettled = await entered.EndsWithin(RequestParts.Waits(prefer) ? OrderWaiting.Patience : TimeSpan.Zero, time);
        return isSettled && ticket.Outcome == OrderOutcome.Refused
            ? Explain(ticket.Why)
            : Results.Accepted(value: new AmendmentAnswer(
                change.Train, change.Revision + 1, isSettled ? ticket.Outcome : OrderOutcome.Queued, [.. change.Warnings],
                isSettled ? null : change.Requester.Ticket));
    }

    private void Enter(Change change, OrderOutcome outcome, Why why = Why.None) => orderLog.Enter(
        "amend", new { Order = "amend", change.Train, change.Amendment }, change.Requester, outcome, why: why == Why.None ? null
            : why);

    private IResult Explain(AmendmentRefusal refusal, int id, int revision) => (refusal, shared.TrainOf(id)) switch
    {
        (_, null) => Problems.NoTrain(id),
        (AmendmentRefusal.StaleRevision, { } now) => Conflict(
            Message.Of("amend.stale", now.Train.List.Name),
            $"Train {id} is at revision {now.Train.Revision}, not {revision}. Read it again before changing it."),
        (AmendmentRefusal.Uncoupled, { State: TrainState.Humped } now) => Conflict(
            Message.Of("amend.humped", now.Train.List.Name), $"Train {id} is humped: all its wagons are uncoupled."),
        (AmendmentRefusal.Uncoupled, { } now) => Conflict(
            Message.Of("amend.uncoupled", now.Train.List.Wagons[now.UncoupledWagons - 1].Number),
            $"Wagons up to place {now.UncoupledWagons} are already uncoupled."),
        _ => Conflict(Message.Of("amend.busy")),
    };

    /// <param name="Amendment">As it is logged and journalled.</param>
    private sealed record Change(int Train, int Revision, Requester Requester, object Amendment)
    {
        public List<InputFault> Warnings { get; } = [];
    }
}
