using HumpControl.Audit.Review;
using HumpControl.Control.Faults;
using HumpControl.Office.Alarms;
using HumpControl.Office.Cuts;
using HumpControl.Office.Events;
using HumpControl.Recordings.Storage;

namespace HumpControl.Audit.Shadow;

/// <summary>Gathers, recording by recording, how well the controller followed and foresaw cuts that others braked.</summary>
public sealed class ShadowReview
{
    /// <summary>Axles that no cut explains count as one lost cut for each wagon's worth.</summary>
    private const int AxlesPerWagon = 4;

    /// <summary>These blame a device, a link, a list or the yard file, and never the operators' braking.</summary>
    private static readonly Alarm[] Blaming =
    [
        Alarm.RadarFailed, Alarm.CounterFailed, Alarm.ScaleStale, Alarm.FreeLengthStale, Alarm.RetarderWeak,
        Alarm.RetarderStrong, Alarm.RetarderSlow, Alarm.RetarderStuck, Alarm.UnknownAxle, Alarm.MissingWagon,
        Alarm.StaleInputs, Alarm.ScanStalled,
    ];

    private readonly Yard yard;
    private readonly List<SpeedCheck> atRadars = [], inBowl = [];
    private readonly List<CutEnd> ends = [];
    private readonly List<LostCut> lost = [];
    private readonly List<(Alarm Alarm, string? Device, DateTimeOffset At)> alarms = [];
    private readonly List<(DateTimeOffset From, DateTimeOffset To, bool IsSimulated)> recordings = [];
    private int tracked, unexplainedAxles;

    public ShadowReview(Yard yard, ControlSettings settings) =>
        (this.yard, Series) = (yard, new ReviewSeries(yard, settings) { IgnoresCommands = true });

    public ReviewSeries Series { get; }

    /// <summary>Whether others braked, so that it is of use here.</summary>
    public static bool IsInShadow(RecordingHeader header) =>
        header.Control.IsShadow || header.Policy != RecordingHeader.OwnPolicy;

    /// <inheritdoc cref="ReviewSeries.Follow"/>
    public void Follow(RecordingReader recording, CancellationToken stopping)
    {
        (RadarChecks radars, BowlChecks bowl, Meetings meetings) = (new(yard, atRadars), new(yard, inBowl), new());
        int axles = 0;
        DateTimeOffset Now() => recording.LastWritten ?? recording.Header.StartedAt;
        void See(FieldInputs field)
        {
            radars.See(field, Series.Status);
            bowl.See(field, Series.Status);
            meetings.See(Series.Status);
        }

        void Count(CutReport cut)
        {
            axles += cut.Run.Wagons.Sum(wagon => wagon.Axles);
            Judge(cut, meetings.ClosingMps(cut.Last), Now(), recording.FileName);
        }

        void Hear(OfficeEvent heard)
        {
            if (heard is CutEnded ended)
            {
                Count(ended.Report);
            }
            else if (heard is AlarmChanged { Stands: true, Raised: var raised }
                && (Blaming.Contains(raised.Alarm) || FaultTable.Stops(raised.Alarm)))
            {
                alarms.Add((raised.Alarm, DeviceOf(raised), Now()));
            }
        }

        Series.Ticked += See;
        Series.Published += Hear;
        Series.Follow(recording, stopping);
        Series.Ticked -= See;
        Series.Published -= Hear;
        Series.Unended.ToList().ForEach(Count);
        unexplainedAxles += Math.Max(0, Series.Axles - axles);
        recordings.Add((recording.Header.StartedAt, Now(), recording.Header.Source == RecordingSource.Simulated));
    }

