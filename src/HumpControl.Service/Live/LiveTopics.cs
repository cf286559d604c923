using HumpControl.Office.Orders;
using HumpControl.Securing.Consists;
using HumpControl.Service.Api;
using HumpControl.Service.Sharing;

namespace HumpControl.Service.Live;

/// <param name="Wagons">Those that are listed there; all that it holds, if the list is complete.</param>
internal sealed record TrackState(int Track, bool Closed, bool Complete, int Wagons, TrackShoes? Shoes);

/// <summary>What the stream tells, topic by topic.</summary>
internal sealed class LiveTopics
{
    private readonly SharedOffice shared;
    private readonly BowlContents bowl;

    public LiveTopics(
        SharedOffice shared, EventFeed feed, BowlContents bowl, StatusRoutes status, TrainRoutes trains, LiveClock clock)
    {
        (this.shared, this.bowl) = (shared, bowl);

        // The picture comes last, so that a client that has one also has the rest.
        All =
        [
            new("status", () => Standing(status.Status())),
            new("trains", trains.Trains),
            new("sheet", () => shared.Use(office => CutSheet.AtCrest(office, feed.Latest))),
            new("tracks", Tracks, EveryBeats: 5),
            new("orders", () => shared.Use(office => office.History.Recent)),
            new("live", clock.Frame),
        ];
    }

    public ImmutableArray<Topic> All { get; }

    /// <summary>Without its clock and its count of scans, which would make it news every time.</summary>
    private static object Standing(StatusView status) =>
        new
        {
            status.Alarms,
            status.Restrictions,
            status.TypedIn,
            status.ManualLevers,
            status.Inspections,
            status.Revision,
            status.Withdrawn
        };

    private TrackState[] Tracks()
    {
        ImmutableArray<Restriction> restrictions = shared.Use(office => office.Restrictions);
        return
        [
            .. bowl.Tracks().Select(track => new TrackState(
                track.Route.Track, restrictions.Any(restriction => restriction.Closes(track.Route)), track.IsComplete,
                track.Wagons.Length, track.Shoes)),
        ];
    }
}

/// <param name="EveryBeats">Above 1 for what is costly to read and slow to change.</param>
internal sealed record Topic(string Name, Func<object?> Read, int EveryBeats = 1);
