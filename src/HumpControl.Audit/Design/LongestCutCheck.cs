namespace HumpControl.Audit.Design;

/// <param name="Wagons">By simulation.</param>
/// <param name="Bound">What stops it being one wagon longer; null if no longer cut was tried.</param>
/// <param name="ByFormula">Null where the hump is so low that the formula has no answer.</param>
internal sealed record LongestCut(Route Route, int Wagons, string? Bound, double? ByFormula);

/// <summary>How many very good runners can go to a track as one cut, and still be brought to coupling speed.</summary>
internal sealed class LongestCutCheck(Yard yard, Runner runner, Weather summer)
{
    /// <summary>Twice what practice allows. The cost of a cut's ceilings grows as the square of its length.</summary>
    private const int MostWagons = 20;

    // The formula's own constants, as Ivankova and others (2021) print them.
    private const double UsableShare = 0.67;
    private const double GravityMps2 = 9.8;
    private const double CouplingMps = 1.38;

    /// <summary>The answer for the track before, which is the best first guess.</summary>
    private int guess = MostWagons;

    public LongestCut Find(Route route)
    {
        int fitting = (int)((route.EndM - route.BowlFromM) / runner.LengthM);
        int most = Math.Min(Math.Max(MostWagons, yard.MaxCutWagons), fitting);
        string? bound = fitting > most ? null : "One more would not fit the track";

        // Each cut that fails is shorter than the one that failed before it.
        bool Holds(int wagons)
        {
            string? hindrance = Hindrance(route, wagons);
            bound = hindrance ?? bound;
            return hindrance is null;
        }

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
        return new LongestCut(route, guess, bound, Formula(route));
    }

    public Finding Judge(LongestCut found)
    {
        string formula = found.ByFormula is { } wagons ? $"{wagons:F1}" : "no answer";
        Finding finding = Finding.AtLeast(
            Check.LongestCut, found.Wagons, yard.MaxCutWagons, "wagons", $"track {found.Route.Track}",
            $"{found.Bound ?? "No longer cut is tried"}. The paper's formula gives {formula}.");
        return finding with { OrMore = found.Bound is null };
    }

    /// <summary>Its units do not balance, so it is given for comparison only.</summary>
    private double? Formula(Route route)
    {
        double powerM = route.Retarders.Sum(each => runner.HeadM(each.Type, each.Type.TopStep));
        double lengthM = route.Positions[^1].ToM;
        double fastestMps = yard.HumpingSpeedMps + Math.Sqrt(2 * GravityMps2 * Math.Max(0, Profile.DropM(route, lengthM)));
        return fastestMps > CouplingMps
            ? 2 * powerM * UsableShare * lengthM / (fastestMps * fastestMps - CouplingMps * CouplingMps)
            : null;
    }

    /// <summary>Why a cut of this many wagons cannot be humped; null if it can.</summary>
    private string? Hindrance(Route route, int wagons)
    {
        var descent = new RunnerRoll(yard, route, runner, summer, wagons);
        Trace trace = descent.BrakedHard(yard.HumpingSpeedMps);
        string cut = $"A cut of {wagons}, at steps {string.Join(", ", descent.Ceilings.Select(ceiling => ceiling.Step))},";
        return trace.End.SpeedMps > yard.Limits.CouplingSpeedMps ? $"{cut} leaves at {trace.End.SpeedMps:F2} m/s"
            : route.Retarders.FirstOrDefault(each => trace.EntryMps(each, runner) > each.Type.MaxEntrySpeedMps) is { } retarder
                ? $"{cut} enters {retarder.Id} at {trace.EntryMps(retarder, runner):F2} m/s"
            : null;
    }
}
