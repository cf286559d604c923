using HumpControl.Physics.Forces;
using HumpControl.Physics.Wagons;
using HumpControl.Securing.Consists;
using HumpControl.Securing.Norms;
using HumpControl.Securing.Profiles;
using static HumpControl.Securing.Tests.Tracks;

namespace HumpControl.Securing.Tests;

public class ConsistTests
{
    [Fact]
    public void Even_grade_gives_the_closed_form()
    {
        SideHold down = Standing(Of((1000, 2.5)), (92, 50)).Sides[0];

        double weightKn = 50 * 92 * 9.81;
        Assert.Equal(weightKn * 0.0025, down.GradeKn, 6);
        Assert.Equal(weightKn * 28 / (23 + 7) / 1000, down.ResistanceKn, 6);

        // 70.7 kN is left, and a shoe grips with 0.17 of 112.8 kN. The norm's 200 axles take 4.75.
        Assert.Equal((4, 5, 5), (down.ByForces, down.ByNorm, down.Shoes));
        Assert.Equal(5 * 0.17 * 92 * 9.81 / 8, down.GripKn, 6);
        Assert.Equal([new ShoePlace(0, 4), new ShoePlace(1, 1)], down.Places.ToArray());
    }

    [Fact]
    public void Shoes_go_under_the_heaviest_wagon_nearest_their_side()
    {
        StandingConsist consist = Standing(Of((1000, -2)), (92, 2), (22, 10), (92, 1), (22, 3));

        Assert.Equal(Norm.Optimal, consist.Norm);
        Assert.Empty(consist.Sides[0].Places);
        Assert.Equal([new ShoePlace(12, 2)], consist.Sides[1].Places.ToArray());
    }

    [Fact]
    public void Loaded_wagons_beyond_a_summit_pull_against_the_mean_grade()
    {
        // The runaway of section 7.4: empty wagons on the steep side of a hill whose mean falls to A.
        StandingConsist consist = Standing(Of((403.68, 3), (600, -1.8)), (22, 29), (92, 42));

        Assert.Equal((42 * 92 * 1.8 - 29 * 22 * 3) * 9.81 / 1000, consist.Sides[1].GradeKn, 6);
        Assert.Equal((0, 1), (consist.Sides[0].ByForces, consist.Sides[1].ByForces));
        Assert.Equal((4, 4), (consist.Sides[0].Shoes, consist.Sides[1].Shoes));
    }

    [Fact]
    public void Place_decides_the_grade()
    {
        var consist = new StandingConsist(Hill, Wagons((92, 10)), 500, Weather.Calm);

        Assert.All(consist.Wagons, placed => Assert.Equal(-1, placed.RisePermille));
        Assert.Equal(new StandingShoes(40, 1, TrackEnd.B, 1), consist.Optimal);
    }

    [Fact]
    public void Too_few_heavy_axles_call_for_the_extreme_norm()
    {
        StandingConsist consist = Standing(Of((1000, 3)), (92, 1), (22, 49));

        Assert.Equal((Norm.Extreme, 13), (consist.Norm, consist.Sides[0].Shoes));
        Assert.Equal(Norm.Optimal, Standing(Of((1000, 3)), (22, 50)).Norm);
    }

    [Fact]
    public void Forces_decide_where_they_ask_for_more_than_the_norm()
    {
        // 45,126 kN at 8 − 0.93 ‰ is 319 kN, or 16.6 shoes.
        SideHold down = Standing(Of((1000, 8)), (92, 50)).Sides[0];

        Assert.Equal((17, 13, 17, true), (down.ByForces, down.ByNorm, down.Shoes, down.Held));
    }

    [Fact]
    public void Wind_is_taken_at_its_worst_angle_for_both_sides()
    {
        var consist = new StandingConsist(Of((1000, 0)), Wagons((22, 10)), 0, new Weather(20, 0, 15));

        // At 30° a leading gondola's Cx is 1.76, and a sheltered one's 0.88.
        double dragKn = 1.2252 / 2 * 20 * 20 * 8.5 * (1.76 + 9 * 0.88) / 1000;
        Assert.All(consist.Sides, side => Assert.Equal(dragKn, side.WindKn, 0.01));
        Assert.All(consist.Sides, side => Assert.Equal((4, 2), (side.ByForces, side.ByNorm)));
    }

    [Fact]
    public void Grade_that_no_shoes_hold_is_not_held()
    {
        StandingConsist consist = Standing(Of((100, 95)), (92, 2));

        Assert.Equal((false, null), (consist.Held, consist.Sides[0].ByForces));
    }

    private static IEnumerable<Wagon> Wagons(params (double GrossT, int Count)[] runs) =>
        runs.SelectMany(run => Enumerable.Repeat(new Wagon(WagonType.Gondola, 1000 * run.GrossT), run.Count));

    private static StandingConsist Standing(TrackProfile profile, params (double GrossT, int Count)[] runs) =>
        new(profile, Wagons(runs), 0, Weather.Calm);
}
