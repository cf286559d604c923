using HumpControl.Office.Alarms;
using HumpControl.Office.Calibration;
using HumpControl.Office.Orders;
using HumpControl.Service.Sharing;

namespace HumpControl.Service.Metrics;

/// <summary>The yard as the gauges show it. It is taken once a scrape, so that the office is not held for each series.</summary>
internal sealed class GaugeSnapshot(SharedOffice shared, EventFeed feed, BowlContents bowl, LatestCalibration calibration)
{
    private volatile Look last = new(null, [], [], [], new([], [], []));

    /// <summary>Null before the first scan.</summary>
    public ScanSnapshot? Scan => last.Scan;

    public ImmutableArray<StandingAlarm> Alarms => last.Alarms;

    public ImmutableArray<Restriction> Restrictions => last.Restrictions;

    /// <summary>By route index.</summary>
    public ImmutableArray<TrackContents> Tracks => last.Tracks;

    public ImmutableArray<FitterFinding> Findings => last.Calibration.Findings;

    public ILookup<(FigureKind Kind, string Owner), FigureView> Figures => last.Figures;

    public void Renew()
    {
        var (alarms, restrictions) = shared.Use(office => (office.Alarms.Standing, office.Restrictions));
        last = new(feed.Latest, alarms, restrictions, bowl.Tracks(), calibration.View);
    }

    private sealed record Look(
        ScanSnapshot? Scan, ImmutableArray<StandingAlarm> Alarms, ImmutableArray<Restriction> Restrictions,
        ImmutableArray<TrackContents> Tracks, CalibrationView Calibration)
    {
        public ILookup<(FigureKind, string), FigureView> Figures { get; } =
            Calibration.Figures.ToLookup(figure => (figure.Figure, figure.Owner()));
    }
}
