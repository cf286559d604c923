using HumpControl.Reporting;
using HumpControl.Securing.Consists;
using HumpControl.Securing.Norms;

namespace HumpControl.Securing.Reports;

/// <summary>What <c>secure consist</c> prints.</summary>
/// <param name="numbers">The wagons', from A.</param>
public sealed class ConsistSummary(StandingConsist consist, string[] numbers, double windMps)
{
    public object Json() => new
    {
        consist.Axles,
        GrossT = Math.Round(GrossT, 3),
        FromM = Math.Round(consist.FromM, 2),
        ToM = Math.Round(consist.ToM, 2),
        WindMps = windMps,
        consist.Norm,
        consist.Held,
        Shoes = consist.Sides.Sum(side => side.Shoes),
        Sides = consist.Sides.Select(side => new
        {
            Side = $"{side.Side}",
            side.Shoes,
            side.ByForces,
            side.ByNorm,
            ByOptimalNorm = consist.Optimal.On(side.Side),
            ByExtremeNorm = consist.Extreme.On(side.Side),
            GradeKn = Rounded(side.GradeKn),
            WindKn = Rounded(side.WindKn),
            ResistanceKn = Rounded(side.ResistanceKn),
            PullKn = Rounded(side.PullKn),
            GripKn = Rounded(side.GripKn),
            Under = side.Places.Select(place => new { Wagon = numbers[place.Wagon], FromA = place.Wagon + 1, place.Shoes }),
        }),
    };

    public void Print(Terminal terminal)
    {
        terminal.Line($"Wagons: {numbers.Length}; axles: {consist.Axles}; gross: {GrossT:F1} t; "
            + $"from {consist.FromM:F1} to {consist.ToM:F1} m; wind: {windMps} m/s.");
        string[] Row(string name, Func<SideHold, string> cell) => [name, .. consist.Sides.Select(cell)];

        terminal.Table(
            ["", "Towards A", "Towards B"],
            [
                Row("Pull of the grade, kN", side => $"{Rounded(side.GradeKn):F2}"),
                Row("Wind at its worst angle, kN", side => $"{side.WindKn:F2}"),
                Row("Starting resistance, kN", side => $"{side.ResistanceKn:F2}"),
                Row("Left for the shoes, kN", side => $"{side.PullKn:F2}"),
                Row("Shoes by these forces", side => side.ByForces is { } shoes ? $"{shoes}" : "-"),
                Row("Shoes by the optimal norm", side => $"{consist.Optimal.On(side.Side)}"),
                Row("Shoes by the extreme norm", side => $"{consist.Extreme.On(side.Side)}"),
                Row("Shoes to lay", side => $"{side.Shoes}"),
                Row("Their grip, kN", side => $"{side.GripKn:F2}"),
            ]);
        terminal.Table(
            ["Side", "Shoes", "Under wagon", "No. from A", "Type", "Axle load, t", "From A, m"],
            from side in consist.Sides
            from place in side.Places
            let placed = consist.Wagons[place.Wagon]
            select (string[])
            [
                $"{side.Side}", $"{place.Shoes}", numbers[place.Wagon], $"{place.Wagon + 1}",
                placed.Wagon.Type.Name, $"{placed.AxleLoadT:F1}", $"{placed.FromM:F1}",
            ]);
        PrintVerdict(terminal);
    }

    private double GrossT => consist.Wagons.Sum(each => each.Wagon.MassKg) / 1000;

    private static double Rounded(double forceKn) => Math.Round(forceKn, 2) + 0;

    private void PrintVerdict(Terminal terminal)
    {
        terminal.Line(consist.Norm == Norm.Optimal
            ? "The norm is the rule: the optimal one, with the shoes under these wagons, one to an axle."
            : "The norm is the rule: the extreme one, since there are too few heavy axles for the optimal one's shoes.");
        foreach (SideHold side in consist.Sides.Where(side => !side.Held || side.ByForces > side.ByNorm))
        {
            terminal.Line(side.Held
                ? $"On side {side.Side} the forces ask for more shoes than the norm, so their number is the one to lay."
                : $"SHOES CANNOT HOLD THESE WAGONS on side {side.Side}: one under every axle is not enough.");
        }
    }
}
