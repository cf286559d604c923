using HumpControl.Control.Tick;
using HumpControl.Field.Links;
using HumpControl.Field.Registers;
using HumpControl.Modbus.Protocol;
using static HumpControl.Field.Tests.FakePlc;

namespace HumpControl.Field.Tests;

/// <summary>A PLC that takes a whole scan of its own over each request, while the service scans every 20 ms.</summary>
public sealed class SlowPlcTests : IDisposable
{
    private const long PlcAheadMs = 1_000_000;

    private readonly FakeClock clock = new();
    private readonly FieldInputs seen = new(Yard);
    private readonly FieldOutputs commands = new(Yard);
    private readonly List<(long AtMs, ushort Address)> requests = [];
    private readonly List<(long AtMs, FieldInputs Field)> scans = [];
    private FakePlc plc;

    public void Dispose() => plc?.Dispose();

    [Theory]
    [InlineData(false, 5)]
    [InlineData(false, 10)]
    [InlineData(false, 20)]
    [InlineData(true, 33)]
    public void Readings_stay_fresh_and_the_watchdog_fed_though_a_step_changes_in_every_scan(bool isPacked, int requestMs)
    {
        List<long> beatsMs = [];
        ushort heartbeat = 0;
        Run(isPacked ? PackedMap.For(Yard).Routed(Routing.Switches) : RegisterMap.Default(Yard, Routing.Switches), requestMs, () =>
        {
            commands.Steps[0] = (commands.Steps[0] + 1) % 5;
            beatsMs.AddRange(plc.Commands.Heartbeat == heartbeat ? [] : [clock.GetTimestamp()]);
            heartbeat = plc.Commands.Heartbeat;
        });

        Assert.InRange(scans.Max(scan => scan.Field.AgeMs), requestMs, IPolicy.StaleMs);
        Assert.InRange(beatsMs.Zip(beatsMs.Skip(1).Append(clock.GetTimestamp()), (one, next) => next - one).Max(), 1, IPolicy.WatchdogMs - 1);
    }

    [Fact]
    public void Radars_are_read_most_often_and_gauges_least()
    {
        Run(Map, 10);

        int Reads(int address) => requests.Count(request => request.Address == address);
        Assert.InRange(Reads(0), 1.5 * Reads(5000), int.MaxValue);
        Assert.InRange(Reads(5000), 1.5 * Reads(4000), int.MaxValue);
    }

    [Fact]
    public void Counter_that_only_its_polls_can_date_is_read_more_often()
    {
        Run(Map with { Counters = Map.Counters.SetItem(0, Map.Counters[0] with { LastAxleMs = null }) }, 10);

        Assert.InRange(requests.Count(each => each.Address == 5000), 1.5 * requests.Count(each => each.Address == 1000), int.MaxValue);
    }

    [Fact]
    public void Connection_that_dies_while_writes_are_failing_is_opened_again()
    {
        Run(Map, 10, () => (plc.IgnoresWrites, commands.Steps[0]) = (true, 1), diesAtMs: 2000);

        Assert.InRange(plc.Connections, 2, int.MaxValue);
    }

    /// <summary>The scan ends as a request begins, so the command is the second one from there.</summary>
    [Theory]
    [InlineData(5, 10)]
    [InlineData(10, 20)]
    public void Changed_command_goes_next_and_its_trip_is_measured(int requestMs, int tripMs)
    {
        Run(Map, requestMs, () => commands.Steps[0] = scans.Count / 10 % 2);

        Assert.Equal(tripMs, seen.CommandTripMs);
    }

    [Fact]
    public void Scan_has_the_clock_as_it_is_then_and_each_reading_with_its_own_time()
    {
        Run(Map, 20);

        Assert.All(scans, scan => Assert.Equal(scan.AtMs + PlcAheadMs, scan.Field.ClockMs));

        // The radar shows the time at which it was read, and the last counter has an axle at every request.
        Assert.All(scans, scan =>
            Assert.Equal(scan.AtMs - scan.Field.RadarAgeMs[0], Math.Round(1000 * scan.Field.RadarMps[0])));
        Assert.Contains(scans, scan => scan.Field.RadarAgeMs[0] >= 60);
        Assert.All(scans, scan =>
            Assert.Equal(requests[scan.Field.Counters[^1].Count - 1].AtMs + PlcAheadMs, scan.Field.Counters[^1].LastAxleMs));
    }

