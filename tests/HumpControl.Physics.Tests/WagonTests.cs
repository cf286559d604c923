using HumpControl.Physics.Forces;
using HumpControl.Physics.Wagons;

namespace HumpControl.Physics.Tests;

public class WagonTests
{
    [Theory]
    [InlineData("gondola", 22.0, new[] { 1.71, 3.56, 10.36, 12.21 })]
    [InlineData("covered", 24.7, new[] { 1.44, 3.29, 11.44, 13.29 })]
    [InlineData("flat", 21.0, new[] { 1.525, 3.375, 11.245, 13.095 })]
    [InlineData("tank", 23.2, new[] { 1.185, 3.035, 8.985, 10.835 })]
    [InlineData("hopper", 22.0, new[] { 1.185, 3.035, 11.685, 13.535 })]
    [InlineData("long-flat", 25.0, new[] { 2.385, 4.235, 21.385, 23.235 })]
    [InlineData("articulated", 35.0, new[] { 1.745, 3.595, 8.845, 10.695, 15.945, 17.795 })]
    public void Axles_sit_symmetrically_behind_the_front_coupler(string name, double tareT, double[] offsetsM)
    {
        WagonType type = Trials.TypeNamed(name);

        Assert.Equal(offsetsM, type.Geometry.AxleOffsetsM.Select(offsetM => Math.Round(offsetM, 3)));
        Assert.Equal(tareT * 1000, type.TareKg, tolerance: 1e-9);
    }

    [Theory]
    [InlineData(21_000, 1.13, 1.06)]
    [InlineData(57_000, 1.515, 1.035)]
    [InlineData(100_000, 1.90, 1.01)]
    public void Load_raises_the_centre_of_mass_and_lowers_the_coupler(double massKg, double centreM, double couplerM)
    {
        var wagon = new Wagon(WagonType.Gondola, massKg);

        Assert.Equal((centreM, couplerM), (Math.Round(wagon.CentreHeightM, 6), Math.Round(wagon.CouplerHeightM, 6)));
    }

    [Theory]
    [InlineData("gondola", 28_000, 1.75)]
    [InlineData("gondola", 28_001, 1.54)]
    [InlineData("gondola", 60_000, 1.40)]
    [InlineData("gondola", 72_000, 1.25)]
    [InlineData("gondola", 92_000, 1.23)]
    [InlineData("articulated", 42_000, 1.75)]
    public void Weight_class_goes_by_the_mass_on_four_axles(string type, double massKg, double meanNPerKn) =>
        Assert.Equal(meanNPerKn, WeightClass.Of(new Wagon(Trials.TypeNamed(type), massKg)).MeanResistanceNPerKn);

    [Theory]
    [InlineData("gondola", 15, true, false, 1.755)]
    [InlineData("gondola", 40, true, false, 1.435)]
    [InlineData("gondola", 40, false, true, 0.84)]
    [InlineData("articulated", 10, false, false, 0.69)]
    [InlineData("covered", 60, false, false, 0.57)]
    [InlineData("tank", 80, true, true, 0.12)]
    [InlineData("hopper", 150, false, true, -1.46)]
    [InlineData("hopper", 150, true, false, -0.67)]
    public void End_that_meets_the_air_shelters_the_rest(string name, double angleDeg, bool isFirst, bool isLast, double coefficient)
    {
        WagonType type = Trials.TypeNamed(name);
        (double sin, double cos) = Math.SinCos(double.DegreesToRadians(angleDeg));

        double dragN = new Air(10 * cos, 10 * sin, densityKgPerM3: 1.2).DragN(type, isFirst, isLast);

        Assert.Equal(coefficient, dragN / (1.2 / 2 * 10 * 10 * type.FrontAreaM2), tolerance: 1e-4);
    }

    [Theory]
    [InlineData(0.02, 1, 0)]
    [InlineData(0.035, 1, 100e3)]
    [InlineData(0.035, 0, 62.5e3)]
    [InlineData(0.035, -1, 25e3)]
    [InlineData(-0.035, -1, -100e3)]
    [InlineData(-0.035, 0.025, -43.75e3)]
    public void Coupler_is_free_in_its_slack_and_softer_as_it_gives_back(double closedM, double closingMps, double forceN) =>
        Assert.Equal(forceN, Coupler.ForceN(closedM, closingMps, slackM: 0.05), tolerance: 1e-3);
}
