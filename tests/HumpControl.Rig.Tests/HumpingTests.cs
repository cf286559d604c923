using HumpControl.Control.Tick;
using HumpControl.Office.Trains;
using HumpControl.Physics.Forces;
using HumpControl.Rig.Scoring;
using HumpControl.Rig.Setup;
using HumpControl.Rig.Truth;
using HumpControl.Rig.World;

namespace HumpControl.Rig.Tests;

public class HumpingTests
{
    private static readonly int FirstRetarder = Bench.RetarderIndex("R-L-1");
    private static readonly int SecondRetarder = Bench.RetarderIndex("R-L-2");
    private static readonly int AfterFirstPosition = Bench.CounterIndex("A-L-2");

    [Fact]
    public void Locomotive_follows_at_0_1_and_stops_at_0_3()
    {
        var bench = new Bench(Bench.Ideal([.. Enumerable.Repeat((80.0, 1), 10)]), (field, commands) =>
            commands.Stop |= field.PushingSpeedMps >= 1.2);

        long stoppingMs = bench.RunUntil(field => field.PushingSpeedMps >= 1.2);
        long stoppedMs = bench.RunUntil(field => field.PushingSpeedMps == 0);

        Assert.Equal(12_000, stoppingMs - bench.Orders[0].AtMs, 100.0);
        Assert.Equal(4_000, stoppedMs - stoppingMs, 60.0);
    }

    [Fact]
    public void Retarder_takes_the_energy_that_its_step_and_length_give()
    {
        double SquaredExit(int step)
        {
            var bench = new Bench(Bench.Ideal((92, 1)), (_, commands) => commands.Steps[SecondRetarder] = step);
            bench.Run();
            return Math.Pow(bench.Cut(1).Positions[0].ExitMps.Value, 2);
        }

        // Eight wheels at B = 2·μ·P·arm/R, with an arm of 0.2100 m, over 12.5 m; the slower wagon loses 1% less to air and plan.
        double brakingN = 8 * 2 * 0.135 * 60_000 * 0.2100 / 0.475;
        Assert.Equal(2 * brakingN * 12.5 / (92_000 + 4 * 420), SquaredExit(0) - SquaredExit(2), 0.15);
    }

    [Fact]
    public void Empty_wagon_on_the_top_step_is_one_violation_and_is_named()
    {
        var bench = new Bench(Bench.Ideal((92, 1), (22, 1), (92, 1)), (_, commands) => commands.Steps[FirstRetarder] = 4);

        Score score = bench.Run();

        Assert.Equal(1, score.Stability.Violations);
        Assert.Equal(2, bench.Cut(1).WheelOnShoe.Value.Wagon);
        Assert.InRange(score.Stability.LowestWheelOnShoe.Value, 0.4, 0.93);
    }

    [Fact]
    public void Wagon_that_is_pushed_through_a_retarder_is_judged()
    {
        var bench = new Bench(Bench.Ideal([(22, 1), .. Enumerable.Repeat((92.0, 1), 44)]), (field, commands) =>
            commands.Steps[FirstRetarder] = field.Counters[Bench.CounterIndex("A-L-1")].Count < 5 ? 4 : 0);

        Score score = bench.Run();

        Assert.True(bench.Cut(1).Wagons[0].Unstable);
        Assert.Equal(1.4, bench.Cut(1).Positions[0].EntryMps, 1e-9);
        Assert.Equal(1, score.Stability.Violations);
    }

    [Fact]
    public void Unbraked_wagon_enters_too_fast_and_couples_hard()
    {
        var bench = new Bench(Bench.Ideal((92, 1)), (_, commands) => commands.AdvisedSpeedMps = 2.2);

        Score score = bench.Run();

        Assert.Equal((1, 1, 1), (score.Couplings.Count, score.Couplings.Overspeed, score.Couplings.Hard));
        Assert.Equal((1, 1, 0, 0), (score.EntryOverspeeds, score.OverspeedRate, score.GapMPerWagon, score.Stability.Violations));
        Assert.Null(score.Stability.LowestWheelOnShoe);
    }

