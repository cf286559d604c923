using System.Runtime.Intrinsics;
using CsCheck;
using HumpControl.Descriptions.Yards;
using HumpControl.Physics.Forces;
using HumpControl.Physics.Layout;
using HumpControl.Physics.Rolling;
using HumpControl.Physics.Wagons;
using HumpControl.Physics.Wide;

namespace HumpControl.Physics.Tests;

public sealed class WideRollerTests
{
    private static readonly Yard Yard = YardFile.Reference();
    private static readonly Route Route = Yard.Routes[0];

    [Fact]
    public void Every_lane_rolls_as_the_scalar_roller_does()
    {
        for (int seed = 0; seed < 100; seed++)
        {
            var trial = WideTrial.Draw(seed);
            WideRoller wide = trial.RollWide();
            for (int lane = 0; lane < WideRoller.Lanes; lane++)
            {
                RollingWagon[] cut = trial.RollScalar(trial.Lanes[lane]);
                void Near(string what, double scalar, Vector256<float> lanes, double tolerance) => Assert.True(
                    Math.Abs(lanes[lane] - scalar) <= tolerance, $"Seed {seed}, lane {lane}: {what} is {lanes[lane]}, not {scalar}.");

                Near("speed", Roller.SpeedMps(cut), wide.SpeedMps, 0.002);
                Near("place", cut[0].FrontM, wide.FrontM, 0.01);

                // A light knock in the slack can turn on a millimetre, so buff is held to a share of the cut's peak.
                double buffToleranceN = Math.Max(1000, 0.15 * cut.Max(wagon => wagon.PeakBuffN));
                for (int wagon = 0; wagon < cut.Length; wagon++)
                {
                    // The first touch of a shoe gives a coefficient without bound, which is as safe as none.
                    const float Safe = 100;
                    double rail = cut[wagon].LowestWheelOnRail, shoe = Math.Min(cut[wagon].LowestWheelOnShoe, Safe);
                    Near("wheel-on-rail", rail, wide.LowestWheelOnRail(wagon), 0.02 * Math.Max(1, rail));
                    Near("wheel-on-shoe", shoe, Vector256.Min(wide.LowestWheelOnShoe(wagon), All(Safe)), 0.02 * Math.Max(1, shoe));
                    Near("buff", cut[wagon].PeakBuffN, wide.PeakBuffN(wagon), buffToleranceN);
                }
            }
        }
    }

    [Fact]
    public void A_lane_keeps_its_bits_whatever_the_others_do_and_whatever_was_loaded_before()
    {
        var used = new Dictionary<Yard, WideRoller>();
        for (int seed = 0; seed < 20; seed++)
        {
            var trial = WideTrial.Draw(seed);
            WideRoller together = used[trial.Yard] = trial.RollWide(used.GetValueOrDefault(trial.Yard));
            for (int lane = 0; lane < WideRoller.Lanes; lane++)
            {
                WideRoller alone = (trial with { Lanes = [.. Enumerable.Repeat(trial.Lanes[lane], WideRoller.Lanes)] }).RollWide();
                Assert.Equal(trial.BitsOf(alone, 0), trial.BitsOf(together, lane));
            }
        }
    }

    /// <summary>Both rollers rest on this when they judge only one axle of a bogie.</summary>
    [Fact]
    public void Braking_an_axle_harder_never_raises_its_wheel_on_rail()
    {
        Gen<double> share = Gen.Int[0, 1000].Select(part => part / 1000.0);
        var stream = new PCG(1, 2015);
        double Upto(double most) => most * share.Generate(stream, null, out _);
        for (int draw = 0; draw < 5000; draw++)
        {
            WagonType type = WagonType.Standard[draw % WagonType.Standard.Length];
            BogieLoad load = Stability.LoadOn(
                new Wagon(type, type.TareKg + Upto(70_000)), draw % 2 == 0 ? Condition.Good : Condition.Poor, Upto(9), Upto(1.0 / 140),
                couplerN: Upto(1e6) - 5e5, aboveNeighbourM: Upto(0.1) - 0.05, pitchN: Upto(4e4) - 2e4, windSideN: Upto(3e4));
            double tipN = Upto(50_000);
            Assert.True(Stability.WheelOnRail(load, tipN + 100) <= Stability.WheelOnRail(load, tipN), $"{load} at {tipN} N");
        }
    }

