namespace HumpControl.Audit.Shadow;

/// <summary>How one cut's run ended.</summary>
/// <param name="CouplingMps">Null if it stopped short.</param>
public readonly record struct CutEnd(int Wagons, double? CouplingMps, bool IsTooFast, double GapM);

/// <summary>The range that chance alone leaves a figure, at 95% confidence.</summary>
public readonly record struct Interval(double Low, double High);

/// <summary>How the runs of many cuts ended.</summary>
public sealed record Arrivals(
    int Cuts, int Wagons, int TooFast, double TooFastPercent, Interval TooFastPercentInterval, double? FastestMps,
    double GapMPerWagon, Interval GapMPerWagonInterval)
{
    private const double Sds = 1.96;

    /// <summary>Null for no cuts.</summary>
    internal static Arrivals? Of(IReadOnlyCollection<CutEnd> ends)
    {
        if (ends.Count == 0)
        {
            return null;
        }

        (int wagons, int tooFast) = (ends.Sum(end => end.Wagons), ends.Count(end => end.IsTooFast));
        double gapM = ends.Sum(end => end.GapM) / wagons;
        double spreadM = Sds * Math.Sqrt(ends.Sum(end => Math.Pow(end.GapM - gapM * end.Wagons, 2))) / wagons;
        return new Arrivals(
            ends.Count, wagons, tooFast, Math.Round(100.0 * tooFast / ends.Count, 1), WilsonPercent(tooFast, ends.Count),
            ends.Max(end => end.CouplingMps) is { } fastestMps ? Math.Round(fastestMps, 2) : null, Math.Round(gapM, 1),
            new Interval(Math.Round(Math.Max(0, gapM - spreadM), 1), Math.Round(gapM + spreadM, 1)));
    }

    /// <summary>Wilson (1927), which still holds when there are few or none.</summary>
    private static Interval WilsonPercent(double some, double all)
    {
        double middle = some + Sds * Sds / 2, half = Sds * Math.Sqrt(some * (all - some) / all + Sds * Sds / 4);
        double Percent(double count) => Math.Round(100 * count / (all + Sds * Sds), 1) + 0.0;
        return new Interval(Percent(middle - half), Percent(middle + half));
    }
}
