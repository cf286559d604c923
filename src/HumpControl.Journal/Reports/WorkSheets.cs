using HumpControl.Reporting;

namespace HumpControl.Journal.Reports;

/// <summary>The tables of a report on shifts, days or months.</summary>
public sealed class WorkSheets(Language language)
{
    private const int MostNamed = 5;

    public static ImmutableArray<string> Names { get; } = ["periods", "lowest", "alarms", "retarders", "trends"];

    private Columns<Figures> Throughput => new()
    {
        { "from", language.Say("report.from"), period => period.From },
        { "to", language.Say("report.to"), period => period.To },
        { "trains", language.Say("report.trains"), period => period.Trains },
        { "cuts", language.Say("report.cuts"), period => period.Cuts },
        { "wagons", language.Say("report.wagons"), period => period.Wagons },
        { "gross_t", language.Say("report.tonnes"), period => period.GrossT },
        { "humping_hours", language.Say("report.humping_h"), period => period.HumpingHours, "0.0" },
        { "wagons_per_hour", language.Say("report.wagons_per_h"), period => period.WagonsPerHour },
        { "alarms", language.Say("report.alarms"), period => period.Alarms },
        { "stop_alarms", language.Say("report.stops"), period => period.StopAlarms },
    };

    private Columns<Figures> Braking => new()
    {
        { "from", language.Say("report.from"), period => period.From },
        { "braked_cuts", null, period => period.BrakedCuts },
        { "exit_error_mean_mps", language.Say("report.exit_error_m_per_s"), period => period.ExitErrorMeanMps, "0.000" },
        { "exit_error_sd_mps", language.Say("report.sd_m_per_s"), period => period.ExitErrorSdMps, "0.000" },
        { "lowest_wheel_on_rail", language.Say("report.wheel_on_rail"), period => period.LowestWheelOnRail, "0.00" },
        { "lowest_wheel_on_shoe", language.Say("report.wheel_on_shoe"), period => period.LowestWheelOnShoe, "0.00" },
        { "cuts_below_limit", language.Say("report.below_a_limit"), period => period.CutsBelowLimit },
        { "cuts_limited_by_stability", language.Say("report.at_the_ceiling"), period => period.CutsLimitedByStability },
        { "cuts_too_fast", language.Say("report.too_fast"), period => period.CutsTooFast },
        { "cuts_misrouted", language.Say("report.misrouted"), period => period.CutsMisrouted },
    };

    private Columns<Figures> Accounting => new()
    {
        { "from", language.Say("report.from"), period => period.From },
        { "cuts_lost", language.Say("report.lost"), period => period.CutsLost },
        { "cuts_coupling_unknown", language.Say("report.coupling_unknown"), period => period.CutsCouplingUnknown },
        { "cuts_stability_unknown", language.Say("report.stability_unknown"), period => period.CutsStabilityUnknown },
        { "cuts_by_hand", language.Say("report.by_hand"), period => period.CutsByHand },
        { "cuts_in_shadow", language.Say("report.in_shadow"), period => period.CutsInShadow },
        { "controller_cuts", language.Say("report.the_controllers"), period => period.Controller.Cuts },
        { "controller_cuts_below_limit", language.Say("report.its_below_a_limit"), period => period.Controller.CutsBelowLimit },
        { "controller_cuts_too_fast", language.Say("report.its_too_fast"), period => period.Controller.CutsTooFast },
    };

    private Columns<LowCut> Lowest => new()
    {
        { "left_at", language.Say("report.left"), cut => cut.LeftAt },
        { "train", language.Say("report.train"), cut => cut.Train },
        { "train_name", language.Say("report.name"), cut => cut.TrainName },
        { "cut", language.Say("report.cut"), cut => cut.Cut },
        { "wagons", language.Say("report.wagons"), cut => cut.Wagons },
        { "track", language.Say("report.track"), cut => cut.Track },
        { "wheel_on_rail", language.Say("report.wheel_on_rail"), cut => cut.WheelOnRail, "0.00" },
        { "wheel_on_shoe", language.Say("report.wheel_on_shoe"), cut => cut.WheelOnShoe, "0.00" },
        { "below_limit_s", language.Say("report.below_a_limit_s"), cut => cut.BelowLimitS, "0.00" },
        { "braked_by", language.Say("report.braked_by"), cut => cut.BrakedBy, "braked_by" },
    };

