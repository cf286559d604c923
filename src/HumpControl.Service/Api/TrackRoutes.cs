using System.Collections.Immutable;
using HumpControl.Control.Office;
using HumpControl.Control.Tick;
using HumpControl.Service.Bowl;
using HumpControl.Service.Settings;
using HumpControl.Service.Sharing;
using HumpControl.Service.Shift;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace HumpControl.Service.Api;

internal sealed record WagonView(
    string Wagon, string Type, double GrossT, Handling Handling, int Train, int ListedTrack, int Axles, double LengthM);

internal sealed record TrackView(
    int Track, double LengthM, bool Closed, bool Complete, ImmutableArray<WagonView> Wagons, double? FreeLengthM,
    TrackShoes? Shoes);

/// <summary>The bowl. The desk is held only to copy, so that the scan seldom finds it in use.</summary>
internal sealed class TrackRoutes(Desk desk, BowlWatch bowl, ServiceSettings settings) : IRouteGroup
{
    public void MapOn(RouteGroupBuilder api) =>
        api.MapGet("/tracks", Tracks).TakesTurns(CostlyRead.Tracks).WithTags("Shift")
            .WithSummary("Each track's wagons as they really arrived, from the far end to the hump");

    private static WagonView View(BowlWagon wagon)
    {
        (int train, ListedWagon listed) = wagon;
        return new(
            listed.Number, listed.Wagon.Type.Name, listed.Wagon.MassKg / 1000, listed.Handling, train, listed.Route.Track,
            listed.Wagon.Axles, listed.Wagon.LengthM);
    }

    private TrackView[] Tracks()
    {
        ImmutableArray<Restriction> restrictions = Restriction.InForce(desk, settings.Yard);
        return
        [
            .. bowl.Tracks().OrderBy(track => track.Route.Track).Select(track => new TrackView(
                track.Route.Track,
                track.Route.EndM - track.Route.BowlFromM,
                restrictions.Any(restriction => restriction.Closes(track.Route)),
                track.IsComplete,
                [.. track.Wagons.Select(View)],
                double.IsNaN(track.FreeLengthM) ? null : track.FreeLengthM,
                track.Shoes)),
        ];
    }
}
