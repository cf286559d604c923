namespace HumpControl.Audit.Design;

/// <summary>How far the bad runner gets in one track, in the winter wind that is worst for that track.</summary>
/// <param name="PastM">Its centre, past the last retarder's end; negative if it stops before.</param>
/// <param name="NeededM">To the design point, or as far as a shorter track goes.</param>
internal sealed record Reach(Route Route, Weather Winter, double PastM, double NeededM);

/// <summary>Whether the hump is high enough for the bad runner in winter.</summary>
internal sealed class HeightCheck(Yard yard, Runner bad, Climate climate)
{
    private const double DesignPointM = 50;
    private const int MostExtraHeadCm = 2000;

    public Reach ReachOn(Route route)
    {
        double endM = route.Positions[^1].ToM + bad.LengthM / 2;
        return climate.Winters(yard)
            .Select(winter => new Reach(route, winter, StopM(route, winter, 0) - endM, Math.Min(DesignPointM, route.EndM - endM)))
            .MinBy(reach => reach.PastM)!;
    }

    public Finding Judge(Reach hardest)
    {
        (Route route, Weather winter, double pastM, double neededM) = hardest;
        double designPointM = route.Positions[^1].ToM + neededM;
        string detail = $"The bad runner's centre gets to {route.Positions[^1].ToM + pastM:F0} m from the crest, "
            + $"with the wind from {winter.WindFromDeg:F0}°. The design point is at {designPointM:F0} m.";
        if (pastM < neededM)
        {
            int shortCm =
                1 + Bisection.Last(0, MostExtraHeadCm, cm => StopM(route, winter, cm / 100.0) < designPointM + bad.LengthM / 2);
            detail += $" The crest is {(shortCm < MostExtraHeadCm ? "about" : "at least")} {shortCm / 100.0:F2} m too low.";
        }

        return Finding.AtLeast(Check.Height, pastM, neededM, "m", $"track {route.Track}", detail);
    }

    private double StopM(Route route, Weather winter, double extraHeadM) =>
        new RunnerRoll(yard, route, bad, winter).Unbraked(yard.HumpingSpeedMps, route.EndM, extraHeadM).End.FrontM;
}
