using System.Globalization;
using System.Text.Json;
using HumpControl.Field.Links;
using HumpControl.Office;
using HumpControl.Office.Orders;
using HumpControl.Office.Tracks;
using HumpControl.Service.Access;
using HumpControl.Service.Forms;
using HumpControl.Service.Restart;
using HumpControl.Service.Sharing;

namespace HumpControl.Service.Orders;

/// <param name="Cause">The fault in the way of a refused order.</param>
/// <param name="Saved">Whether a change to the lockouts and closures is on disk.</param>
/// <param name="FreeLengthM">The free length that the controller was given.</param>
internal sealed record OrderAnswer(
    string Order, OrderOutcome Outcome, Alarm? Cause = null, bool? Saved = null, double? FreeLengthM = null);

/// <summary>Sees each order through: to the tick or the track lists, then to the order log and the state file.</summary>
internal sealed class OrderDispatcher(
    SharedOffice shared, StateSaver saver, OrderLog orderLog, TimeProvider time)
{
    /// <summary>In lockstep the caller may be the simulated yard itself, for which the next scan waits.</summary>
    private TimeSpan Patience => shared.Pace == Pace.RealTime ? OrderWaiting.Patience : TimeSpan.FromMilliseconds(100);

    /// <summary>Null if too many orders are waiting.</summary>
    /// <param name="waits">The caller wants the outcome, if its scan comes soon enough.</param>
    public async Task<OrderAnswer?> TakeAsync(JsonElement body, Yard yard, Caller caller, bool waits)
    {
        OrderForm form = JsonForm.Read<OrderForm>(body);
        string now = time.GetUtcNow().ToString("yyyy-MM-dd'T'HH:mm:ss'Z'", CultureInfo.InvariantCulture);
        Requester requester = Requester.Of(caller, body);
        OrderTicket ticket = form.Ticket(yard, now, caller.Name);
        Task<OrderAnswer>? answer = shared.Use(office => form switch
        {
            OrderForm.Correction correction => Correct(correction, yard.PostedRoute(correction.Track), requester, office),
            OrderForm.Inspected(int id) => AtOnce(form, isDone: office.Inspections.SignOff(id)),
            OrderForm.LetGo(int train, _, int revision) when office.ListOf(train)?.Revision != revision =>
                AtOnce(form, isDone: false),
            _ => Give(form, requester, ticket),
        });
        if (answer is null)
        {
            orderLog.Enter(form.Kind, Requester.ForRecord(body), requester, OrderOutcome.Refused);
            return null;
        }

        Task<OrderAnswer> logged = LogAsync(form, body, requester, answer);
        return await logged.EndsWithin(waits ? Patience : TimeSpan.Zero, time)
            ? await logged
            : new OrderAnswer(form.Kind, OrderOutcome.Queued);
    }

    private Task<OrderAnswer>? Give(OrderForm form, Requester requester, OrderTicket ticket)
    {
        ticket.Settled += () => shared.Use(office => office.TypedIn.Follow(ticket, requester.By));
        Task settled = ticket.WhenSettled();
        return shared.Give(ticket) ? settled.ContinueWith(_ => Answer(form, ticket), TaskScheduler.Default) : null;
    }

    private static Task<OrderAnswer> AtOnce(OrderForm form, bool isDone) =>
        Task.FromResult(new OrderAnswer(form.Kind, isDone ? OrderOutcome.Done : OrderOutcome.Refused));

    private static OrderAnswer Answer(OrderForm form, OrderTicket ticket) => new(
        form.Kind,
        ticket.Outcome,
        ticket.Cause == Alarm.None ? null : ticket.Cause,
        FreeLengthM: ticket.Order == Order.SetFreeLength ? ticket.Detail.FreeLengthM : null);

    private Task<OrderAnswer>? Correct(OrderForm form, Route route, Requester requester, HumpOffice office)
    {
        if (form is OrderForm.Moved(string number))
        {
            BowlWagon wagon =
                office.FindWagon(number) ?? throw JsonBody.Refused($"no track or kept list has a wagon {Wording.Quote(number)}");
            office.Tracks.Put(wagon, route.Track);
        }
        else if (form is OrderForm.Pulled(int wagons))
        {
            int listed = office.Tracks.WagonsIn(route.Track).Length;
            office.Tracks.Pull(
                route.Track, wagons <= listed ? wagons : throw JsonBody.Refused($"track {route.Track} lists only {listed}"));
        }
        else if (form is OrderForm.Pulled)
        {
            Task<OrderAnswer>? answer = SetFreeLength(route.EndM - route.BowlFromM);
            if (answer is not null)
            {
                office.Tracks.Empty(route.Track);
            }

            return answer;
        }
        else if (office.Tracks.TrimmedFreeLengthM(route) is { } freeLengthM)
        {
            return SetFreeLength(freeLengthM);
        }

        return AtOnce(form, isDone: true);

        Task<OrderAnswer>? SetFreeLength(double metres) =>
            Give(form, requester, new OrderTicket(Order.SetFreeLength, new OrderDetail(route.Track, FreeLengthM: metres)));
    }

    private async Task<OrderAnswer> LogAsync(OrderForm form, JsonElement body, Requester requester, Task<OrderAnswer> coming)
    {
        OrderAnswer answer = await coming;
        orderLog.Enter(form.Kind, Requester.ForRecord(body), requester, answer.Outcome, answer.Cause);
        bool restricts = form.Order is Order.LockOut or Order.ReturnToService or Order.CloseTrack or Order.OpenTrack;
        return restricts && answer.Outcome == OrderOutcome.Done ? answer with { Saved = await saver.SaveAsync() } : answer;
    }
}
