using System.Collections.Immutable;
using System.Text.Json;
using HumpControl.Descriptions.Yards;
using HumpControl.Physics.Layout;
using HumpControl.Physics.Wagons;
using HumpControl.Securing.Consists;
using HumpControl.Securing.Norms;

namespace HumpControl.Service.Tests;

/// <summary>
/// n axles on i ‰ need n/200·(1.5i + 1) shoes by the optimal norm, or n/200·(4i + 1); a strong wind adds 3n/200.
/// </summary>
public class TrackShoesTests
{
    /// <summary>From 141.5 m: 1.6 ‰ to 145 m, 2 ‰ to 300 m, 6 ‰ to 580 m, and 2 ‰ to its end at 860 m.</summary>
    private static readonly Route Track = TrackOf(2, 6, 2);

    private const double TrackM = 718.5;

    /// <summary>250.56 m and 72 axles.</summary>
    private static readonly ImmutableArray<Wagon> Loaded = Wagons(18, "gondola", 90);

    private const double ClosedUpM = TrackM - 250.56;

    [Theory]
    [InlineData(0, 2)] // 72/200·4 = 1.44
    [InlineData(15, 2)]
    [InlineData(15.1, 3)] // 1.44 + 1.08
    public void Known_loaded_wagons_take_the_optimal_norm_where_they_stand(double windMps, int expected)
    {
        TrackShoes shoes = Of(Track, ClosedUpM, Loaded, true, windMps);
        Assert.Equal(
            (expected, ShoeSide.Far, 0, Norm.Optimal, 72), (shoes.Needed, shoes.Side, shoes.Uphill, shoes.Norm, shoes.Axles));
        Assert.Empty(shoes.Assumed);
    }

    [Fact]
    public void One_light_wagon_brings_the_extreme_norm()
    {
        TrackShoes shoes = Of(Track, ClosedUpM, Loaded.SetItem(9, Wagons(1, "gondola", 59)[0]), true, 0);
        Assert.Equal((4, Norm.Extreme), (shoes.Needed, shoes.Norm)); // 72/200·9 = 3.24
    }

    [Fact]
    public void Unknown_wind_is_taken_as_just_short_of_a_storm()
    {
        TrackShoes shoes = Of(Track, ClosedUpM, Loaded, true, null);
        Assert.Equal((3, Assumption.Wind), (shoes.ByNorm.Far, Assert.Single(shoes.Assumed)));

        // 24.4 m/s is 365 Pa on 8.5 m²·(1.76 + 17·0.88), or 51.9 kN.
        // The grade adds 31.8 and resistance takes 15.1; a shoe grips 18.8.
        Assert.Equal((4, 1), (shoes.On(ShoeSide.Far), shoes.On(ShoeSide.Hump)));
    }

    [Theory]
    [InlineData(true, 11, 9)]
    [InlineData(false, 13, 11)]
    public void Empty_wagons_in_a_storm_take_what_the_forces_ask_on_both_sides(bool isListed, int far, int hump)
    {
        // The figures are worked out in the tests of the act. Unknown wagons are empty hoppers.
        TrackShoes shoes = isListed
            ? Of(TrackOf(1.2, 1.2, 1.2), TrackM - 294.6, Wagons(20, "covered", 24.7), true, 24.5)
            : Of(TrackOf(1.2, 1.2, 1.2), TrackM - 280, [], false, 24.5);

        Assert.Equal((far, hump, new SideShoes(0, 6)), (shoes.On(ShoeSide.Far), shoes.On(ShoeSide.Hump), shoes.ByNorm));
    }

    [Fact]
    public void Wagons_with_gaps_between_them_are_taken_to_end_up_on_the_steepest_part()
    {
        TrackShoes shoes = Of(Track, 10, Loaded, true, 0);

        // The norm is 72/200·10 = 3.6. The forces are 15,892 kN at 6 − 0.95 ‰, on shoes that grip 18.8 kN: 4.3.
        Assert.Equal(
            (4, 5, 72, Assumption.Place), (shoes.ByNorm.Far, shoes.Needed, shoes.Axles, Assert.Single(shoes.Assumed)));
    }

