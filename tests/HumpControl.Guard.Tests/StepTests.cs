using HumpControl.Control.Tick;
using static HumpControl.Guarding.Tests.Bench;

namespace HumpControl.Guarding.Tests;

public class StepTests
{
    [Theory]
    [InlineData(92, 4, 4)]
    [InlineData(40, 4, 2)]
    [InlineData(22, 3, 1)]
    [InlineData(21, 2, 1)]
    [InlineData(10, 1, 0)]
    public void Steps_follow_the_static_formula(double tonnes, int step, int fallback)
    {
        Bench bench = new Bench().List(tonnes).IntoLeft(tonnes);
        Assert.Equal((step, fallback, false), (bench.Left, bench.Fallback, bench.Guard.AssumesEmpty));
    }

    [Theory]
    [InlineData(-3, 0)]
    [InlineData(0, 0)]
    [InlineData(1, 1)]
    [InlineData(99, 4)]
    public void Command_is_never_raised_and_stays_in_range(int asked, int allowed)
    {
        Bench bench = new Bench().List(HeavyT).IntoLeft(HeavyT);
        bench.Commands.Steps[0] = bench.Commands.FallbackSteps[0] = asked;
        bench.Guard.Limit(bench.Field, bench.Commands);
        Assert.Equal((allowed, allowed), (bench.Left, bench.Fallback));
    }

    [Fact]
    public void Clear_hump_allows_only_an_empty_wagons_steps()
    {
        var bench = new Bench();
        Assert.Equal((UnknownStep, EmptyFallback), (bench.Left, bench.Fallback));
        bench.List(HeavyT).Through(HeavyT);
        Assert.Equal((UnknownStep, EmptyFallback), (bench.Left, bench.Fallback));
    }

    [Fact]
    public void Fallback_is_an_empty_wagons_while_a_list_has_axles_to_come()
    {
        Bench bench = new Bench().List(HeavyT, HeavyT).IntoLeft(HeavyT);
        Assert.Equal((HeavyStep, EmptyFallback), (bench.Left, bench.Fallback));
    }

    [Fact]
    public void Retarder_with_no_axle_near_is_held_to_the_lightest_on_the_hump() =>
        Assert.Equal(LightStep, new Bench().List(LightT, HeavyT).IntoLeft(LightT).Hump(HeavyT).Right);

    [Fact]
    public void Light_wagon_on_the_other_branch_does_not_count()
    {
        var bench = new Bench();
        bench.List(bench.Wagon(HeavyT), bench.Wagon(LightT, track: 2)).IntoLeft(HeavyT);
        bench.Show(SwitchReading.Right).Hump(LightT, "C20", "C32").Wait(5000);
        Assert.Equal((HeavyStep, LightStep), (bench.Left, bench.Right));
        bench.Pass(4, "R57").Show(SwitchReading.Left);
        Assert.Equal((HeavyStep, LightStep, false), (bench.Left, bench.Right, bench.Guard.AssumesEmpty));
    }

    // At 8 m/s, a release of 1.15 × 0.7 s after the watchdog's 0.5 s reaches back to 49.56 m: 2.195 s past 32 m.
    // A lagless retarder reaches back to 56 m, which is 3 s past it.
    [Theory]
    [InlineData(0.7, 0, 2190, HeavyStep)]
    [InlineData(0.7, 0, 2200, LightStep)]
    [InlineData(0.7, 250, 1940, HeavyStep)]
    [InlineData(0.7, 250, 1950, LightStep)]
    [InlineData(0, 0, 2999, HeavyStep)]
    [InlineData(0, 0, 3000, LightStep)]
    public void Follower_counts_once_it_could_enter_before_the_watchdogs_release(double releaseS, int ageMs, int afterMs, int step)
    {
        Bench bench = LightBehindHeavy(new TinyYard { ReleaseS = releaseS, RightEntrySpeedMps = 6 }).Pass(1, "C32");
        bench.Field.AgeMs = ageMs;
        Assert.Equal(step, bench.Wait(afterMs).Left);
    }

