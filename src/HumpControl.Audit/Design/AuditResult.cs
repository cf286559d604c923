namespace HumpControl.Audit.Design;

/// <param name="DropM">From the crest to the last retarder's end.</param>
/// <param name="BadRunnerPastM">How far past that end the bad runner's centre gets in winter.</param>
/// <param name="LongestCutByFormula">Null where the formula has no answer.</param>
public sealed record TrackFigures(int Track, double DropM, double BadRunnerPastM, int LongestCut, double? LongestCutByFormula);

/// <summary>The time for which a switch or a shared retarder is empty between two runners; null if one stops short.</summary>
public sealed record Intervals(string Id, double AtM, double? BadThenGoodS, double? GoodThenBadS, double NeededS);

/// <summary>The force that a retarder may put on an empty gondola's wheel.</summary>
/// <param name="MovingKn">At the highest entry speed, with any curve just above the retarder, at nominal friction.</param>
/// <param name="CeilingAloneKn">The controller's ceiling in the winter wind, for the wagon on its own.</param>
/// <param name="CeilingInCutKn">The same for the second wagon of a cut that is otherwise loaded.</param>
public sealed record Pressures(
    string Id, int Position, double StaticKn, double MovingKn, double CeilingAloneKn, double CeilingInCutKn);

/// <param name="PlaceM">Of the wagon's centre.</param>
/// <param name="EnergyHeightM">The rail's mean height under its axles, from the crest, plus the head of its speed.</param>
public readonly record struct CurvePoint(double PlaceM, double SpeedMps, double TimeS, double EnergyHeightM);

/// <summary>One runner's way down the hardest track.</summary>
public sealed record RunnerCurve(string Name, ImmutableArray<CurvePoint> Points);

/// <summary>The findings, and the figures behind them.</summary>
/// <param name="Winter">With the wind from where it is worst for the hardest track.</param>
/// <param name="Hardest">The route on which the bad runner does worst.</param>
/// <param name="DesignPointM">Where the bad runner must get to on it.</param>
public sealed record AuditResult(
    ImmutableArray<Finding> Findings, Weather Winter, Weather Summer, Route Hardest, double DesignPointM,
    ImmutableArray<TrackFigures> Tracks, ImmutableArray<Intervals> Intervals, ImmutableArray<Pressures> Pressures,
    ImmutableArray<RunnerCurve> Curves)
{
    public bool Passed => Findings.All(finding => finding.Passed);
}
