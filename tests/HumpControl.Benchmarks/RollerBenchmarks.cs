using System.Runtime.Intrinsics;
using BenchmarkDotNet.Attributes;
using HumpControl.Descriptions.Yards;
using HumpControl.Physics.Forces;
using HumpControl.Physics.Layout;
using HumpControl.Physics.Rolling;
using HumpControl.Physics.Wagons;
using HumpControl.Physics.Wide;

namespace HumpControl.Benchmarks;

/// <summary>
/// The 2015 paper's mixed cut through the reference yard's second position, as the ceiling search rolls it: eight runs
/// at different steps and frictions, which drift apart, with lagging shoes, set-up included. Both rollers do all eight.
/// </summary>
[MemoryDiagnoser]
public class RollerBenchmarks
{
    public const double RolledS = WideRoller.Lanes * Scans * WideRoller.ScanS;

    private const int Scans = 1000;
    private const float FrontM = 135;
    private const float SpeedMps = 6;
    private const float ResistanceNPerKn = 1;

    private static readonly Yard Yard = YardFile.Reference();
    private static readonly Route Route = Yard.Routes[0];
    private static readonly Retarder[] Braking = [.. Route.Positions[1].Retarders];
    private static readonly Vector256<float> ForceN = Vector256.Create(30f, 60, 90, 120, 30, 60, 90, 120) * 1000;
    private static readonly Vector256<float> Friction = Vector256.Create(0.7f, 0.7f, 0.7f, 0.7f, 1.3f, 1.3f, 1.3f, 1.3f);

    private readonly Wagon[] wagons =
        [.. Enumerable.Range(0, 10).Select(index => new Wagon(WagonType.Gondola, index == 1 ? 22_000 : 92_000))];

    private readonly WideRoller wide = new(Yard, maxWagons: 10);
    private readonly double[] shoeForceN = new double[Yard.Retarders.Length];
    private readonly double[] frictions = new double[Yard.Retarders.Length];
    private readonly RollingWagon[] cut;

    public RollerBenchmarks() => cut =
    [
        .. wagons.Select(wagon => new RollingWagon(wagon, Route) { ResistanceNPerKn = ResistanceNPerKn, FrictionFactors = frictions }),
    ];

    [Params(0, 12)]
    public double WindMps { get; set; }

    private Weather Weather => new(WindMps, WindFromDeg: 20, TemperatureC: 15);

    /// <summary>Returns the mean of the final speeds.</summary>
    [Benchmark(Baseline = true)]
    public double Scalar() => Enumerable.Range(0, WideRoller.Lanes).Average(ScalarLane);

    /// <inheritdoc cref="Scalar"/>
    [Benchmark]
    public double Wide()
    {
        wide.Load(Route, wagons, Condition.Poor, Weather);
        wide.Place(Vector256.Create(FrontM), Vector256.Create(SpeedMps));
        for (int wagon = 0; wagon < wagons.Length; wagon++)
        {
            wide.SetResistance(wagon, Vector256.Create(ResistanceNPerKn));
            foreach (Retarder retarder in Braking)
            {
                wide.SetFriction(wagon, Route.Retarders.IndexOf(retarder), Friction);
            }
        }

        foreach (Retarder retarder in Braking)
        {
            wide.Command(Route.Retarders.IndexOf(retarder), ForceN);
        }

        for (int scan = 0; scan < Scans; scan++)
        {
            wide.Advance();
        }

        return Vector256.Sum(wide.SpeedMps) / WideRoller.Lanes;
    }

    /// <summary>Returns the final speed.</summary>
    internal double ScalarLane(int lane)
    {
        Array.Fill(frictions, Friction[lane]);
        for (int index = 0; index < cut.Length; index++)
        {
            (cut[index].FrontM, cut[index].SpeedMps) = (index == 0 ? FrontM : cut[index - 1].RearM, SpeedMps);
            cut[index].ForgetExtremes();
        }

        Weather weather = Weather;
        var shoes = new Shoes();
        shoes.Command(ForceN[lane], Braking[0].Type.ApplyS, Braking[0].Type.ReleaseS);
        for (int scan = 0; scan < Scans; scan++)
        {
            double meanN = shoes.Advance(WideRoller.ScanS);
            foreach (Retarder retarder in Braking)
            {
                shoeForceN[retarder.Index] = meanN;
            }

            Roller.RollCoupled(cut, Condition.Poor, weather, shoeForceN, Coupler.LongestStepS, stepCount: 5);
        }

        return Roller.SpeedMps(cut);
    }
}
