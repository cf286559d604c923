using HumpControl.Control.Faults;
using HumpControl.Control.Tick;
using HumpControl.Rig.Faults;
using HumpControl.Rig.Scoring;
using HumpControl.Rig.Setup;
using HumpControl.Rig.Truth;
using static HumpControl.Rig.Tests.Bench;

namespace HumpControl.Rig.Tests;

/// <summary>What each injected fault does to the yard and its registers.</summary>
public sealed class FaultTests
{
    [Theory]
    [InlineData("counter-misses", 7)]
    [InlineData("counter-adds", 9)]
    [InlineData("counter-restarts", 3)]
    [InlineData("counter-dead", 4)]
    public void Counter_that_fails_at_the_fifth_of_eight_axles_ends_on(string kind, int count)
    {
        Bench bench = Struck(Fault(kind, 2, "A-L-1"), null, (80, 1), (80, 9));

        bench.Run();

        Assert.Equal((count, 8), (bench.Field.Counters[CounterIndex("A-L-1")].Count, bench.Field.Counters[CounterIndex("A-L-2")].Count));
    }

    [Fact]
    public void Failed_radar_shows_nothing_its_first_reading_or_a_false_one()
    {
        static (double FirstMps, double LaterMps) Read(string kind, string radar, double amount = 0)
        {
            Bench bench = Struck(Fault(kind, 1, radar) with { Amount = amount }, null, (80, 1));
            bench.RunUntil(field => field.Counters[CounterIndex("A-L-1")].Count == 1);
            double firstMps = bench.Field.RadarMps[RadarIndex("V-L")];
            bench.RunUntil(field => field.Counters[CounterIndex("A-L-1")].Count == 4);
            return (firstMps, bench.Field.RadarMps[RadarIndex("V-L")]);
        }

        double trueMps = Read("radar-silent", "V-R").LaterMps;
        (double frozenMps, double stillMps) = Read("radar-frozen", "V-L");

        Assert.Equal(double.NaN, Read("radar-silent", "V-L").LaterMps);
        Assert.Equal(trueMps - 1, Read("radar-biased", "V-L", -1).LaterMps, 0.011);
        Assert.Equal(trueMps * 1.2, Read("radar-scaled", "V-L", 0.2).LaterMps, 0.013);
        Assert.Equal(frozenMps, stillMps);
        Assert.InRange(frozenMps, 1, trueMps - 0.1);
    }

    [Theory]
    [InlineData("scale-stale")]
    [InlineData("weather-stale")]
    [InlineData("free-length-stale")]
    [InlineData("low-air")]
    [InlineData("stop-input")]
    [InlineData("storage")]
    [InlineData("retarder-unhealthy", "R-L-1")]
    public void Flag_reaches_the_policy_for_as_long_as_the_fault_lasts(string kind, string device = null)
    {
        Bench bench = Struck(Fault(kind, 1, device) with { LastsS = 30 }, null, (80, 1));
        bool IsSet(FieldInputs field) => kind switch
        {
            "scale-stale" => field.Scale.IsStale,
            "weather-stale" => field.WeatherIsStale,
            "free-length-stale" => double.IsNaN(field.FreeLengthM[0]),
            "low-air" => field.LowAir,
            "stop-input" => field.StopInput,
            "storage" => field.StorageFailed,
            _ => !field.Retarders[RetarderIndex(device)].Healthy,
        };

        long setAtMs = bench.RunUntil(IsSet);

        Assert.Equal(setAtMs + 30_000, bench.RunUntil(field => !IsSet(field)));
    }

