using System.Globalization;
using HumpControl.Control.Office;
using HumpControl.Control.Tick;
using HumpControl.Field.Links;
using HumpControl.Formats.Reading;
using HumpControl.Physics.Layout;
using HumpControl.Service.Api;
using HumpControl.Service.Scanning;
using Microsoft.Extensions.Logging;

namespace HumpControl.Service.Shift;

/// <param name="Cause">The fault in the way of a refused order.</param>
/// <param name="Saved">Whether a change to the lockouts and closures is on disk.</param>
/// <param name="FreeLengthM">The free length that the controller was given.</param>
internal sealed record OrderAnswer(string Order, OrderOutcome Outcome, Alarm? Cause = null, bool? Saved = null, double? FreeLengthM = null);

/// <summary>Sees each order through: to the tick or the track lists, then to the state file and the log.</summary>
internal sealed partial class OrderClerk(Desk desk, StateKeeper keeper, TimeProvider time, ILogger<OrderClerk> log)
{
    /// <summary>Several times what a full queue of orders takes, at one a scan.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(3);

    /// <summary>Null if too many orders are waiting.</summary>
    public async Task<OrderAnswer?> TakeAsync(OrderForm form)
    {
        string now = time.GetUtcNow().ToString("yyyy-MM-dd'T'HH:mm:ss'Z'", CultureInfo.InvariantCulture);
        Task<OrderAnswer>? answer = form.Order == Order.None ? desk.Use(office => Correct(form, office)) : Give(form, form.Slip(now));
        if (answer is null)
        {
            return null;
        }

        // In lockstep the next scan waits for the caller, so the caller cannot wait for it.
        Task<OrderAnswer> logged = LogAsync(form, answer);
        bool settled = answer.IsCompletedSuccessfully && form.Order == Order.None
            || (desk.Pace == Pace.RealTime && await Task.WhenAny(logged, Task.Delay(Patience, time)) == logged);
        return settled ? await logged : new OrderAnswer(form.Name, OrderOutcome.Queued);
    }

    private Task<OrderAnswer>? Give(OrderForm form, OrderSlip slip)
    {
        TaskCompletionSource settled = new(TaskCreationOptions.RunContinuationsAsynchronously);
        slip.Settled += settled.SetResult;
        return desk.Give(slip) ? settled.Task.ContinueWith(_ => Answer(form, slip), TaskScheduler.Default) : null;
    }

    private OrderAnswer Answer(OrderForm form, OrderSlip slip)
    {
        bool restricts = slip.Order is Order.LockOut or Order.ReturnToService or Order.CloseTrack or Order.OpenTrack;
        return new OrderAnswer(
            form.Name,
            slip.Outcome,
            slip.Cause == Alarm.None ? null : slip.Cause,
            restricts && slip.Outcome == OrderOutcome.Done ? keeper.Save() : null,
            slip.Order == Order.SetFreeLength ? slip.Detail.FreeLengthM : null);
    }

    private Task<OrderAnswer>? Correct(OrderForm form, HumpOffice office)
    {
        Route route = form.Route;
        if (form.Name == "moved")
        {
            string number = form.Line("wagon");
            office.Tracks.Put(
                office.FindWagon(number) ?? throw JsonBody.Refused($"no track or kept list has a wagon {Wording.Quote(number)}"), route.Track);
        }
        else if (form.Has("wagons"))
        {
            (int wagons, int listed) = (form.Whole("wagons", 1, int.MaxValue), office.Tracks.WagonsIn(route.Track).Length);
            office.Tracks.Pull(route.Track, wagons <= listed ? wagons : throw JsonBody.Refused($"track {route.Track} lists only {listed}"));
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
            Give(form, new OrderSlip(Order.SetFreeLength, new OrderDetail(route.Track, FreeLengthM: metres)));
    }

    private async Task<OrderAnswer> LogAsync(OrderForm form, Task<OrderAnswer> coming)
    {
        OrderAnswer answer = await coming;
        (string order, string cause) = (form.Text, answer.Cause is { } alarm ? $" because of {alarm}" : "");
        LogOrder(answer.Outcome == OrderOutcome.Refused ? LogLevel.Warning : LogLevel.Information, order, answer.Outcome, cause);
        return answer;
    }

    [LoggerMessage("Order {Order}: {Outcome}{Cause}.")]
    private partial void LogOrder(LogLevel level, string order, OrderOutcome outcome, string cause);
}
