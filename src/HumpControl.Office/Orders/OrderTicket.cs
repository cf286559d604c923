namespace HumpControl.Office.Orders;

public enum OrderOutcome
{
    /// <summary>It waits for its scan.</summary>
    Queued,

    Done,
    Refused,

    /// <summary>A stop was given before its scan came.</summary>
    Cancelled,

    /// <summary>The policy had it, and said neither that it was done nor that it was refused.</summary>
    Delivered,
}

/// <summary>Who gave an order, and why.</summary>
/// <param name="At">As the state file has it.</param>
public sealed record Signature(string Name, string Reason, string At);

/// <summary>One order on its way to the tick, and what became of it.</summary>
public sealed class OrderTicket(Order order, OrderDetail detail = default, Signature? signature = null)
{
    /// <summary>Raised once, on whichever thread is using the office.</summary>
    public event Action? Settled;

    public Order Order => order;

    public OrderDetail Detail => detail;

    public Signature? Signature => signature;

    /// <summary>The <see cref="Revisions.Current"/> that its sender saw. Without one, it acts on whatever stands.</summary>
    public int? Seen { get; init; }

    /// <summary>The id of the lockout or closure that it made, or that it lifts.</summary>
    public int? Restriction { get; set; }

    /// <summary>Asked in the scan that would take it: anything else for which it must be refused.</summary>
    public Func<Why>? Check { get; set; }

    public OrderOutcome Outcome { get; private set; }

    public Why Why { get; private set; }

    /// <summary>The reading of a gauge that contradicts it.</summary>
    public double? GaugeM { get; private set; }

    /// <summary>The fault in the way of a refused order, if the tick named one.</summary>
    public Alarm Cause { get; private set; }

    internal void Settle(OrderOutcome outcome, Alarm cause = Alarm.None, Why why = Why.None, double gaugeM = 0)
    {
        (Outcome, Cause, Why, GaugeM) = (outcome, cause, why, why is Why.GaugeReadsLess or Why.GaugeReadsMore ? gaugeM : null);
        Settled?.Invoke();
    }
}
