using HumpControl.Journal.Reading;
using HumpControl.Reporting;

namespace HumpControl.Journal.Reports;

/// <summary>The tables of a report on one wagon.</summary>
public static class WagonSheets
{
    private static Columns<(PastCut Cut, PastPosition At)> Positions => new()
    {
        { "train", "Train", row => row.Cut.Train },
        { "cut", "Cut", row => row.Cut.Cut },
        { "position", "Position", row => row.At.Position },
        { "ceiling", "Ceiling", row => Ceiling(row.At) },
        { "limited_by", "Limited by", row => Reason(row.Cut, row.At.LimitedBy) },
        { "highest_step", "Highest step", row => row.At.HighestStep },
        { "entry_mps", "In, m/s", row => row.At.EntryMps, "0.00" },
        { "target_mps", "Target", row => row.At.TargetMps, "0.00" },
        { "exit_mps", "Out", row => row.At.ExitMps, "0.00" },
    };

    public static ReportLayout Of(WagonReport report)
    {
        ReportSheet[] sheets =
        [
            Humps(report.Wagon).Fill(
                "humps", "Humps", report.Humps,
                cut => cut.TooFast != false || cut.BelowLimitS != 0 || cut.Track != cut.ListedTrack),
            Positions.Fill(
                "positions", "Braking", [.. report.Humps.SelectMany(cut => cut.Positions.Select(position => (cut, position)))]),
        ];
        (string, bool)[] verdicts =
        [
            .. WorkSheets.Omissions(report.Gaps, report.Spare),
            (report.Humps.Count switch
            {
                0 => "The journal has no hump of this wagon in this time.",
                1 => "It was humped once.",
                int count => $"It was humped {count} times.",
            }, true),
            .. report.Humps.Where(cut => cut.TooFast is null || cut.BelowLimitS is null).Select(cut => (
                $"At {ReportSheet.Shown(cut.LeftAt)} its cut was {(cut.Lost
                    ? "lost"
                    : "not followed to the end")}, so it may have "
                    + $"{(cut.TooFast is null ? "coupled too fast" : "been below a stability limit")}.",
                false)),
            .. report.NotHumped.Select(train =>
                ($"It was listed in train {train.Train} ({train.Name}) at {ReportSheet.Shown(train.ListedAt)}, "
                    + "but not humped with it.",
                    true)),
        ];
        bool isSimulated = report.Humps.Any(cut => cut.Simulated) || report.NotHumped.Any(train => train.Simulated);
        return new ReportLayout(
            report, $"Wagon {report.Wagon}{(isSimulated ? ", simulated" : "")}",
            [WorkSheets.Preamble(report.TimeZone, report.LastWritten)],
            verdicts, sheets);
    }

    /// <summary>A mixed cut may take a higher step while only its heavy wagons are in the retarder.</summary>
    private static string? Ceiling(PastPosition position) =>
        position.Spans.Max(span => (int?)span.Step) is { } highest && highest > position.Ceiling
            ? $"{position.Ceiling} to {highest}"
            : position.Ceiling is { } step ? $"{step}" : null;

    private static string? Reason(PastCut cut, CeilingReason? reason) => reason is null
        ? null
        : $"{cut.Wagons.ElementAtOrDefault(reason.Wagon - 1)?.Wagon ?? $"wagon {reason.Wagon}"}: {reason.Mode.Replace('_', ' ')}";

    private static object? Coefficient(PastCut cut, double? lowest) => cut.BelowLimitS is null ? ReportSheet.Unknown : lowest;

    private static Columns<PastCut> Humps(string wagon) => new()
    {
        { "wagon", null, _ => wagon },
        { "left_at", "Left", cut => cut.LeftAt },
        { "train", "Train", cut => cut.Train },
        { "train_name", "Name", cut => cut.TrainName },
        { "cut", "Cut", cut => cut.Cut },
        { "wagons", "Wagons", cut => cut.Wagons.Count },
        { "gross_t", null, cut => cut.Wagons.FirstOrDefault(each => each.Wagon == wagon)?.GrossT },
        { "listed_track", "For track", cut => cut.ListedTrack },
        { "track", "Went to", cut => cut.Track },
        { "exit_error_mps", null, cut => cut.ExitErrorMps },
        { "coupling_mps", "Coupling, m/s", cut => cut.CouplingMps, "0.00" },
        { "too_fast", "Too fast", cut => cut.TooFast ?? (object)ReportSheet.Unknown },
        { "gap_m", null, cut => cut.GapM },
        { "lowest_wheel_on_rail", "Wheel on rail", cut => Coefficient(cut, cut.LowestWheelOnRail), "0.00" },
        { "lowest_wheel_on_shoe", "Wheel on shoe", cut => Coefficient(cut, cut.LowestWheelOnShoe), "0.00" },
        { "below_limit_s", null, cut => cut.BelowLimitS },
        { "simulated", null, cut => cut.Simulated },
        { "lost", null, cut => cut.Lost },
        { "braked_by", "Braked by", cut => cut.BrakedBy },
    };
}
