using HumpControl.Office.Alarms;
using HumpControl.Office.Orders;
using HumpControl.Service.Sharing;

namespace HumpControl.Service.Metrics;

/// <summary>The yard as the gauges show it. It is taken once a scrape, so that the office is not held for each series.</summary>
internal sealed class GaugeSnapshot(SharedOffice shared, EventFeed feed, BowlContents bowl)
{
    private volatile Look last = new(null, [], [], []);

    /// <summary>Null before the first scan.</summary>
    public ScanSnapshot? Scan => last.Scan;

    public ImmutableArray<StandingAlarm> Alarms => last.Alarms;

    public ImmutableArray<Restriction> Restrictions => last.Restrictions;

    /// <summary>By route index.</summary>
    public ImmutableArray<TrackContents> Tracks => last.Tracks;

    public void Renew()
    {
        var (alarms, restrictions) = shared.Use(office => (office.Alarms.Standing, office.Restrictions));
        last = new(feed.Latest, alarms, restrictions, bowl.Tracks());
    }

    private sealed record Look(
        ScanSnapshot? Scan, ImmutableArray<StandingAlarm> Alarms, ImmutableArray<Restriction> Restrictions,
        ImmutableArray<TrackContents> Tracks);
}
