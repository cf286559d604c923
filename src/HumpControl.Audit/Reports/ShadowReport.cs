using HumpControl.Audit.Shadow;
using HumpControl.Files;
using HumpControl.Reporting;
using OxyPlot;
using OxyPlot.Axes;

namespace HumpControl.Audit.Reports;

/// <summary>The verdict on shadow running, as people read it.</summary>
public static class ShadowReport
{
    private const int MostLostCuts = 10, PlotHeightPx = 320;
    private const string Speed = "0.00", Signed = "+0.00;-0.00;0.00";

    public static ReportLayout Of(ShadowVerdict shift) => new(
        shift, $"Shadow running: {shift.Yard}{(shift.Simulated ? ", simulated" : "")}",
        [
            $"From {ReportSheet.Shown(shift.From)} to {ReportSheet.Shown(shift.To)} (UTC{shift.To:zzz}). "
                + $"Recordings: {shift.Recordings}. Cuts tracked: {shift.Tracked} of {shift.Cuts}.",
            .. If(shift.UnexplainedAxles > 0,
                $"Axles that crossed the crest in no listed cut: {shift.UnexplainedAxles}. Every four count as a lost cut."),
            .. If(shift.Bowl is null,
                "The site has no gauges, so nothing checks the bowl, and every coupling speed and gap below is only a forecast."),
        ],
        Verdicts(shift), [Radars(shift), Tracks(shift), Braking(shift), Alarms(shift), LostCuts(shift), Marks(shift)])
    {
        Illustrate = (page, sheet) => Illustrate(page, sheet, shift),
    };

    private static string[] If(bool holds, string text) => holds ? [text] : [];

    private static (string, bool)[] Verdicts(ShadowVerdict shift)
    {
        PassMark[] failed = [.. shift.Marks.Where(mark => !mark.Passed)];
        return failed.Length == 0 ? [($"PASS: all {shift.Marks.Length} marks for going live are met.", true)] :
        [
            ($"NO PASS: {failed.Length} of the {shift.Marks.Length} marks for going live failed.", false),
            .. failed.Where(mark => mark.Figure is not null).Select(mark => (mark.Advice, false)),
            .. If(shift.HumpControlFailure is not null, $"The trains could not be rolled again: {shift.HumpControlFailure}.")
                .Select(text => (text, false)),
        ];
    }

    private static ReportSheet Marks(ShadowVerdict shift) => new Columns<PassMark>
    {
        { "name", "Mark", mark => mark.Title },
        { "figure", "Figure", mark => mark.Figure, "0.##" },
        { "needed", "Needed", mark => mark.AtLeast is { } least ? $"at least {least}" : $"at most {mark.AtMost}" },
        { "passed", "Result", mark => mark.Passed ? "pass" : mark.Figure is null ? "FAIL: no figure" : "FAIL" },
    }.Fill("marks", "Marks for going live", shift.Marks, mark => !mark.Passed);

    private static Columns<SpeedErrors> SpeedColumns(string place) => new()
    {
        { "place", place, errors => errors.Place },
        { "cuts", "Cuts", errors => errors.Cuts },
        { "predicted_mps", "Predicted", errors => errors.PredictedMps, Speed },
        { "measured_mps", "Measured", errors => errors.MeasuredMps, Speed },
        { "median_error_mps", "Median error", errors => errors.MedianErrorMps, Signed },
        { "nine_in_ten_within_mps", "9 in 10 within", errors => errors.NineInTenWithinMps, Speed },
    };

    private static ReportSheet Radars(ShadowVerdict shift) => SpeedColumns("Radar").Fill(
        "radars", "Speeds at the radars, m/s", [.. shift.Radars, shift.AllRadars],
        radar => Fails(radar, PassMarks.LeastAtRadar, PassMarks.RadarMedianMps)) with
    {
        Notes =
        [
            "Predicted is the estimate before the radar saw the cut. Measured is the radar's first half second of it.",
            "An error is measured less predicted, and includes the radar's own.",
        ],
    };

    private static ReportSheet Tracks(ShadowVerdict shift) => SpeedColumns("Track").Fill(
        "tracks", "Speeds in the bowl, m/s", shift.Bowl is null ? [] : [.. shift.Tracks, shift.Bowl],
        track => Fails(track, PassMarks.LeastInTrack, PassMarks.TrackMedianMps)) with
    {
        Notes =
        [
            "Predicted is the forecast as the cut left its last retarder, for the last 50 m or so of its free run.",
            "Measured is the gauge's speed over that stretch, which is good to about 0.1 m/s for one cut.",
        ],
    };

