using HumpControl.Control.Tick;
using static HumpControl.Guarding.Tests.Bench;

namespace HumpControl.Guarding.Tests;

/// <summary>With no scale and a trusted list, a step shows which listed wagon the guard takes an axle for.</summary>
public class RelistingTests
{
    private readonly Bench bench = TrustingTheList();

    [Fact]
    public void Amended_wagons_are_the_ones_expected()
    {
        bench.List(HeavyT, HeavyT).Through(HeavyT).Guard.Amend(Train(1, HeavyT, LightT));
        Assert.Equal(LightStep, bench.IntoLeft(LightT).Left);
    }

    [Fact]
    public void Amendment_of_a_counted_wagon_puts_the_list_in_doubt()
    {
        bench.List(HeavyT, HeavyT).Through(HeavyT).Guard.Amend(Train(1, LightT, HeavyT));
        Assert.Equal(UnknownStep, bench.IntoLeft(HeavyT).Left);
    }

    [Fact]
    public void Amendment_of_a_later_train_leaves_this_one_alone()
    {
        bench.List(HeavyT, HeavyT).List(HeavyT).Through(HeavyT).Guard.Amend(Train(2, LightT));
        Assert.Equal(HeavyStep, bench.IntoLeft(HeavyT).Left);
        Assert.Equal(LightStep, bench.Pass(4, "L89").IntoLeft(LightT).Left);
    }

    [Fact]
    public void Train_that_is_amended_to_end_here_gives_way_to_the_next()
    {
        bench.List(HeavyT, HeavyT).List(LightT).Through(HeavyT).Guard.Amend(Train(1, HeavyT));
        Assert.Equal(LightStep, bench.IntoLeft(LightT).Left);
    }

    [Fact]
    public void Train_is_waited_for_only_while_it_has_a_wagon_to_hump()
    {
        ListedWagon barred = bench.Wagon(HeavyT, handling: Handling.NoHump);
        bench.List(HeavyT).List(barred).List(HeavyT).List(barred);
        bench.Guard.Amend(Train(2, LightT));
        bench.Guard.Amend(new Train(3, new HumpList("test", [barred])));
        bench.Guard.Amend(Train(4, LightT));

        Assert.Equal(LightStep, bench.Through(HeavyT).IntoLeft(LightT).Left);
        Assert.Equal(LightStep, bench.Pass(4, "L89").IntoLeft(LightT).Left);
    }

    [Fact]
    public void Wagon_added_behind_the_last_counted_one_is_the_next_expected()
    {
        bench.List(HeavyT).List(HeavyT).Through(HeavyT).Guard.Amend(Train(1, HeavyT, LightT));
        Assert.Equal(LightStep, bench.IntoLeft(LightT).Left);
        Assert.Equal(HeavyStep, bench.Pass(4, "L89").IntoLeft(HeavyT).Left);
    }

    [Fact]
    public void Amendment_of_a_train_after_the_next_has_begun_puts_the_list_in_doubt()
    {
        bench.List(HeavyT).List(HeavyT, HeavyT).Through(HeavyT).Through(HeavyT).Guard.Amend(Train(1, HeavyT, HeavyT));
        Assert.Equal(UnknownStep, bench.IntoLeft(HeavyT).Left);
    }

    [Fact]
    public void List_that_comes_with_a_relisting_is_expected_once()
    {
        bench.Guard.Relist([Train(1, HeavyT)], wagonsGone: null);
        Assert.Equal(LightStep, bench.List(HeavyT).List(LightT).Through(HeavyT).IntoLeft(LightT).Left);
    }

    [Fact]
    public void Lists_that_are_handed_over_replace_the_old_ones()
    {
        bench.List(HeavyT).Guard.Relist([Train(7, LightT), Train(8, HeavyT)], wagonsGone: null);
        Assert.Equal(LightStep, bench.IntoLeft(LightT).Left);
        Assert.Equal(HeavyStep, bench.Pass(4, "L89").IntoLeft(HeavyT).Left);
    }

    [Fact]
    public void List_is_not_trusted_after_a_restart()
    {
        bench.Guard.Relist([Train(1, HeavyT, HeavyT)], wagonsGone: 1);
        Assert.Equal(UnknownStep, bench.IntoLeft(HeavyT).Left);
    }

    [Theory]
    [InlineData(0, LightStep)]
    [InlineData(2, HeavyStep)]
    [InlineData(3, LightStep)]
    public void Train_goes_on_after_the_wagons_that_have_gone(int wagonsGone, int step)
    {
        var weighed = new Bench();
        ListedWagon barred = weighed.Wagon(HeavyT, handling: Handling.NoHump), light = weighed.Wagon(LightT);
        weighed.Guard.Relist([new Train(1, new("test", [light, barred, weighed.Wagon(HeavyT)])), new Train(2, new("test", [light]))], wagonsGone);
        Assert.Equal(step, weighed.IntoLeft(HeavyT).Left);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Broken_off_train_with_nothing_to_hump_takes_no_axle_of_the_next(bool hasNext)
    {
        var weighed = new Bench();
        Train barred = new(1, new("test", [weighed.Wagon(HeavyT, handling: Handling.NoHump), weighed.Wagon(HeavyT, handling: Handling.NoHump)]));
        weighed.Guard.Relist(hasNext ? [barred, new Train(2, new("test", [weighed.Wagon(LightT), weighed.Wagon(HeavyT)]))] : [barred], 1);
        Assert.Equal(hasNext ? LightStep : UnknownStep, weighed.IntoLeft(HeavyT).Left);
    }

    [Fact]
    public void Hump_is_at_rest_once_its_axles_have_left_or_none_has_been_counted_for_long()
    {
        Assert.False(bench.List(HeavyT, HeavyT).IntoLeft(HeavyT).Guard.IsAtRest);
        Assert.True(bench.Pass(4, "L89").Guard.IsAtRest);
        Assert.False(bench.Pass(1, "L57").Wait(29_980).Guard.IsAtRest);
        Assert.True(bench.Wait().Guard.IsAtRest);
    }

    private Train Train(int id, params double[] tonnes) => new(id, new HumpList("test", [.. tonnes.Select(each => bench.Wagon(each))]), 2);
}