    [Fact]
    public void A_long_slow_run_far_from_the_crest_keeps_its_place()
    {
        WideRoller wide = Loaded([92, 22, 60], frontM: 400, speedMps: 2.5f, resistanceNPerKn: 0.5f);
        RollingWagon[] cut = Scalar([92, 22, 60], frontM: 400, speedMps: 2.5, resistanceNPerKn: 0.5);
        double[] released = new double[Yard.Retarders.Length];
        for (int scan = 0; scan < 15_000; scan++)
        {
            wide.Advance();
            Roller.RollCoupled(cut, Condition.Good, Weather.Calm, released, Coupler.LongestStepS, stepCount: 5);
        }

        Assert.True(cut[0].FrontM > 900);
        Assert.Equal(cut[0].FrontM, wide.FrontM[0], 0.25);
        Assert.Equal(Roller.SpeedMps(cut), wide.SpeedMps[0], 0.003);
    }

    [Fact]
    public void Braking_the_last_wagon_stretches_the_cut_as_in_the_scalar_roller()
    {
        Retarder last = Route.Retarders[^1];
        float frontM = (float)(last.FromM + 2 * WagonType.Gondola.Geometry.LengthM);
        WideRoller wide = Loaded([92, 92, 92], frontM, speedMps: 5);
        RollingWagon[] cut = Scalar([92, 92, 92], frontM, speedMps: 5);
        double[] shoeForceN = new double[Yard.Retarders.Length];
        wide.Hold(Route.Retarders.Length - 1, All((float)(shoeForceN[last.Index] = last.Type.ForceN(4))));
        double draftN = 0;
        for (int step = 0; step < 750; step++)
        {
            Roller.RollCoupled(cut, Condition.Good, Weather.Calm, shoeForceN, Coupler.LongestStepS, stepCount: 1);
            draftN = Math.Max(draftN, -cut[1].RearCouplerN);
        }

        Advance(wide, scans: 150);
        Assert.True(draftN > 50_000);
        Assert.Equal(draftN, wide.PeakDraftN(1)[0], 0.02 * draftN);
        Assert.Equal(0, wide.PeakDraftN(2)[0]);
    }

    [Fact]
    public void Only_a_wagon_that_was_braked_at_its_worst_is_marked_so_until_extremes_are_forgotten()
    {
        WideRoller wide = Loaded([92, 22, 92, 92, 92, 92, 92, 92, 92, 92], frontM: 125, speedMps: 6);
        foreach (Retarder retarder in Route.Positions[1].Retarders)
        {
            wide.Hold(Route.Retarders.IndexOf(retarder), Vector256<float>.Zero.WithElement(1, (float)retarder.Type.ForceN(4)));
        }

        Advance(wide, scans: 500);
        Assert.Equal(0, wide.LowestWheelOnRail(1)[1]);
        Assert.Equal(0b10u, wide.WasBrakedAtLowestRail(1).ExtractMostSignificantBits());
        Assert.Equal(0u, wide.WasBrakedAtLowestRail(9).ExtractMostSignificantBits());
        Assert.Equal(float.PositiveInfinity, wide.LowestWheelOnShoe(1)[0]);

        wide.ForgetExtremes();
        Assert.Equal(0u, wide.WasBrakedAtLowestRail(1).ExtractMostSignificantBits());
        Assert.Equal([float.PositiveInfinity, float.PositiveInfinity], [wide.LowestWheelOnRail(1)[1], wide.LowestWheelOnShoe(1)[1]]);
        Assert.Equal([0f, 0f], [wide.PeakBuffN(1)[1], wide.PeakDraftN(1)[1]]);
    }

