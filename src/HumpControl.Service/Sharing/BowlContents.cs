using HumpControl.Office.Tracks;
using HumpControl.Securing.Consists;
using HumpControl.Service.Settings;

namespace HumpControl.Service.Sharing;

/// <summary>What stands in one track.</summary>
/// <param name="FreeLengthM">As the controller believes; NaN if it is not known.</param>
/// <param name="Wagons">From the far end to the hump.</param>
/// <param name="Shoes">Null for an empty track.</param>
internal sealed record TrackContents(
    Route Route, double FreeLengthM, ImmutableArray<BowlWagon> Wagons, bool IsComplete, TrackShoes? Shoes);

/// <summary>The bowl's wagons and the brake shoes that they need, for the API, the metrics and the console.</summary>
internal sealed class BowlContents(ServiceSettings settings, SharedOffice shared, EventFeed feed)
{
    /// <summary>
    /// By route index. It takes some milliseconds, so it is not for the scan's thread; the office is held only to copy.
    /// </summary>
    public ImmutableArray<TrackContents> Tracks()
    {
        ScanSnapshot? scan = feed.Latest;
        double? windMps = scan?.Weather?.WindMps;
        List<TrackContents> tracks = shared.Use(office => settings.Yard.Routes
            .Select(route => new TrackContents(
                route, scan?.Status.FreeLengthM[route.Index] ?? double.NaN, office.Tracks.WagonsIn(route.Track),
                office.Tracks.IsComplete(route.Track), null))
            .ToList());
        return
        [
            .. tracks.Select(track => track with
            {
                Shoes = TrackShoes.Of(
                    track.Route, track.FreeLengthM,
                    [.. track.Wagons.Select(wagon => wagon.Wagon)], track.IsComplete, windMps,
                    settings.Yard.WagonTypes),
            }),
        ];
    }
}