    [Fact]
    public void Retarder_at_half_strength_on_step_2_brakes_as_a_sound_one_on_step_1()
    {
        static double ExitMps(Injection fault, int step)
        {
            Bench bench = Struck(fault, (_, commands) => commands.Steps[RetarderIndex("R-L-1")] = step, (80, 1));
            bench.Run();
            return bench.Cut(1).Positions[0].ExitMps.Value;
        }

        double soundMps = ExitMps(Fault("storage", 1), 1);

        Assert.Equal(soundMps, ExitMps(Fault("retarder-weak", 1, "R-L-1") with { Amount = 0.5 }, 2), 1e-9);
        Assert.Equal(soundMps, ExitMps(Fault("oiled-wheels", 1) with { Amount = 0.25 }, 4), 1e-9);
        Assert.Equal(soundMps, ExitMps(Fault("retarder-manual", 1, "R-L-1") with { Amount = 0.25 }, 3), 1e-9);
    }

    [Theory]
    [InlineData("retarder-slow", 1400L)]
    [InlineData("retarder-stuck", null)]
    public void Late_release_shows_after_the_lag_that_a_sound_retarder_may_have(string kind, long? opensAfterMs)
    {
        long? releasedAtMs = null, openAtMs = null;
        Bench bench = Struck(Fault(kind, 1, "R-L-1") with { Amount = 2 }, (field, commands) =>
        {
            releasedAtMs ??= field.Counters[CounterIndex("A-L-1")].Count == 2 ? field.ClockMs : null;
            openAtMs ??= releasedAtMs is not null && field.Retarders[0].Step == 0 ? field.ClockMs : null;
            commands.Steps[0] = releasedAtMs is null ? 1 : 0;
        }, (80, 1));

        bench.Run();

        Assert.InRange(1000 * bench.Faults[0].ShownAtS.Value - releasedAtMs.Value, 1.15 * 700 + 20, 1.15 * 700 + 40);
        Assert.Equal(opensAfterMs, openAtMs - releasedAtMs);
    }

    [Theory]
    [InlineData("not-uncoupled", 1, "2>1 1>1")]
    [InlineData("parted", 1, "1>1 1>1 1>17")]
    [InlineData("unlisted-wagon", 1, "3>1 1>17")]
    [InlineData("switch-fails", 3, "2>1 1>16", "S-crest")]
    public void Cuts_really_roll_as(string kind, int wagon, string wagonsAndTracks, string device = null)
    {
        Bench bench = Struck(Fault(kind, wagon, device), null, (80, 1), (80, 1), (80, 17));

        bench.Run();

        IEnumerable<CutResult> cuts = bench.Cuts.OrderBy(cut => cut.Planned.FirstWagon);
        Assert.Equal(wagonsAndTracks, string.Join(' ', cuts.Select(cut => $"{cut.Wagons.Length}>{cut.ReachedTrack}")));
        Assert.NotNull(bench.Faults[0].ShownAtS);
    }

    // Alike wagons, so only the uncouplings tell. Behind the last, the first axle too many does.
    [Theory]
    [InlineData("unlisted-wagon", 1, "A-crest-2", 2 * 4 + 2)]
    [InlineData("missing-wagon", 2, "A-crest-2", 3 * 4 + 2)]
    [InlineData("unlisted-wagon", 5, "A-crest-1", 5 * 4 + 1)]
    public void Wrong_list_shows_at_the_second_uncoupling_that_contradicts_it(string kind, int wagon, string counter, int count)
    {
        Bench bench = Struck(Fault(kind, wagon), null, (22, 1), (22, 9), (22, 9), (22, 17), (22, 17));

        long countedAtMs = bench.RunUntil(field => field.Counters[CounterIndex(counter)].Count == count);
        bench.Run();

        Assert.Equal(countedAtMs / 1000.0, bench.Faults[0].ShownAtS);
    }

    [Fact]
    public void Stall_under_a_radar_shows_as_the_signal_goes()
    {
        Bench bench = Struck(Fault("stall", 1) with { AtM = 100, Amount = 80 }, null, (80, 1));

        bench.RunUntil(field => field.RadarMps[RadarIndex("V-LL")] < 1);
        long lostAtMs = bench.RunUntil(field => double.IsNaN(field.RadarMps[RadarIndex("V-LL")]));

        Assert.Equal(1, bench.Run().Stalls);
        Assert.Equal(lostAtMs / 1000.0, bench.Faults[0].ShownAtS);
    }

