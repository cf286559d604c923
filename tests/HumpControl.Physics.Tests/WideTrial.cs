using System.Runtime.Intrinsics;
using CsCheck;
using HumpControl.Descriptions.Yards;
using HumpControl.Physics.Forces;
using HumpControl.Physics.Layout;
using HumpControl.Physics.Rolling;
using HumpControl.Physics.Wagons;
using HumpControl.Physics.Wide;

namespace HumpControl.Physics.Tests;

/// <summary>What one lane is given.</summary>
/// <param name="Frictions">By wagon, then retarder.</param>
/// <param name="Steps">By retarder: the step held at the start, then one commanded in each period.</param>
internal sealed record WideLane(
    float FrontM, float SpeedMps, float[] Slacks, float[] Resistances, float[][] Frictions, int[][] Steps, int PeriodScans);

/// <summary>A random cut with eight random lanes, which either roller can roll.</summary>
internal sealed record WideTrial(Yard Yard, Route Route, Wagon[] Wagons, Condition Condition, Weather Weather, WideLane[] Lanes)
{
    public const int MaxWagons = 10;
    public const int Scans = 400;

    private const int Periods = 6;

    private static readonly Yard[] Yards = [YardFile.Reference(), YardFile.Load(Repository.PathOf("config/yards/two-position.yaml"))];

    private static readonly Gen<Wagon> AnyWagon =
        from type in OneOf(WagonType.Standard)
        from loadKg in Gen.OneOf(Gen.Const(0f), Between(0, 70_000))
        from axles in OneOf([type.Geometry.Axles, type.Geometry.Axles, 6, 8])
        select new Wagon(type, type.TareKg + loadKg).WithGeometry(type.Geometry.WithAxles(axles));

    private static readonly Gen<Weather> AnyWeather =
        from windMps in Gen.OneOf(Gen.Const(0f), Between(0, 20))
        from fromDeg in Between(0, 360)
        from temperatureC in Between(-35, 40)
        select new Weather(windMps, fromDeg, temperatureC);

    private static readonly Gen<WideTrial> Any =
        from yard in OneOf(Yards)
        from route in OneOf(yard.Routes)
        from wagons in AnyWagon.Array[1, MaxWagons]
        from condition in OneOf([Condition.Good, Condition.Poor])
        from weather in AnyWeather
        from lanes in AnyLane(route, wagons.Length).Array[WideRoller.Lanes]
        select new WideTrial(yard, route, wagons, condition, weather, lanes);

    /// <summary>CsCheck's own seed fixes only its first sample, so each trial is drawn from a stream of its own.</summary>
    public static WideTrial Draw(int seed) => Any.Generate(new PCG(1, (ulong)seed * 0x9E3779B97F4A7C15), null, out _);

    /// <summary>Everything that the roller tells of one lane.</summary>
    public int[] BitsOf(WideRoller roller, int lane) =>
    [
        .. Enumerable.Range(0, Wagons.Length).SelectMany(wagon => (Vector256<float>[])
            [
                roller.LowestWheelOnRail(wagon), roller.LowestWheelOnShoe(wagon), roller.WasBrakedAtLowestRail(wagon),
                roller.PeakBuffN(wagon), roller.PeakDraftN(wagon),
            ])
            .Append(roller.FrontM).Append(roller.SpeedMps).Select(values => values.AsInt32()[lane]),
    ];

    public WideRoller RollWide(WideRoller? used = null)
    {
        WideRoller roller = used ?? new WideRoller(Yard, MaxWagons);
        roller.Load(Route, Wagons, Condition, Weather);
        roller.Place(Each(lane => lane.FrontM), Each(lane => lane.SpeedMps));
        for (int wagon = 0; wagon < Wagons.Length; wagon++)
        {
            roller.SetResistance(wagon, Each(lane => lane.Resistances[wagon]));
            for (int retarder = 0; retarder < Route.Retarders.Length; retarder++)
            {
                roller.SetFriction(wagon, retarder, Each(lane => lane.Frictions[wagon][retarder]));
            }

            if (wagon > 0)
            {
                roller.SetSlack(wagon - 1, Each(lane => lane.Slacks[wagon]));
            }
        }

        for (int scan = 0; scan < Scans; scan++)
        {
            for (int retarder = 0; retarder < Route.Retarders.Length; retarder++)
            {
                Action<int, Vector256<float>> order = scan == 0 ? roller.Hold : roller.Command;
                order(retarder, Each(lane => (float)ForceN(lane, retarder, scan)));
            }

            roller.Advance();
        }

        return roller;
    }

    public RollingWagon[] RollScalar(WideLane lane)
    {
        RollingWagon[] cut = Placed(lane);
        var shoes = new Shoes[Route.Retarders.Length];
        double[] shoeForceN = new double[Yard.Retarders.Length];
        for (int scan = 0; scan < Scans; scan++)
        {
            for (int place = 0; place < shoes.Length; place++)
            {
                Retarder retarder = Route.Retarders[place];
                double lag = scan == 0 ? 0 : 1;
                shoes[place].Command(ForceN(lane, place, scan), lag * retarder.Type.ApplyS, lag * retarder.Type.ReleaseS);
                shoeForceN[retarder.Index] = shoes[place].Advance(WideRoller.ScanS);
            }

            Roller.RollCoupled(cut, Condition, Weather, shoeForceN, Coupler.LongestStepS, stepCount: 5);
        }

        return cut;
    }

    private static Gen<T> OneOf<T>(IReadOnlyList<T> choices) => Gen.Int[0, choices.Count - 1].Select(index => choices[index]);

    private static Gen<float> Between(float low, float high) => Gen.Int[0, 10_000].Select(part => low + (high - low) * part / 10_000);

    private static Gen<WideLane> AnyLane(Route route, int wagons) =>
        from frontM in Between(-20, (float)route.BowlFromM + 60)
        from speedMps in Between(0, 8)
        from slacks in Between(-1, 1).Array[wagons]
        from resistances in Between(0.3f, 5).Array[wagons]
        from frictions in Between(0.6f, 1.4f).Array[route.Retarders.Length].Array[wagons]
        from steps in Gen.Int[0, route.Retarders.Min(retarder => retarder.Type.TopStep)].Array[Periods].Array[route.Retarders.Length]
        from periodScans in Gen.Int[3, 150]
        select new WideLane(frontM, speedMps, slacks, resistances, frictions, steps, periodScans);

    private double ForceN(WideLane lane, int retarder, int scan) =>
        Route.Retarders[retarder].Type.ForceN(lane.Steps[retarder][scan / lane.PeriodScans % Periods]);

    private Vector256<float> Each(Func<WideLane, float> value) => Vector256.Create([.. Lanes.Select(value)]);

    private RollingWagon[] Placed(WideLane lane)
    {
        var cut = new RollingWagon[Wagons.Length];
        for (int index = 0; index < cut.Length; index++)
        {
            double[] frictions = new double[Yard.Retarders.Length];
            for (int place = 0; place < Route.Retarders.Length; place++)
            {
                frictions[Route.Retarders[place].Index] = lane.Frictions[index][place];
            }

            cut[index] = new RollingWagon(Wagons[index], Route)
            {
                FrontM = index == 0 ? lane.FrontM : cut[index - 1].RearM + lane.Slacks[index] * Condition.SlackM / 2,
                SpeedMps = lane.SpeedMps,
                ResistanceNPerKn = lane.Resistances[index],
                FrictionFactors = frictions,
            };
        }

        return cut;
    }
}
