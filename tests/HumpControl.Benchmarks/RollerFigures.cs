using System.Diagnostics;
using System.Runtime.Intrinsics;
using System.Text.Json;
using HumpControl.Physics.Wide;

namespace HumpControl.Benchmarks;

/// <summary>
/// The two figures that the wide roller is held to, in a few seconds. The rollers take turns at runs of about the
/// same length, and each run keeps its best time, so that other work on the machine counts against neither.
/// </summary>
internal static class RollerFigures
{
    private static readonly TimeSpan Duration = TimeSpan.FromSeconds(3);

    private static readonly JsonSerializerOptions Json = new() { PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower, WriteIndented = true };

    public static void Print() =>
        Console.WriteLine(JsonSerializer.Serialize(new { Vector256.IsHardwareAccelerated, Runs = (Run[])[Measure(0), Measure(12)] }, Json));

    private static Run Measure(double windMps)
    {
        var rollers = new RollerBenchmarks { WindMps = windMps };
        double[] laneS = [.. Enumerable.Repeat(double.MaxValue, WideRoller.Lanes)];
        double wideS = double.MaxValue;
        for (var clock = Stopwatch.StartNew(); clock.Elapsed < Duration;)
        {
            for (int lane = 0; lane < laneS.Length; lane++)
            {
                laneS[lane] = Math.Min(laneS[lane], Seconds(() => rollers.ScalarLane(lane)));
                wideS = Math.Min(wideS, Seconds(rollers.Wide));
            }
        }

        return new Run(windMps, RollerBenchmarks.RolledS / laneS.Sum(), RollerBenchmarks.RolledS / wideS, rollers.Scalar(), rollers.Wide());
    }

    private static double Seconds(Func<double> run)
    {
        long start = Stopwatch.GetTimestamp();
        run();
        return Stopwatch.GetElapsedTime(start).TotalSeconds;
    }

    /// <summary>The end speeds, as means over the lanes, show that both rollers did the same work.</summary>
    private sealed record Run(double WindMps, double ScalarTimesRealTime, double WideTimesRealTime, double ScalarEndMps, double WideEndMps);
}