    [Fact]
    public void Cut_that_rolls_back_takes_its_axle_off_the_counter()
    {
        int counter = CounterIndex("A-LLL-1");
        Bench bench = Struck(Fault("roll-back", 1, "A-LLL-1"), null, (80, 1));

        bench.RunUntil(field => field.Counters[counter].Count == 1);
        long backAtMs = bench.RunUntil(field => field.Counters[counter].Count == 0);
        bench.Run();

        Assert.Equal(backAtMs / 1000.0, bench.Faults[0].ShownAtS);
    }

    [Fact]
    public void Lost_link_freezes_the_inputs_and_trips_the_watchdog()
    {
        Bench bench = Struck(Fault("link-lost", 1) with { Amount = 2 }, null, (80, 1));

        long frozenAtMs = bench.RunUntil(field => field.AgeMs > 0);
        bench.RunUntil(_ => bench.Simulation.Rig.ShowsStop);
        Assert.Equal((frozenAtMs, 520), (bench.Field.ClockMs, bench.Field.AgeMs));

        Assert.Equal(frozenAtMs + 2020, bench.RunUntil(field => field.AgeMs == 0));
    }

    [Fact]
    public void Overrun_skips_ticks_and_says_how_late_the_next_is()
    {
        Bench bench = Struck(Fault("overrun-short", 1) with { Amount = 0.1 }, null, (80, 1));

        bench.RunUntil(field => field.LateMs > 0);

        Assert.Equal(100, bench.Field.LateMs);
    }

    [Fact]
    public void Runaway_train_keeps_its_speed_against_a_stop()
    {
        Bench bench = Struck(
            Fault("runaway-train", 1) with { Amount = 15 }, (field, commands) => commands.Stop |= field.StopInput,
            [.. Enumerable.Range(0, 8).Select(wagon => (80.0, 1 + 4 * wagon))]);

        long pressedAtMs = bench.RunUntil(field => field.StopInput);

        Assert.Equal(pressedAtMs + 15_000, bench.RunUntil(field => field.PushingSpeedMps < 1.399), 41.0);
    }

    [Fact]
    public void Kinds_that_must_stop_are_those_whose_alarm_stops_in_the_fault_table() =>
        Assert.All(FaultKind.All, kind => Assert.Equal(FaultTable.Stops(kind.Alarms[0]), kind.Stops));

    [Fact]
    public void Dead_devices_and_missing_ones_show_nothing()
    {
        var bench = new Bench(Ideal((80, 1)) with { Dead = Reference.Counters[1], Without = Equipment.Scale | Equipment.Gauges });

        bench.Run();

        Assert.Equal((4, 0), (bench.Field.Counters[0].Count, bench.Field.Counters[1].Count));
        Assert.Equal((0, true, false), (bench.Field.Scale.Count, bench.Field.Scale.IsStale, bench.Field.WeatherIsStale));
        Assert.All(bench.Field.FreeLengthM, lengthM => Assert.Equal(double.NaN, lengthM));
    }

    [Fact]
    public void Campaign_deals_each_row_once_and_injects_one_fault_at_a_time()
    {
        var bench = new Bench(new RigSettings { Trains = null, Campaign = new CampaignSettings(19) }, (_, commands) =>
            commands.Steps[RetarderIndex("R-L-1")] = 1);

        FaultScore score = bench.Run().Faults;

        // The fault table has 20 rows, and that of the switches needs route requests.
        Assert.Equal((19, 19), (score.Injected, score.Rows.Count));
        FaultResult[] inOrder = [.. bench.Faults.OrderBy(fault => fault.InjectedAtS)];
        Assert.All(inOrder.Zip(inOrder.Skip(1)), pair => Assert.True(pair.First.MendedAtS < pair.Second.InjectedAtS));
    }
}
