using System.Net;
using HumpControl.Control.Tick;
using HumpControl.Field.Links;
using HumpControl.Field.Registers;
using HumpControl.Modbus;
using HumpControl.Modbus.Protocol;
using HumpControl.Modbus.Tcp;
using static HumpControl.Field.Tests.FakePlc;

namespace HumpControl.Field.Tests;

public sealed class LinkTests : IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(20);

    private readonly FakePlc plc = new();
    private readonly FakeClock clock = new();
    private readonly FieldInputs seen = new(Yard);
    private readonly FieldOutputs commands = new(Yard) { AdvisedSpeedMps = 1 };
    private readonly LinkPoller owner;

    public LinkTests() => owner = new LinkPoller(Map, 0, plc.Link(), clock);

    public void Dispose() => plc.Dispose();

    [Fact]
    public void Heartbeat_moves_only_with_a_new_scan()
    {
        owner.Round(clock, plc);
        Command();
        List<ushort> addresses = [];
        plc.OnRequest = addresses.Add;

        owner.Round(clock, plc);
        owner.Round(clock, plc);

        Assert.Equal(1, addresses[0]);
        Assert.Equal(2 + 2 * 7, addresses.Count);
        Assert.Equal(1, plc.Commands.Heartbeat);
    }

    [Fact]
    public void Command_that_is_not_read_back_holds_back_the_heartbeat_and_the_snapshots()
    {
        Assert.True(Publishes());
        List<ushort> addresses = [];
        (plc.IgnoresWrites, plc.OnRequest) = (true, addresses.Add);
        Command();

        Assert.False(Publishes());
        Assert.Equal(1 + 7, addresses.Count);
        Assert.False(Publishes());
        Assert.Equal(0, plc.Commands.Heartbeat);
        Assert.Equal("unit 1 did not keep the command written to address 2", Assert.Single(plc.Reports).Message);

        plc.IgnoresWrites = false;
        Command();
        Assert.True(Publishes());
    }

    [Fact]
    public void Plc_whose_clock_stands_gives_no_new_snapshot()
    {
        Assert.True(Publishes());
        Assert.True(owner.Round(clock, plc));
        Assert.False(owner.Polls[0].Snapshots.TryTake());
    }

    [Fact]
    public void Lost_link_is_tried_until_it_works_and_reported_once_each_way()
    {
        plc.OnRequest = _ => throw new TimeoutException("silence");
        Command();
        Assert.DoesNotContain(true, Enumerable.Range(0, 50).Select(_ => Publishes()));
        Assert.Equal(0, plc.Commands.Heartbeat);

        plc.OnRequest = null;
        Command();
        Assert.True(Publishes());

        Assert.Equal((51, 2), (plc.Connections, plc.Commands.Heartbeat));
        Assert.Equal(["silence", null], plc.Reports.Select(fault => fault?.Message));
    }

    [Fact]
    public void Plc_that_refuses_one_request_is_asked_nothing_else_and_gets_no_heartbeat()
    {
        plc.OnRequest = address => _ = address < 5000 ? 0 : throw new IOException("no such address");
        Publishes();
        List<ushort> addresses = [];
        plc.OnRequest = addresses.Add + plc.OnRequest;

        for (int scan = 0; scan < 10; scan++)
        {
            Command();
            Assert.False(Publishes());
        }

        Assert.Equal([5000], addresses.Distinct());
        Assert.Equal((0, "no such address"), (plc.Commands.Heartbeat, Assert.Single(plc.Reports).Message));
    }

    [Fact]
    public void Commands_of_a_scan_that_has_since_hung_are_dropped()
    {
        owner.Round(clock, plc);
        Command();
        clock.Advance(251);
        owner.Round(clock, plc);
        Assert.Equal(0, plc.Commands.Heartbeat);
    }

    [Fact]
    public void Scan_goes_on_with_ageing_inputs_while_the_wire_hangs()
    {
        using ManualResetEventSlim hanging = new(), mended = new();
        int requests = 0;
        plc.OnRequest = _ =>
        {
            if (++requests > 7)
            {
                hanging.Set();
                mended.Wait(Patience);
            }
        };
        (plc.Readings.RadarMps[0], plc.Readings.Counters[0]) = (4, new CounterReading(7, 0));
        plc.Advance();
        using RealTimeField field = new(Map, [plc.Link()], clock);
        Assert.True(SpinWait.SpinUntil(() => Volatile.Read(ref requests) == 7, Patience));
        field.AwaitScan(CancellationToken.None);
        clock.Advance(IPolicy.ScanMs);
        Assert.True(hanging.Wait(Patience));

        int[] ages = [.. Enumerable.Range(0, 20).Select(_ => ScanOnce(field))];
        mended.Set();

        // The clock is carried on until its reading is stale.
        Assert.Equal(Enumerable.Range(0, 20).Select(scan => 20 + 20 * scan), ages);
        Assert.Equal((20 + IPolicy.StaleMs, 7, double.NaN), (seen.ClockMs, seen.Counters[0].Count, seen.RadarMps[0]));
    }

    [Fact]
    public void Inputs_that_were_never_read_are_stale_from_the_first_scan()
    {
        plc.OnRequest = _ => throw new IOException("refused");
        using RealTimeField field = new(Map, [plc.Link()], clock);
        clock.Advance(2000);

        Assert.Equal([2000, 2020], [ScanOnce(field), ScanOnce(field)]);
    }

    [Fact]
    public void Metronome_catches_up_a_short_overrun_and_starts_afresh_after_a_long_one()
    {
        ScanTimer timer = new(TimeSpan.FromMilliseconds(20), clock);
        double LateAfter(int workMs)
        {
            clock.Advance(workMs);
            return timer.Await(CancellationToken.None).TotalMilliseconds;
        }

        Assert.Equal([0, 3, 0, 45, 25, 5, 985, 0], ((int[])[0, 23, 17, 65, 0, 0, 1000, 20]).Select(LateAfter));
    }

    [Fact]
    public void Lockstep_scans_each_clock_once_however_the_link_fails()
    {
        Random random = new(5);
        using LockstepField field = new(Map, [plc.Link()]);
        plc.OnRequest = address => _ = random.Next(20) > 0 ? address : throw new IOException("cut");
        for (int scan = 1; scan <= 10; scan++)
        {
            plc.Readings.Counters[^1] = new CounterReading(scan, 0);
            plc.Advance();
            ScanOnce(field);
            Assert.Equal((20L * scan, scan, scan), (seen.ClockMs, seen.Counters[^1].Count, (int)plc.Commands.Heartbeat));
        }

        using CancellationTokenSource soon = new(50);
        Assert.Throws<OperationCanceledException>(() => field.AwaitScan(soon.Token));
        Assert.True(plc.Connections > 1);
    }

    [Fact]
    public void Map_with_other_units_and_tables_works_over_tcp()
    {
        RegisterMap map = Map with
        {
            Stop = new Point("crest", "stop", Table.Coil, 7, PointType.Bit) { Unit = 2 },
            PushingSpeedMps = new Point("crest", "speed", Table.HoldingRegister, 40, PointType.F32) { Unit = 3 },
            Switches = Map.Switches.SetItem(
                0, Map.Switches[0] with { Right = new Point("S", "right", Table.DiscreteInput, 1, PointType.Bit) }),
        };
        (RegisterImage image, PlcCommands heard) = (new(map), new(Yard));
        (plc.Readings.PushingSpeedMps, plc.Readings.Switches[0], commands.Stop) = (1.25, SwitchReading.Right, true);
        new PlcSide(map).Write(plc.Readings, image);
        using ModbusTcpServer server = new(new IPEndPoint(IPAddress.Loopback, 0), new ImageUnits(image));
        using LockstepField field =
            new(map, [new Link(new LinkAccess("plc", () => ModbusMaster.ConnectTcp(server.Endpoint, Patience)), Assert.Null)]);

        ScanOnce(field);
        new PlcSide(map).Read(image, heard);

        Assert.Equal((1.25, SwitchReading.Right, true), (seen.PushingSpeedMps, seen.Switches[0], heard.Stop));
    }

    [Fact]
    public async Task Handover_never_shows_half_an_image_or_an_older_one()
    {
        const int Last = 50_000;
        TripleBuffer handover = new(new RegisterLayout(Map));
        Task giving = Task.Run(() =>
        {
            for (int number = 1; number <= Last; number++)
            {
                handover.Filling.Inputs.Fill((ushort)number);
                handover.Give(number, number);
            }
        });

        for (long newest = 0; newest < Last; newest = handover.TakenStamps.To)
        {
            Assert.Equal(handover.TryTake(), handover.TakenStamps.To > newest);
            Assert.False(handover.Taken.Inputs.ContainsAnyExcept((ushort)handover.TakenStamps.To));
        }

        await giving;
    }

    private int ScanOnce(IField field)
    {
        field.AwaitScan(CancellationToken.None);
        field.Read(seen);
        commands.BeginTick();
        field.Write(commands, CancellationToken.None);
        clock.Advance(IPolicy.ScanMs);
        return seen.AgeMs;
    }

    private void Command() => owner.Give(commands, clock);

    private bool Publishes()
    {
        plc.Advance();
        owner.Round(clock, plc);
        return owner.Polls[0].Snapshots.TryTake();
    }
}
