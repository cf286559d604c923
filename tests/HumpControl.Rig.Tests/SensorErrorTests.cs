using HumpControl.Control.Tick;
using HumpControl.Physics.Forces;
using HumpControl.Physics.Layout;
using HumpControl.Physics.Wagons;
using HumpControl.Rig.Setup;
using HumpControl.Rig.Truth;
using HumpControl.Rig.World;

namespace HumpControl.Rig.Tests;

public class SensorErrorTests
{
    private static readonly Yard Yard = Bench.Reference;

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void Devices_have_their_stated_spreads_times_the_scale(double scale)
    {
        TrueSensors[] yards = [.. Enumerable.Range(1, 600).Select(seed => new TrueSensors(Yard, Day.Mild, seed, scale))];
        TrueRadar[] radars = [.. yards.SelectMany(yard => yard.Radars)];
        void HasSd(double sd, IEnumerable<double> values) => Assert.Equal(scale * sd, values.Sd(), 0.1 * scale * sd);

        HasSd(0.12, yards.Select(yard => yard.CounterAtM[0]));
        HasSd(0.008, radars.Select(radar => radar.Gain));
        HasSd(2, yards.Select(yard => yard.Radars[0].FromM));
        HasSd(2, yards.Select(yard => yard.Radars[0].ToM));
        HasSd(0.02, yards.Select(yard => yard.ScaleGain));
        HasSd(0.015, yards.Select(yard => yard.Gauges[0].Gain));
        HasSd(10, yards.Select(yard => yard.MastOffDeg));
        radars.Select(radar => radar.DelayMs).AssertUniform(50, 50 + scale * 150);
        radars.Select(radar => radar.SdMps).AssertUniform(0.03, 0.03 + scale * 0.07);
        yards.Select(yard => yard.MastShare).AssertUniform(1 - scale * 0.3, 1 + scale * 0.2);
        Assert.All([20, 40, 100], periodMs => Assert.Equal(1.0 / 3, radars.Share(radar => radar.PeriodMs == periodMs), 0.02));
    }

    [Fact]
    public void A_group_draws_the_same_whatever_other_groups_are_on()
    {
        static TrueSite Site(YardErrors errors) => new(Yard, Day.Worn, 5, errors);
        TrueSite all = Site(YardErrors.Stock | YardErrors.Sensors | YardErrors.Shoes | YardErrors.Rolling);

        Assert.Equal(Site(YardErrors.Sensors).Sensors.Radars, all.Sensors.Radars);
        Assert.Equal(Site(YardErrors.Shoes).Retarders[^1].ForceFactors, all.Retarders[^1].ForceFactors);
        Assert.Equal(Site(YardErrors.Rolling).Line.Pieces[Yard.Sections[^1]], all.Line.Pieces[Yard.Sections[^1]]);
        Assert.Equal(Site(YardErrors.None).TrackShiftNPerKn, all.TrackShiftNPerKn);
        Assert.Equal(Site(YardErrors.None).Retarders.Select(each => each.Wear), all.Retarders.Select(each => each.Wear));
    }

    [Fact]
    public void Radar_holds_each_value_has_half_its_variance_correlated_and_loses_its_signal_once_in_20_s()
    {
        var head = new RadarHead(new TrueRadar(0, 30, Gain: 1.01, 100, SdMps: 0.08, PeriodMs: 100, PhaseMs: 20), Site(1).Sensors);
        var random = new SeededRandom(1, Purpose.Readings);

        double[] shown = [.. Enumerable.Range(1, 1_000_000).Select(scan => head.Measure(5, 20L * scan, random))];

        double[] errors = [.. shown.Where((_, scan) => scan % 5 == 0).Select(mps => mps - 5.05)];
        double Correlation(int apart) =>
            errors.Zip(errors.Skip(apart), (one, other) => one * other).Where(double.IsFinite).Average() / (0.08 * 0.08);
        Assert.All(shown.Chunk(5).Take(1000), held => Assert.InRange(held.Where(double.IsFinite).Distinct().Count(), 0, 1));
        Assert.Equal(1, Correlation(0), 0.03);
        Assert.Equal(0.5 * Math.Exp(-0.2), Correlation(1), 0.03);
        Assert.Equal(0.5 * Math.Exp(-1), Correlation(5), 0.03);
        Assert.Equal(
            1000, shown.Zip(shown.Skip(1)).Count(pair => double.IsFinite(pair.First) && double.IsNaN(pair.Second)), 100.0);
        Assert.Equal(0.3 / 20, shown.Share(double.IsNaN), 0.002);
    }

