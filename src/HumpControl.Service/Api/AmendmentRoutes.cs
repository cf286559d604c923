using System.Text.Json;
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
internal sealed record AmendmentAnswer(int Train, int Revision, OrderOutcome Outcome, ImmutableArray<InputFault> Warnings);

/// <summary>Changes to a list that is loaded.</summary>
internal sealed class AmendmentRoutes(
    SharedOffice shared, OrderLog orderLog, ServiceSettings settings, TimeProvider time) : IRouteGroup
{
    public void MapOn(RouteGroupBuilder api) => api.MapPost("/trains/{id:int}/amendments", Amend).WithTags("Trains")
        .Takes<AmendmentForm>().Produces<AmendmentAnswer>(StatusCodes.Status202Accepted)
        .ProducesProblem(StatusCodes.Status404NotFound).ProducesProblem(StatusCodes.Status409Conflict)
        .WithSummary("Retargets, inserts, removes or reverses wagons, rules on their notes, or settles held cuts")
        .WithDescription("It names the revision that it changes, and is refused if that is stale or the wagons are uncoupled.");

    private static IResult Conflict(string detail) => Problems.Of(StatusCodes.Status409Conflict, detail);

    private async Task<IResult> Amend(HttpRequest request, Caller caller, int id, [FromHeader(Name = "Prefer")] string? prefer)
    {
        JsonElement body = await request.JsonAsync("revision and amend");
        AmendmentForm form = JsonForm.Read<AmendmentForm>(body);
        WagonNote[] toRemember = [.. form.ToRemember()];
        if (shared.TrainOf(id) is not (Train train, _, int uncoupled))
        {
            return Problems.NoTrain(id);
        }

        // Places in a stale revision mean nothing in this one.
        List<InputFault> warnings = [];
        ImmutableArray<WagonNote> rulings = shared.Use(office => office.Rulings.With(settings.Marks));
        HumpList? amended = train.Revision == form.Revision
            ? form.Apply(train.List, uncoupled, body, settings.Yard, rulings, warnings.Add)
            : null;
        if (!shared.Use(office => office.Rulings.HasRoomFor(toRemember)))
        {
            throw JsonBody.Refused(
                $"at most {RememberedRulings.MostRemembered} rulings are remembered; move some to the site file's marks");
        }

        OrderTicket ticket = new(Order.Amend);
        Task settled = ticket.WhenSettled();
        AmendmentRefusal refusal =
            amended is null
                ? AmendmentRefusal.StaleRevision
                : shared.Use(office => office.Amend(id, form.Revision, amended, ticket));
        if (refusal != AmendmentRefusal.None)
        {
            Enter(OrderOutcome.Refused);
            return Explain(refusal, id, form.Revision);
        }

        Task entered = settled.ContinueWith(_ => Enter(ticket.Outcome), TaskScheduler.Default);
        bool isSettled = await entered.EndsWithin(RequestParts.Waits(prefer) ? OrderWaiting.Patience : TimeSpan.Zero, time);
        return isSettled && ticket.Outcome == OrderOutcome.Refused
            ? Conflict(
                "The controller refused it: these wagons are uncoupled or too near the crest, or the list has just changed.")
            : Results.Accepted(
                value: new AmendmentAnswer(id, form.Revision + 1, isSettled
                    ? ticket.Outcome
                    : OrderOutcome.Queued, [.. warnings]));

        void Enter(OrderOutcome outcome)
        {
            Requester requester = Requester.Of(caller, body);
            foreach (WagonNote ruling in outcome == OrderOutcome.Done ? toRemember : [])
            {
                shared.Use(office => office.Rulings.Remember(ruling, requester.By));
            }

            orderLog.Enter(
                "amend", new { Order = "amend", Train = id, Amendment = Requester.ForRecord(body) }, requester, outcome);
        }
    }

    private IResult Explain(AmendmentRefusal refusal, int id, int revision) => (refusal, shared.TrainOf(id)) switch
    {
        (_, null) => Problems.NoTrain(id),
        (AmendmentRefusal.StaleRevision, { } now) =>
            Conflict($"Train {id} is at revision {now.Train.Revision}, not {revision}. Read it again before changing it."),
        (AmendmentRefusal.Uncoupled, { State: TrainState.Humped }) =>
            Conflict($"Train {id} is humped: all its wagons are uncoupled."),
        (AmendmentRefusal.Uncoupled, { } now) => Conflict($"Wagons up to place {now.UncoupledWagons} are already uncoupled."),
        _ => Conflict("Another amendment is still waiting for the controller."),
    };
}
