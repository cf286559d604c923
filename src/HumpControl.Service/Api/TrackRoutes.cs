using HumpControl.Office.Orders;
using HumpControl.Office.Tracks;
using HumpControl.Securing.Consists;
using HumpControl.Service.Settings;
using HumpControl.Service.Sharing;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace HumpControl.Service.Api;

internal sealed record WagonView(
    string Wagon, string Type, double GrossT, Handling Handling, int Train, int ListedTrack, int Axles, double LengthM,
    bool Measured);

internal sealed record TrackView(
    int Track, double LengthM, bool Closed, bool Complete, ImmutableArray<WagonView> Wagons, double? FreeLengthM,
    TrackShoes? Shoes, bool Protected);

/// <summary>The bowl. The office is held only to copy, so that the scan seldom finds it in use.</summary>
internal sealed class TrackRoutes(SharedOffice shared, EventFeed feed, BowlContents bowl, ServiceSettings settings) : IRouteGroup
{
    public void MapOn(RouteGroupBuilder api) =>
        api.MapGet("/tracks", Tracks).TakesTurns(CostlyRead.Tracks).WithTags("Shift")
            .WithSummary("Each track's wagons as they really arrived, from the far end to the hump");

    private static WagonView View(BowlWagon standing) => new(
        standing.Listed.Number, standing.Wagon.Type.Name, standing.Wagon.MassKg / 1000, standing.Listed.Handling, standing.Train,
        standing.Listed.Route.Track, standing.Wagon.Axles, standing.Wagon.LengthM, standing.Measured is not null);

    private TrackView[] Tracks()
    {
        YardStatus? seen = feed.Latest?.Status;
        ImmutableArray<Restriction> restrictions =
            [.. shared.Use(office => office.Restrictions).Select(each => each.With(seen, settings.Yard))];
        return
        [
            .. bowl.Tracks().OrderBy(track => track.Route.Track).Select(track => new TrackView(
                track.Route.Track,
                track.Route.EndM - track.Route.BowlFromM,
                restrictions.Any(restriction => restriction.Closes(track.Route)),
                track.IsComplete,
                [.. track.Wagons.Select(View)],
                double.IsNaN(track.FreeLengthM) ? null : track.FreeLengthM,
                track.Shoes,
                restrictions.Any(each =>
                    each.Closes(track.Route) && each.OnTheWay?.All(cut => cut.Track != track.Route.Track) == true))),
        ];
    }
}
