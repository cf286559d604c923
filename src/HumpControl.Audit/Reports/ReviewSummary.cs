using HumpControl.Audit.Review;
using HumpControl.Recordings.Replays;
using HumpControl.Reporting;

namespace HumpControl.Audit.Reports;

/// <summary>The result of <c>humpctl replay --review</c>.</summary>
/// <param name="Condition">Of the track and wagons, as the estimates assume it.</param>
/// <param name="UnreviewedAxles">Counted over the crest, and in none of the cuts.</param>
public sealed record ReviewSummary(
    long Ticks, Limits Limits, string Condition, int UnreviewedAxles, ImmutableArray<ReviewedCut> Cuts,
    RecordingSummary Recording)
{
    public int Flagged => Cuts.Count(cut => cut.Flagged);

    public int Incomplete => Cuts.Count(cut => !cut.Complete);

    public void Print(Terminal terminal)
    {
        int[] positions = [.. Cuts.SelectMany(cut => cut.Positions).Select(each => each.Position).Distinct().Order()];
        terminal.Line($"{Recording.Yard}, from {Recording.StartedAt.UtcDateTime:yyyy-MM-dd HH:mm:ss} UTC.");
        if (!Cuts.IsEmpty)
        {
            terminal.Table(
                [
                    "Cut", "Track", "Wagons, t", .. positions.Select(number => $"Position {number}"),
                    "Wheel on rail", "Wheel on shoe", "Below limit, s", "Verdict",
                ],
                Cuts.Select(cut => Row(cut, positions)));
            terminal.Line(
                "A position shows the highest step used / the ceiling, and the time above it. A range is along the cut.");
            terminal.Line($"The coefficients are estimates for {Condition} condition, with the wagon that has them. "
                + $"The limits are {Limits.WheelOnRail} and {Limits.WheelOnShoe}.");
        }

        terminal.Line($"{Flagged} of {Cuts.Length} cuts flagged; "
            + $"{Cuts.Count(cut => cut.Positions.Any(each => each.AboveCeilingS > 0))} braked above a ceiling.");
        if (Incomplete > 0)
        {
            terminal.Line($"Not followed to their last retarder, and so judged only in part: {Incomplete} of the cuts.");
        }

        if (UnreviewedAxles > 0)
        {
            terminal.Line($"Not judged at all: {UnreviewedAxles} axles that crossed the crest in no cut that could be followed.");
        }
    }

    private static string[] Row(ReviewedCut cut, int[] positions) =>
    [
        $"{cut.Train}:{cut.Cut}", $"{cut.Track}", string.Join(' ', cut.GrossT.Select(tonnes => $"{tonnes:F0}")),
        .. positions.Select(number => Steps(cut.Positions.FirstOrDefault(each => each.Position == number))),
        Coefficient(cut.WheelOnRail, cut.WheelOnRailWagon, cut.Wagons),
        Coefficient(cut.WheelOnShoe, cut.WheelOnShoeWagon, cut.Wagons),
        cut.BelowLimitS > 0 ? $"{cut.BelowLimitS:F2}" : "-",
        (cut.Flagged ? $"{cut.Verdict}".ToUpperInvariant() : "stable") + (cut.Complete ? "" : ", in part"),
    ];

    private static string Coefficient(double? value, int? wagon, int wagons) =>
        value is null ? "-" : wagons == 1 ? $"{value:F2}" : $"{value:F2} ({wagon})";

    private static string Steps(ReviewedPosition? used)
    {
        if (used is null)
        {
            return "-";
        }

        int highest = used.Spans.Max(span => span.Step);
        return $"{used.Step} / {used.Ceiling}{(highest > used.Ceiling ? $"-{highest}" : "")}"
            + (used.AboveCeilingS > 0 ? $", {used.AboveCeilingS:0.0#} s" : "");
    }
}