    [Fact]
    public void Cut_that_enters_a_held_switch_follows_the_cut_before()
    {
        var bench = new Bench(Bench.Ideal((80, 1), (80, 9)), SlowTheFirstCutTo(2.6));

        Score score = bench.Run();

        Assert.Equal(1, score.Misroutes);
        Assert.InRange(bench.Cut(2).ReachedTrack, 1, 8);
        Assert.Equal(9, bench.Cut(2).Planned.Track);
    }

    [Fact]
    public void Cut_that_hits_another_on_the_hump_is_a_catch_up_and_ends_with_it()
    {
        var bench = new Bench(Bench.Ideal((80, 1), (80, 2)), SlowTheFirstCutTo(2.6));

        Score score = bench.Run();

        Assert.Equal((1, 0), (score.CatchUps, score.Stability.Violations));
        Assert.InRange(bench.Cut(2).CaughtUpAtM.Value, 60, 235);
        Assert.Null(bench.Cut(2).Coupling);
        Assert.Equal(13.92, bench.Cut(1).EndM - bench.Cut(2).EndM, 0.1);
    }

    [Fact]
    public void Cuts_that_join_keep_their_momentum()
    {
        var site = new TrueSite(Bench.Reference, Day.Ideal, 1, YardErrors.None);
        TrueTrain train = TrueTrain.Draw(site, 1, Bench.Ideal((22, 1), (92, 2)).List);
        Body[] bodies = [.. Enumerable.Range(1, 2)
            .Select(cut => new Body(new Cut(site, train, new PlannedCut(cut, cut, cut, 1, SplitReason.None))))];
        bodies[0].Push(120, 1, Condition.Good);
        bodies[1].Push(106.1, 4, Condition.Good);

        bodies[0].Join(bodies[1]);

        Assert.Equal((23_680 * 1 + 93_680 * 4) / (23_680 + 93_680.0), bodies[0].SpeedMps, 1e-12);
        Assert.Equal(120 - 2 * 13.92, bodies[0].RearM, 1e-9);
    }

    [Fact]
    public void Cut_stopped_in_a_retarder_is_cleared_after_a_minute_and_its_gap_counts()
    {
        var bench = new Bench(Bench.Ideal((50, 1)), CloseTheFirstPosition);
        bench.Simulation.Scan();
        double standingAtM = 382.5 + bench.Field.FreeLengthM[0];

        Score score = bench.Run();

        Assert.Equal([Order.Start, Order.Stop, Order.Resume], bench.Orders.Select(given => given.Order));
        Assert.Equal(60_000, bench.Orders[2].AtMs - bench.Orders[1].AtMs);
        Assert.Equal((1, 1, 1, 1), (score.StopsInRetarder, score.Stalls, score.StoppedShort, score.HumpingStops));
        Assert.InRange(bench.Cut(1).EndM, 61.71, 86.5 + 12.21);
        Assert.Equal(standingAtM - bench.Cut(1).EndM, score.GapMPerWagon, 0.1);
        Assert.Equal(standingAtM - 382.5 - 13.92, bench.Field.FreeLengthM[0], 0.11);
        Assert.Equal(3600 / (bench.Cut(1).LeftAtS - bench.Orders[0].AtMs / 1000.0 + 60), score.WagonsPerHour, 0.05);
    }

    [Fact]
    public void Pile_behind_a_stalled_cut_has_one_gap_and_each_cut_is_moved_to_its_own_track()
    {
        var bench = new Bench(Bench.Ideal((50, 1), (50, 9), (50, 3)), CloseTheFirstPosition);

        Score score = bench.Run();

        Assert.Equal((1, 2, 0, 0), (score.StoppedShort, score.CatchUps, score.Misroutes, score.Couplings.Count));
    }

