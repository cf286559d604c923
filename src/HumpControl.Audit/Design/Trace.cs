namespace HumpControl.Audit.Design;

/// <param name="TimeS">Since the cut's front passed the crest.</param>
internal readonly record struct TracePoint(double FrontM, double SpeedMps, double TimeS);

/// <summary>A cut's way down, in order of place.</summary>
internal sealed class Trace(List<TracePoint> points)
{
    public IReadOnlyList<TracePoint> Points => points;

    public TracePoint End => points[^1];

    /// <summary>Null if the cut's front did not get that far.</summary>
    public TracePoint? At(double frontM)
    {
        if (frontM > End.FrontM)
        {
            return null;
        }

        int after = Bisection.Last(0, points.Count - 1, index => points[index].FrontM < frontM) + 1;
        (TracePoint from, TracePoint to) = (points[after - 1], points[after]);
        double share = Math.Max(0, (frontM - from.FrontM) / (to.FrontM - from.FrontM));
        return new TracePoint(
            frontM, from.SpeedMps + share * (to.SpeedMps - from.SpeedMps), from.TimeS + share * (to.TimeS - from.TimeS));
    }

    /// <summary>The speed as the first axle enters a retarder; 0 if it never does.</summary>
    public double EntryMps(Retarder retarder, Runner runner) =>
        At(retarder.FromM + runner.Wagon.AxleOffsetsM[0])?.SpeedMps ?? 0;
}