    [Fact]
    public void Friction_set_under_a_braked_wagon_acts_at_once()
    {
        WideRoller wide = Loaded([92], (float)Route.Retarders[0].ToM, speedMps: 2);
        wide.Hold(0, All(30_000));
        Advance(wide, scans: 3);
        wide.SetFriction(0, 0, Vector256<float>.One.WithElement(1, 2));
        Advance(wide, scans: 1);
        Assert.Equal(0.5, wide.LowestWheelOnShoe(0)[1] / wide.LowestWheelOnShoe(0)[0], 0.02);
    }

    [Fact]
    public void Nothing_allocates_after_the_constructor()
    {
        Wagon[] wagons = [.. WagonType.Standard.Select(type => new Wagon(type, 60_000))];
        var wide = new WideRoller(Yard, wagons.Length);
        long Run(Route route)
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            wide.Load(route, wagons, Condition.Poor, new Weather(10, 30, -5));
            wide.Place(Vector256.CreateSequence(40f, 20), All(5));
            wide.SetSlack(0, All(1));
            wide.SetResistance(0, All(1));
            wide.SetFriction(0, 0, All(1.2f));
            wide.Hold(0, All(30_000));
            wide.Command(1, All(60_000));
            Advance(wide, scans: 500);
            _ = wide.FrontM + wide.SpeedMps + wide.LowestWheelOnRail(0) + wide.LowestWheelOnShoe(0) + wide.PeakBuffN(0);
            wide.ForgetExtremes();
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        Run(Route);
        Assert.Equal(0, Run(Yard.Routes[^1]));
    }

    [Fact]
    public void What_was_not_loaded_is_refused()
    {
        WideRoller wide = Loaded([92, 22], frontM: 0, speedMps: 1);
        Route foreign = YardFile.Parse(YardFile.ReferenceText, "copy.yaml").Routes[0];
        Assert.Throws<IndexOutOfRangeException>(() => wide.LowestWheelOnRail(2));
        Assert.Throws<IndexOutOfRangeException>(() => wide.SetSlack(1, All(1)));
        Assert.Throws<IndexOutOfRangeException>(() => wide.Command(Route.Retarders.Length, All(1)));
        Assert.Throws<ArgumentException>(() => wide.Load(foreign, Gondolas([92]), Condition.Good, Weather.Calm));
        Assert.Throws<ArgumentOutOfRangeException>(() => wide.Load(Route, [], Condition.Good, Weather.Calm));
        Assert.Throws<ArgumentOutOfRangeException>(
            () => wide.Load(Route, new Wagon[WideTrial.MaxWagons + 1], Condition.Good, Weather.Calm));
    }

    private static Vector256<float> All(float value) => Vector256.Create(value);

    private static Wagon[] Gondolas(int[] grossT) => [.. grossT.Select(tonnes => new Wagon(WagonType.Gondola, tonnes * 1000))];

    private static WideRoller Loaded(int[] grossT, float frontM, float speedMps, float resistanceNPerKn = 1)
    {
        var wide = new WideRoller(Yard, WideTrial.MaxWagons);
        wide.Load(Route, Gondolas(grossT), Condition.Good, Weather.Calm);
        wide.Place(All(frontM), All(speedMps));
        for (int wagon = 0; wagon < grossT.Length; wagon++)
        {
            wide.SetResistance(wagon, All(resistanceNPerKn));
        }

        return wide;
    }

    private static RollingWagon[] Scalar(int[] grossT, double frontM, double speedMps, double resistanceNPerKn = 1) =>
    [
        .. Gondolas(grossT).Select((wagon, index) => new RollingWagon(wagon, Route)
        {
            FrontM = frontM - index * wagon.LengthM,
            SpeedMps = speedMps,
            ResistanceNPerKn = resistanceNPerKn,
        }),
    ];

    private static void Advance(WideRoller wide, int scans)
    {
        for (int scan = 0; scan < scans; scan++)
        {
            wide.Advance();
        }
    }
}