    [Fact]
    public void Stop_counts_as_pushing_and_an_advice_of_zero_only_waits()
    {
        (double Tonnes, int Track)[] wagons = [(80, 1), (80, 32), (80, 9)];
        var stopped = new Bench(Bench.Ideal(wagons), (field, commands) => commands.Stop |= field.ClockMs == 11_000);
        var waited =
            new Bench(Bench.Ideal(wagons), (field, commands) => commands.AdvisedSpeedMps = field.ClockMs < 110_000 ? 0 : 1.4);

        double PushingS(Bench bench) => 3 * 3600 / bench.Run().WagonsPerHour;
        double steadyS = PushingS(new Bench(Bench.Ideal(wagons)));

        Assert.InRange(PushingS(stopped) - steadyS, 60, 62);
        Assert.Equal(100, PushingS(waited) - steadyS, 0.2);
        Assert.Equal([Order.Start], waited.Orders.Select(given => given.Order));
    }

    [Fact]
    public void Cut_that_runs_ahead_of_a_stopping_train_and_fails_the_crest_is_pushed_again()
    {
        bool done = false;
        var bench = new Bench(Bench.Ideal([.. Enumerable.Repeat((80.0, 1), 8), (80, 2)]), (field, commands) =>
        {
            commands.Stop |= !done && field.Counters[0].Count == 1;
            commands.AdvisedSpeedMps = done ? 1.4 : 0.8;
            done |= commands.Stop;
        });

        Score score = bench.Run();

        Assert.True(bench.Cut(1).Incidents.HasFlag(Incidents.PushedAgain));
        Assert.Equal((0, 0, 0), (score.Stalls, score.CatchUps, score.Stability.Violations));
        Assert.Equal(36, bench.Field.Counters[0].Count);
    }

    [Fact]
    public void Watchdog_shows_stop_and_holds_the_fallback_steps_until_the_heartbeat_moves()
    {
        var bench = new Bench(Bench.Ideal((80, 1)), (_, commands) => (commands.Steps[0], commands.FallbackSteps[0]) = (4, 1));
        long hungMs = bench.RunUntil(field => field.Retarders[0].Step == 4);

        bench.Hangs = true;
        Assert.Equal(hungMs + 500 + 20, bench.RunUntil(_ => bench.Simulation.Rig.ShowsStop));
        Assert.Equal(hungMs + 500 + 700, bench.RunUntil(field => field.Retarders[0].Step == 1), 20.0);
        bench.Hangs = false;
        bench.RunUntil(field => field.Retarders[0].Step == 4);

        Assert.False(bench.Simulation.Rig.ShowsStop);
    }

    [Fact]
    public void Chatter_is_counted_for_the_wagon_inside()
    {
        int before = Bench.CounterIndex("A-L-1"), scans = 0;
        var bench = new Bench(Bench.Ideal((80, 1)), (field, commands) =>
        {
            scans += field.Counters[before].Count >= 3 ? 1 : 0;
            commands.Steps[FirstRetarder] = scans switch { 0 or >= 50 => 0, < 10 => 1, < 20 => 2, < 30 => 1, _ => 3 };
        });

        Score score = bench.Run();

        Assert.Equal([0, 1, 2, 1, 3, 0], bench.Cut(1).Positions[0].Retarders[0].Steps.ToArray());
        Assert.Equal((5, 5, 3), (score.StepChangesPerCut, score.MostStepChanges, score.QuickReversals));
    }

