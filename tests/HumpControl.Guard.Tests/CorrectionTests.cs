using HumpControl.Control.Tick;
using HumpControl.Physics.Wagons;
using static HumpControl.Guarding.Tests.Bench;

namespace HumpControl.Guarding.Tests;

/// <summary>What the controller tells the guard: a wagon's other track or axles, and a retarder's strength.</summary>
public class CorrectionTests
{
    private readonly Bench bench = TrustingTheList();

    [Theory]
    [InlineData(true, HeavyStep)]
    [InlineData(false, UnknownStep)]
    public void Retargeted_wagon_is_followed_into_its_new_track(bool isTold, int step)
    {
        bench.List(bench.Wagon(HeavyT, track: 2));
        if (isTold)
        {
            bench.Guard.Correct(1, 0, route: bench.Yard.RouteTo(1));
        }

        Assert.Equal(step, bench.Show(SwitchReading.Moving).IntoLeft(HeavyT).Left);
        Assert.Equal(!isTold, bench.Guard.AssumesEmpty);
    }

    [Theory]
    [InlineData(true, HeavyStep)]
    [InlineData(false, LightStep)]
    public void Wagon_found_to_have_eight_axles_takes_none_of_the_next(bool isTold, int step)
    {
        Bench weighed = new Bench().List(HeavyT, LightT);
        if (isTold)
        {
            weighed.Guard.Correct(1, 0, axles: 8);
        }

        Assert.Equal(step, weighed.Hump(HeavyT).Hump(HeavyT).Pass(8, "C20", "C32", "L57").Left);
    }

    [Fact]
    public void List_is_not_trusted_for_the_load_of_a_wagon_whose_axles_it_has_wrong()
    {
        bench.List(HeavyT).Pass(2, "C4").Guard.Correct(1, 0, axles: 8);

        Assert.Equal(UnknownStep, bench.Pass(6, "C4").Pass(8, "C20", "C32", "L57").Left);
    }

    [Fact]
    public void Listed_eight_axles_are_one_wagon()
    {
        var tank = new Wagon(WagonType.Gondola, 2000 * HeavyT, new WagonGeometry(21.1, 13.8, AxlesPerBogie: 4), 49_000);
        bench.List(new ListedWagon("1", tank, bench.Yard.RouteTo(1)), bench.Wagon(LightT));

        Assert.Equal(HeavyStep, bench.Pass(8, "C4", "C20", "C32", "L57").Left);
        Assert.Equal(LightStep, bench.Pass(8, "L89").IntoLeft(LightT).Left);
    }

    [Fact]
    public void Amendment_keeps_the_corrections_of_counted_wagons_and_drops_the_rest()
    {
        bench.List(HeavyT, HeavyT, HeavyT).Guard.Correct(1, 0, axles: 8);
        bench.Guard.Correct(1, 1, axles: 8);
        bench.Pass(8, "C4", "C20", "C32", "L57", "L89");

        bench.Guard.Amend(new Train(1, new("test", [bench.Wagon(HeavyT), bench.Wagon(HeavyT), bench.Wagon(LightT)]), 2));

        Assert.Equal(HeavyStep, bench.IntoLeft(HeavyT).Left);
        Assert.Equal(LightStep, bench.Pass(4, "L89").IntoLeft(LightT).Left);
    }

    [Fact]
    public void Corrections_of_trains_that_have_gone_leave_room_for_more()
    {
        for (int train = 1; train <= 5; train++)
        {
            bench.List(HeavyT, LightT);
            for (int repeat = 0; repeat < HumpList.MaxWagons; repeat++)
            {
                bench.Guard.Correct(train, 0, axles: 8);
            }

            Assert.Equal(LightStep, bench.Pass(8, "C4", "C20", "C32", "L57", "L89").IntoLeft(LightT).Left);
            bench.Pass(4, "L89");
        }
    }

    // The gondola's coefficients on the four steps are in Bench. At 1.6 times the force, step 2 gives 1.85 / 1.6 = 1.16.
    [Theory]
    [InlineData(0.5, LightStep, EmptyFallback)]
    [InlineData(1.25, LightStep, EmptyFallback)]
    [InlineData(1.6, 1, 0)]
    public void Dangerously_strong_retarder_is_held_to_lower_steps(double strength, int step, int fallbackStep)
    {
        bench.Commands.YardStatus.Retarders[0] = bench.Commands.YardStatus.Retarders[0] with { Strength = strength };

        bench.List(LightT, LightT).IntoLeft(LightT);

        Assert.Equal((step, fallbackStep), (bench.Left, bench.Fallback));
    }
}
