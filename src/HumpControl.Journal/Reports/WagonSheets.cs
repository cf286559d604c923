using HumpControl.Journal.Reading;
using HumpControl.Reporting;

namespace HumpControl.Journal.Reports;

/// <summary>The tables of a report on one wagon.</summary>
public sealed class WagonSheets(Language language)
{
    private readonly WorkSheets work = new(language);

    private Columns<(PastCut Cut, PastPosition At)> Positions => new()
    {
        { "train", language.Say("report.train"), row => row.Cut.Train },
        { "cut", language.Say("report.cut"), row => row.Cut.Cut },
        { "position", language.Say("report.position"), row => row.At.Position },
        { "ceiling", language.Say("report.ceiling"), row => Ceiling(row.At) },
        { "limited_by", language.Say("report.limited_by"), row => Reason(row.Cut, row.At.LimitedBy) },
        { "highest_step", language.Say("report.highest_step"), row => row.At.HighestStep },
        { "entry_mps", language.Say("report.in_m_per_s"), row => row.At.EntryMps, "0.00" },
        { "target_mps", language.Say("report.target"), row => row.At.TargetMps, "0.00" },
        { "exit_mps", language.Say("report.out"), row => row.At.ExitMps, "0.00" },
    };

    public ReportLayout Of(WagonReport report)
    {
        ReportSheet[] sheets =
        [
            Humps(report.Wagon).Fill(
                "humps", language.Say("report.humps"), report.Humps,
                cut => cut.TooFast != false || cut.BelowLimitS != 0 || cut.Track != cut.ListedTrack),
            Positions.Fill(
                "positions", language.Say("report.braking"),
                [.. report.Humps.SelectMany(cut => cut.Positions.Select(position => (cut, position)))]),
        ];
        (string, bool)[] verdicts =
        [
            .. work.Omissions(report.Gaps, report.Spare),
            (report.Humps.Count switch
            {
                0 => language.Say("report.no_hump"),
                1 => language.Say("report.humped_once"),
                int count => language.Say("report.humped_times", count),
            }, true),
            .. report.Humps.Where(cut => cut.TooFast is null || cut.BelowLimitS is null).Select(cut => (
                language.Say(
                    "report.unknown_run", ReportSheet.Shown(cut.LeftAt),
                    cut.Lost ? language.Say("report.was_lost") : language.Say("report.not_followed"),
                    cut.TooFast is null ? language.Say("report.may_be_fast") : language.Say("report.may_be_unstable")),
                false)),
            .. report.NotHumped.Select(train =>
                (language.Say("report.not_humped", train.Train, train.Name, ReportSheet.Shown(train.ListedAt)),
                    true)),
        ];
        bool isSimulated = report.Humps.Any(cut => cut.Simulated) || report.NotHumped.Any(train => train.Simulated);
        return new ReportLayout(
            report, language.Say("report.wagon", report.Wagon, isSimulated ? language.Say("report.simulated") : ""),
            [work.Preamble(report.TimeZone, report.LastWritten)],
            verdicts, sheets)
        { Language = language };
    }

    /// <summary>A mixed cut may take a higher step while only its heavy wagons are in the retarder.</summary>
    private string? Ceiling(PastPosition position) =>
        position.Spans.Max(span => (int?)span.Step) is { } highest && highest > position.Ceiling
            ? language.Say("report.steps", position.Ceiling, highest)
            : position.Ceiling is { } step ? $"{step}" : null;

    private string? Reason(PastCut cut, CeilingReason? reason) => reason is null
        ? null
        : $"{cut.Wagons.ElementAtOrDefault(reason.Wagon - 1)?.Wagon ?? language.Say("list.one_wagon", reason.Wagon)}: "
            + language.Say(Message.Named("failure", reason.Mode));

    private static object? Coefficient(PastCut cut, double? lowest) => cut.BelowLimitS is null ? ReportSheet.Unknown : lowest;

    private Columns<PastCut> Humps(string wagon) => new()
    {
        { "wagon", null, _ => wagon },
        { "left_at", language.Say("report.left"), cut => cut.LeftAt },
        { "train", language.Say("report.train"), cut => cut.Train },
        { "train_name", language.Say("report.name"), cut => cut.TrainName },
        { "cut", language.Say("report.cut"), cut => cut.Cut },
        { "wagons", language.Say("report.wagons"), cut => cut.Wagons.Count },
        { "gross_t", null, cut => cut.Wagons.FirstOrDefault(each => each.Wagon == wagon)?.GrossT },
        { "listed_track", language.Say("report.for_track"), cut => cut.ListedTrack },
        { "track", language.Say("report.went_to"), cut => cut.Track },
        { "exit_error_mps", null, cut => cut.ExitErrorMps },
        { "coupling_mps", language.Say("report.coupling_m_per_s"), cut => cut.CouplingMps, "0.00" },
        { "too_fast", language.Say("report.too_fast"), cut => cut.TooFast ?? (object)ReportSheet.Unknown },
        { "gap_m", null, cut => cut.GapM },
        { "lowest_wheel_on_rail", language.Say("report.wheel_on_rail"), cut => Coefficient(cut, cut.LowestWheelOnRail), "0.00" },
        { "lowest_wheel_on_shoe", language.Say("report.wheel_on_shoe"), cut => Coefficient(cut, cut.LowestWheelOnShoe), "0.00" },
        { "below_limit_s", null, cut => cut.BelowLimitS },
        { "simulated", null, cut => cut.Simulated },
        { "lost", null, cut => cut.Lost },
        { "braked_by", language.Say("report.braked_by"), cut => cut.BrakedBy, "braked_by" },
    };
}