    private Columns<AlarmCount> Alarms => new()
    {
        { "alarm", language.Say("report.alarm"), alarm => alarm.Alarm, "alarm" },
        { "device", language.Say("report.device"), alarm => alarm.Device },
        { "stops", language.Say("report.stops_humping"), alarm => alarm.Stops },
        { "times", language.Say("report.times"), alarm => alarm.Times },
        { "stood_minutes", language.Say("report.stood_min"), alarm => alarm.StoodMinutes, "0.0" },
        { "standing", language.Say("report.not_ended"), alarm => alarm.Standing },
        { "last_at", language.Say("report.last_raised"), alarm => alarm.LastAt },
    };

    private Columns<RetarderTrend> Retarders => new()
    {
        { "retarder", language.Say("report.retarder"), trend => trend.Retarder },
        { "verdict", language.Say("report.verdict"), trend => trend.Verdict.ToString().ToLowerInvariant(), "wear" },
        { "first_strength", language.Say("report.strength_at_first"), trend => trend.First?.Strength, "0.00" },
        { "strength", language.Say("report.at_last"), trend => trend.Latest.Strength, "0.00" },
        { "strength_sd", "σ", trend => trend.Latest.StrengthSd, "0.00" },
        { "apply_s", language.Say("report.apply_s"), trend => trend.Latest.ApplyS, "0.00" },
        { "nominal_apply_s", language.Say("report.nominal"), trend => trend.NominalApplyS, "0.00" },
        { "release_s", language.Say("report.release_s"), trend => trend.Latest.ReleaseS, "0.00" },
        { "nominal_release_s", language.Say("report.nominal"), trend => trend.NominalReleaseS, "0.00" },
        { "at", language.Say("report.learnt"), trend => trend.Latest.At },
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

    public ReportLayout Of(WorkReport report)
    {
        Columns<Figures> both = Throughput;
        both.AddRange([.. Braking.Skip(1), .. Accounting.Skip(1)]);
        ReportSheet[] sheets =
        [
            both.Fill("periods", null, report.Periods),
            Totalled(Throughput, language.Say("report.throughput"), report, null),
            Totalled(Braking, language.Say("report.exit_errors_lowest_coefficients_and_cuts"), report, period =>
                period.CutsBelowLimit > 0),
            Totalled(Accounting, language.Say("report.what_is_unknown_and_who_braked"), report,
                period => period.CutsCouplingUnknown + period.CutsStabilityUnknown > 0),
            Lowest.Fill("lowest", language.Say("report.the_cuts_with_the_lowest_coefficients"), report.Lowest, cut =>
                cut.BelowLimitS > 0),
            Alarms.Fill("alarms", language.Say("report.alarms"), report.Alarms, alarm => alarm.Stops),
            Retarders.Fill("retarders", language.Say("report.retarders"), report.Retarders, NeedsAttention),
            Trends.Fill("trends", null,
                [.. report.Retarders.SelectMany(trend => trend.History.Select(point => (trend.Retarder, point)))]),
        ];
        string title = language.Say(
            "report.title", report.Yard == "" ? language.Say("report.the_hump") : report.Yard,
            report.Simulated ? language.Say("report.simulated") : "",
            ReportSheet.Shown(report.Total.From), ReportSheet.Shown(report.Total.To));
        string[] preamble =
        [
            Preamble(report.TimeZone, report.LastWritten),
            .. report.Limits is { } limits
                ? [language.Say("report.limits", limits.WheelOnRail, limits.WheelOnShoe)]
                : Array.Empty<string>(),
        ];
        return new ReportLayout(report, title, preamble, [.. Verdicts(report)], sheets)
        {
            Language = language,
            Illustrate = (page, sheet) => Plot(page, sheet, report),
        };
    }

    public string Preamble(string timeZone, DateTimeOffset? lastWritten) =>
        lastWritten is { } at
        ? language.Say("report.preamble", timeZone, $"{at:yyyy-MM-dd HH:mm:ss}")
        : language.Say("report.preamble_unwritten", timeZone);

    /// <summary>What the journal lacks.</summary>
    public IEnumerable<(string, bool)> Omissions(IEnumerable<JournalGap> gaps, string? spare)
    {
        foreach (JournalGap gap in gaps)
        {
            yield return (language.Say("report.gap", gap.Entries, ReportSheet.Shown(gap.From), ReportSheet.Shown(gap.To)), false);
        }

        if (spare is not null)
        {
            yield return (language.Say("report.spare", Path.GetFileName(spare)), false);
        }
    }

    private ReportSheet Totalled(Columns<Figures> columns, string title, WorkReport report, Func<Figures, bool>? isBad) =>
        columns.Fill("", title, report.Periods, isBad) with
        {
            Total = report.Periods.Count > 1
                ? [.. columns.RowOf(report.Total)
                    .Select((cell, index) => index == 0 ? language.Say("report.all") : cell is DateTimeOffset ? "" : cell)]
                : null,
        };

    private IEnumerable<(string, bool)> Verdicts(WorkReport report)
    {
        foreach ((string, bool) verdict in Omissions(report.Gaps, report.Spare).Concat(CutVerdicts(report.Total)))
        {
            yield return verdict;
        }

        if (report.Alarms.Where(each => each.Alarm is "unknown_axle" or "missing_wagon" or "restart_with_cuts_rolling")
            .Sum(each => each.Times) is > 0 and long times)
        {
            yield return (language.Say("report.strangers", times), false);
        }

        ILookup<WearVerdict, RetarderTrend> retarders = report.Retarders.ToLookup(trend => trend.Verdict);
        foreach (RetarderTrend strong in retarders[WearVerdict.Strong])
        {
            yield return (language.Say("report.strong", strong.Retarder, strong.Reason), false);
        }

        foreach (RetarderTrend worn in retarders[WearVerdict.Wearing].Take(MostNamed))
        {
            yield return (language.Say("report.wearing", worn.Retarder, worn.Reason), false);
        }

        if (retarders[WearVerdict.Wearing].Count() is > MostNamed and int wearing)
        {
            yield return (language.Say("report.all_wearing", wearing, report.Retarders.Count), false);
        }

        if (report.Retarders.Count > 0 && !report.Retarders.Any(NeedsAttention))
        {
            int unknown = retarders[WearVerdict.Unknown].Count();
            yield return (unknown > 0 ? language.Say("report.no_wear_yet", unknown) : language.Say("report.no_wear"), true);
        }
    }

    private IEnumerable<(string, bool)> CutVerdicts(Figures total)
    {
        string Count(long all, long own) => total.Controller.Cuts < total.Cuts
            ? language.Say("report.count_and_own", all, total.Cuts, own)
            : language.Say("report.count", all, total.Cuts);

        yield return total switch
        {
            { Cuts: 0 } => (language.Say("report.no_cuts"), true),
            { CutsBelowLimit: > 0 } => (
                language.Say("report.unstable", Count(total.CutsBelowLimit, total.Controller.CutsBelowLimit)), false),
            { CutsStabilityUnknown: 0 } => (language.Say("report.all_stable"), true),
            _ => (language.Say("report.followed_stable"), true),
        };
        if (total.CutsTooFast > 0)
        {
            yield return (language.Say("report.coupled_too_fast", Count(total.CutsTooFast, total.Controller.CutsTooFast)), false);
        }

        if (total.CutsCouplingUnknown + total.CutsStabilityUnknown > 0)
        {
            yield return (language.Say(
                "report.unknowns", total.CutsCouplingUnknown, total.Cuts, total.CutsStabilityUnknown, total.CutsLost), false);
        }

        if (total.Controller.Cuts < total.Cuts)
        {
            yield return (
                language.Say("report.who_braked", total.Controller.Cuts, total.Cuts, total.CutsByHand, total.CutsInShadow), true);
        }
    }

    private static bool NeedsAttention(RetarderTrend trend) => trend.Verdict is WearVerdict.Strong or WearVerdict.Wearing;

    private void Plot(HtmlPage page, ReportSheet sheet, WorkReport report)
    {
        void Figures(IEnumerable<RetarderTrend> trends)
        {
            foreach (RetarderTrend trend in trends.Where(each => each.History.Count > 1))
            {
                page.Figure(
                    RetarderPlot.ToSvg(trend, language),
                    trend.Reason is { } reason ? $"{trend.Retarder}: {language.Say(reason)}."
                        : language.Say("report.sound", trend.Retarder));
            }
        }

        if (sheet.Name == "retarders")
        {
            ILookup<bool, RetarderTrend> byWear = report.Retarders.ToLookup(NeedsAttention);
            Figures(byWear[true]);
            if (byWear[false].Any(trend => trend.History.Count > 1))
            {
                page.Folded(language.Say("report.strength_and_lag_of_the_retarders_that_show_no_wear"), () =>
                    Figures(byWear[false]));
            }
        }
    }
}
