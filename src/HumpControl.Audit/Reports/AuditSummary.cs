using HumpControl.Audit.Design;
using HumpControl.Reporting;

namespace HumpControl.Audit.Reports;

/// <summary>An audit in words and rows, for the terminal and the report alike.</summary>
public sealed class AuditSummary(Yard yard, AuditResult result)
{
    public static string[] OverviewHeadings { get; } = ["Check", "Result", "Worst", "Limit", "Where"];

    public static string[] FindingHeadings { get; } = ["Where", "Result", "Figure", "Limit", "Detail"];

    public string Verdict => result.Passed
        ? $"All {result.Findings.Length} findings pass."
        : $"Failed: {string.Join(", ", Enum.GetValues<Check>().Where(Fails).Select(check => Title(check).ToLowerInvariant()))} "
            + $"({result.Findings.Count(finding => !finding.Passed)} of {result.Findings.Length} findings).";

    public string Conditions =>
        $"Simulated in {yard.Condition.Name} condition, humping at {yard.HumpingSpeedMps} m/s "
        + $"and at most {yard.MaxHumpingSpeedMps} m/s. Winter: {Describe(result.Winter)}. Summer: {Describe(result.Summer)}.";

    public static string Title(Check check) => check switch
    {
        Check.Height => "Height",
        Check.BrakingPower => "Braking power",
        Check.EntrySpeed => "Entry speed",
        Check.Separation => "Separation",
        Check.HumpingSpeed => "Highest humping speed",
        Check.CurveRadius => "Curve below 200 m",
        Check.FirstSwitch => "Straight to the first switch",
        Check.RetarderAfterCurve => "Retarder after a curve",
        _ => "Longest cut",
    };

    public static string[] Row(Finding finding) =>
        [finding.Where, finding.Passed ? "passed" : "FAILED", Value(finding), Limit(finding), finding.Detail];

    /// <summary>The worst first.</summary>
    public Finding[] Of(Check check) => [.. result.Findings.Where(each => each.Check == check).OrderBy(each => each.Margin())];

    public bool Fails(Check check) => Of(check).Any(finding => !finding.Passed);

    /// <summary>A row for each check, in their order.</summary>
    public IEnumerable<string[]> Overview() => Enum.GetValues<Check>().Select(string[] (check) => Of(check) is [var worst, ..] all
        ? [Title(check), Tally(all), Value(worst), Limit(worst), worst.Where]
        : [Title(check), "none in this yard", "-", "-", "-"]);

    public object Document() => new
    {
        Yard = yard.Name,
        result.Passed,
        Winter = Document(result.Winter),
        Summer = Document(result.Summer),
        result.Findings,
        result.Tracks,
        result.Intervals,
        result.Pressures,
    };

    public void Print(Terminal terminal)
    {
        terminal.Line(yard.Name);
        terminal.Line(Conditions);
        terminal.Table(OverviewHeadings, Overview());
        foreach (Check check in Enum.GetValues<Check>().Where(Fails))
        {
            terminal.Line(Title(check));
            terminal.Table(FindingHeadings, Of(check).Where(finding => !finding.Passed).Select(Row));
        }

        terminal.Line(Verdict);
    }

    private static string Tally(Finding[] findings) => (findings.Count(finding => !finding.Passed), findings.Length) switch
    {
        (0, 1) => "passed",
        (0, var all) => $"all {all} passed",
        (_, 1) => "FAILED",
        var (failed, all) => $"{failed} of {all} FAILED",
    };

    private static string Value(Finding finding) => $"{finding.Value + 0.0} {finding.Unit}{(finding.OrMore ? " or more" : "")}";

    private static string Limit(Finding finding) =>
        $"{(finding.Check is Check.BrakingPower or Check.EntrySpeed ? "≤" : "≥")} {finding.Limit} {finding.Unit}";

    private static string Describe(Weather weather) =>
        $"{weather.TemperatureC} °C, wind {weather.WindMps} m/s from {weather.WindFromDeg:0.#}°";

    private static object Document(Weather weather) => new { weather.WindMps, weather.WindFromDeg, weather.TemperatureC };
}
