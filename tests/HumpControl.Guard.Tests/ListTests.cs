using HumpControl.Control.Tick;
using static HumpControl.Guarding.Tests.Bench;

namespace HumpControl.Guarding.Tests;

public class ListTests
{
    private const int SilenceMs = 30_000;

    [Fact]
    public void No_hump_wagons_are_not_waited_for()
    {
        var bench = new Bench();
        ListedWagon barred = bench.Wagon(LightT, handling: Handling.NoHump);
        bench.List(barred).List(barred, bench.Wagon(HeavyT), barred).IntoLeft(HeavyT);
        Assert.Equal((HeavyStep, 4), (bench.Left, bench.Fallback));
    }

    [Fact]
    public void Lists_beyond_all_reason_are_not_kept()
    {
        var bench = new Bench();
        for (int train = 0; train <= 256; train++)
        {
            bench.List(HeavyT);
        }

        for (int train = 0; train <= 256; train++)
        {
            Assert.Equal(train == 256, bench.Add("C4", 4).Add("C20", 4).Add("C32", 4).Add("L57", 4).Add("L89", 4).Wait().Guard.AssumesEmpty);
        }
    }

    [Fact]
    public void Train_that_is_drawn_back_comes_again_with_the_same_wagons()
    {
        Bench bench = new Bench().List(HeavyT, LightT, HeavyT).Hump(HeavyT).Hump(LightT).Pass(-4, "C4");
        bench.Give(Order.Resume, SilenceMs).Pass(4, "C20", "C32", "L57");
        Assert.Equal(HeavyStep, bench.Left);
        Assert.Equal(LightStep, bench.Pass(4, "L89").IntoLeft(HeavyT).Left);
        Assert.Equal(4, bench.Pass(4, "L89").IntoLeft(HeavyT).Fallback);
    }

    [Fact]
    public void Locomotive_that_goes_up_the_hump_leaves_the_list_at_its_start() =>
        Assert.Equal(4, new Bench().List(HeavyT).Pass(-6, "C4").Give(Order.Resume).IntoLeft(HeavyT).Fallback);

    [Theory]
    [InlineData("C4", -70)]
    [InlineData("C20", -1)]
    public void Other_miscounts_leave_the_list_where_it_is(string counter, int axles)
    {
        Bench bench = new Bench().List(LightT, HeavyT).Through(LightT).Add(counter, axles).Wait().Give(Order.Resume, SilenceMs);
        Assert.Equal(4, bench.IntoLeft(HeavyT).Fallback);
    }

    [Theory]
    [InlineData(Order.Withdraw, SilenceMs, HeavyStep)]
    [InlineData(Order.Start, SilenceMs, HeavyStep)]
    [InlineData(Order.Withdraw, 20, LightStep)]
    [InlineData(Order.Start, 20, LightStep)]
    [InlineData(Order.Resume, SilenceMs, LightStep)]
    public void Rest_of_a_train_is_dropped_when_it_is_withdrawn_or_the_next_is_started_in_silence(Order order, int afterMs, int step)
    {
        Bench bench = new Bench().List(LightT, LightT).Give(Order.Start).Through(LightT).List(HeavyT);
        Assert.Equal(step, bench.Give(order, afterMs).IntoLeft(HeavyT).Left);
    }

    [Fact]
    public void Train_that_was_never_started_is_not_withdrawn()
    {
        Bench bench = new Bench().Give(Order.Start).List(LightT).List(HeavyT).Give(Order.Withdraw);
        Assert.Equal(LightStep, bench.IntoLeft(HeavyT).Left);
        bench = new Bench().List(LightT).List(LightT).List(HeavyT).Give(Order.Start).Through(LightT);
        Assert.Equal(LightStep, bench.Give(Order.Withdraw, SilenceMs).IntoLeft(HeavyT).Left);
    }

    [Fact]
    public void Second_start_with_no_other_train_changes_nothing()
    {
        Bench bench = TrustingTheList().List(LightT, HeavyT).Give(Order.Start).Through(LightT);
        Assert.Equal(HeavyStep, bench.Give(Order.Start, SilenceMs).IntoLeft(HeavyT).Left);
    }

    [Fact]
    public void Start_given_while_axles_are_counted_leaves_the_list_where_it_is() =>
        Assert.Equal(HeavyStep, TrustingTheList().List(LightT, HeavyT).Through(LightT).Give(Order.Start).IntoLeft(HeavyT).Left);

    [Fact]
    public void Train_starts_from_its_first_wagon_whatever_was_counted_before()
    {
        Bench bench = new Bench().List(LightT, HeavyT).Through(HeavyT).Give(Order.Start, SilenceMs);
        Assert.Equal(LightStep, bench.IntoLeft(HeavyT).Left);
        bench = TrustingTheList().List(HeavyT, LightT).Through(HeavyT).Give(Order.Start, SilenceMs);
        Assert.Equal(UnknownStep, bench.IntoLeft(LightT).Left);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void List_is_not_trusted_after_a_miscount_until_the_next_train(int axles)
    {
        Bench bench = TrustingTheList().List(HeavyT).Give(Order.Start).Pass(axles, "R89").Give(Order.Resume, SilenceMs).IntoLeft(HeavyT);
        Assert.Equal((UnknownStep, true), (bench.Left, bench.Guard.AssumesEmpty));
        bench.List(HeavyT).Give(Order.Start, SilenceMs).IntoLeft(HeavyT);
        Assert.Equal((HeavyStep, false), (bench.Left, bench.Guard.AssumesEmpty));
    }

    [Theory]
    [InlineData(Order.Withdraw, 20)]
    [InlineData(Order.Withdraw, SilenceMs)]
    [InlineData(Order.Start, SilenceMs)]
    public void List_is_not_trusted_after_an_order_that_may_or_may_not_have_ended_the_train(Order order, int afterMs)
    {
        Bench bench = TrustingTheList().List(HeavyT, HeavyT).Give(Order.Start).Through(HeavyT).List(HeavyT);
        Assert.Equal(UnknownStep, bench.Give(order, afterMs).IntoLeft(LightT).Left);
    }
}
