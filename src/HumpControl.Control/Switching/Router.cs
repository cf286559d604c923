using HumpControl.Control.Cuts;
using HumpControl.Control.Faults;
using HumpControl.Control.Tick;
using HumpControl.Control.Tracking;

namespace HumpControl.Control.Switching;

/// <summary>The next cut to reach a switch, and how it needs the switch to lie.</summary>
internal readonly record struct SwitchClaim(Cut? Cut, SwitchRequest Request);

/// <summary>
/// Tells the interlocking where each cut goes. A switch is asked for the next cut while the one before still stands on it, so
/// that it throws the moment the interlocking finds it clear.
/// </summary>
internal sealed class Router(
    Yard yard, ControlSettings settings, Traffic traffic, Bowl bowl, Restrictions restrictions, AlarmBoard board,
    ModeMachine mode)
{
    /// <summary>For a request to reach the interlocking, and the switch to lie.</summary>
    private const double ThrowS = 1;

    private readonly SwitchClaim[] claims = new SwitchClaim[yard.Switches.Length];
    private readonly SwitchWatch watch = new(yard, settings.Routing, board);
    private readonly RouteQueue queue = new(board);

    public void Ask(FieldInputs field, double durationS, bool hasUnknownAxles, FieldOutputs commands)
    {
        if (settings.Routing == Routing.None || settings.IsShadow || claims.Length == 0)
        {
            return;
        }

        // A locomotive's route is set by hand.
        ReadOnlySpan<Cut> cuts = mode.IsShunting ? [] : traffic.Moving;
        Array.Clear(claims);
        queue.Begin(cuts, field.TicketTaken);
        foreach (Cut cut in cuts)
        {
            if (cut.IsOnHump)
            {
                HandOn(cut);
                Route? way = WayFor(cut, field);
                Claim(cut, way);
                if (settings.Routing == Routing.Tracks)
                {
                    queue.Add(cut, way, commands);
                }
            }
        }

        // Axles that are no known cut's may be those of the queue that the service before this one left.
        commands.IsRouteQueueValid = settings.Routing == Routing.Tracks
            && (!hasUnknownAxles || mode.IsShunting || commands.RouteQueue[0].Ticket != 0);
        for (int index = 0; settings.Routing == Routing.Switches && index < claims.Length; index++)
        {
            commands.SwitchRequests[index] = claims[index].Request;
        }

        if (durationS > 0)
        {
            watch.Check(cuts, claims, field, durationS, hasUnknownAxles, commands);
        }
    }

    /// <summary>
    /// It waits for the last axle, since a long wagon can span a zone with no axle in it. Only counters can place a lost cut.
    /// </summary>
    private static void HandOn(Cut cut)
    {
        Progress progress = cut.Progress;
        while (progress.IsSeen && progress.SwitchesHandedOn < cut.Route.Turnouts.Length)
        {
            RailSwitch next = cut.Route.Turnouts[progress.SwitchesHandedOn].Switch;
            bool isEntered = cut.Route.Counters[progress.FarthestCounter].AtM >= next.LockedFromM
                || (!cut.IsLost && cut.FirstAxleAtM - 3 * cut.Filter.PlaceSdM > next.LockedFromM);
            bool isLastIn = cut.IsLost
                ? progress.AxlesCounted[progress.FarthestCounter] == cut.Consist.Axles
                    || cut.Route.Counters[progress.FarthestCounter].AtM > next.MiddleM + cut.Consist.LengthM
                : cut.LastAxleAtM > next.MiddleM;
            if (!isEntered || !isLastIn)
            {
                return;
            }

            progress.SwitchesHandedOn++;
        }
    }

    /// <summary>
    /// A cut for a closed track gets no route while the train can be stopped short of it. Once it is rolling, it is sent away
    /// from that, or from a stalled cut, at the last switch that leads it to a track that can take it.
    /// </summary>
    private Route? WayFor(Cut cut, FieldInputs field)
    {
        Progress progress = cut.Progress;
        bool isClosed = restrictions.IsClosed(cut.Route);
        if (!progress.IsSeen || cut.IsLost
            || !(isClosed || (!mode.IsHumping && traffic.StalledBefore(cut, cut.Route) is not null)))
        {
            // A switch that may have begun to throw for a diversion is not called back under the cut.
            progress.Diversion = progress.Diversion is { } begun && !IsInTime(cut, begun) ? begun : null;
        }
        else if (progress.Diversion is not { } chosen || !CanTake(cut, chosen, field))
        {
            (progress.Diversion, double latestM) = (null, double.NegativeInfinity);
            foreach (Route other in yard.Routes)
            {
                if (cut.Route.DividingSwitch(other) is { } points && points.LockedFromM > latestM && IsInTime(cut, other)
                    && CanTake(cut, other, field))
                {
                    (progress.Diversion, latestM) = (other, points.LockedFromM);
                }
            }
        }

        return progress.Diversion ?? (isClosed ? null : cut.Route);
    }

    private static bool IsInTime(Cut cut, Route other) =>
        cut.FirstAxleAtM + cut.SpeedMps * ThrowS + 2 * cut.Filter.PlaceSdM < cut.Route.DividingSwitch(other)?.LockedFromM;

    private bool CanTake(Cut cut, Route route, FieldInputs field)
    {
        bool canTake = !restrictions.IsClosed(route) && !field.HoldsMarkedWagons[route.Index] && !bowl.EndsWithCareful(route)
            && bowl.FreeLengthM(route) is not null && bowl.HasRoomFor(cut, route) && traffic.StalledBefore(cut, route) is null;
        foreach (Cut ahead in traffic.Moving[..traffic.Moving.IndexOf(cut)])
        {
            canTake &= ahead.Route != route || ahead.Handling == Handling.Normal;
        }

        return canTake;
    }

    private void Claim(Cut cut, Route? way)
    {
        ImmutableArray<Turnout> turnouts = (way ?? cut.Route).Turnouts;
        for (int place = cut.Progress.SwitchesHandedOn; place < turnouts.Length; place++)
        {
            (RailSwitch railSwitch, Side side) = turnouts[place];
            if (claims[railSwitch.Index].Cut is null)
            {
                claims[railSwitch.Index] = new SwitchClaim(
                    cut, way is null ? SwitchRequest.None : side == Side.Left ? SwitchRequest.Left : SwitchRequest.Right);
            }
        }
    }
}
