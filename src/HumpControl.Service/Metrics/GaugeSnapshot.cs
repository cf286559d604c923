using System.Collections.Immutable;
using HumpControl.Office;
using HumpControl.Office.Alarms;
using HumpControl.Service.Bowl;
using HumpControl.Service.Settings;
using HumpControl.Service.Sharing;
using HumpControl.Service.Shift;

namespace HumpControl.Service.Metrics;

/// <summary>The yard as the gauges show it. It is taken once a scrape, so that the desk is not held for each series.</summary>
internal sealed class GaugeSnapshot(ServiceSettings settings, SharedOffice shared, EventFeed feed, TrackStocks bowl)
{
    private volatile Look last = new(null, [], [], []);

    /// <summary>Null before the first scan.</summary>
    public Picture? Picture => last.Picture;

    public ImmutableArray<StandingAlarm> Alarms => last.Alarms;

    public ImmutableArray<Restriction> Restrictions => last.Restrictions;

    /// <summary>By route index.</summary>
    public ImmutableArray<TrackStock> Tracks => last.Tracks;

    public void Renew() =>
        last = new(
            feed.Latest, shared.Use(office => office.Alarms.Standing), Restriction.InForce(shared, settings.Yard), bowl.Tracks());

    private sealed record Look(
        Picture? Picture, ImmutableArray<StandingAlarm> Alarms, ImmutableArray<Restriction> Restrictions,
        ImmutableArray<TrackStock> Tracks);
}
