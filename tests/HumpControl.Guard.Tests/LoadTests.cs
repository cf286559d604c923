using HumpControl.Control.Tick;
using static HumpControl.Guarding.Tests.Bench;

namespace HumpControl.Guarding.Tests;


public class LoadTests
{
    [Theory]
    [InlineData(HeavyT, LightT, LightStep)]
    [InlineData(LightT, HeavyT, LightStep)]
    [InlineData(HeavyT, 0, UnknownStep)]
    [InlineData(HeavyT, -5, UnknownStep)]
    [InlineData(HeavyT, double.NaN, UnknownStep)]
    [InlineData(HeavyT, double.PositiveInfinity, UnknownStep)]
    public void Lighter_of_list_and_scale_counts_and_a_blank_reading_is_unknown(double listedT, double weighsT, int step) =>
        Assert.Equal(step, new Bench().List(HeavyT, listedT).IntoLeft(HeavyT).IntoLeft(weighsT).Left);

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Axle_that_a_working_scale_missed_is_unknown(bool trustsList)
    {
        Bench bench = new Bench(settings: new ControlSettings { TrustListMasses = trustsList }).List(HeavyT, HeavyT);
        Assert.Equal(UnknownStep, bench.Pass(4, "C4", "C20", "C32", "L57").Left);
        Assert.Equal(HeavyStep, bench.IntoLeft(HeavyT).Pass(4, "L89").Left);
    }

    [Fact]
    public void Of_two_axles_weighed_in_one_scan_only_the_last_has_its_load()
    {
        Bench bench = new Bench().List(HeavyT).Pass(2, "C4").Load(HeavyT, axles: 2).Wait().Pass(2, "C20", "C32", "L57");
        Assert.Equal(UnknownStep, bench.Left);
        Assert.Equal(HeavyStep, bench.Pass(1, "L89").Left);
    }

    [Theory]
    [InlineData(null, true, false, UnknownStep)]
    [InlineData(null, true, true, LightStep)]
    [InlineData(12.0, false, false, UnknownStep)]
    [InlineData(12.0, false, true, LightStep)]
    [InlineData(2.0, true, false, UnknownStep)]
    [InlineData(2.0, true, true, LightStep)]
    [InlineData(4.0, true, false, LightStep)]
    public void Without_a_usable_scale_axles_are_unknown_unless_the_list_is_trusted(double? scaleM, bool hasScale, bool trusts, int step)
    {
        var bench = new Bench(new TinyYard { ScaleM = scaleM }, new ControlSettings { HasScale = hasScale, TrustListMasses = trusts });
        bench.List(LightT).IntoLeft(LightT);
        Assert.Equal((step, step == UnknownStep), (bench.Left, bench.Guard.AssumesEmpty));
    }

    [Fact]
    public void Scale_that_comes_back_is_not_used_until_no_axle_is_about_it()
    {
        Bench bench = new Bench().List(HeavyT, HeavyT, HeavyT);
        bench.Field.Scale = bench.Field.Scale with { IsStale = true };
        Assert.True(bench.Wait().Guard.AssumesEmpty);
        bench.Hump(LightT, "C20").Pass(1, "C4").Field.Scale = new ScaleReading(9000, 23_000);
        Assert.True(bench.Wait().Pass(3, "C4").Pass(3, "C20").Guard.AssumesEmpty);
        Assert.False(bench.Pass(1, "C20").Wait().Guard.AssumesEmpty);
        Assert.Equal(HeavyStep, bench.Pass(8, "C32", "L57", "L89").IntoLeft(HeavyT).Left);
    }

    [Theory]
    [InlineData(-500)]
    [InlineData(101)]
    public void Scale_that_restarts_waits_for_its_axles_to_clear(int jump)
    {
        Bench bench = new Bench(new TinyYard { ScaleM = 4 }).List(HeavyT).Pass(1, "C4").Load(HeavyT, jump).Wait();
        Assert.True(bench.Guard.AssumesEmpty);
        Assert.False(bench.Pass(1, "C20").Wait().Guard.AssumesEmpty);
    }

    [Fact]
    public void Scale_at_the_first_counter_weighs_the_axle_counted_in_the_same_scan()
    {
        Bench bench = new Bench(new TinyYard { ScaleM = 4 }).List(HeavyT).Add("C4", 1).Load(HeavyT).Wait();
        Assert.Equal(HeavyStep, bench.Pass(1, "C20", "C32", "L57").Left);
    }

    [Fact]
    public void Axle_that_passed_several_devices_between_two_readings_is_followed_from_the_top()
    {
        Bench bench = new Bench(new TinyYard { CrestCountersM = [32, 20, 4] }).List(HeavyT);
        bench.Add("C4", 1).Load(HeavyT).Add("C20", 1).Add("C32", 1).Add("L57", 1).Wait();
        Assert.Equal((HeavyStep, false), (bench.Left, bench.Guard.AssumesEmpty));
    }
}
