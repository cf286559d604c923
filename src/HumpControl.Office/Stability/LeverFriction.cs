using HumpControl.Control.Estimation;

namespace HumpControl.Office.Stability;

/// <summary>
/// The friction that a cut met in retarders on manual. The tracking learns of a lever's step only once the shoes have
/// arrived, and so finds too little friction. Afterwards each step can be put back where it began, and the friction fitted to
/// the speed that the cut really lost.
/// </summary>
internal static class LeverFriction
{
    /// <summary>The fit is raised by this many of its standard deviations, so that the coefficients err low.</summary>
    private const double MarginSds = 3;

    /// <summary>A loss of speed that no step explains counts as braking beyond this many standard deviations.</summary>
    private const double UnreadSds = 2;

    /// <summary>The error in the speed lost, from the radar, and from a lag that is not the nominal one.</summary>
    private const double LossSdMps = 0.06;

    /// <summary>The same from the mass, and from wagons whose wheels grip unequally.</summary>
    private const double LossSdShare = 0.03;

    /// <summary>The tracked speed has caught up with the shoes this long after the cut has left them.</summary>
    private const int SettlingMs = 300;

    public static CutRun Refitted(Yard yard, CutRun run)
    {
        if (run.OnManual.IsEmpty)
        {
            return run;
        }

        // The tracking shared its error between the retarders and the wheels.
        double meanGrip = run.Grips.Average();
        run = run with
        {
            Grips = [.. run.Grips.Select(grip => grip / meanGrip)],
            Frictions = [.. run.Frictions.Select(friction => friction * meanGrip)],
        };
        ImmutableArray<double> surplusMps = new RunSimulation(yard, run).SurplusMps();
        return run with
        {
            Frictions =
            [
                .. yard.Retarders.Select(retarder => run.OnManual.Contains(retarder.Index)
                    ? Fit(yard, run, retarder, surplusMps)
                    : run.Frictions[retarder.Index]),
            ],
        };
    }

    /// <summary>
    /// A lever that is taken back before the shoes have arrived changes no read-back, though they may have touched the wheels.
    /// Only the speed tells of it, and nothing tells how hard they pressed.
    /// </summary>
    public static bool WasBrakedUnread(Yard yard, CutRun fitted)
    {
        ImmutableArray<double> surplusMps = new RunSimulation(yard, fitted).SurplusMps();
        double[] lostMps = [.. fitted.OnManual.Select(index => Inside(fitted, yard.Retarders[index], surplusMps)).Order()];

        // A cut that runs better than it is modelled gains in every retarder, which would hide a touch in one.
        return lostMps[^1] - Math.Min(0, lostMps[lostMps.Length / 2]) > UnreadSds * LossSdMps;
    }

    private static double Inside(CutRun run, Retarder retarder, ImmutableArray<double> byPointMps)
    {
        double lengthM = run.Wagons.Sum(wagon => wagon.LengthM);
        long lastInsideMs = run.Trace.LastOrDefault(point => point.FrontM - lengthM < retarder.ToM).ClockMs;
        return run.Trace.Zip(byPointMps)
            .Where(each => each.First.FrontM > retarder.FromM && each.First.ClockMs <= lastInsideMs + SettlingMs)
            .Sum(each => each.Second);
    }

    private static double Fit(Yard yard, CutRun run, Retarder retarder, ImmutableArray<double> surplusMps)
    {
        double tracked = run.Frictions[retarder.Index];
        CutRun unbraked = run with { Frictions = run.Frictions.SetItem(retarder.Index, 0) };
        double lostMps = Inside(run, retarder, new RunSimulation(yard, unbraked).SurplusMps());
        double perFrictionMps = (lostMps - Inside(run, retarder, surplusMps)) / tracked;

        // A touch of the shoes shows next to nothing, and leaves the spread that any cut may meet.
        double prior = Math.Max(1, tracked), priorVariance = prior * prior * Priors.FrictionSdShare * Priors.FrictionSdShare;
        double noise = LossSdMps * LossSdMps + LossSdShare * LossSdShare * lostMps * lostMps;
        double total = perFrictionMps * perFrictionMps * priorVariance + noise;
        double fitted = prior + priorVariance * perFrictionMps / total * (lostMps - prior * perFrictionMps);
        return Math.Max(tracked, fitted) + MarginSds * Math.Sqrt(priorVariance * noise / total);
    }
}