    /// <summary>Two trips of 125 ms cost what readings 250 ms old do.</summary>
    [Theory]
    [InlineData(1940, HeavyStep)]
    [InlineData(1950, LightStep)]
    public void Follower_counts_sooner_by_the_trips_of_a_step_and_its_heartbeat(int afterMs, int step)
    {
        Bench bench = LightBehindHeavy(new TinyYard { ReleaseS = 0.7, RightEntrySpeedMps = 6 }).Pass(1, "C32");
        bench.Field.CommandTripMs = 125;
        Assert.Equal(step, bench.Wait(afterMs).Left);
    }

    [Theory]
    [InlineData(250, SwitchRequest.Left, 7)]
    [InlineData(251, SwitchRequest.None, 0)]
    public void No_route_is_asked_for_on_stale_readings(int ageMs, SwitchRequest request, int track)
    {
        var bench = new Bench();
        (bench.Field.AgeMs, bench.Commands.SwitchRequests[0], bench.Commands.RouteQueue[0]) = (ageMs, SwitchRequest.Left, new(1, 1, 7));
        bench.Guard.Limit(bench.Field, bench.Commands);
        Assert.Equal((request, track), (bench.Commands.SwitchRequests[0], bench.Commands.RouteQueue[0].Track));
    }

    [Theory]
    [InlineData(1, -10, 2180, HeavyStep)]
    [InlineData(1, -10, 2190, LightStep)]
    [InlineData(1, -50_000, 2170, HeavyStep)]
    [InlineData(1, 50_000, 2180, LightStep)]
    [InlineData(2, 0, 2180, LightStep)]
    public void Axle_with_no_credible_time_passed_just_after_the_reading_before(int axles, int stampMs, int afterMs, int step)
    {
        Bench bench = LightBehindHeavy(new TinyYard());
        bench.Add("C32", axles, bench.Field.ClockMs + IPolicy.ScanMs + stampMs).Wait();
        Assert.Equal(step, bench.Wait(afterMs).Left);
    }

    [Fact]
    public void Reading_before_is_dated_by_its_age()
    {
        Bench bench = LightBehindHeavy(new TinyYard());
        bench.Field.AgeMs = 200;
        bench.Wait().Field.AgeMs = 0;
        Assert.Equal(LightStep, bench.Add("C32", 2).Wait().Wait(2000).Left);
    }

    [Theory]
    [InlineData(54.9, HeavyStep)]
    [InlineData(55, LightStep)]
    public void Follower_is_no_farther_than_a_metre_past_the_counter_it_is_due_at(double counterM, int step)
    {
        var bench = new Bench(new TinyYard { ReleaseS = 0, BranchCountersM = [counterM, 89] });
        bench.List(HeavyT, LightT).Hump(HeavyT, "C20", "C32", $"L{counterM}").Hump(LightT, "C20", "C32");
        Assert.Equal(step, bench.Wait(10_000).Left);
    }

    // The shortest wagon that the guard allows for has its axles at 0, 1.8, 5.8 and 7.6 m, and the next one's first at 9.6 m.
    [Theory]
    [InlineData(0, HeavyStep)]
    [InlineData(1, LightStep)]
    public void Light_wagon_is_kept_back_by_the_uncounted_axles_ahead_of_it(int counted, int step)
    {
        // Its first axle is 9.6 m behind the first of the wagon ahead, and 7.8 m behind the second; 8.44 m keeps it back.
        Bench bench = new Bench().List(HeavyT, LightT).Hump(HeavyT).Hump(LightT).Pass(8, "C20", "C32").Pass(counted, "L57");
        Assert.Equal(step, bench.Wait(10_000).Left);
    }

