using HumpControl.Control.Tick;
using HumpControl.Physics.Forces;
using HumpControl.Rig.Setup;
using HumpControl.Rig.Truth;
using HumpControl.Rig.World;

namespace HumpControl.Rig.Tests;

public class ReadingTests
{
    [Fact]
    public void Counters_on_the_route_count_every_axle_and_the_others_none()
    {
        var bench = new Bench(Bench.Ideal((80, 1), (22, 1)));

        bench.Run();

        Assert.All(Bench.Reference.Counters, counter =>
            Assert.Equal(Bench.Reference.RouteTo(1).Counters.Contains(counter) ? 8 : 0, bench.Field.Counters[counter.Index].Count));
        Assert.Equal(new ScaleReading(8, 5500), bench.Field.Scale);
    }

    [Fact]
    public void Counter_stamps_an_axle_to_the_millisecond()
    {
        var bench = new Bench(Bench.Ideal([.. Enumerable.Repeat((80.0, 1), 10)]));
        int counter = Bench.CounterIndex("A-crest-1");

        bench.RunUntil(field => field.Counters[counter].Count == 1);
        long firstMs = bench.Field.Counters[counter].LastAxleMs;
        bench.RunUntil(field => field.Counters[counter].Count == 2);
        long secondMs = bench.Field.Counters[counter].LastAxleMs;

        // From rest 15 m before the crest: 14 s and 9.8 m to reach 1.4 m/s, with the axle 1.71 m back and the counter at 4 m.
        Assert.Equal(14_000 + (15 + 1.71 + 4 - 9.8) / 1.4 * 1000, firstMs - bench.Orders[0].AtMs, 15.0);
        Assert.Equal(1.85 / 1.4 * 1000, secondMs - firstMs, 1.0);
    }

    [Fact]
    public void Radar_is_50_ms_late_and_silent_over_an_empty_zone()
    {
        var bench = new Bench(Bench.Ideal([.. Enumerable.Repeat((80.0, 1), 10)]), (field, commands) =>
            commands.AdvisedSpeedMps = field.Counters[0].Count == 0 ? 0.5 : 2.2);
        int radar = Bench.RadarIndex("V-crest");

        bench.RunUntil(field => !double.IsNaN(field.RadarMps[radar]));
        double[] lagsMps = [.. Enumerable.Range(0, 100).Select(_ =>
        {
            bench.Simulation.Scan();
            return bench.Field.PushingSpeedMps - bench.Field.RadarMps[radar];
        })];

        Assert.Equal(0.1 * 0.05, lagsMps.Average(), 0.0011);
        Assert.Single(bench.Field.RadarMps, double.IsFinite);
    }

    [Fact]
    public void Radar_is_silent_below_its_slowest_speed()
    {
        var bench = new Bench(Bench.Ideal([.. Enumerable.Repeat((80.0, 1), 10)]), (_, commands) => commands.AdvisedSpeedMps = 0.28);

        bench.RunUntil(field => field.Scale.Count == 2);

        Assert.All(bench.Field.RadarMps, speedMps => Assert.True(double.IsNaN(speedMps)));
    }

    [Fact]
    public void Radar_scale_and_free_length_carry_their_noise()
    {
        var radarMps = new List<double>();
        var freeM = new List<double>();
        var loadsKg = new Dictionary<int, double>();
        RigSettings settings = Bench.Ideal([.. Enumerable.Repeat((80.0, 1), 25)]) with { Day = Day.Mild, Errors = YardErrors.Stock };
        int radar = Bench.RadarIndex("V-crest");
        var bench = new Bench(settings, (field, _) =>
        {
            radarMps.AddRange(field.Scale.Count is > 0 and < 7 ? [field.RadarMps[radar]] : []);
            freeM.Add(field.FreeLengthM[5]);
            loadsKg[field.Scale.Count] = field.Scale.AxleLoadKg;
        });

        bench.Run();

        Assert.Equal(1.4, radarMps.Average(), 0.004);
        Assert.Equal(0.03, radarMps.Sd(), 0.003);
        Assert.Equal(3, freeM.Sd(), 0.1);
        Assert.Equal(0.03,
            Enumerable.Range(0, 100).Select(axle => 4 * loadsKg[axle + 1] / bench.Cut(1).Wagons[axle / 4].MassKg).Sd(), 0.007);
    }

