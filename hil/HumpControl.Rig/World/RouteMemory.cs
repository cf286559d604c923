using HumpControl.Field.Registers;

namespace HumpControl.Rig.World;

/// <summary>
/// A yard's own route memory. It takes the next track from the controller's queue as a cut enters the first switch's zone, and
/// then follows that cut by its own detection.
/// </summary>
internal sealed class RouteMemory(Yard yard, FieldInputs readings)
{
    /// <summary>Null for a cut that came with no route, or has left it.</summary>
    private readonly Dictionary<Body, Route?> routes = [];

    private QueuedRoute[] queue = [];
    private long queueAtMs;

    /// <param name="bodies">In humping order.</param>
    /// <param name="asked">Null while the heartbeat stands.</param>
    /// <param name="wanted">By switch. It gets the side for the foremost cut that is routed over it.</param>
    public void SetRoutes(List<Body> bodies, PlcCommands? asked, Side?[] wanted)
    {
        (queue, queueAtMs) = asked is { IsRouteQueueValid: true } ? ([.. asked.RouteQueue], readings.ClockMs)
            : (readings.ClockMs - queueAtMs < QueuedRoute.KeptForMs ? queue : [], queueAtMs);
        double headM = yard.Routes[0].Turnouts is [var first, ..] ? first.Switch.LockedFromM : double.PositiveInfinity;
        Body[] entered = [.. bodies.TakeWhile(body => body.FirstAxleM >= headM)];
        routes.Keys.Except(entered).ToList().ForEach(gone => routes.Remove(gone));
        foreach (Body body in entered)
        {
            if (!routes.TryGetValue(body, out Route? route) && Next() is { Ticket: > 0 } taken)
            {
                (route, readings.TicketTaken) = (yard.RouteTo(taken.Track), taken.Ticket);
            }

            routes[body] = route?.DividingSwitch(body.Route)?.LockedFromM <= body.FirstAxleM ? null : route;
            Want(routes[body], body.LastAxleM, wanted);
        }

        Want(yard.RouteTo(Next().Track), double.NegativeInfinity, wanted);
    }

    private static void Want(Route? route, double lastAxleM, Side?[] wanted)
    {
        foreach ((RailSwitch railSwitch, Side side) in route?.Turnouts ?? [])
        {
            wanted[railSwitch.Index] ??= lastAxleM < railSwitch.LockedToM ? side : null;
        }
    }

    /// <summary>The place after the one last taken, or the first if that has gone.</summary>
    private QueuedRoute Next() =>
        queue.ElementAtOrDefault(Array.FindIndex(queue, place => place.Ticket != 0 && place.Ticket == readings.TicketTaken) + 1);
}
