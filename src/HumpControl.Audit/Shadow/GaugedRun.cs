namespace HumpControl.Audit.Shadow;

/// <summary>What a track's gauge read while one cut rolled freely away from it.</summary>
internal sealed class GaugedRun
{
    /// <summary>Two steps of a track circuit, and many times a gauge's noise.</summary>
    private const double LeastStretchM = 45;

    /// <summary>A length that the readings did not keep to for this long may be noise.</summary>
    private const long SettledMs = 4000;

    private readonly List<(long FromMs, double FreeM)> readings = [];
    private long lastMs;

    public void Add(long clockMs, double freeM)
    {
        lastMs = clockMs;
        if (readings.Count == 0 || readings[^1].FreeM != freeM)
        {
            readings.Add((clockMs, freeM));
        }
    }

    /// <summary>
    /// The mean speed over the last stretch of the run; null if it was too short. The stretch lies between two lengths that the
    /// gauge showed, and takes as long as the readings were within it, which holds for coarse steps and for noise alike.
    /// </summary>
    public (double FromM, double ToM, double SpeedMps)? LastStretch()
    {
        if (readings.Count == 0)
        {
            return null;
        }

        (long FromMs, long ToMs, double FreeM)[] held =
        [
            .. readings.Zip(
                readings.Skip(1).Select(next => next.FromMs).Append(lastMs), (each, toMs) => (each.FromMs, toMs, each.FreeM)),
        ];
        double firstM = held.Where(each => each.FromMs <= held[0].FromMs + SettledMs).Max(each => each.FreeM);
        double toM = held.Where(each => each.ToMs >= lastMs - SettledMs).Min(each => each.FreeM);
        return held.Where(each => each.FreeM > firstM && each.FreeM <= toM - LeastStretchM).Max(each => (double?)each.FreeM)
            is { } fromM
            ? (fromM, toM, 1000 * (toM - fromM)
                / Math.Max(1, held.Where(each => each.FreeM >= fromM && each.FreeM < toM).Sum(each => each.ToMs - each.FromMs)))
            : null;
    }
}
