using HumpControl.Physics.Layout;
using HumpControl.Physics.Rolling;
using HumpControl.Physics.Wagons;

namespace HumpControl.Physics.Tests;

/// <summary>Kozachenko, Pozhidaev and Zheleznov (2015).</summary>
public class PaperFindingsTests
{
    private static readonly double[] Mixed = [92, 22, 92, 92, 92, 92, 92, 92, 92, 92];
    private static readonly Limits Limits = Trials.Reference.Limits;

    public static TheoryData<double[]> Cuts => [[22], [92], [22, 22, 22], [22, 92, 22, 92, 92], Mixed];

    public static TheoryData<double[]> EvenCuts => [[22], [92], [.. Enumerable.Repeat(22.0, 10)], [.. Enumerable.Repeat(92.0, 10)]];

    [Theory]
    [MemberData(nameof(Cuts))]
    public void Free_rolling_never_makes_a_wagon_unstable(double[] grossT)
    {
        TrialRun free = Trials.ThroughPosition2(0, grossT).Adverse() with { FromM = 13.92 * grossT.Length, SpeedMps = 1.4, ToM = 400 };

        TrialResult result = free.Roll();

        Assert.Equal(TrialEnd.Arrived, result.End);
        Assert.All(result.Wagons, wagon => Assert.True(wagon.Meet(Limits), $"{wagon}"));
    }

    /// <summary>An empty wagon takes step 2 at most under the static rule; the paper assumes that rule is kept.</summary>
    [Theory]
    [MemberData(nameof(EvenCuts))]
    public void Cut_of_equal_wagons_does_not_climb_the_rail_at_its_static_step(double[] grossT)
    {
        TrialResult result = Trials.ThroughPosition2(grossT[0] < 30 ? 2 : 4, grossT).Roll();

        Assert.All(result.Wagons, wagon => Assert.InRange(wagon.WheelOnRail, Limits.WheelOnRail, 5));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void Only_the_light_wagon_of_a_mixed_cut_climbs_the_rail(int light)
    {
        double[] grossT = [.. Enumerable.Range(0, 10).Select(index => index == light ? 22.0 : 92)];

        TrialResult result = Trials.ThroughPosition2(4, grossT).Adverse().Roll();

        Assert.Equal([light], result.Wagons.Index().Where(wagon => wagon.Item.WheelOnRail < Limits.WheelOnRail)
            .Select(wagon => wagon.Index));
    }

    [Fact]
    public void Step_4_on_position_2_takes_the_second_wagon_to_zero() =>
        Assert.Equal(0, Trials.ThroughPosition2(4, Mixed).Roll().Wagons[1].WheelOnRail);

    [Theory]
    [InlineData(new double[] { 22 }, 0.10)]
    [InlineData(new double[] { 92, 22, 92, 92, 92, 92, 92, 92, 92, 92 }, 0.25)]
    public void Adverse_conditions_take_the_papers_share_off_the_static_rule(double[] grossT, double share)
    {
        const double staticAtStep2 = 1.85;

        double? lowest = Trials.ThroughPosition2(2, grossT).Adverse().Roll().Wagons.Min(wagon => wagon.WheelOnShoe);

        Assert.Equal(share, 1 - Assert.NotNull(lowest) / staticAtStep2, tolerance: 0.03);
    }

    [Theory]
    [InlineData(0.475, 0.08, 0.135, 30e3)]
    [InlineData(0.475, 0.12, 0.1, 75e3)]
    [InlineData(0.42, 0.05, 0.2, 120e3)]
    public void Wheel_on_shoe_is_the_formula_as_printed(double r, double y, double mu, double p)
    {
        const double vMin = 27_000;
        double ri = r - 0.07;
        double printed = vMin / p * r * Math.Sqrt(Math.Pow(ri + r, 2) - 4 * Math.Pow(r - y, 2))
            / (2 * mu * (r - y) * Math.Sqrt(Math.Pow(ri + r, 2) - 4 * r * (r - 2 * y)));

        var type =
            new RetarderType(y, mu, r) { Name = "", LengthM = 1, StepForceN = [p], ApplyS = 0, ReleaseS = 0, MaxEntrySpeedMps = 1 };

        Assert.Equal(printed, type.StaticWheelOnShoe(vMin, 1), tolerance: 1e-12);
    }

    [Fact]
    public void Empty_gondola_has_the_static_coefficients_of_the_model()
    {
        RetarderType hump = Trials.Reference.Retarders[0].Type;
        double loadN = new Wagon(WagonType.Gondola, 22_000).WheelLoadN;

        Assert.Equal(
            [3.70, 1.85, 1.23, 0.93], Enumerable.Range(1, 4).Select(step => Math.Round(hump.StaticWheelOnShoe(loadN, step), 2)));
        Assert.Equal(0.555793 * loadN / (0.135 * 30e3), hump.StaticWheelOnShoe(loadN, 1), tolerance: 1e-5);
        Assert.Equal([4, 3, 1, 0], new[] { 0.9, 1.2, 2.4, 4 }.Select(limit => hump.StaticStep(loadN, limit)));
    }
}
