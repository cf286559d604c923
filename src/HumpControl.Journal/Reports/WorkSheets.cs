using HumpControl.Reporting;

namespace HumpControl.Journal.Reports;

/// <summary>The tables of a report on shifts, days or months.</summary>
public static class WorkSheets
{
    private const int MostNamed = 5;

    public static ImmutableArray<string> Names { get; } = ["periods", "lowest", "alarms", "retarders", "trends"];

    private static Columns<Figures> Throughput => new()
    {
        { "from", "From", period => period.From },
        { "to", "To", period => period.To },
        { "trains", "Trains", period => period.Trains },
        { "cuts", "Cuts", period => period.Cuts },
        { "wagons", "Wagons", period => period.Wagons },
        { "gross_t", "Tonnes", period => period.GrossT },
        { "humping_hours", "Humping, h", period => period.HumpingHours, "0.0" },
        { "wagons_per_hour", "Wagons/h", period => period.WagonsPerHour },
        { "alarms", "Alarms", period => period.Alarms },
        { "stop_alarms", "Stops", period => period.StopAlarms },
    };

    private static Columns<Figures> Braking => new()
    {
        { "from", "From", period => period.From },
        { "braked_cuts", null, period => period.BrakedCuts },
        { "exit_error_mean_mps", "Exit error, m/s", period => period.ExitErrorMeanMps, "0.000" },
        { "exit_error_sd_mps", "σ, m/s", period => period.ExitErrorSdMps, "0.000" },
        { "lowest_wheel_on_rail", "Wheel on rail", period => period.LowestWheelOnRail, "0.00" },
        { "lowest_wheel_on_shoe", "Wheel on shoe", period => period.LowestWheelOnShoe, "0.00" },
        { "cuts_below_limit", "Below a limit", period => period.CutsBelowLimit },
        { "cuts_limited_by_stability", "At the ceiling", period => period.CutsLimitedByStability },
        { "cuts_too_fast", "Too fast", period => period.CutsTooFast },
        { "cuts_misrouted", "Misrouted", period => period.CutsMisrouted },
    };

    private static Columns<Figures> Accounting => new()
    {
        { "from", "From", period => period.From },
        { "cuts_lost", "Lost", period => period.CutsLost },
        { "cuts_coupling_unknown", "Coupling unknown", period => period.CutsCouplingUnknown },
        { "cuts_stability_unknown", "Stability unknown", period => period.CutsStabilityUnknown },
        { "cuts_by_hand", "By hand", period => period.CutsByHand },
        { "cuts_in_shadow", "In shadow", period => period.CutsInShadow },
        { "controller_cuts", "The controller's", period => period.Controller.Cuts },
        { "controller_cuts_below_limit", "Its below a limit", period => period.Controller.CutsBelowLimit },
        { "controller_cuts_too_fast", "Its too fast", period => period.Controller.CutsTooFast },
    };

    private static Columns<LowCut> Lowest => new()
    {
        { "left_at", "Left", cut => cut.LeftAt },
        { "train", "Train", cut => cut.Train },
        { "train_name", "Name", cut => cut.TrainName },
        { "cut", "Cut", cut => cut.Cut },
        { "wagons", "Wagons", cut => cut.Wagons },
        { "track", "Track", cut => cut.Track },
        { "wheel_on_rail", "Wheel on rail", cut => cut.WheelOnRail, "0.00" },
        { "wheel_on_shoe", "Wheel on shoe", cut => cut.WheelOnShoe, "0.00" },
        { "below_limit_s", "Below a limit, s", cut => cut.BelowLimitS, "0.00" },
        { "braked_by", "Braked by", cut => cut.BrakedBy },
    };

    private static Columns<AlarmCount> Alarms => new()
    {
        { "alarm", "Alarm", alarm => alarm.Alarm },
        { "device", "Device", alarm => alarm.Device },
        { "stops", "Stops humping", alarm => alarm.Stops },
        { "times", "Times", alarm => alarm.Times },
        { "stood_minutes", "Stood, min", alarm => alarm.StoodMinutes, "0.0" },
        { "standing", "Not ended", alarm => alarm.Standing },
        { "last_at", "Last raised", alarm => alarm.LastAt },
    };

