using System.Globalization;
using System.Text.Json;
using HumpControl.Field.Links;
using HumpControl.Office;
using HumpControl.Office.Orders;
using HumpControl.Office.Trains;
using HumpControl.Service.Access;
using HumpControl.Service.Forms;
using HumpControl.Service.Restart;
using HumpControl.Service.Sharing;

namespace HumpControl.Service.Orders;

/// <summary>Sees each order through: to the tick or the track lists, then to the order log and the state file.</summary>
internal sealed class OrderDispatcher(
    SharedOffice shared, EventFeed feed, TrackReports corrections, StateSaver saver, OrderLog orderLog, TimeProvider time)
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
        Task<OrderAnswer>? answer = form is OrderForm.Correction correction
            ? corrections.Take(correction, requester)
            : shared.Use(office => Give(form, requester, ticket, office));
        if (answer is null)
        {
            orderLog.Enter(form.Kind, Requester.ForRecord(body), requester, OrderOutcome.Refused);
            return null;
        }

        Task<OrderAnswer> logged = LogAsync(form, ticket, body, requester, answer, yard);
        return await logged.EndsWithin(waits ? Patience : TimeSpan.Zero, time)
            ? await logged
            : new OrderAnswer(form.Kind, OrderOutcome.Queued, Ticket: requester.Ticket);
    }

    /// <summary>Whether the train that an order names is still as its sender saw it.</summary>
    private static Why AgainstTrain(OrderForm form, HumpOffice office)
    {
        Why Revised(int train) => form.Seen is { } seen && office.ListOf(train)?.Revision != seen ? Why.ListChanged : Why.None;
        Why Unless(int train, TrainState state) =>
            office.Trains.FirstOrDefault(kept => kept.State == state).Train is { } first && first.Id != train ? Why.ListChanged
                : Why.None;

        return form switch
        {
            OrderForm.Start(int train) => Unless(train, TrainState.Waiting),
            OrderForm.Withdraw(int train) => Unless(train, TrainState.Humping),
            OrderForm.Retarget order => Revised(order.Train),
            OrderForm.LetGo order => Revised(order.Train),
            OrderForm.RemoveTrain order => Revised(order.Train),
            OrderForm.MoveUp order => Revised(order.Train),
            _ => Why.None,
        };
    }

    private Task<OrderAnswer>? Give(OrderForm form, Requester requester, OrderTicket ticket, HumpOffice office)
    {
        if (form is OrderForm.Inspected(int id))
        {
            return Task.FromResult(
                new OrderAnswer(form.Kind, office.Inspections.SignOff(id) ? OrderOutcome.Done : OrderOutcome.Refused));
        }

        ticket.Check = () => AgainstTrain(form, office);
        ticket.Settled += () => office.TypedIn.Follow(ticket, requester.By);
        Task<OrderAnswer> answer = ticket.WhenSettled().ContinueWith(_ => OrderAnswer.Of(form, ticket), TaskScheduler.Default);
        if (form is OrderForm.MoveUp(int train))
        {
            office.MoveUp(train, ticket);
            return answer;
        }

        return shared.Give(ticket) ? answer : null;
    }

    private async Task<OrderAnswer> LogAsync(
        OrderForm form, OrderTicket ticket, JsonElement body, Requester requester, Task<OrderAnswer> coming, Yard yard)
    {
        OrderAnswer answer = await coming;
        orderLog.Enter(form.Kind, Requester.ForRecord(body), requester, answer.Outcome, answer.Cause, answer.Why, answer.GaugeM);
        bool adds = form.Order is Order.LockOut or Order.CloseTrack;
        return answer.Outcome != OrderOutcome.Done || !(adds || form is OrderForm.Lift) ? answer : answer with
        {
            Saved = await saver.SaveAsync(),
            OnTheWay = adds ? Restriction.Of(ticket, yard).With(feed.Latest?.Status, yard).OnTheWay : null,
        };
    }
}
