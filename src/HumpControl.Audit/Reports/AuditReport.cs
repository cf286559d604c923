using HumpControl.Audit.Design;
using HumpControl.Reporting;

namespace HumpControl.Audit.Reports;

/// <summary>An audit as one HTML page: the verdict, then each check with what it means, its findings and its plots.</summary>
public sealed class AuditReport(Yard yard, AuditResult result, AuditSummary summary)
{
    private const int MostRowsUnfolded = 5;

    private readonly HtmlPage page = new($"Design audit: {yard.Name}");
    private readonly AuditPlots plots = new(result);

    public string ToHtml()
    {
        page.Verdict(summary.Verdict, result.Passed);
        page.Table(AuditSummary.OverviewHeadings, summary.Overview(), row => summary.Fails(Enum.GetValues<Check>()[row]));
        page.Paragraph(summary.Conditions);
        page.Paragraph(
            "The runners are gondolas: very bad, 22 t at 4.5 N/kN; bad, 25 t at 4.0; good, 70 t at 0.8; very good, 92 t at 0.5. "
            + "Modern wagons roll at 0.3. Retarders have their nominal friction. The forces on the wheels come from a model that "
            + "no measurement on real wagons has confirmed, so this report does not replace a design calculation "
            + "to the rules in force.");
        Height();
        Braking();
        Separation();
        Plan();
        LongestCut();
        return page.ToHtml();
    }

    private void Height()
    {
        page.Heading("Height");
        Findings(Check.Height, "How far past the hardest track's last retarder the bad runner gets in winter, unbraked.");
        page.Figure(
            plots.EnergyHeights(),
            "A line's height above the rail is the head of the runner's speed, and the runner stops where the two meet. "
            + "The braked runner has every position at its ceiling, until it is as slow as the regulator allows.");
        page.Figure(plots.SpeedsAndTimes(), "The same runs. Time counts from when the wagon's front passes the crest.");
    }

    private void Braking()
    {
        page.Heading("Braking");
        page.Subheading(AuditSummary.Title(Check.BrakingPower));
        Findings(
            Check.BrakingPower,
            "The lowest speed at which the very good runner and the modern wagons can leave the last retarder in summer, "
            + "from the highest humping speed and within the controller's ceilings. The shoes let go at 0.45 m/s, "
            + "so a figure near that has power to spare.");
        page.Subheading(AuditSummary.Title(Check.EntrySpeed));
        Findings(Check.EntrySpeed, "The speed at which the same wagons enter each retarder.");
        page.Subheading("Allowed pressure");
        page.Figure(
            plots.Pressures(),
            "The static rule looks at the wheel's load alone. At the highest entry speed, swinging and any curve just above take "
            + "some of that load away. The controller's ceilings are whole steps, and also allow for high friction, "
            + "winter gusts and blows in the couplers; 0 means that the wagon must pass unbraked.");
        page.Folded("The figures, in kN", () => page.Table(
            ["Retarder", "Position", "Static rule", "At entry speed", "Ceiling, alone", "Ceiling, in a loaded cut"],
            result.Pressures.Select(string[] (each) =>
                [
                    each.Id, $"{each.Position}", $"{each.StaticKn:F1}", $"{each.MovingKn:F1}",
                    $"{each.CeilingAloneKn:F1}", $"{each.CeilingInCutKn:F1}",
                ])));
    }

    private void Separation()
    {
        page.Heading("Separation");
        Findings(
            Check.Separation,
            $"Bad, good and bad runners are humped in a row at {yard.HumpingSpeedMps} m/s in winter. "
            + "The good one is braked to leave the most time at its route's tightest place. "
            + "The figure is the time for which a switch or a shared retarder is empty.");
        if (result.Intervals.Length > 0)
        {
            page.Figure(
                plots.Intervals(), "Below 0, two wagons are in the zone together. Where there is no mark, a runner stops short.");
            page.Subheading(AuditSummary.Title(Check.HumpingSpeed));
            Findings(Check.HumpingSpeed, "The speed up to which every interval above holds.");
        }
    }

    private void Plan()
    {
        page.Heading("Plan");
        page.Subheading(AuditSummary.Title(Check.CurveRadius));
        Findings(
            Check.CurveRadius, "Every curve below the recommended 200 m. It passes at 180 m, or 150 m after the last switch.");
        page.Subheading(AuditSummary.Title(Check.FirstSwitch));
        Findings(Check.FirstSwitch, "The straight below the crest, in which a cut is weighed and its speed measured.");
        page.Subheading(AuditSummary.Title(Check.RetarderAfterCurve));
        Findings(
            Check.RetarderAfterCurve,
            "Every retarder that a wagon enters while still in a curve. The figure is the straight between the two. It must take "
            + "the braked bogie out of the curve, and the whole wagon if the radius is below 200 m.");
    }

    private void LongestCut()
    {
        page.Heading("Longest cut");
        Findings(
            Check.LongestCut,
            "The most very good runners that can be brought to coupling speed as one cut, against the yard's max_cut_wagons. "
            + "The formula of Ivankova and others (2021) is for comparison only, since its units do not balance.");
        page.Folded("Every track's figures", () => page.Table(
            ["Track", "Drop to the last retarder, m", "Bad runner gets past it, m", "Longest cut found", "By the formula"],
            result.Tracks.Select(string[] (each) =>
                [
                    $"{each.Track}", $"{each.DropM:F2}", $"{each.BadRunnerPastM:F0}",
                    $"{each.LongestCut}", $"{each.LongestCutByFormula:F1}",
                ])));
    }

    /// <summary>Every failed finding is in view, or else the few nearest their limits.</summary>
    private void Findings(Check check, string meaning)
    {
        Finding[] all = summary.Of(check);
        int shown = Math.Max(MostRowsUnfolded, all.Count(finding => !finding.Passed));
        void Table(Finding[] some) =>
            page.Table(AuditSummary.FindingHeadings, some.Select(AuditSummary.Row), row => !some[row].Passed);

        page.Paragraph(all.Length == 0 ? $"{meaning} This yard has none." : meaning);
        if (all.Length > 0)
        {
            Table([.. all.Take(shown)]);
        }

        if (all.Length > shown)
        {
            page.Folded($"{all.Length - shown} more that pass", () => Table(all[shown..]));
        }
    }
}
