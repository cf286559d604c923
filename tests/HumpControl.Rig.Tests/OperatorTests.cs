using HumpControl.Control.Tick;
using HumpControl.Rig.OfficeClients;
using HumpControl.Rig.Scoring;
using HumpControl.Rig.Setup;
using HumpControl.Rig.Truth;
using static HumpControl.Rig.Tests.Bench;

namespace HumpControl.Rig.Tests;

public sealed class OperatorTests
{
    [Fact]
    public void Refused_resume_is_repeated_every_ten_seconds_as_one_stop()
    {
        var bench = new Bench(Ideal((80, 1)), (field, commands) => commands.Stop |= field.ClockMs is > 11_000 and < 95_000);

        Score score = bench.Run();

        long[] atMs = [.. bench.Orders.Where(given => given.Order == Order.Resume).Select(given => given.AtMs)];
        Assert.Equal([0, 10_000, 20_000, 30_000], atMs.Select(each => each - atMs[0]));
        Assert.Equal(1, score.HumpingStops);
    }

    [Fact]
    public void No_hump_wagon_is_set_aside_in_shunting_mode()
    {
        var bench = new Bench(
            Marked(Ideal((80, 1), (80, 2)), 1, Handling.NoHump), (field, commands) => commands.Stop |= field.Order == Order.Start);

        bench.Run();

        Assert.Equal([Order.Start, Order.Shunt, Order.Resume], bench.Orders.Select(given => given.Order));
        Assert.Equal((2, 4), (Assert.Single(bench.Cuts).ReachedTrack, bench.Field.Counters[0].Count));
    }

    [Fact]
    public void Train_is_listed_again_after_unknown_axles_that_no_injected_fault_caused()
    {
        bool isDoubted = false;
        var bench = new Bench(Ideal((80, 1), (80, 2), (80, 3), (80, 4), (80, 5), (80, 6)), (field, commands) =>
        {
            if (!isDoubted && field.Counters[0].Count == 8)
            {
                commands.Stop = isDoubted = true;
                commands.Report(new ControlEvent(EventKind.Alarm, 0, 0) { Alarm = Alarm.UnknownAxle });
            }

            if (field.Order == Order.Withdraw)
            {
                commands.Report(new ControlEvent(EventKind.TrainHumped, 1, 0));
            }
        });

        bench.Run();

        Assert.Equal([Order.Start, Order.Withdraw, Order.Shunt, Order.Resume, Order.Start], bench.Orders.Select(given => given.Order));
        Assert.Equal([1, 2, 3, 4, 5, 6], bench.Cuts.Select(cut => cut.ReachedTrack).Order());
    }

    [Fact]
    public void Cut_for_a_closed_track_is_retargeted_and_the_switches_follow()
    {
        OrderDetail retarget = default;
        Bench bench = Struck(Fault("track-closed", 1), (field, commands) =>
        {
            commands.Stop |= field.Order == Order.CloseTrack;
            commands.Report(new ControlEvent(EventKind.OrderDone, 0, 0) { Order = field.Order });
            retarget = field.Order == Order.Retarget ? field.OrderDetail : retarget;
        }, (80, 1));

        Score score = bench.Run();

        Assert.Equal(
            [Order.Start, Order.CloseTrack, Order.Retarget, Order.OpenTrack, Order.Resume], bench.Orders.Select(given => given.Order));
        Assert.Equal(new OrderDetail(bench.Cut(1).ReachedTrack, Train: 1, Cut: 1), retarget);
        Assert.NotEqual(1, retarget.Track);
        Assert.Equal((0, 0), (score.Misroutes, score.Faults.Unsafe));
    }

    [Fact]
    public void After_a_restart_the_rest_of_the_train_is_drawn_back_and_listed_again()
    {
        var lists = new List<(int Id, int Wagons)>();
        var counts = new List<int>();
        Bench bench = Struck(Fault("tick-throws", 2) with { AtM = 5.5 }, (field, commands) =>
        {
            commands.AdvisedSpeedMps = 0.6;
            lists.AddRange(field.Train is { } train ? [(train.Id, train.List.Wagons.Length)] : []);
            counts.AddRange(field.Order is Order.Shunt or Order.Resume ? [field.Counters[0].Count] : []);
        }, [(80, 1), .. Enumerable.Repeat((80.0, 17), 10), (80, 9)]);

        Score score = bench.Run();

        Assert.Equal([(1, 12), (1, 11)], lists);
        Assert.True(counts is [> 4, 4], string.Join(' ', counts));
        Assert.Equal((48, 12, 0), (bench.Field.Counters[0].Count, score.Wagons, score.Misroutes));
    }

    [Fact]
    public void Locomotive_waits_for_shunting_mode_and_is_counted_in_and_out()
    {
        int last = CounterIndex("A-T32-2");
        var bench = new Bench(Ideal((80, 1)) with { Duties = [new ScheduledOrder(1, Order.Shunt, new OrderDetail(Track: 32))] },
            (field, commands) => commands.Stop &= field.ClockMs > 1000);

        bench.RunUntil(field => field.Counters[last].Count == 6);
        Assert.Equal(SwitchReading.Right, bench.Field.Switches[0]);
        bench.RunUntil(field => field.Order == Order.Resume);

        Assert.Equal([Order.Shunt, Order.Shunt, Order.Resume], bench.Orders.Select(given => given.Order));
        Assert.All(bench.Field.Counters, counter => Assert.Equal(0, counter.Count));
    }

    [Fact]
    public void What_no_device_measures_is_typed_in_before_the_train()
    {
        var typed = new List<OrderDetail>();
        RigSettings settings = Ideal((80, 1));
        var measured = new Bench(settings);
        var bare = new Bench(
            settings with { Without = Equipment.Weather | Equipment.Gauges }, (field, _) => typed.Add(field.OrderDetail));

        measured.Simulation.Scan();
        bare.RunUntil(field => field.Order == Order.Start);

        Assert.Equal(15, typed[0].Weather.TemperatureC);
        Assert.All(Reference.Routes, route =>
            Assert.Equal(measured.Field.FreeLengthM[route.Index], typed.Single(detail => detail.Track == route.Track).FreeLengthM, 0.1));
    }
}
