using System.Diagnostics;
using System.Runtime.Intrinsics;
using HumpControl.Physics.Wide;

namespace HumpControl.Benchmarks;

/// <summary>
/// The two figures that the wide roller is held to, in a few seconds. The rollers take turns at runs of about the
/// same length, and each run keeps its best time, so that other work on the machine counts against neither.
/// </summary>
internal static class RollerFigures
{
    private static readonly TimeSpan Duration = TimeSpan.FromSeconds(3);

    public static void Print()
    {
        Console.WriteLine($"Ten coupled wagons in a retarder, one core; 256-bit vectors: {Vector256.IsHardwareAccelerated}");
        Console.WriteLine("wind m/s  scalar x real time  wide x real time  wide / scalar  mean end speed m/s (scalar, wide)");
        foreach (double windMps in (double[])[0, 12])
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

            double scalarS = laneS.Sum();
            Console.WriteLine(
                $"{windMps,8}  {RollerBenchmarks.RolledS / scalarS,18:N0}  {RollerBenchmarks.RolledS / wideS,16:N0}"
                + $"  {scalarS / wideS,13:F1}  {rollers.Scalar():F4}, {rollers.Wide():F4}");
        }
    }

    private static double Seconds(Func<double> run)
    {
        long start = Stopwatch.GetTimestamp();
        run();
        return Stopwatch.GetElapsedTime(start).TotalSeconds;
    }
}
