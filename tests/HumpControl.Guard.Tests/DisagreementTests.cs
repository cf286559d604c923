using HumpControl.Control.Tick;
using static HumpControl.Guarding.Tests.Bench;

namespace HumpControl.Guarding.Tests;

public class DisagreementTests
{
    [Theory]
    [InlineData("C4", 1)]
    [InlineData("C20", 1)]
    [InlineData("R57", 1)]
    [InlineData("L89", 5)]
    [InlineData("L57", -1)]
    [InlineData("C20", -70)]
    [InlineData("C4", int.MaxValue)]
    [InlineData("C4", int.MinValue)]
    public void Count_that_fits_no_axle_makes_every_axle_unknown(string counter, int axles)
    {
        Bench bench = new Bench().List(HeavyT, HeavyT).Hump(HeavyT, "C20", "C32", "L57").Hump(HeavyT, "C20", "C32");
        AssertUnknown(bench.Add(counter, axles).Wait());
        AssertUnknown(bench.Pass(4, "L57"));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(100)]
    public void Weighing_that_fits_no_axle_makes_every_axle_unknown(int axles) => AssertUnknown(Braking().Load(HeavyT, axles).Wait());

    [Fact]
    public void Clock_that_runs_back_makes_every_axle_unknown() => AssertUnknown(Braking().Wait(-1));

    [Fact]
    public void Second_fault_does_not_cancel_the_first()
    {
        Bench bench = Braking().Pass(1, "R57");
        AssertUnknown(bench.Pass(1, "R57"));
        AssertUnknown(bench.Load(HeavyT).Wait());
        AssertUnknown(bench.Wait(-1));
    }

    [Fact]
    public void Axle_weighed_lighter_than_any_empty_still_counts_when_counts_disagree() =>
        Assert.Equal(1, new Bench().List(HeavyT).IntoLeft(10).Pass(1, "R89").Right);

    [Theory]
    [InlineData(100, false)]
    [InlineData(101, true)]
    public void Jump_of_more_than_a_hundred_axles_is_not_believed(int axles, bool assumesEmpty) =>
        Assert.Equal(assumesEmpty, new Bench().List([.. Enumerable.Repeat(HeavyT, 30)]).Add("C4", axles).Wait().Guard.AssumesEmpty);

    [Theory]
    [InlineData(251)]
    [InlineData(int.MaxValue)]
    [InlineData(-1)]
    public void Stale_inputs_are_not_read_and_make_every_axle_unknown_while_they_last(int ageMs)
    {
        Bench bench = Braking();
        bench.Field.AgeMs = ageMs;
        AssertUnknown(bench.Add("R57", 1).Wait());
        bench.Field.AgeMs = 250;
        Assert.Equal(HeavyStep, bench.Add("R57", -1).Wait().Left);
    }

    [Theory]
    [InlineData(SwitchReading.Left)]
    [InlineData(SwitchReading.Moving)]
    public void Wagon_whose_switch_has_not_lain_its_way_counts_on_the_other_branch(SwitchReading stuck)
    {
        var bench = new Bench();
        bench.List(bench.Wagon(HeavyT), bench.Wagon(LightT, track: 2)).IntoLeft(HeavyT).Show(stuck).Hump(LightT, "C20");
        Assert.Equal(HeavyStep, bench.Wait(10_000).Left);
        Assert.Equal(LightStep, bench.Pass(4, "C32").Wait(3000).Left);
        Assert.Equal(HeavyStep, bench.Show(SwitchReading.Right).Left);
    }

    [Fact]
    public void Switch_seen_as_the_axle_is_counted_has_lain_its_way()
    {
        var bench = new Bench();
        bench.List(bench.Wagon(HeavyT), bench.Wagon(LightT, track: 2)).IntoLeft(HeavyT).Show(SwitchReading.Right);
        Assert.Equal(HeavyStep, bench.Hump(LightT, "C20", "C32").Show(SwitchReading.Moving).Wait(3000).Left);
    }

    [Theory]
    [InlineData(SwitchReading.Left, true)]
    [InlineData(SwitchReading.Right, false)]
    public void Count_that_may_be_a_strays_is_a_disagreement(SwitchReading forFirst, bool assumesEmpty)
    {
        var bench = new Bench();
        bench.List(bench.Wagon(LightT, track: 2), bench.Wagon(HeavyT)).Show(forFirst).Hump(LightT, "C20", "C32");
        Assert.False(bench.Show(SwitchReading.Left).Hump(HeavyT, "C20", "C32").Guard.AssumesEmpty);
        Assert.Equal(assumesEmpty, bench.Pass(1, "L57").Guard.AssumesEmpty);
    }

    [Theory]
    [InlineData(Order.Resume, 30_000, 0, false)]
    [InlineData(Order.Start, 30_000, 0, false)]
    [InlineData(Order.Resume, 29_999, 0, true)]
    [InlineData(Order.Resume, 30_000, 251, true)]
    [InlineData(Order.Stop, 30_000, 0, true)]
    [InlineData(Order.None, 30_000, 0, true)]
    public void Only_an_order_to_go_on_after_silence_ends_a_disagreement(Order order, int afterMs, int ageMs, bool assumesEmpty)
    {
        Bench bench = new Bench().Pass(1, "L89");
        bench.Field.AgeMs = ageMs;
        bench.Give(order, afterMs).Field.AgeMs = 0;
        Assert.Equal(assumesEmpty, bench.Wait().Guard.AssumesEmpty);
    }

    [Fact]
    public void Resuming_forgets_a_stalled_cut_and_keeps_the_axles_of_the_stopped_train()
    {
        Bench bench = new Bench(new TinyYard { CrestCountersM = [4, 30, 32] }).List(LightT, HeavyT).Hump(LightT, "C30", "C32");
        bench.Hump(HeavyT, "C30").Give(Order.Resume, 30_000).Pass(4, "C32", "L57");
        Assert.Equal((HeavyStep, 4), (bench.Left, bench.Fallback));
    }

    [Fact]
    public void Starting_a_train_forgets_every_axle()
    {
        Bench bench = new Bench().List(LightT).Hump(LightT).List(HeavyT).Give(Order.Start, 30_000).IntoLeft(HeavyT);
        Assert.Equal((HeavyStep, 4), (bench.Left, bench.Fallback));
    }

    [Fact]
    public void Hump_that_is_never_seen_to_clear_ends_in_disagreement_beyond_the_longest_train()
    {
        var bench = new Bench(new TinyYard { HasSwitch = false, CrestCountersM = [4], BranchCountersM = [] });
        for (int train = 0; train <= 20; train++)
        {
            bench.List([.. Enumerable.Repeat(HeavyT, 25)]).Add("C4", train < 20 ? 100 : 1);
            Assert.Equal(train == 20, bench.Wait().Guard.AssumesEmpty);
        }
    }

    private static Bench Braking() => new Bench().List(HeavyT).IntoLeft(HeavyT);

    private static void AssertUnknown(Bench bench) =>
        Assert.Equal((UnknownStep, UnknownStep, EmptyFallback, true), (bench.Left, bench.Right, bench.Fallback, bench.Guard.AssumesEmpty));
}
