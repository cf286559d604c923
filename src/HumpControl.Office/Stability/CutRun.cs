namespace HumpControl.Office.Stability;

/// <param name="Steps">
/// Read back as in force, by the yard's retarder index. A read-back changes once the shoes have arrived.
/// </param>
public readonly record struct TracePoint(long ClockMs, double FrontM, double SpeedMps, ImmutableArray<int> Steps);

/// <summary>
/// A cut's run as the controller saw it, with its wagons as measured and its best estimates. Until the last retarder is
/// passed, the estimates are the list's.
/// </summary>
/// <param name="Grips">Each wagon's friction as a share of the usual: about a half for greasy wheels.</param>
/// <param name="Frictions">What it met, as a share of nominal, by the yard's retarder index.</param>
/// <param name="ResistanceNPerKn">Null for the mean of each wagon's weight class.</param>
/// <param name="Trace">From the crest on: a point at every change of step, and several a second on the hump.</param>
public sealed record CutRun(
    Route Route, ImmutableArray<Wagon> Wagons, ImmutableArray<double> Grips, ImmutableArray<double> Frictions,
    double? ResistanceNPerKn, Weather Weather, ImmutableArray<TracePoint> Trace)
{
    /// <summary>The loss in curves and switches as a share of the usual, by place in the route's sections.</summary>
    public ImmutableArray<double> PlanFactors { get; init; } = [];

    /// <summary>What the bowl added to its resistance; 0 until its run there has shown that.</summary>
    public double BowlShiftNPerKn { get; init; }

    /// <summary>By index, the retarders that were on manual under it. Only their read-backs told of their steps.</summary>
    public ImmutableArray<int> OnManual { get; init; } = [];

    /// <summary>It was followed through all its braking.</summary>
    public bool IsWhole { get; init; } = true;
}
