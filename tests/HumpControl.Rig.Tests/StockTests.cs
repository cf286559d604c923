using HumpControl.Control.Tick;
using HumpControl.Physics.Wagons;
using HumpControl.Rig.Scoring;
using HumpControl.Rig.Setup;
using HumpControl.Rig.Truth;

namespace HumpControl.Rig.Tests;

/// <summary>The wagons that the rig brings under its <c>stock</c> errors, against the table in docs/developer/rig.md.</summary>
public class StockTests
{
    private static readonly TrueSite Site = new(Bench.Reference, Day.Mild, 1, YardErrors.Stock);

    private static readonly (ListedWagon Listed, Wagon Real)[] Wagons =
    [
        .. Enumerable.Range(1, 400).Select(number => TrueTrain.Draw(Site, number, null))
            .SelectMany(train => train.List.Wagons.Zip(train.Wagons.Select(each => each.Wagon))),
    ];

    [Theory]
    [InlineData("gondola", 13.92, 8.65, 0.38)]
    [InlineData("tank", 12.02, 7.8, 0.18)]
    [InlineData("covered", 16.97, 12.24, 0.12 / 3)]
    [InlineData("hopper", 13.3, 9, 0.14 / 4)]
    [InlineData("flat", 25.62, 19, 0.10 / 3)]
    [InlineData("tank", 21.1, 13.8, 0.02)]
    [InlineData("refrigerator", 22.1, 16, 0.01)]
    public void Model_comes_in_its_share(string kind, double lengthM, double baseM, double share) =>
        Assert.Equal(
            share, Wagons.Share(each => (each.Real.Type.Name, each.Real.LengthM, each.Real.Geometry.BaseM) == (kind, lengthM, baseM)),
            4 * Math.Sqrt(share / Wagons.Length));

    [Fact]
    public void List_never_gives_a_length_or_a_tare() =>
        Assert.All(Wagons, each => Assert.True(each.Listed.Stated is { LengthM: null, TareKg: null }));

    [Fact]
    public void One_eight_axle_wagon_in_ten_is_listed_with_four_and_half_its_mass()
    {
        (ListedWagon Listed, Wagon Real)[] tanks = [.. Wagons.Where(each => each.Real.Axles == 8)];

        Assert.Equal(0.1, tanks.Share(each => each.Listed.Wagon.Axles == 4), 0.04);
        Assert.Equal(0.98, tanks.Share(each => Math.Abs(each.Listed.Wagon.WheelLoadN / each.Real.WheelLoadN - 1) <= 0.02), 0.02);
    }

    [Theory]
    [InlineData(19.62, 14.72)]
    [InlineData(25.62, 19)]
    public void Given_list_is_true_to_the_length_that_it_states(double lengthM, double baseM)
    {
        var stated = new StatedFigures(LengthM: lengthM);
        var flat = new ListedWagon("1", stated.Expect(WagonType.Standard.Single(kind => kind.Name == "flat"), 60_000), Bench.Reference.RouteTo(1)) { Stated = stated };

        TrueTrain train = TrueTrain.Draw(Site, 1, new HumpList("flats", [.. Enumerable.Repeat(flat, 20)]));

        Assert.All(train.Wagons, each => Assert.Equal((lengthM, baseM), (each.Wagon.LengthM, each.Wagon.Geometry.BaseM)));
    }

    [Theory]
    [InlineData("mild", false)]
    [InlineData("ideal", true)]
    public void Stock_is_the_default_except_on_the_ideal_day(string day, bool areAllAsListed)
    {
        var bench = new Bench(new RigSettings { Day = Day.Named(day) });

        bench.Run();

        WagonResult[] empties = [.. bench.Cuts.SelectMany(cut => cut.Wagons).Where(wagon => wagon.MassKg < 30_000)];
        Assert.Equal(areAllAsListed, empties.All(wagon => WagonType.Standard.Any(kind => kind.TareKg == wagon.MassKg)));
    }
}
