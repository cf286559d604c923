using HumpControl.Physics.Forces;
using HumpControl.Physics.Layout;
using HumpControl.Physics.Rolling;
using HumpControl.Physics.Wagons;

namespace HumpControl.Physics.Tests;

/// <summary>Runs on an even slope, where the equation of motion can be solved by hand.</summary>
public class ClosedFormTests
{
    private const double G = 9.81;
    private const double DensityKgPerM3 = 101_325 / (287 * 288.15);

    /// <summary>Each type's axles, its front area and its drag coefficient head on.</summary>
    public static TheoryData<string, int, double, double> Types => new()
    {
        { "gondola", 4, 8.5, 1.36 },
        { "covered", 4, 9.7, 1.12 },
        { "flat", 4, 4.1, 1.51 },
        { "tank", 4, 9.8, 0.59 },
        { "hopper", 4, 9.9, 0.92 },
        { "long-flat", 4, 4.1, 1.51 },
        { "articulated", 6, 8.5, 1.36 },
    };

    [Theory]
    [InlineData(22_000, 1)]
    [InlineData(92_000, 1)]
    [InlineData(60_000, 4)]
    public void Height_lost_less_resistance_becomes_kinetic_energy(double massKg, int wagons)
    {
        TrialResult result = Dragless(Trials.Slope(10), massKg, wagons, fromM: 50, speedMps: 2, toM: 250).Roll();

        Assert.Equal(Math.Sqrt(2 * 2 + 2 * Gravity(massKg) * (10 - 1.5) / 1000 * 200), result.SpeedMps, tolerance: 0.001);
    }

    [Fact]
    public void Wagon_on_a_rise_stops_where_its_energy_is_spent_and_does_not_roll_back()
    {
        TrialResult result = Dragless(Trials.Slope(-3.5), 80_000, 1, fromM: 50, speedMps: 3, toM: 250).Roll();

        Assert.Equal((TrialEnd.Stopped, 0), (result.End, result.SpeedMps));
        Assert.Equal(50 + 3 * 3 / (2 * Gravity(80_000) * 0.005), result.EndM, tolerance: 0.01);
    }

    [Fact]
    public void Wagon_released_at_rest_on_a_slope_rolls_away() =>
        Assert.Equal(TrialEnd.Arrived, Dragless(Trials.Slope(10), 80_000, 1, fromM: 50, speedMps: 0, toM: 60).Roll().End);

    [Fact]
    public void Retarder_takes_its_force_times_its_length_from_every_wheel()
    {
        double armM = Math.Sqrt(0.44 * 0.44 - 0.395 * 0.395 + 0.08 * 0.08), workJ = 8 * (2 * 0.135 * 10e3 * armM / 0.475) * 40;

        TrialResult result =
            (Dragless(Trials.Slope(1.5), 80_000, 1, fromM: 290, speedMps: 6, toM: 360) with { Steps = [new(1, 1)] }).Roll();

        Assert.Equal(Math.Sqrt(6 * 6 - 2 * workJ / (80_000 + 4 * 420)), result.SpeedMps, tolerance: 0.001);
    }

    [Fact]
    public void Curve_takes_a_share_of_the_speed_for_each_degree_turned()
    {
        Yard yard = Trials.Slope(1.5, "[{at_m: 100, length_m: 100, radius_m: 200, turn: left}]");

        TrialResult result = Dragless(yard, 80_000, 1, fromM: 90, speedMps: 5, toM: 220).Roll();

        Assert.Equal(5 * Math.Exp(-Gravity(80_000) * 0.23 * double.RadiansToDegrees(0.5) / 1000), result.SpeedMps, tolerance: 0.001);
    }

    [Theory]
    [MemberData(nameof(Types))]
    public void Still_air_slows_each_type_exponentially_with_distance(string type, int axles, double frontM2, double cx)
    {
        var wagon = new Wagon(Trials.TypeNamed(type), 40_000);
        var run = new TrialRun(Trials.Slope(1.5).Routes[0], [wagon], FromM: 50, SpeedMps: 7, ToM: 250) { ResistanceNPerKn = 1.5 };

        Assert.Equal(
            7 * Math.Exp(-DensityKgPerM3 / 2 * cx * frontM2 * 200 / (40_000 + 420 * axles)), run.Roll().SpeedMps, tolerance: 0.001);
    }

