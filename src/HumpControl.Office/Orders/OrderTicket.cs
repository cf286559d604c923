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

    public OrderOutcome Outcome { get; private set; }

    /// <summary>The fault in the way of a refused order, if the tick named one.</summary>
    public Alarm Cause { get; private set; }

    internal void Settle(OrderOutcome outcome, Alarm cause = Alarm.None)
    {
        (Outcome, Cause) = (outcome, cause);
        Settled?.Invoke();
    }
}