    [Theory]
    [InlineData(6, LightStep)]
    [InlineData(7, HeavyStep)]
    public void Light_wagon_is_pushed_out_by_the_axles_counted_behind_it(int counted, int step)
    {
        // Its last axle is 13.4 m ahead of the sixth behind it and 17.4 m ahead of the seventh; it needs 15.5 m and the slack.
        Bench bench = new Bench().List(LightT, HeavyT, HeavyT).IntoLeft(LightT);
        Assert.Equal(step, bench.Hump(HeavyT, "C20", "C32").Hump(HeavyT, "C20", "C32").Pass(counted, "L57").Left);
    }

    [Theory]
    [InlineData(63, LightStep)]
    [InlineData(64, HeavyStep)]
    public void Couplers_may_be_bunched_by_a_metre(double counterM, int step)
    {
        var bench = new Bench(new TinyYard { BranchCountersM = [counterM, 89] });
        bench.List(LightT, HeavyT).Hump(LightT, "C20", "C32", $"L{counterM}").Hump(HeavyT, "C20", "C32", $"L{counterM}");
        Assert.Equal(step, bench.Left);
    }

    [Fact]
    public void Wagons_of_different_runs_say_nothing_of_each_others_place()
    {
        Bench bench = new Bench().List(LightT).List(HeavyT, HeavyT, HeavyT).IntoLeft(LightT);
        Assert.Equal(LightStep, bench.IntoLeft(HeavyT).IntoLeft(HeavyT).IntoLeft(HeavyT).Left);

        bench = new Bench();
        bench.List(bench.Wagon(LightT), bench.Wagon(HeavyT, track: 2), bench.Wagon(HeavyT), bench.Wagon(HeavyT)).IntoLeft(LightT);
        bench.Show(SwitchReading.Right).Hump(HeavyT, "C20", "C32", "R57").Show(SwitchReading.Left);
        Assert.Equal(LightStep, bench.IntoLeft(HeavyT).IntoLeft(HeavyT).Left);
    }

    [Fact]
    public void Counter_at_the_retarders_end_frees_it()
    {
        var bench = new Bench(new TinyYard { BranchCountersM = [57, 72.5, 89] });
        bench.List(LightT).List(HeavyT).IntoLeft(LightT).IntoLeft(HeavyT);
        Assert.Equal(LightStep, bench.Pass(3, "L72.5").Left);
        Assert.Equal(HeavyStep, bench.Pass(1, "L72.5").Left);
        Assert.False(bench.Pass(4, "L89").Guard.AssumesEmpty);
    }

    [Theory]
    [InlineData(72.5, HeavyStep, 4)]
    [InlineData(72, LightStep, EmptyFallback)]
    public void Axle_leaves_the_hump_only_at_a_last_counter_past_the_last_retarder(double counterM, int step, int fallback)
    {
        var bench = new Bench(new TinyYard { BranchCountersM = [counterM] });
        bench.List(LightT).List(HeavyT).Hump(LightT, "C20", "C32", $"L{counterM}").Hump(HeavyT, "C20", "C32").Wait(10_000);
        Assert.Equal((step, fallback), (bench.Left, bench.Fallback));
    }

    [Fact]
    public void Retarder_within_reach_of_uncounted_axles_takes_them_for_empty()
    {
        var bench = new Bench(new TinyYard { CrestCountersM = [35], ScaleM = 36, RetarderM = 39, ReleaseS = 0 });
        bench.List(HeavyT).Pass(1, "C35").Load(HeavyT).Wait(1000);
        Assert.Equal((UnknownStep, false), (bench.Left, bench.Guard.AssumesEmpty));
    }

    [Fact]
    public void Yard_without_a_switch_is_guarded_alike() =>
        Assert.Equal(LightStep, new Bench(new TinyYard { HasSwitch = false }).List(HeavyT, LightT).IntoLeft(HeavyT).IntoLeft(LightT).Left);

    private static Bench LightBehindHeavy(TinyYard plan) => new Bench(plan).List(HeavyT, LightT).IntoLeft(HeavyT).Hump(LightT, "C20");
}
