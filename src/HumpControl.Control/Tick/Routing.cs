namespace HumpControl.Control.Tick;

/// <summary>How the interlocking is told where each cut goes.</summary>
public enum Routing
{
    /// <summary>It knows that from elsewhere.</summary>
    None,

    /// <summary>Each switch is asked to lie as the next cut that is due there needs it.</summary>
    Switches,

    /// <summary>It has a route memory of its own, which takes each cut's track from a queue.</summary>
    Tracks,
}

/// <summary>The values are those of its register.</summary>
public enum SwitchRequest
{
    None = 0,
    Left = 1,
    Right = 2,
}

/// <summary>One place in the queue for a route memory. An empty place is all 0.</summary>
/// <param name="Ticket">What the route memory acknowledges. No two cuts share one, even halves of a cut that has parted.</param>
/// <param name="Track">0 asks for no route.</param>
public readonly record struct QueuedRoute(int Ticket, int Cut, int Track)
{
    public const int QueueLength = 4;

    /// <summary>A route memory goes on with its last valid queue for this long, in which the train has been stopped.</summary>
    public const int KeptForMs = 30_000;
}