    [Fact]
    public void Count_that_sits_apart_from_its_time_comes_with_it()
    {
        CounterPoints apart = Map.Counters[0] with { LastAxleMs = Map.Counters[0].LastAxleMs with { Address = 30_000 } };

        RegisterLayout layout = new(Map with { Counters = Map.Counters.SetItem(0, apart) });

        Assert.Equal([5000, 30_000], Assert.Single(layout.Polls, poll => poll.Blocks.Length > 1).Blocks.Select(block => (int)block.Address));
    }

    [Theory]
    [InlineData(0, 1100)]
    [InlineData(-10, 1099)]
    [InlineData(30, 1130)]
    [InlineData(-90, 1010)]
    public void Clock_follows_a_reading_that_is_ahead_or_has_been_set_but_not_one_that_is_late(int offMs, long expectedMs)
    {
        PlcClock plcClock = new(clock);
        plcClock.Note(1000, clock.GetTimestamp());
        clock.Advance(100);

        plcClock.Note(1100 + offMs, clock.GetTimestamp());

        Assert.InRange(plcClock.NowMs(), expectedMs, expectedMs + 1);
    }

    /// <summary>The figures are the manual's.</summary>
    [Fact]
    public void Packed_map_reads_the_reference_yard_in_three_requests()
    {
        RegisterMap map = PackedMap.For(Yard).Routed(Routing.Switches);
        RegisterLayout layout = new(map);

        Assert.Equal((3, 3), (layout.Inputs.Length, layout.Outputs.Length));
        Assert.Equal(
            (10, 49, (93, 3), (99, 2), 103, 104, 309),
            (map.RadarMps[0].Address, map.Retarders[0].StepInForce.Address, Place(map.Retarders[1].Manual),
                Place(map.Switches[1].Left), map.Counters[0].Count.Address, map.Counters[0].LastAxleMs.Address, map.FreeLengthM[0].Address));
        Assert.Equal((Table.HoldingRegister, 20_030), (map.Switches[30].Request.Table, map.Switches[30].Request.Address));
    }

    private static (int, int) Place(Point flag) => (flag.Address, flag.Bit);

    private void Run(RegisterMap map, int requestMs, Action scan = null, long diesAtMs = long.MaxValue)
    {
        plc = new FakePlc(Yard, map, 0);
        PolledRegisters registers = new(map, [plc.Link()], clock);
        void Pass(int ms)
        {
            for (; ms > 0; ms--, clock.Advance(1))
            {
                if (clock.GetTimestamp() % IPolicy.ScanMs == 0 && registers.MayScan())
                {
                    registers.Read(seen);
                    scans.Add((clock.GetTimestamp(), seen.Copy()));
                    commands.BeginTick();
                    scan?.Invoke();
                    registers.Give(commands);
                }
            }
        }

        plc.OnRequest = address =>
        {
            Pass(requestMs);
            if (clock.GetTimestamp() > diesAtMs)
            {
                Pass(100);
                throw new TimeoutException("silence");
            }

            requests.Add((clock.GetTimestamp(), address));
            (plc.Readings.ClockMs, plc.Readings.RadarMps[0]) = (clock.GetTimestamp() + PlcAheadMs - IPolicy.ScanMs, clock.GetTimestamp() / 1000.0);
            plc.Readings.Counters[^1] = new CounterReading(requests.Count, clock.GetTimestamp() + PlcAheadMs);
            plc.Advance();
        };
        while (clock.GetTimestamp() < 10_000)
        {
            Pass(registers.Pollers[0].Step() ? 0 : 1);
        }
    }
}