    private static bool Fails(SpeedErrors place, int least, double mostMps) =>
        PassMarks.AreTooFew(place, least) || PassMarks.AreOff(place, least, mostMps);

    private static ReportSheet Braking(ShadowVerdict shift) => new Columns<(string Who, Arrivals? Cuts)>
    {
        { "by", "Braked by", row => row.Who },
        { "cuts", "Cuts", row => row.Cuts?.Cuts },
        { "too_fast", "Too fast, %", row => Ranged(row.Cuts?.TooFastPercent, row.Cuts?.TooFastPercentInterval) },
        { "fastest_mps", "Fastest, m/s", row => row.Cuts?.FastestMps, Speed },
        { "gap", "Gap, m a wagon", row => Ranged(row.Cuts?.GapMPerWagon, row.Cuts?.GapMPerWagonInterval) },
    }.Fill("braking", "Couplings and gaps", [("Operators", shift.Operators), ("HumpControl", shift.HumpControl)]) with
    {
        Notes =
        [
            "Neither row is measured. The brackets give the range that chance alone leaves, at 95% confidence.",
            "Operators: the controller's estimate of each tracked cut's end, as it followed the cut by the gauge.",
            "HumpControl: the same trains simulated under its braking, with the resistance and friction that each cut showed.",
            "That simulation has exact sensors and no gusts, so expect worse when live.",
        ],
    };

    private static string? Ranged(double? figure, Interval? range) =>
        range is var (low, high) ? $"{figure:0.0} ({low:0.0} to {high:0.0})" : null;

    private static ReportSheet Alarms(ShadowVerdict shift) => new Columns<AlarmCount>
    {
        { "alarm", "Alarm", alarm => ApiJson.NameOf(alarm.Alarm) },
        { "device", "Device", alarm => alarm.Device },
        { "times", "Times", alarm => alarm.Times },
        { "first_at", "First at", alarm => alarm.FirstAt },
        { "counts", "Counts", alarm => alarm.Counts },
    }.Fill("alarms", "Alarms", shift.Alarms, alarm => alarm.Counts) with
    {
        Notes = If(
            shift.Alarms.Any(alarm => !alarm.Counts),
            "An alarm that does not count would have stopped the humping, but may be the operators' doing."),
    };

    private static ReportSheet LostCuts(ShadowVerdict shift) => new Columns<LostCut>
    {
        { "recording", "Recording", cut => cut.Recording },
        { "train", "Train", cut => cut.Train },
        { "first_wagon", "First wagon", cut => cut.FirstWagon },
        { "wagons", "Wagons", cut => cut.Wagons },
        { "track", "Track", cut => cut.Track },
        { "last_followed_m", "Followed to, m", cut => cut.LastFollowedM },
    }.Fill("lost_cuts", "Cuts that stalled or were lost", [.. shift.LostCuts.Take(MostLostCuts)]) with
    {
        Notes = If(shift.LostCuts.Length > MostLostCuts, $"--json lists all {shift.LostCuts.Length}."),
    };

    private static void Illustrate(HtmlPage page, ReportSheet sheet, ShadowVerdict shift)
    {
        (ImmutableArray<SpeedCheck> checks, double markMps) = sheet.Name switch
        {
            "radars" => (shift.Checks.AtRadars, PassMarks.RadarNineInTenMps),
            "tracks" => (shift.Checks.InBowl, PassMarks.BowlNineInTenMps),
            _ => ([], 0),
        };
        if (checks.IsEmpty)
        {
            return;
        }

        double mostMps = Math.Max(1.5 * markMps, 1.1 * checks.Max(check => Math.Abs(check.ErrorMps)));
        PanelPlot plot = new("Measured less predicted", "Checks, in the order of time", 0, checks.Length + 1);
        LinearAxis panel = plot.Panel("m/s", 0, 1, mostMps, -mostMps);
        plot.Draw(
            new() { LineStyle = LineStyle.None, MarkerType = MarkerType.Circle, MarkerFill = PanelPlot.Colour(0) },
            panel, checks.Select((check, index) => new DataPoint(index + 1, check.ErrorMps)));
        plot.DrawLimit(panel, markMps, "");
        plot.DrawLimit(panel, -markMps, "");
        page.Figure(
            plot.ToSvg(PlotHeightPx),
            "Nine dots in ten must lie between the red lines. If they narrow, the controller was still learning the yard.");
    }
}
