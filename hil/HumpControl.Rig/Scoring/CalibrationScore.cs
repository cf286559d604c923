namespace HumpControl.Rig.Scoring;

/// <summary>How many of something there are, and how many of those are near enough to the truth.</summary>
public sealed record Hits(int Count, int Within)
{
    internal static Hits Of(IEnumerable<bool> hits) =>
        hits.Aggregate(new Hits(0, 0), (all, hit) => new Hits(all.Count + 1, all.Within + (hit ? 1 : 0)));
}

/// <summary>What a controller has learnt, against the truth. docs/developer/rig.md defines each count.</summary>
public sealed record CalibrationScore(
    Hits RadarGains, Hits CounterSpacings, Hits RetarderSteps, IReadOnlyDictionary<string, Hits> InsideTwoSd);
