using HumpControl.Office.Cuts;
using HumpControl.Office.Stability;

namespace HumpControl.Service.Live;

/// <param name="IsWhole">It covers all of the cut's braking.</param>
internal sealed record CutCurve(ImmutableArray<CurvePoint> Points, bool IsWhole);

/// <summary>
/// A curve is a cut rolled again by the model. However many consoles ask, one is worked out at a time and each at most once a
/// second, so that they cannot take the processors from the scan.
/// </summary>
internal sealed class CurveCache(TimeProvider time) : IDisposable
{
    private static readonly TimeSpan Fresh = TimeSpan.FromSeconds(1);

    private readonly SemaphoreSlim turn = new(1);
    private readonly List<(int Train, int FirstWagon, long At, CutCurve Curve)> recent = [];

    public async Task<CutCurve> CurveOf(CutReport report, CancellationToken leaving)
    {
        await turn.WaitAsync(leaving);
        try
        {
            recent.RemoveAll(each => time.GetElapsedTime(each.At) > Fresh);
            int found = recent.FindIndex(each => (each.Train, each.FirstWagon) == (report.Train, report.FirstWagon));
            if (found >= 0)
            {
                return recent[found].Curve;
            }

            CutCurve curve = new([.. report.RunStability.Curve.Select(Rounded)], report.RunStability.IsWhole);
            recent.Add((report.Train, report.FirstWagon, time.GetTimestamp(), curve));
            return curve;
        }
        finally
        {
            turn.Release();
        }
    }

    public void Dispose() => turn.Dispose();

    private static CurvePoint Rounded(CurvePoint point) => point with
    {
        FrontM = Math.Round(point.FrontM, 1),
        SpeedMps = Math.Round(point.SpeedMps, 3),
        WheelOnRail = Math.Round(point.WheelOnRail, 3),
        WheelOnShoe = point.WheelOnShoe is { } coefficient ? Math.Round(coefficient, 3) : null,
    };
}