    private static Columns<RetarderTrend> Retarders => new()
    {
        { "retarder", "Retarder", trend => trend.Retarder },
        { "verdict", "Verdict", trend => trend.Verdict.ToString().ToLowerInvariant() },
        { "first_strength", "Strength at first", trend => trend.First?.Strength, "0.00" },
        { "strength", "At last", trend => trend.Latest.Strength, "0.00" },
        { "strength_sd", "σ", trend => trend.Latest.StrengthSd, "0.00" },
        { "apply_s", "Apply, s", trend => trend.Latest.ApplyS, "0.00" },
        { "nominal_apply_s", "Nominal", trend => trend.NominalApplyS, "0.00" },
        { "release_s", "Release, s", trend => trend.Latest.ReleaseS, "0.00" },
        { "nominal_release_s", "Nominal", trend => trend.NominalReleaseS, "0.00" },
        { "at", "Learnt", trend => trend.Latest.At },
        { "why", null, trend => trend.Why },
    };

    private static Columns<(string Retarder, TrendPoint Point)> Trends => new()
    {
        { "retarder", null, row => row.Retarder },
        { "at", null, row => row.Point.At },
        { "strength", null, row => row.Point.Strength },
        { "strength_sd", null, row => row.Point.StrengthSd },
        { "apply_s", null, row => row.Point.ApplyS },
        { "release_s", null, row => row.Point.ReleaseS },
    };

    public static ReportLayout Of(WorkReport report)
    {
        Columns<Figures> both = Throughput;
        both.AddRange([.. Braking.Skip(1), .. Accounting.Skip(1)]);
        ReportSheet[] sheets =
        [
            both.Fill("periods", null, report.Periods),
            Totalled(Throughput, "Throughput", report, null),
            Totalled(Braking, "Exit errors, lowest coefficients, and cuts", report, period => period.CutsBelowLimit > 0),
            Totalled(Accounting, "What is unknown, and who braked", report,
                period => period.CutsCouplingUnknown + period.CutsStabilityUnknown > 0),
            Lowest.Fill("lowest", "The cuts with the lowest coefficients", report.Lowest, cut => cut.BelowLimitS > 0),
            Alarms.Fill("alarms", "Alarms", report.Alarms, alarm => alarm.Stops),
            Retarders.Fill("retarders", "Retarders", report.Retarders, NeedsAttention),
            Trends.Fill("trends", null,
                [.. report.Retarders.SelectMany(trend => trend.History.Select(point => (trend.Retarder, point)))]),
        ];
        string title = $"{(report.Yard == "" ? "The hump" : report.Yard)}{(report.Simulated ? ", simulated" : "")}: "
            + $"{ReportSheet.Shown(report.Total.From)} to {ReportSheet.Shown(report.Total.To)}";
        string[] preamble =
        [
            Preamble(report.TimeZone, report.LastWritten),
            .. report.Limits is { } limits
                ? [$"The limits are {limits.WheelOnRail} for wheel on rail and {limits.WheelOnShoe} for wheel on shoe."]
                : Array.Empty<string>(),
        ];
        return new ReportLayout(report, title, preamble, [.. Verdicts(report)], sheets)
        {
            Illustrate = (page, sheet) => Plot(page, sheet, report),
        };
    }

    public static string Preamble(string timeZone, DateTimeOffset? lastWritten) =>
        $"Times are in {timeZone}{(lastWritten is { } at ? $"; the journal was last written at {at:yyyy-MM-dd HH:mm:ss}" : "")}. "
        + "Speeds and coefficients are the controller's estimates.";

    /// <summary>What the journal lacks.</summary>
    public static IEnumerable<(string, bool)> Omissions(IEnumerable<JournalGap> gaps, string? spare)
    {
        foreach (JournalGap gap in gaps)
        {
            yield return ($"Incomplete: {gap.Entries} entries from {ReportSheet.Shown(gap.From)} "
                + $"to {ReportSheet.Shown(gap.To)} were lost, "
                + "because the journal could not be written.", false);
        }

        if (spare is not null)
        {
            yield return ($"Incomplete: later entries are in {Path.GetFileName(spare)}, and need a report of their own.", false);
        }
    }

    private static ReportSheet Totalled(Columns<Figures> columns, string title, WorkReport report, Func<Figures, bool>? isBad) =>
        columns.Fill("", title, report.Periods, isBad) with
        {
            Total = report.Periods.Count > 1
                ? [.. columns.RowOf(report.Total)
                    .Select((cell, index) => index == 0 ? "All" : cell is DateTimeOffset ? "" : cell)]
                : null,
        };

