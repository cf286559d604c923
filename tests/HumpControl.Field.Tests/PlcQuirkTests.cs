using System.Net;
using HumpControl.Control.Tick;
using HumpControl.Descriptions.Sites;
using HumpControl.Field.Links;
using HumpControl.Field.Registers;
using HumpControl.Field.Sites;
using HumpControl.Modbus;
using HumpControl.Modbus.Protocol;
using HumpControl.Modbus.Tcp;

namespace HumpControl.Field.Tests;

/// <summary>PLCs that keep to Modbus, but not to the default map's wishes.</summary>
public sealed class PlcQuirkTests : IDisposable
{
    private readonly FakePlc plc = new();
    private readonly FakeClock clock = new();
    private readonly FieldOutputs commands = new(FakePlc.Yard) { AdvisedSpeedMps = 1 };
    private readonly LinkPoller poller;

    public PlcQuirkTests() => poller = new LinkPoller(FakePlc.Map, 0, plc.Link(), clock);

    public void Dispose() => plc.Dispose();

    [Fact]
    public void One_lost_reply_is_asked_for_again_long_before_the_inputs_are_stale()
    {
        long timeoutMs = (long)SiteWith("").Links[0].Timeout.TotalMilliseconds;
        Assert.True(Scan());
        long polledAt = poller.Polls[0].Snapshots.TakenStamps.From;
        plc.OnRequest = address =>
        {
            clock.Advance(address == 5000 ? timeoutMs : 0);
            _ = address == 5000 ? throw new TimeoutException("lost") : 0;
        };

        Scan();
        Assert.Equal((1, false), (plc.Closings, poller.IsDown));
        plc.OnRequest = null;

        Assert.True(Scan());
        Assert.InRange(clock.GetTimestamp() - polledAt, timeoutMs, 0.6 * IPolicy.StaleMs);
    }

    [Fact]
    public void Link_that_misses_two_rounds_is_left_alone_for_a_while()
    {
        Scan();
        plc.OnRequest = _ => throw new TimeoutException("silence");

        Scan();
        Scan();

        Assert.True(poller.IsDown);
    }

    [Theory]
    [InlineData(true, 5)]
    [InlineData(false, 4)]
    public void Plc_without_function_23_is_found_out(bool refuses, int heartbeats)
    {
        int tries = 0;
        plc.OnFunction23 = () =>
        {
            tries++;
            throw refuses ? new ModbusRefusedException(1, 23, 1, ExceptionCode.IllegalFunction) : new TimeoutException("silence");
        };
        poller.Round(clock, plc);
        poller.Polls[0].Snapshots.TryTake();

        int taken = Enumerable.Range(0, 5).Count(_ => Scan());

        Assert.Equal((1, heartbeats, 5), (tries, taken, (int)plc.Commands.Heartbeat));
    }

    [Theory]
    [InlineData(0, false)]
    [InlineData(1, true)]
    public void Commands_that_read_back_a_scan_late_are_taken_only_if_the_site_says_so(int scans, bool isTaken)
    {
        plc.ReadsBackLate = true;
        Link link = new(new LinkAccess("plc", () => plc) { ReadBackScans = scans }, _ => { });

        Assert.Equal(isTaken, Enumerable.Range(1, 4).All(step => Command(link, step)));
    }

    [Fact]
    public void Late_plc_that_keeps_no_command_is_still_found()
    {
        (plc.ReadsBackLate, plc.IgnoresWrites) = (true, true);
        Link link = new(new LinkAccess("plc", () => plc) { ReadBackScans = 1 }, _ => { });

        Assert.Equal([true, false, false], Enumerable.Range(1, 3).Select(step => Command(link, step)));
    }

    [Theory]
    [InlineData(20, "none")]
    [InlineData(21, "none")]
    [InlineData(2, "runs slow")]
    [InlineData(65_536, "heartbeat is not written over it")]
    public void Clock_that_keeps_no_time_gives_no_readings_and_is_named(int msEachScan, string fault)
    {
        bool[] read = [.. Enumerable.Range(0, 50).Select(_ => Scan(msEachScan))];

        Assert.Equal(fault == "none", read[^1]);
        Assert.Contains(fault, plc.Reports.SingleOrDefault()?.Message ?? "none");
        Assert.True(Enumerable.Range(0, 50).Select(_ => Scan()).ToArray()[^1]);
    }

    [Fact]
    public void Clock_that_is_set_once_is_no_fault()
    {
        Assert.All(Enumerable.Range(0, 80), scan => Assert.True(Scan(scan == 30 ? 3_600_000 : 20)));
    }

    /// <summary>The addresses are those of the manual's default map, moved as each key says.</summary>
    [Theory]
    [InlineData("unit: 0", 0, Table.InputRegister, 20, 2)]
    [InlineData("read_back_offset: 0x200", 1, Table.InputRegister, 20, 514)]
    [InlineData("inputs_from_holding_register: 1000", 1, Table.HoldingRegister, 1020, 2)]
    [InlineData("inputs_from_holding_register: 0, read_back_offset: 0x200", 1, Table.HoldingRegister, 20, 514)]
    public void Site_finds_its_signals_where_one_key_puts_them(string keys, byte unit, Table table, ushort radar, ushort advice)
    {
        Site site = SiteWith(keys);
        (RegisterImage image, FieldInputs truth, FieldInputs seen) = (new(site.Map), new(site.Yard), new(site.Yard));
        truth.RadarMps[0] = 4.66;
        new PlcSide(site.Map).Write(truth, image);
        ImageUnits units = new(image);
        using ModbusTcpServer server = new(new IPEndPoint(IPAddress.Loopback, 0), units);
        SiteLink wire = site.Links[0] with { Server = server.Endpoint, Timeout = TimeSpan.FromSeconds(20) };
        using LockstepField field = new(site.Map, [new Link(wire.Access, Assert.Null)]);

        field.AwaitScan(CancellationToken.None);
        field.Read(seen);
        field.Write(new FieldOutputs(site.Yard) { AdvisedSpeedMps = 1.25 }, CancellationToken.None);

        using IModbusMaster master = wire.Connect();
        Assert.Equal(4.66, seen.RadarMps[0], 9);
        Assert.Equal([4660], LinkAccess.Fetch(master, new Block(0, unit, table, radar, 1, 0)));
        Assert.Equal([1250], master.ReadHoldingRegisters(unit, advice, 1));
    }

    private static Site SiteWith(string keys) => SiteFile.Parse(
        $"format: 1\nyard: ../yards/small.yaml\nlinks:\n  plc: {{tcp: 127.0.0.1, {keys}}}\n",
        Path.Combine(Repository.PathOf("config/sites"), "quirks.yaml"));

    private bool Command(Link link, int step)
    {
        RegisterImage image = new(FakePlc.Map);
        commands.BeginTick();
        commands.Steps[0] = step;
        new ControllerSide(FakePlc.Map).Write(commands, image);
        return link.TryCommand(image);
    }

    /// <summary>Returns whether it gave the controller new readings.</summary>
    private bool Scan(int plcMs = IPolicy.ScanMs)
    {
        clock.Advance(IPolicy.ScanMs - (long)LinkPoller.BetweenPolls.TotalMilliseconds);
        plc.Readings.ClockMs += plcMs - IPolicy.ScanMs;
        plc.Advance();
        poller.Give(commands, clock);
        poller.Round(clock, plc);
        return poller.Polls[0].Snapshots.TryTake();
    }
}
