using HumpControl.Office.Orders;
using HumpControl.Service.Forms;

namespace HumpControl.Service.Orders;

/// <param name="Cause">The fault in the way of a refused order.</param>
/// <param name="Saved">Whether a change to the lockouts and closures is on disk.</param>
/// <param name="FreeLengthM">The free length that the controller was given.</param>
/// <param name="Why">Why it was refused, or what its sender must know although it was done.</param>
/// <param name="GaugeM">The reading of a gauge that contradicts it.</param>
/// <param name="OnTheWay">For a closure or a lockout: the cuts that may still reach it.</param>
/// <param name="Ticket">If it is still queued, its outcome will be among the stream's orders under this number.</param>
internal sealed record OrderAnswer(
    string Order, OrderOutcome Outcome, Alarm? Cause = null, bool? Saved = null, double? FreeLengthM = null, Why? Why = null,
    double? GaugeM = null, ImmutableArray<CutOnItsWay>? OnTheWay = null, int? Ticket = null)
{
    public static OrderAnswer AtOnce(OrderForm form, Why refusal = Control.Tick.Why.None) => refusal == Control.Tick.Why.None
        ? new(form.Kind, OrderOutcome.Done)
        : new(form.Kind, OrderOutcome.Refused, Why: refusal);

    public static OrderAnswer Of(OrderForm form, OrderTicket ticket) => new(
        form.Kind,
        ticket.Outcome,
        ticket.Cause == Alarm.None ? null : ticket.Cause,
        FreeLengthM: ticket.Order == Control.Tick.Order.SetFreeLength ? ticket.Detail.FreeLengthM : null,
        Why: ticket.Why == Control.Tick.Why.None ? null : ticket.Why,
        GaugeM: ticket.GaugeM);
}
