using HumpControl.Reporting;
using HumpControl.Securing.Acts;
using HumpControl.Securing.Consists;
using HumpControl.Securing.Norms;
using HumpControl.Securing.Profiles;

namespace HumpControl.Securing.Reports;

/// <summary>What <c>secure norms</c> prints.</summary>
public sealed class NormsSummary(string track, ShoesToLay toLay, bool showsWorking)
{
    private readonly NormTable table = toLay.Table;

    public object Json() => new
    {
        table.CapacityAxles,
        table.Profile.Shape,
        MeanPermille = ProfileText.Tidy(table.Profile.MeanPermille),
        LengthM = ProfileText.Tidy(table.Profile.LengthM),
        table.Wind,
        toLay.WindMps,
        toLay.Held,
        FromA = ByNorm(TrackEnd.A, Rows),
        FromB = ByNorm(TrackEnd.B, Rows),
        Working = showsWorking ? new { FromA = ByNorm(TrackEnd.A, Working), FromB = ByNorm(TrackEnd.B, Working) } : null,
    };

    public void Print(Terminal terminal)
    {
        var act = new Act(track, toLay, ActWording.English);
        terminal.Line($"Track {track}: {ProfileText.Describe(table.Profile)}.");
        terminal.Line($"It holds {act.Conditions}.");
        terminal.Table(
            ["From", "Side", "Norm", "Optimal", "Grade", "Uphill", "TO LAY", "Extreme", "Grade", "Uphill", "TO LAY"],
            act.Rows.Select(row => (string[])
                [.. row[1..7].Select(act.Text), Pair(row[^4..^2]), .. row[7..10].Select(act.Text), Pair(row[^2..])]));
        terminal.Line("Each norm gives the most axles for its shoes, the grade in ‰, and any uphill shoes.");
        terminal.Line("TO LAY gives the shoes for those axles: on that side + on the other.");
        if (table.Columns.Any(column => column.Slopes.Length > 1))
        {
            terminal.Line("Where the side changes, the shoes of the last row above stay for the longer groups.");
        }

        Array.ForEach(act.Wording.Notes, terminal.Line);
        if (showsWorking && table.Profile.Shape == ProfileShape.Level)
        {
            terminal.Line(
                $"Every segment is below {TrackProfile.LevelBelowPermille} ‰, so each side takes one shoe, and the wind's.");
        }

        foreach (NormColumn column in table.Columns.Where(column => showsWorking && !column.Slopes.IsEmpty))
        {
            PrintWorking(column, terminal);
        }
    }

    private static string Pair(object?[] laid) => laid[0] is int ? $"{laid[0]} + {laid[1]}" : $"{laid[0]}";

    private IEnumerable<object> Rows(NormColumn column) =>
        from row in column.Rows
        let laid = toLay.For(column, row)
        select new
        {
            Side = $"{row.Side}",
            row.Shoes,
            row.MaxAxles,
            GradePermille = ProfileText.Tidy(row.GradePermille),
            row.UphillShoes,
            ShoesToLay = laid.Shoes,
            OtherSideToLay = laid.OtherShoes,
            laid.Held,
        };

    private static IEnumerable<object> Working(NormColumn column) => column.Slopes.Select(slope => new
    {
        Side = $"{slope.Side}",
        slope.Shoes,
        slope.Steps,
    });

    private object ByNorm(TrackEnd start, Func<NormColumn, IEnumerable<object>> part) =>
        new { Optimal = part(table.From(start, Norm.Optimal)), Extreme = part(table.From(start, Norm.Extreme)) };

    private void PrintWorking(NormColumn column, Terminal terminal)
    {
        terminal.Line();
        terminal.Line($"From {column.Start}, by the {$"{column.Norm}".ToLowerInvariant()} norm, {column.Rule.Formula}:");
        terminal.Table(
            ["Side", $"From {column.Start}, m", "Length, m", "Fall to that side, ‰", "Axles", "Adds", "Need"],
            from slope in column.Slopes
            from step in slope.Steps
            select (string[])
            [
                $"{slope.Side}", $"{step.FromM:F1}", $"{step.LengthM:F1}", $"{step.FallPermille:F2}",
                $"{step.Axles:F2}", $"{step.Adds:F3}", $"{step.Need:F3}",
            ]);
        if (table.Profile.Shape == ProfileShape.Pit && column.Slopes is [var near, var far])
        {
            terminal.Line($"The far slope's {far.Shoes} shoes less the near slope's {near.Shoes}, "
                + "and at least 1, share its axles equally.");
        }
    }
}