    [Fact]
    public void Errors_are_the_truth_against_the_policys_last_word()
    {
        var bench = new Bench(Bench.Ideal((80, 1), (80, 32), (80, 16)), (field, commands) =>
        {
            commands.Steps[Bench.RetarderIndex("R-T1-1")] = commands.Steps[Bench.RetarderIndex("R-T32-1")] = 1;
            for (int cut = 1; cut <= 3 && field.Order == Order.Start; cut++)
            {
                commands.Report(new ControlEvent(EventKind.Target, 1, cut) { Position = 3, Value = cut });
                commands.Report(new ControlEvent(EventKind.Estimate, 1, cut) { Quantity = Quantity.ResistanceNPerKn, Value = 1 });
            }
        });

        Score score = bench.Run();

        double[] brakedErrorsMps = [bench.Cut(1).LastPosition.ExitMps.Value - 1, bench.Cut(2).LastPosition.ExitMps.Value - 2];
        Assert.Equal(brakedErrorsMps.Sd(), score.ExitErrorSdMps.Value, 1e-12);
        Assert.Equal(brakedErrorsMps.Average(), score.ExitErrorMeanMps.Value, 1e-12);
        Assert.Equal(bench.Cuts.Select(cut => cut.Wagons[0].ResistanceNPerKn).Sd(), score.ResistanceErrorSdNPerKn.Value, 1e-12);
    }

    [Theory]
    [InlineData(true, "the policy still shows stop")]
    [InlineData(false, "the policy advises 0 m/s")]
    public void Policy_that_never_humps_fails_the_run_with_the_cause(bool stop, string cause)
    {
        var bench = new Bench(Bench.Ideal((80, 1)), (field, commands) => (commands.Stop, commands.AdvisedSpeedMps) = (stop, 0));

        Assert.Contains(cause, Assert.Throws<RigException>(bench.Run).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Plan_that_does_not_match_the_list_is_refused()
    {
        var bench = new Bench(Bench.Ideal((80, 1)), (field, commands) =>
        {
            if (field.Train is { } train)
            {
                commands.Report(new ControlEvent(EventKind.CutPlanned, train.Id, 2) { Wagon = 2, Wagons = 1 });
            }
        });

        Assert.Contains("cut 2 of the plan", Assert.Throws<RigException>(bench.Run).Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("reference", "mild", 1)]
    [InlineData("reference", "long", 2)]
    [InlineData("two-position", "storm", 3)]
    [InlineData("two-position", "long", 4)]
    public void Every_wagon_ends_once_whatever_a_policy_does(string yard, string day, int seed)
    {
        var random = new SeededRandom(seed, Purpose.Readings);
        double advisedMps = 1;
        var bench = new Bench(new RigSettings { Day = Day.Named(day), Seed = seed, Trains = 3 }, (_, commands) =>
        {
            commands.Steps[random.Below(commands.Steps.Length)] = random.Chance(0.15 * seed) ? random.Below(7) : 0;
            commands.AdvisedSpeedMps = advisedMps = random.Chance(0.001) ? random.Uniform(0, 3) : advisedMps;
            commands.Stop |= random.Chance(0.0001);
        }, Bench.YardNamed(yard));

        Score score = bench.Run();

        Assert.Equal(180, score.Wagons);
        Assert.Distinct(bench.Cuts.Select(cut => (cut.Train, cut.Planned.Cut)).ToList());
        Assert.All(bench.Cuts, cut => Assert.True(cut.Coupling is not null || cut.GapM is not null || cut.CaughtUpAtM is not null));
        Assert.All(bench.Cuts, cut => Assert.True(cut.Coupling is null || (cut.GapM is null && cut.Coupling.Value.SpeedMps > -0.1)));
    }

    private static Action<FieldInputs, FieldOutputs> CloseTheFirstPosition =>
        (_, commands) => commands.Steps[FirstRetarder] = commands.Steps[SecondRetarder] = 4;

    private static Action<FieldInputs, FieldOutputs> SlowTheFirstCutTo(double speedMps) => (field, commands) =>
        commands.Steps[FirstRetarder] = commands.Steps[SecondRetarder] =
            field.Counters[AfterFirstPosition].Count == 0 && field.RadarMps[Bench.RadarIndex("V-L")] > speedMps ? 4 : 0;
}
