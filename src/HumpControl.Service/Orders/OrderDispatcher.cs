using System.Globalization;
using HumpControl.Control.Tick;
using HumpControl.Field.Links;
using HumpControl.Files;
using HumpControl.Office;
using HumpControl.Office.Orders;
using HumpControl.Office.Tracks;
using HumpControl.Physics.Layout;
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
    public async Task<OrderAnswer?> TakeAsync(OrderForm form, Caller caller, bool waits)
    {
        string now = time.GetUtcNow().ToString("yyyy-MM-dd'T'HH:mm:ss'Z'", CultureInfo.InvariantCulture);
        Signer signer = Signer.Of(caller, form.Body);
        Task<OrderAnswer>? answer = form.Order == Order.None
            ? shared.Use(office => Correct(form, signer, office))
            : Give(form, signer, form.Ticket(now, caller.Name));
        if (answer is null)
        {
            orderLog.Enter(form.Name, Signer.ForRecord(form.Body), signer, OrderOutcome.Refused);
            return null;
        }

        Task<OrderAnswer> logged = LogAsync(form, signer, answer);
        return await logged.EndsWithin(waits ? Patience : TimeSpan.Zero, time)
            ? await logged
            : new OrderAnswer(form.Name, OrderOutcome.Queued);
    }

    private Task<OrderAnswer>? Give(OrderForm form, Signer signer, OrderTicket ticket)
    {
        ticket.Settled += () => shared.Use(office => office.TypedIn.Follow(ticket, signer.By));
        Task settled = ticket.WhenSettled();
        return shared.Give(ticket) ? settled.ContinueWith(_ => Answer(form, ticket), TaskScheduler.Default) : null;
    }

    private static OrderAnswer Answer(OrderForm form, OrderTicket ticket) => new(
        form.Name,
        ticket.Outcome,
        ticket.Cause == Alarm.None ? null : ticket.Cause,
        FreeLengthM: ticket.Order == Order.SetFreeLength ? ticket.Detail.FreeLengthM : null);

    private Task<OrderAnswer>? Correct(OrderForm form, Signer signer, HumpOffice office)
    {
        Route route = form.Route;
        if (form.Name == "moved")
        {
            string number = form.Fields.Line("wagon");
            BowlWagon wagon =
                office.FindWagon(number) ?? throw JsonBody.Refused($"no track or kept list has a wagon {Wording.Quote(number)}");
            office.Tracks.Put(wagon, route.Track);
        }
        else if (form.Fields.Has("wagons"))
        {
            (int wagons, int listed) = (form.Fields.Whole("wagons", 1, int.MaxValue), office.Tracks.WagonsIn(route.Track).Length);
            office.Tracks.Pull(
                route.Track, wagons <= listed ? wagons : throw JsonBody.Refused($"track {route.Track} lists only {listed}"));
        }
        else if (form.Name == "pulled")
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

        return Task.FromResult(new OrderAnswer(form.Name, OrderOutcome.Done));

        Task<OrderAnswer>? SetFreeLength(double metres) =>
            Give(form, signer, new OrderTicket(Order.SetFreeLength, new OrderDetail(route.Track, FreeLengthM: metres)));
    }

    private async Task<OrderAnswer> LogAsync(OrderForm form, Signer signer, Task<OrderAnswer> coming)
    {
        OrderAnswer answer = await coming;
        orderLog.Enter(form.Name, Signer.ForRecord(form.Body), signer, answer.Outcome, answer.Cause);
        bool restricts = form.Order is Order.LockOut or Order.ReturnToService or Order.CloseTrack or Order.OpenTrack;
        return restricts && answer.Outcome == OrderOutcome.Done ? answer with { Saved = await saver.SaveAsync() } : answer;
    }
}
