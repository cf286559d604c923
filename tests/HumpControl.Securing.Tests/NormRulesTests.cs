using HumpControl.Descriptions.Yards;
using HumpControl.Physics.Layout;
using HumpControl.Securing.Norms;
using HumpControl.Securing.Profiles;
using static HumpControl.Securing.Profiles.TrackEnd;
using static HumpControl.Securing.Tests.Tracks;

namespace HumpControl.Securing.Tests;

/// <summary>The rules that the paper gives no example of. 700 m holds 200 axles, so its need is the formula's bracket.</summary>
public class NormRulesTests
{
    private static readonly Route Bowl = YardFile.Reference().RouteTo(1)!;

    [Fact]
    public void Extreme_norm_has_its_own_factor()
    {
        NormRow[] rows = [.. new NormTable(Of((700, 1))).From(A, Norm.Extreme).Rows];

        Assert.Equal("A1:40 A2:80 A3:120 A4:160 A5:200", rows.Brief());
        Assert.All(rows, row => Assert.Equal(1, row.GradePermille, 9));
    }

    [Fact]
    public void Level_track_takes_a_shoe_on_each_side()
    {
        TrackProfile level = Of((350, 0.49), (350, -0.3));

        Assert.Equal((ProfileShape.Level, "A1:200 B1:200"), (level.Shape, level.Optimal(A).Brief()));
        Assert.All(level.Optimal(B), row => Assert.Equal(0, row.UphillShoes));
        Assert.Equal(ProfileShape.Monotone, Of((690, 0), (10, 0.5)).Shape);
    }

    [Fact]
    public void Slight_grade_adds_if_it_falls_to_the_shoes_and_is_level_if_it_opposes()
    {
        static double Need(double permille) =>
            new NormTable(Of((700, 2), (700, permille), (700, 2))).From(A, Norm.Optimal).Slopes[0].Steps[1].Need;

        Assert.Equal([5.6, 4, 4, 2.25], ((double[])[0.4, 0, -0.4, -0.5]).Select(permille => Math.Round(Need(permille), 9)));
    }

    [Fact]
    public void Shoes_that_just_hold_a_slope_also_hold_the_level_after_it() =>
        Assert.Equal("A1:100 A2:150", Of((175, 2), (175, 0), (175, 2)).Optimal(A).Brief());

    [Fact]
    public void Last_row_covers_the_highest_need_reached() =>
        // The need is 4 after 700 m, and ends at 4 − 1.75 + 1.
        Assert.Equal("A1:50 A2:100 A3:150 A4:420", Of((700, 2), (700, -0.5), (70, 6)).Optimal(A).Brief());

    [Fact]
    public void Wagons_on_a_mean_of_up_to_one_permille_take_an_uphill_shoe()
    {
        Assert.All(Of((700, 1.0)).Optimal(B), row => Assert.Equal(1, row.UphillShoes));
        Assert.All(Of((700, 1.01)).Optimal(B), row => Assert.Equal(0, row.UphillShoes));

        // The first 92 axles from B stand on a mean of 0.96 ‰, and 124 on 1.58 ‰.
        Assert.Equal([1, 0, 0, 0], Monotone.Optimal(B).Select(row => row.UphillShoes));
    }

    [Theory]
    [InlineData(15, false, 4)]
    [InlineData(15.1, false, 7)]
    [InlineData(0, true, 11)]
    [InlineData(30, true, 11)]
    public void Strong_wind_adds_three_shoes_for_200_axles_and_a_storm_seven(double windMps, bool storm, int shoes) =>
        Assert.Equal(shoes, Of((700, 2)).Optimal(A, NormRule.WindOf(windMps, storm))[^1].Shoes);

    [Fact]
    public void Wind_counts_on_level_and_opposing_segments()
    {
        Slope slope =
            new NormTable(Of((700, 2), (700, 0), (700, -1), (700, 2)), WindForce.Strong).From(A, Norm.Optimal).Slopes[0];

        Assert.Equal([7, 3, 0.5, 7], slope.Steps.Select(step => Math.Round(step.Adds, 9)));
        Assert.Equal("A1:0 A2:66 A3:132 A4:200 B1:0 B2:66 B3:132 B4:200", Of((700, 0)).Optimal(A, WindForce.Strong).Brief());
    }

    [Fact]
    public void Locomotive_comes_off_the_end_away_from_the_start()
    {
        var table = new NormTable(Of((175, 2), (70, 6)), locoLengthM: 70);

        Assert.Equal(50, table.CapacityAxles);
        Assert.Equal("A1:50", table.From(A, Norm.Optimal).Rows.Brief());
        Assert.Equal("A1:20 A2:50", table.From(B, Norm.Optimal).Rows.Brief());
    }

    [Fact]
    public void Slope_that_only_the_locomotive_reaches_has_no_rows() =>
        Assert.Equal("A1:50", new NormTable(Of((175, 2), (30, -1)), locoLengthM: 30).From(A, Norm.Optimal).Rows.Brief());

    [Fact]
    public void Passenger_cars_put_fewer_axles_on_the_track() =>
        Assert.Equal("A1:50 A2:80", new NormTable(Of((490, 2)), wagonLengthM: 24.5).From(A, Norm.Optimal).Rows.Brief());

    [Fact]
    public void Track_with_a_summit_and_a_pit_is_a_hill_of_three_slopes_whose_shoes_add_up()
    {
        TrackProfile both = Of((175, 2), (350, -2), (175, 2));

        Assert.Equal((ProfileShape.Hill, "A1:50 B1:100 B2:150 A2:200"), (both.Shape, both.Optimal(A).Brief()));
    }

    [Fact]
    public void Group_in_a_dip_before_the_summit_is_held_on_the_side_that_it_leans_to()
    {
        // The first 100 axles stand on 2 ‰ towards B, which takes 2 shoes.
        NormRow first = Of((350, -2), (700, 2), (700, -4)).Optimal(A)[0];

        Assert.Equal((A, 1, 2), (first.Side, first.Shoes, first.UphillShoes));
    }

    [Fact]
    public void Bowl_track_runs_from_its_last_retarder_to_its_end() =>
        Assert.Equal(
            [new Segment(2.5, -1.5), new Segment(750, -0.6), new Segment(100, 2)], TrackProfile.OfBowl(Bowl).Segments.ToArray());

    [Theory]
    [InlineData(400, 1100, null, Norm.Optimal, 0, 200, 2, B, 1)]
    [InlineData(400, 1100, null, Norm.Extreme, 0, 200, 4, B, 1)]
    [InlineData(400, 1100, null, Norm.Optimal, 16, 200, 5, B, 1)]
    [InlineData(400, 1100, 104, Norm.Optimal, 0, 104, 1, B, 1)]
    [InlineData(1140, 1235, 28, Norm.Extreme, 0, 28, 2, A, 0)]
    [InlineData(385, 9999, null, Norm.Extreme, 0, 242, 4, B, 2)]
    [InlineData(1235, 1235, null, Norm.Extreme, 20, 0, 0, B, 0)]
    public void Standing_wagons_take_the_shoes_of_the_grades_under_them(
        double fromM, double toM, int? given, Norm norm, double windMps, int axles, int shoes, TrackEnd side, int uphill) =>
        Assert.Equal(new StandingShoes(axles, shoes, side, uphill), StandingShoes.For(Bowl, fromM, toM, given, norm, windMps));

    [Fact]
    public void Unknown_place_is_not_taken_for_an_empty_track() =>
        Assert.Throws<ArgumentException>(() => StandingShoes.For(Bowl, double.NaN, 1235, null, Norm.Optimal, 0));
}
