using HumpControl.Control.Tick;
using HumpControl.Descriptions.Sites;
using HumpControl.Field.Links;
using HumpControl.Field.Registers;
using HumpControl.Field.Sites;

namespace HumpControl.Field.Tests;

public sealed class SeveralLinksTests
{
    private const int Plc = 0, Radars = 1, Counters = 2, Slow = 3;

    private static readonly Site Site = SiteFile.Parse(
        """
        format: 1
        yard: ../yards/small.yaml
        links:
          plc: {tcp: 127.0.0.1}
          radars: {serial: COM1, baud: 115200}
          counters: {serial: COM2, baud: 115200}
          slow: {serial: COM3, baud: 19200}
        points:
          radars: {V-T1: {link: radars, unit: 1}, V-T2: {link: radars, unit: 2}}
          counters: {A-crest: {link: counters, last_axle_ms: none}}
          scale: {link: slow}
          weather: {link: slow}
          tracks: {1: {link: slow}}
        """,
        Path.Combine(Repository.PathOf("config/sites"), "links.yaml"));

    private static readonly RegisterLayout Layout = new(Site.Map);

    private readonly FakeClock clock = new();
    private readonly FieldInputs seen = new(Site.Yard) { ClockMs = 5000 };
    private readonly ReadingAges ages;

    public SeveralLinksTests() => ages = new ReadingAges(Site.Map, Layout, clock);

    [Theory]
    [InlineData(Plc, 3000)]
    [InlineData(Radars, 3000)]
    [InlineData(Counters, 3000)]
    [InlineData(Slow, 0)]
    public void Inputs_are_as_old_as_the_oldest_link_that_humping_needs(int lost, int expectedMs)
    {
        ScanAfter(3000, poll => poll.Link != lost);
        Assert.Equal(expectedMs, seen.AgeMs);
    }

    [Theory]
    [InlineData(250, false, false)]
    [InlineData(251, true, false)]
    [InlineData(2000, true, true)]
    public void Lost_link_makes_the_scale_stale_soon_and_the_weather_and_gauges_later(int lostMs, bool scale, bool others)
    {
        ScanAfter(lostMs, poll => poll.Link != Slow);
        Assert.Equal((scale, others, others, 100),
            (seen.Scale.IsStale, seen.WeatherIsStale, double.IsNaN(seen.FreeLengthM[0]), seen.FreeLengthM[1]));
    }

    [Fact]
    public void Silent_radar_on_a_working_line_ages_and_then_has_no_signal()
    {
        ScanAfter(60, poll => poll is not { Link: Radars, Unit: 2 });
        Assert.Equal((0, 0, 60, 4), (seen.AgeMs, seen.RadarAgeMs[1], seen.RadarAgeMs[2], seen.RadarMps[2]));

        ScanAfter(200, poll => poll is not { Link: Radars, Unit: 2 });
        Assert.Equal((0, 4, double.NaN), (seen.AgeMs, seen.RadarMps[1], seen.RadarMps[2]));
    }

    [Fact]
    public void Axle_at_a_counter_without_a_clock_is_dated_midway_between_its_polls()
    {
        ScanAfter(100, _ => true);
        ScanAfter(40, _ => true);
        seen.Counters[0] = new CounterReading(1, 0);
        ScanAfter(15, poll => poll.Link == Plc);
        Assert.Equal(new CounterReading(1, 5000 - 15 - 20), seen.Counters[0]);
    }

    [Fact]
    public void Silent_unit_is_tried_once_a_second_and_its_line_stays_open()
    {
        using FakePlc line = new(Site.Yard, Site.Map, Radars) { SilentUnit = 1 };
        LinkPoller owner = new(Site.Map, Radars, line.Link(), clock);
        List<ushort> addresses = [];
        line.OnRequest = addresses.Add;
        for (int round = 0; round < 150; round++, clock.Advance(5))
        {
            Assert.True(owner.Round(clock, line));
        }

        Assert.Equal((3, 150, 1), (addresses.Count(at => at == 21), addresses.Count(at => at == 22), line.Connections));
        Assert.Equal([false, true], owner.Polls.Select(each => each.Snapshots.TryTake()));

        line.SilentUnit = null;
        clock.Advance(1000);
        owner.Round(clock, line);
        Assert.True(owner.Polls[0].Snapshots.TryTake());
        Assert.Equal(["unit 1 is silent", null], line.Reports.Select(fault => fault?.Message));
    }

    [Fact]
    public void Hanging_link_delays_neither_the_scan_nor_the_commands()
    {
        using ManualResetEventSlim mended = new();
        FakePlc[] wires = [.. Site.Links.Select((_, link) => new FakePlc(Site.Yard, Site.Map, link))];
        wires[Radars].OnRequest = _ => mended.Wait();
        using RealTimeField field = new(Site.Map, [.. wires.Select(wire => wire.Link())], clock);
        FieldOutputs commands = new(Site.Yard) { Stop = true };
        clock.Advance(2000);
        field.AwaitScan(CancellationToken.None);
        clock.Advance(65);

        field.AwaitScan(CancellationToken.None);
        field.Read(seen);
        bool written = Enumerable.Range(0, 40).Any(_ => field.WriteLast(commands));
        mended.Set();

        Assert.Equal((2065, 45, 1), (seen.AgeMs, seen.LateMs, field.Lateness.Overruns));
        Assert.True(written && wires[Plc].Commands.Stop);
    }

    [Fact]
    public void Shadow_writes_nothing_and_takes_every_lever_for_manual()
    {
        using FakePlc plc = new();
        using ShadowField field = new(new LockstepField(FakePlc.Map, [plc.Link()]));
        (FieldInputs inputs, FieldOutputs commands) = (new(FakePlc.Yard), new(FakePlc.Yard));
        foreach ((int wanted, int inForce) in ((int, int)[])[(0, 0), (2, 0), (2, 0), (2, 3)])
        {
            plc.Readings.Retarders[5] = new RetarderReading(inForce, Healthy: true, Manual: false);
            plc.Advance();
            field.AwaitScan(CancellationToken.None);
            field.Read(inputs);
            commands.BeginTick();
            commands.Steps[5] = wanted;
            field.Write(commands, CancellationToken.None);
        }

        field.WriteLast(commands);

        Assert.All(inputs.Retarders, retarder => Assert.True(retarder.Manual));
        Assert.Equal(3, inputs.Retarders[5].Step);
        Assert.Equal((0, 0), (plc.Commands.Heartbeat, plc.Commands.Steps[5]));
    }

    [Fact]
    public void Lateness_gives_the_quantile_that_the_scans_stayed_under()
    {
        Lateness lateness = new();
        Enumerable.Range(0, 100).ToList()
            .ForEach(scan => lateness.Add(TimeSpan.FromMilliseconds(scan == 0 ? 900 : scan < 5 ? 2.25 : 0.5)));
        Assert.Equal((2.3, 900, 1), (Math.Round(lateness.QuantileMs(0.99), 6), lateness.QuantileMs(1), lateness.Overruns));
    }

    private void ScanAfter(int ms, Func<Poll, bool> isPolled)
    {
        clock.Advance(ms);
        Layout.Polls.Where(isPolled).ToList().ForEach(poll => ages.Polled(poll, clock.GetTimestamp()));
        Array.Fill(seen.RadarMps, 4);
        Array.Fill(seen.FreeLengthM, 100);
        ages.Apply(seen, seen.ClockMs);
    }
}