    [Fact]
    public void Radar_gives_the_speed_of_its_own_delay_ago()
    {
        var body = new Body(new Cut(Site(1), TrueTrain.Draw(Site(1), 1, null), new(1, 1, 1, 1, SplitReason.None)));
        for (int scan = 1; scan <= 100; scan++)
        {
            body.Push(0, speedMps: 0.02 * scan, Condition.Good);
        }

        Assert.Equal(2 - 0.137, body.SpeedAgoMps(137), 1e-9);
    }

    [Fact]
    public void Counter_sees_axles_at_its_own_place_with_scatter_and_times_them_by_the_next_10_ms()
    {
        int counter = Bench.CounterIndex("A-crest-1");
        List<long> TimesMs(YardErrors errors)
        {
            List<long> timesMs = [];
            var bench = new Bench(
                Bench.Ideal([.. Enumerable.Repeat((80.0, 1), 25)]) with { Errors = errors, Seed = 3 },
                (field, _) => timesMs.AddRange(
                    field.Counters[counter].Count > timesMs.Count ? [field.Counters[counter].LastAxleMs] : []));
            bench.RunUntil(_ => timesMs.Count == 60);
            return timesMs;
        }

        (List<long> drawnMs, List<long> builtMs) = (TimesMs(YardErrors.None), TimesMs(YardErrors.Sensors));

        // A bogie's 1.85 m gives the speed. Rounding up makes an axle 5 ms late on average.
        double[] lateM = [.. drawnMs.Select((atMs, axle) =>
            (builtMs[axle] - 5 - atMs) * 1.85 / (drawnMs[axle | 1] - drawnMs[axle & ~1]))];
        Assert.All(builtMs, atMs => Assert.Equal(0, atMs % 10));
        Assert.Equal(Site(3).Sensors.CounterAtM[counter] - 4, lateM.Average(), 0.008);
        Assert.Equal(0.021, lateM.Sd(), 0.005);
    }

    [Theory]
    [InlineData(1, false)]
    [InlineData(2, true)]
    public void Gauge_gives_a_new_value_each_second_and_rounds_down_to_25_m_on_even_seeds(long seed, bool rounds)
    {
        (TrueSite site, var field) = (Site(seed), new FieldInputs(Yard));
        var instruments = new Instruments(site, field);

        double[] shownM = [.. Enumerable.Range(1, 100_000).Select(scan =>
        {
            field.ClockMs = 20 * scan;
            instruments.ShowFreeLength(0, 300 + scan / 1000.0);
            return field.FreeLengthM[0];
        })];

        int[] changes = [.. Enumerable.Range(1, shownM.Length - 1).Where(scan => shownM[scan] != shownM[scan - 1])];
        Assert.Single(changes.Select(scan => scan % 50).Distinct());
        Assert.Equal(rounds, shownM.All(lengthM => lengthM % 25 == 0));
        Assert.Equal(350 * site.Sensors.Gauges[0].Gain - (rounds ? 12.5 : 0), shownM.Average(), 0.5);
    }

    [Fact]
    public void Scale_has_its_gain_and_a_scatter_of_5_percent()
    {
        (TrueSite site, var field) = (Site(1), new FieldInputs(Yard));
        var instruments = new Instruments(site, field);

        double[] shares = [.. Enumerable.Range(0, 10_000).Select(_ =>
        {
            instruments.Weigh(new Wagon(WagonType.Gondola, 80_000));
            return field.Scale.AxleLoadKg / 20_000 / site.Sensors.ScaleGain;
        })];

        Assert.Equal(1, shares.Average(), 0.002);
        Assert.Equal(0.05, shares.Sd(), 0.002);
    }

    private static TrueSite Site(long seed) => new(Yard, Day.Mild, seed, YardErrors.Sensors);
}