    [Theory]
    [InlineData("gondola", 4, 30, 2)]
    [InlineData("covered", 4, 48, 2)]
    [InlineData("flat", 4, 12, 2)]
    [InlineData("tank", 4, 30, 2)]
    [InlineData("hopper", 4, 40, 2)]
    [InlineData("long-flat", 4, 22, 2)]
    [InlineData("articulated", 6, 45, 3)]
    public void Each_bogie_takes_its_share_of_the_crosswind_and_the_curve(string name, int axles, double sideM2, int bogies)
    {
        WagonType type = Trials.TypeNamed(name);
        double massKg = type.TareKg + 35_000, staticN = massKg * G / (2 * axles), swingN = staticN * 0.005 * 5;
        double windN = DensityKgPerM3 / 2 * 1.2 * sideM2 * 15 * 15 / bogies, curveN = massKg * 5 * 5 / 200 / bogies;
        double rollN = (curveN * (1.13 + 0.77 / 2) + windN * 2.2) / 1.58 / 2;
        double lateralN = (windN + curveN) / 2 + 0.25 * (staticN - swingN - rollN) + 2 * swingN;
        double nadal = (Math.Tan(Math.PI / 3) - 0.25) / (1 + 0.25 * Math.Tan(Math.PI / 3));

        // Level, with no resistance, so that there is next to no pitch. The wagon's centre has turned 0.2 rad.
        Route route = Trials.Slope(0, "[{at_m: 100, length_m: 100, radius_m: 200, turn: right}]").Routes[0];
        double frontM = 140 + type.Geometry.LengthM / 2;
        var run = new TrialRun(route, [new Wagon(type, massKg)], frontM, 5, frontM + 0.01)
        {
            ResistanceNPerKn = 0,
            Weather = new Weather(15, double.RadiansToDegrees(0.2), 15),
        };

        Assert.Equal(nadal * (staticN - swingN + rollN) / lateralN, run.Roll().Wagons[0].WheelOnRail, tolerance: 0.002);
    }

    [Theory]
    [InlineData(3, new[] { 1.8, 3.65, 5.5, 15.6, 17.45, 19.3 })]
    [InlineData(4, new[] { 1.125, 2.975, 4.325, 6.175, 14.925, 16.775, 18.125, 19.975 })]
    public void Wheels_of_a_longer_bogie_share_its_loads(int perBogie, double[] axlesM)
    {
        var wagon = new Wagon(Trials.TypeNamed("tank"), 49_000, new WagonGeometry(21.1, 13.8, AxlesPerBogie: perBogie), 49_000);
        double staticN = 49_000 * G / (4 * perBogie), liftN = 200e3 * 0.04 / 2, sideN = 0.06 * 200e3 + 8000 / 2;
        double meanN = staticN - (liftN + 3000) / (2 * perBogie), rollN = (0.06 * 200e3 * 1.06 + 4000 * 2.2) / 1.58 / perBogie;

        BogieLoad load = Stability.LoadOn(wagon, Condition.Good, 0, 0, 200e3, aboveNeighbourM: 0.04, pitchN: 3000, windSideN: 8000);

        Assert.Equal(axlesM, wagon.AxleOffsetsM.Select(offsetM => Math.Round(offsetM, 3)));
        Assert.Equal(meanN, load.MeanN, tolerance: 1e-6);
        Assert.Equal(rollN, load.RollN, tolerance: 1e-6);
        Assert.Equal(sideN / perBogie, load.SideN, tolerance: 1e-6);
    }

    [Fact]
    public void Middle_bogie_of_an_articulated_wagon_feels_neither_couplers_nor_pitch()
    {
        // Only the middle bogie, 8.85 to 10.70 m behind the front, is in this short retarder.
        Yard yard = Descriptions.Yards.YardFile.Parse(
            Descriptions.Yards.YardFile.ReferenceText.Replace("length_m: 12.5", "length_m: 3", StringComparison.Ordinal), "short.yaml");
        Wagon articulated = new(Trials.TypeNamed("articulated"), 35_000), loaded = new(WagonType.Gondola, 92_000);
        var run = new TrialRun(yard.RouteTo(1)!, [articulated, loaded], 381.3, 4, 400) { Steps = [new(3, 2)] };
        RollingWagon[] cut = run.Placed();
        cut[1].FrontM += 0.05;

        Roller.RollCoupled(cut, Condition.Poor with { SlackM = 0.05 }, Weather.Calm, run.ShoeForcesN(), 0.001, 1);

        Assert.InRange(cut[0].PeakBuffN, 150e3, 160e3);
        Assert.Equal(0.555793 * (35_000 * G / 12) * (1 - 0.010 * 4) / (0.135 * 50e3), cut[0].LowestWheelOnShoe, tolerance: 1e-5);
    }

    /// <summary>Gravity as a four-axle wagon feels it, with its wheelsets' rotation.</summary>
    private static double Gravity(double massKg) => G * massKg / (massKg + 4 * 420);

    private static TrialRun Dragless(Yard yard, double massKg, int wagons, double fromM, double speedMps, double toM) =>
        new(yard.Routes[0], [.. Enumerable.Repeat(new Wagon(yard.WagonTypes[^1], massKg), wagons)], fromM, speedMps, toM)
        {
            ResistanceNPerKn = 1.5,
        };
}
