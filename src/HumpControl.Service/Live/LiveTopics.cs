using System.Collections.Immutable;
using System.Text.Json;
using HumpControl.Control.Office;
using HumpControl.Control.Tick;
using HumpControl.Service.Api;
using HumpControl.Service.Bowl;
using HumpControl.Service.Settings;
using HumpControl.Service.Sharing;
using HumpControl.Service.Shift;

namespace HumpControl.Service.Live;

/// <param name="Wagons">Those that are listed there; all that it holds, if the list is complete.</param>
internal sealed record TrackState(int Track, bool Closed, bool Complete, int Wagons, TrackShoes? Shoes);

/// <param name="Number">Counts up from the service's start.</param>
internal sealed record RecentOrder(
    int Number, DateTime At, string Order, int? Track, string? Retarder, string? By, OrderOutcome Outcome, Alarm? Cause);

/// <summary>What the stream tells, topic by topic.</summary>
internal sealed class LiveTopics
{
    private const int OrdersKept = 30;

    private readonly Desk desk;
    private readonly BowlWatch bowl;
    private readonly ServiceSettings settings;
    private volatile ImmutableList<RecentOrder> orders = [];

    public LiveTopics(
        Desk desk, Feed feed, BowlWatch bowl, StatusRoutes status, TrainRoutes trains, LiveClock clock, ServiceSettings settings)
    {
        (this.desk, this.bowl, this.settings) = (desk, bowl, settings);
        feed.Noted += Follow;

        // The picture comes last, so that a client that has one also has the rest.
        All =
        [
            new("status", () => Standing(status.Status())),
            new("trains", trains.Trains),
            new("sheet", () => desk.Use(office => CutSheet.AtCrest(office, feed.Latest))),
            new("tracks", Tracks, EveryBeats: 5),
            new("orders", () => orders),
            new("live", clock.Frame),
        ];
    }

    public ImmutableArray<Topic> All { get; }

    /// <summary>Without its clock and its count of scans, which would make it news every time.</summary>
    private static object Standing(StatusView status) =>
        new { status.Alarms, status.Restrictions, status.TypedIn, status.ManualLevers };

    private static string? Part(JsonElement detail, string key) =>
        detail.TryGetProperty(key, out JsonElement value) ? value.ToString() : null;

    private TrackState[] Tracks()
    {
        ImmutableArray<Restriction> restrictions = Restriction.InForce(desk, settings.Yard);
        return
        [
            .. bowl.Tracks().Select(track => new TrackState(
                track.Route.Track, restrictions.Any(restriction => restriction.Closes(track.Route)), track.IsComplete,
                track.Wagons.Length, track.Shoes)),
        ];
    }

    private void Follow(DateTimeOffset at, Note note)
    {
        if (note is OrderGiven given)
        {
            JsonElement detail = JsonElement.Parse(given.Detail);
            RecentOrder latest = new(
                (orders.FirstOrDefault()?.Number ?? 0) + 1, at.UtcDateTime, given.Order,
                int.TryParse(Part(detail, "track"), out int track) ? track : null, Part(detail, "retarder"),
                given.By, given.Outcome, given.Cause);
            orders = [latest, .. orders.Take(OrdersKept - 1)];
        }
    }
}

/// <param name="EveryBeats">Above 1 for what is costly to read and slow to change.</param>
internal sealed record Topic(string Name, Func<object?> Read, int EveryBeats = 1);
