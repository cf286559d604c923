namespace HumpControl.Control.Tick;

/// <summary>The cut and position that a tick's prediction budget went to. Train 0 means that none was used.</summary>
public readonly record struct BudgetUse(int Train, int Cut, int Position);

public enum Mode
{
    Humping,
    Stopped,

    /// <summary>Every step and fallback step is 0, and axles may move either way.</summary>
    Shunting,
}

/// <summary>All that a policy says in one scan. Arrays go by each retarder's index in the yard.</summary>
public sealed class FieldOutputs(Yard yard)
{
    // The busiest tick announces a whole train's plan, with at most a cut for each wagon.
    private ControlEvent[] events = new ControlEvent[2 * HumpList.MaxWagons + 256];
    private int eventCount;

    public Yard Yard => yard;

    public int[] Steps { get; private set; } = new int[yard.Retarders.Length];

    /// <summary>What the PLC holds if the heartbeat stops.</summary>
    public int[] FallbackSteps { get; private set; } = new int[yard.Retarders.Length];

    /// <summary>By each switch's index, under <see cref="Routing.Switches"/>.</summary>
    public SwitchRequest[] SwitchRequests { get; private set; } = new SwitchRequest[yard.Switches.Length];

    /// <summary>The cuts that have yet to clear the first switch, foremost first, under <see cref="Routing.Tracks"/>.</summary>
    public QueuedRoute[] RouteQueue { get; private set; } = new QueuedRoute[QueuedRoute.QueueLength];

    /// <summary>While this is not set, the route memory keeps the queue that it had.</summary>
    public bool IsRouteQueueValid { get; set; }

    public ushort Heartbeat { get; private set; }

    /// <summary>0 without <see cref="Stop"/> asks the locomotive to wait.</summary>
    public double AdvisedSpeedMps { get; set; }

    /// <summary>Humping is stopped until the operator resumes it.</summary>
    public bool Stop { get; set; }

    /// <summary>Wagons are running out of a track, or back towards the hump.</summary>
    public bool Siren { get; set; }

    /// <summary><see cref="Stop"/> is set in every mode but humping.</summary>
    public Mode Mode { get; set; }

    /// <summary>For a policy that sets <see cref="Stop"/> and knows no modes.</summary>
    public Mode ShownMode => Stop && Mode == Mode.Humping ? Mode.Stopped : Mode;

    /// <summary>Whether there is room for another list in the next scan.</summary>
    public bool AcceptsTrain { get; set; }

    /// <summary>An amendment would be refused in the next scan, and had better wait.</summary>
    public bool IsPlanning { get; set; }

    public BudgetUse Budget { get; set; }

    public YardStatus YardStatus { get; private set; } = new(yard);

    public ReadOnlySpan<ControlEvent> Events => events.AsSpan(0, eventCount);

    /// <summary>Beats the heart, and drops the last tick's events and route requests.</summary>
    public void BeginTick()
    {
        Heartbeat++;
        Budget = default;
        eventCount = 0;
        AskForNoRoute();
    }

    public void AskForNoRoute()
    {
        Array.Clear(SwitchRequests);
        Array.Clear(RouteQueue);
        IsRouteQueueValid = false;
    }

    public void Report(in ControlEvent happened) => events[eventCount++] = happened;

    /// <summary>One that later ticks leave alone, without the events.</summary>
    public FieldOutputs Copy()
    {
        var copy = (FieldOutputs)MemberwiseClone();
        (copy.Steps, copy.FallbackSteps, copy.YardStatus) = ([.. Steps], [.. FallbackSteps], YardStatus.Copy());
        (copy.SwitchRequests, copy.RouteQueue, copy.events, copy.eventCount) = ([.. SwitchRequests], [.. RouteQueue], [], 0);
        return copy;
    }
}