    [Theory]
    [InlineData(false, 0, 80, 4)] // 280 m of conventional wagons: 80/200·9 = 3.6
    [InlineData(true, 0, 80, 4)] // The gauge sees wagons that the list denies.
    [InlineData(false, 23, 94, 5)] // Tanks are short: 92 axles in 276.5 m and one more beyond; 94/200·9 = 4.23
    public void List_in_doubt_fills_the_taken_length_with_wagons_of_unknown_mass(
        bool isComplete, int tanks, int axles, int expected)
    {
        TrackShoes shoes = Of(Track, TrackM - 280, Wagons(tanks, "tank", 80), isComplete, 0);
        Assert.Equal((expected, Norm.Extreme, axles), (shoes.Needed, shoes.Norm, shoes.Axles));
        Assert.Equal(Assumption.Wagons, Assert.Single(shoes.Assumed));
    }

    [Fact]
    public void Unknown_free_length_is_taken_as_a_full_track_whatever_the_list_says()
    {
        // 206 axles, evenly over 3.5 m at 7.4, 435 m at 9 and 280 m at 25, make 15.7.
        TrackShoes shoes = Of(Track, double.NaN, Loaded, true, 0);
        Assert.Equal((16, 206), (shoes.Needed, shoes.Axles));
        Assert.Equal([Assumption.Wagons, Assumption.Place], shoes.Assumed.ToArray());
    }

    [Fact]
    public void Wagons_still_rolling_into_an_empty_track_are_counted()
    {
        TrackShoes shoes = Of(Track, TrackM, Loaded, true, 0);
        Assert.Equal((2, Assumption.Place), (shoes.Needed, Assert.Single(shoes.Assumed)));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Empty_track_needs_none(bool isComplete) => Assert.Null(Of(Track, TrackM - 2, [], isComplete, null));

    [Theory]
    [InlineData(0.2, 1, 1, "Both")]
    [InlineData(0.9, 1, 2, "Far")] // 72/200·4.6 = 1.66, and one uphill on up to 1 ‰
    [InlineData(-3, 5, 0, "Hump")] // 72/200·13 = 4.68
    public void Shoes_go_on_the_downhill_side(double fallPermille, int hump, int far, string side)
    {
        TrackShoes shoes = Of(TrackOf(2, 2, fallPermille), ClosedUpM, Wagons(18, "gondola", 22), true, 0);
        Assert.Equal(
            (hump, far, hump + far, side), (shoes.On(ShoeSide.Hump), shoes.On(ShoeSide.Far), shoes.Total, $"{shoes.Side}"));
    }

    [Fact]
    public async Task Api_and_metrics_give_the_same_shoes_and_say_what_was_assumed()
    {
        await using Bench bench = await Bench.StartAsync();
        JsonElement shoes = JsonElement.Parse(await bench.Http.GetStringAsync("tracks"))[0].GetProperty("shoes");
        Scrape scrape = await Scrape.OfAsync(bench.Service.Addresses[0]);

        // 852.5 m hold 243.6 conventional axles.
        Assert.Equal(("extreme", 244), (shoes.GetProperty("norm").GetString(), shoes.GetProperty("axles").GetInt32()));
        Assert.Equal("""["wagons","place","wind"]""", shoes.GetProperty("assumed").GetRawText());
        Assert.Equal(shoes.GetProperty("total").GetInt32(), scrape["hump_track_brake_shoes_needed", "track=\"1\""]);
        Assert.Equal(1, scrape["hump_track_brake_shoes_assumed", "track=\"1\""]);
    }

    private static TrackShoes Of(Route route, double freeM, ImmutableArray<Wagon> listed, bool isWhole, double? windMps) =>
        TrackShoes.Of(route, freeM, listed, isWhole, windMps, WagonType.Standard);

    private static Route TrackOf(double first, double second, double third) => YardFile.Parse(
        File.ReadAllText(Repository.PathOf("config/yards/small.yaml"))
            .Replace("270, fall_permille: 0.6}", $"300, fall_permille: {first}}}\n  - {{to_m: 580, fall_permille: {second}}}")
            .Replace("285, fall_permille: -2", $"860, fall_permille: {third}"),
        "graded.yaml").RouteTo(1);

    private static ImmutableArray<Wagon> Wagons(int count, string type, double grossT) =>
    [
        .. Enumerable.Range(1, count).Select(number =>
            new Wagon(WagonType.Standard.Single(each => each.Name == type), 1000 * grossT)),
    ];
}
