using HumpControl.Physics.Forces;
using HumpControl.Physics.Layout;

namespace HumpControl.Audit.Design;

/// <param name="Wagons">By simulation.</param>
/// <param name="Bound">What stops it being one wagon longer, to end a sentence.</param>
/// <param name="ByFormula">Null where the hump is so low that the formula has no answer.</param>
internal sealed record LongestCut(Route Route, int Wagons, string Bound, double? ByFormula);

/// <summary>How many very good runners can go to a track as one cut, and still be brought to coupling speed.</summary>
internal sealed class LongestCutCheck(Yard yard, Runner runner, Weather summer)
{
    /// <summary>The most that a yard file may allow.</summary>
    private const int MostWagons = 30;

    // The formula's own constants, as Ivankova and others (2021) print them.
    private const double UsableShare = 0.67;
    private const double GravityMps2 = 9.8;
    private const double CouplingMps = 1.38;

    /// <summary>The answer for the track before, which is the best first guess.</summary>
    private int guess = MostWagons;

    /// <summary>Its units do not balance, so it is given for comparison only.</summary>
    public static double? Formula(double powerM, double lengthM, double dropM, double humpingMps)
    {
        double fastestMps = humpingMps + Math.Sqrt(2 * GravityMps2 * Math.Max(0, dropM));
        return fastestMps > CouplingMps
            ? 2 * powerM * UsableShare * lengthM / (fastestMps * fastestMps - CouplingMps * CouplingMps)
            : null;
    }

    public LongestCut Find(Route route)
    {
        int fitting = (int)((route.EndM - route.BowlFromM) / runner.LengthM), most = Math.Min(MostWagons, fitting);
        var hindrances = new Dictionary<int, string?>
        {
            [0] = null,
            [most + 1] = fitting > most ? "At least this many: no longer cut is tried" : "One more would not fit the track",
        };
        bool Holds(int wagons) => (hindrances.ContainsKey(wagons) ? hindrances[wagons] : hindrances[wagons] = Hindrance(route, wagons)) is null;

        // The yard's own longest cut is always rolled, since the verdict is about that one.
        (int holds, int fails) = (0, most + 1);
        foreach (int wagons in (int[])[yard.MaxCutWagons, guess, guess + 1, guess - 1])
        {
            if (wagons > holds && wagons < fails)
            {
                (holds, fails) = Holds(wagons) ? (wagons, fails) : (holds, wagons);
            }
        }

        guess = Bisection.Last(holds, fails, Holds);
        double lengthM = route.Positions[^1].ToM, powerM = route.Retarders.Sum(each => runner.HeadM(each.Type, each.Type.TopStep));
        return new LongestCut(route, guess, hindrances[guess + 1]!, Formula(powerM, lengthM, Profile.DropM(route, lengthM), yard.HumpingSpeedMps));
    }

    public Finding Judge(LongestCut found) => Finding.AtLeast(
        Check.LongestCut, found.Wagons, yard.MaxCutWagons, "wagons", $"track {found.Route.Track}",
        $"{found.Bound}. The paper's formula gives {found.ByFormula?.ToString("F1", null) ?? "no answer"}.");

    /// <summary>Why a cut of this many wagons cannot be humped; null if it can.</summary>
    private string? Hindrance(Route route, int wagons)
    {
        var descent = new Descent(yard, route, runner, summer, wagons);
        Trace trace = descent.BrakedHard(yard.HumpingSpeedMps);
        string cut = $"A cut of {wagons}, at steps {string.Join(", ", descent.Ceilings.Select(ceiling => ceiling.Step))},";
        return trace.End.SpeedMps > yard.Limits.CouplingSpeedMps ? $"{cut} leaves at {trace.End.SpeedMps:F2} m/s"
            : route.Retarders.FirstOrDefault(each => trace.EntryMps(each, runner) > each.Type.MaxEntrySpeedMps) is { } retarder
                ? $"{cut} enters {retarder.Id} at {trace.EntryMps(retarder, runner):F2} m/s"
            : null;
    }
}