    /// <summary>After at least one recording.</summary>
    /// <param name="rolledAgain">The same cuts under the controller's own braking.</param>
    public ShadowVerdict Verdict(RolledAgain rolledAgain, TimeZoneInfo zone)
    {
        DateTimeOffset Local(DateTimeOffset time) => TimeZoneInfo.ConvertTime(time, zone);
        bool hasGauges = Series.Settings.HasFreeLengthGauges;
        return new ShadowVerdict
        {
            Yard = yard.Name,
            Simulated = recordings.Any(each => each.IsSimulated),
            From = Local(recordings[0].From),
            To = Local(recordings.Max(each => each.To)),
            Recordings = recordings.Count,
            Cuts = tracked + lost.Count + unexplainedAxles / AxlesPerWagon,
            Tracked = tracked,
            UnexplainedAxles = unexplainedAxles,
            OverspeedRisk = Series.Settings.OverspeedRisk,
            AllRadars = SpeedErrors.Of("all", atRadars),
            Radars = [.. yard.Radars.Select(radar => At(radar.Id, atRadars))],
            Bowl = hasGauges ? SpeedErrors.Of("all", inBowl) : null,
            Tracks = [.. from route in yard.Routes where hasGauges orderby route.Track select At($"{route.Track}", inBowl)],
            Operators = Arrivals.Of(ends),
            HumpControl = tracked > lost.Count ? Arrivals.Of(rolledAgain.Ends) : null,
            HumpControlUnstableWagons = rolledAgain.UnstableWagons,
            HumpControlFailure = rolledAgain.Failure,
            Alarms = [.. CountAlarms().Select(alarm => alarm with { FirstAt = Local(alarm.FirstAt) })],
            LostCuts = [.. lost.Select(cut => cut with { At = Local(cut.At) })],
            Checks = ([.. atRadars], [.. inBowl]),
        };
    }

    private static SpeedErrors At(string place, List<SpeedCheck> checks) =>
        SpeedErrors.Of(place, checks.Where(check => check.Place == place));

    /// <summary>A fault that stood before the first recording began is raised in none of them.</summary>
    private IEnumerable<AlarmCount> CountAlarms()
    {
        (Alarm Alarm, string? Device)[] standing =
        [
            .. from each in Series.Reviewer.Office.Alarms.Standing
               let device = DeviceOf(each.Raised)
               where device is not null && Blaming.Contains(each.Raised.Alarm)
               select (each.Raised.Alarm, device),
        ];
        var inherited = standing.Except(alarms.Select(each => (each.Alarm, each.Device)))
            .Select(each => (each.Alarm, each.Device, At: recordings[0].From));
        return
            from alarm in inherited.Concat(alarms)
            group alarm.At by (alarm.Alarm, alarm.Device) into times
            orderby times.Count() descending
            select new AlarmCount(
                times.Key.Alarm, times.Key.Device, times.Count(), times.First(), Blaming.Contains(times.Key.Alarm),
                standing.Contains(times.Key));
    }

    private string? DeviceOf(ControlEvent raised) => raised.Alarm switch
    {
        Alarm.FreeLengthStale => $"track {raised.Track}",
        Alarm.ScaleStale => yard.Scale?.Id,
        _ => AlarmText.DeviceOf(raised, yard),
    };

    /// <summary>A cut that was well on its way down the hump as the recording ended is neither tracked nor lost.</summary>
    private void Judge(CutReport cut, double? closingMps, DateTimeOffset at, string recording)
    {
        if (cut.WasLost)
        {
            lost.Add(new LostCut(
                at, Path.GetFileName(recording), cut.Train, cut.FirstWagon, cut.Wagons.Length, cut.Route.Track,
                Math.Round(cut.Trace.IsEmpty ? 0 : cut.Trace[^1].FrontM)));
        }
        else if (cut.Last.Stage == CutStage.InBowl)
        {
            double? couplingMps = closingMps ?? cut.CouplingMps;
            tracked++;
            ends.Add(new CutEnd(
                cut.Wagons.Length, couplingMps, couplingMps > cut.CouplingLimitMps, couplingMps is null ? cut.GapM ?? 0 : 0));
        }
    }
}
