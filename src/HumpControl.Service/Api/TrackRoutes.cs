using System.Collections.Immutable;
using HumpControl.Control.Office;
using HumpControl.Control.Tick;
using HumpControl.Service.Scanning;
using HumpControl.Service.Shift;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace HumpControl.Service.Api;

internal sealed record WagonView(string Wagon, string Type, double GrossT, Handling Handling, int Train, int ListedTrack);

internal sealed record TrackView(int Track, double LengthM, bool Closed, bool Complete, ImmutableArray<WagonView> Wagons);

/// <summary>The bowl. The desk is held only to copy, so that the scan seldom finds it in use.</summary>
internal sealed class TrackRoutes(Desk desk, ServiceSettings settings) : IRouteGroup
{
    public void MapOn(RouteGroupBuilder api) =>
        api.MapGet("/tracks", Tracks).WithSummary("Each track's wagons as they really arrived, from the far end to the hump");

    private static WagonView View(BowlWagon wagon)
    {
        (int train, ListedWagon listed) = wagon;
        return new(listed.Number, listed.Wagon.Type.Name, listed.Wagon.MassKg / 1000, listed.Handling, train, listed.Route.Track);
    }

    private TrackView[] Tracks()
    {
        ImmutableArray<Restriction> restrictions = Restriction.InForce(desk, settings.Yard);
        var lists = desk.Use(office => settings.Yard.Routes
            .Select(route => (Route: route, Complete: office.Tracks.IsComplete(route.Track), Wagons: office.Tracks.WagonsIn(route.Track)))
            .ToList());
        return
        [
            .. lists.OrderBy(list => list.Route.Track).Select(list => new TrackView(
                list.Route.Track,
                list.Route.EndM - list.Route.BowlFromM,
                restrictions.Any(restriction => restriction.Closes(list.Route)),
                list.Complete,
                [.. list.Wagons.Select(View)])),
        ];
    }
}