    private static IEnumerable<(string, bool)> Verdicts(WorkReport report)
    {
        foreach ((string, bool) verdict in Omissions(report.Gaps, report.Spare).Concat(CutVerdicts(report.Total)))
        {
            yield return verdict;
        }

        if (report.Alarms.Where(each => each.Alarm is "unknown_axle" or "missing_wagon" or "restart_with_cuts_rolling")
            .Sum(each => each.Times) is > 0 and long times)
        {
            yield return ($"Wagons may have rolled in no known cut, and are in none of these figures: {times} alarms.", false);
        }

        ILookup<WearVerdict, RetarderTrend> retarders = report.Retarders.ToLookup(trend => trend.Verdict);
        foreach (RetarderTrend strong in retarders[WearVerdict.Strong])
        {
            yield return ($"Retarder {strong.Retarder} is too strong, and can lift a wagon: {strong.Why}. "
                + "Check its pressure, or correct step_force_kn in the yard file.", false);
        }

        foreach (RetarderTrend worn in retarders[WearVerdict.Wearing].Take(MostNamed))
        {
            yield return ($"Retarder {worn.Retarder} is wearing: {worn.Why}.", false);
        }

        if (retarders[WearVerdict.Wearing].Count() is > MostNamed and int wearing)
        {
            yield return ($"In all, {wearing} of {report.Retarders.Count} retarders are wearing; the table has them all.", false);
        }

        if (report.Retarders.Count > 0 && !report.Retarders.Any(NeedsAttention))
        {
            int unknown = retarders[WearVerdict.Unknown].Count();
            yield return ($"No retarder shows wear{(unknown > 0 ? $"; for {unknown} it is too early to tell" : "")}.", true);
        }
    }

    private static IEnumerable<(string, bool)> CutVerdicts(Figures total)
    {
        string Count(long all, long own) =>
            $"{all} of {total.Cuts} cuts{(total.Controller.Cuts < total.Cuts ? $", {own} of them the controller's" : "")}.";

        yield return total switch
        {
            { Cuts: 0 } => ("No cut was humped in this time.", true),
            { CutsBelowLimit: > 0 } => ("Estimated to have gone below a stability limit: "
                + Count(total.CutsBelowLimit, total.Controller.CutsBelowLimit), false),
            { CutsStabilityUnknown: 0 } => ("No cut is estimated to have gone below a stability limit.", true),
            _ => ("Of the cuts that were followed, none is estimated to have gone below a stability limit.", true),
        };
        if (total.CutsTooFast > 0)
        {
            yield return ($"Estimated to have coupled too fast: {Count(total.CutsTooFast, total.Controller.CutsTooFast)}", false);
        }

        if (total.CutsCouplingUnknown + total.CutsStabilityUnknown > 0)
        {
            yield return ($"Unknown, and so perhaps the worst: the coupling of {total.CutsCouplingUnknown} of {total.Cuts} cuts, "
                + $"and the stability of {total.CutsStabilityUnknown}. Cuts lost: {total.CutsLost}.", false);
        }

        if (total.Controller.Cuts < total.Cuts)
        {
            yield return ($"The controller braked {total.Controller.Cuts} of {total.Cuts} cuts; {total.CutsByHand} were braked "
                + $"by hand, and {total.CutsInShadow} in shadow mode.", true);
        }
    }

    private static bool NeedsAttention(RetarderTrend trend) => trend.Verdict is WearVerdict.Strong or WearVerdict.Wearing;

    private static void Plot(HtmlPage page, ReportSheet sheet, WorkReport report)
    {
        void Figures(IEnumerable<RetarderTrend> trends)
        {
            foreach (RetarderTrend trend in trends.Where(each => each.History.Count > 1))
            {
                page.Figure(
                    RetarderPlot.ToSvg(trend), $"{trend.Retarder}{(trend.Why is null ? " shows no wear" : $": {trend.Why}")}.");
            }
        }

        if (sheet.Name == "retarders")
        {
            ILookup<bool, RetarderTrend> byWear = report.Retarders.ToLookup(NeedsAttention);
            Figures(byWear[true]);
            if (byWear[false].Any(trend => trend.History.Count > 1))
            {
                page.Folded("Strength and lag of the retarders that show no wear", () => Figures(byWear[false]));
            }
        }
    }
}