    [Fact]
    public void Free_length_drops_to_nothing_under_a_cut_and_follows_it_to_the_standing_wagons()
    {
        var bench = new Bench(Bench.Ideal((80, 1)));
        bench.Simulation.Scan();
        double beforeM = bench.Field.FreeLengthM[0];

        bench.RunUntil(field => field.FreeLengthM[0] != beforeM);
        Assert.Equal(0, bench.Field.FreeLengthM[0]);
        bench.RunUntil(field => field.FreeLengthM[0] is > 20 and < 21);
        bench.Run();

        Assert.Equal(beforeM, bench.Cut(1).FreeLengthM.Value, 0.1);
        Assert.Equal(beforeM - 13.92, bench.Field.FreeLengthM[0], 0.11);
    }

    [Fact]
    public void Gusts_have_a_fifth_of_the_wind_and_a_five_second_memory_and_the_station_shows_their_mean()
    {
        var wind = new Wind();
        wind.Change(new Weather(10, 350, 5), new SeededRandom(1, Purpose.Gusts));

        double[] speedsMps = [.. Enumerable.Range(0, 1_000_000).Select(_ =>
        {
            wind.Advance();
            return wind.Now.WindMps;
        })];

        Assert.Equal(2, speedsMps.Sd(), 0.1);
        Assert.Equal(Math.Exp(-1), speedsMps.Zip(speedsMps.Skip(250)).Average(pair => (pair.First - 10) * (pair.Second - 10)) / 4,
            0.05);
        Assert.Equal(speedsMps[^500..].Average(), wind.Mean.WindMps, 1e-6);
    }

    [Fact]
    public void Station_veers_the_short_way_over_ten_seconds()
    {
        var wind = new Wind();
        wind.Change(new Weather(10, 350, 5), new SeededRandom(1, Purpose.Gusts));
        wind.Change(new Weather(10, 20, 5), new SeededRandom(1, Purpose.Gusts));

        double[] fromDeg = [.. Enumerable.Range(0, 500).Select(_ =>
        {
            wind.Advance();
            return wind.Mean.WindFromDeg;
        })];

        Assert.Equal((5, 20), (fromDeg[249], fromDeg[499]));
    }

    [Fact]
    public void Step_in_force_changes_when_the_shoes_have_settled()
    {
        var bench =
            new Bench(Bench.Ideal((80, 1)), (field, commands) => commands.Steps[0] = field.ClockMs is >= 1000 and < 3000 ? 3 : 0);

        Assert.InRange(bench.RunUntil(field => field.Retarders[0].Step == 3), 1800, 1820);
        Assert.InRange(bench.RunUntil(field => field.Retarders[0].Step == 0), 3700, 3720);
    }

    [Fact]
    public void Switch_throws_in_0_6_s_once_the_cut_before_has_left_its_zone()
    {
        var bench = new Bench(Bench.Ideal((80, 1), (80, 32)));
        int zoneStart = Bench.CounterIndex("A-crest-3");

        long lastAxleInMs = bench.RunUntil(field => field.Counters[zoneStart].Count == 4);
        double speedMps = bench.Field.RadarMps[Bench.RadarIndex("V-crest")];
        long movingMs = bench.RunUntil(field => field.Switches[0] == SwitchReading.Moving);
        long thrownMs = bench.RunUntil(field => field.Switches[0] == SwitchReading.Right);

        Assert.InRange((movingMs - lastAxleInMs) / 1000.0, 12 / (speedMps + 0.6), 12 / speedMps);
        Assert.Equal(600, thrownMs - movingMs);
    }
}
