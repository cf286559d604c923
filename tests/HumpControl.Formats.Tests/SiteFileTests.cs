using System.IO.Ports;
using HumpControl.Control.Tick;
using HumpControl.Descriptions.Sites;
using HumpControl.Field.Links;
using HumpControl.Field.Registers;
using HumpControl.Field.Sites;
using HumpControl.Files;
using HumpControl.Modbus.Protocol;
using HumpControl.Modbus.Wires;

namespace HumpControl.Formats.Tests;

public class SiteFileTests
{
    private const string Head = """
        format: 1
        yard: ../yards/small.yaml
        links:
          plc: {tcp: 127.0.0.1:5020}

        """;

    private const string Line = "  line: {serial: COM3, baud: 9600}\n";

    private static readonly string FileName = Path.Combine(Repository.PathOf("config/sites"), "test.yaml");

    [Fact]
    public void Site_that_lists_no_points_has_the_default_map_and_settings()
    {
        Site site = Parse("");
        RegisterLayout layout = new(site.Map), usual = new(RegisterMap.Default(site.Yard));

        Assert.Equal([.. usual.Inputs, .. usual.Outputs], (Block[])[.. layout.Inputs, .. layout.Outputs]);
        Assert.Equal((new ControlSettings(), Pace.RealTime, "http://127.0.0.1:5080"), (site.Control, site.Pace, site.Listen));
        Assert.Equal((LinkKind.Tcp, "127.0.0.1:5020"), (site.Links[0].Kind, site.Links[0].Address));
    }

    [Fact]
    public void Settings_are_read_and_paths_are_relative_to_the_site_file()
    {
        Site site = Parse("""
            pace: lockstep
            journal: var/journal.db
            state: ..\state.json
            shifts: ["20:00", 8:00]
            control: {overspeed_risk: 0.01, trust_list_masses: yes, uncoupling_interval_s: 6}
            points: {scale: none, tracks: {1: none}}
            """);

        Assert.Equal(
            new ControlSettings { OverspeedRisk = 0.01, TrustListMasses = true, UncouplingIntervalS = 6, HasScale = false },
            site.Control);
        Assert.Equal(Path.GetFullPath(Repository.PathOf("config/sites/var/journal.db")), site.JournalPath);
        Assert.Equal(Path.GetFullPath(Repository.PathOf("config/state.json")), site.StatePath);
        Assert.Equal([new TimeOnly(8, 0), new TimeOnly(20, 0)], site.ShiftStarts.ToArray());
        Assert.Equal([true, false, false], site.Map.FreeLengthM.Select(gauge => gauge is null));
    }

    [Fact]
    public void Shipped_serial_site_has_period_radars_untimed_counters_and_one_hot_steps()
    {
        Site site = SiteFile.Load(Repository.PathOf("config/sites/serial.yaml"));
        (Point radar, CounterPoints counter, Point step) = (site.Map.RadarMps[3], site.Map.Counters[2], site.Map.Retarders[1].Step);

        Assert.Equal(new SerialLine("/dev/ttyUSB0", 115_200, Parity.None, StopBits.Two, false), site.Links[1].Line);
        Assert.Equal((1, 4, 6210), (radar.Link, (int)radar.Unit, radar.PeriodK));
        Assert.Equal([0u, 0xFFFFu], radar.NoSignal.ToArray());
        Assert.Equal((2, 10, 2, 10_000),
            (counter.Count.Link, (int)counter.Count.Unit, (int)counter.Count.Address, counter.Count.WrapsAt));
        Assert.Null(counter.LastAxleMs);
        Assert.Equal((Table.Coil, 6, 5), (step.Table, (int)step.Address, step.Width));
        Assert.Equal((true, false, false), (site.Control.HasScale, site.Control.HasWeatherStation, site.Control.HasFreeLengthGauges));
    }

    [Fact]
    public void Point_that_gives_its_type_keeps_nothing_of_the_default_coding()
    {
        Site site = Parse("""
            points:
              tracks:
                1: {free_length_m: {address: 0x100}}
                2: {free_length_m: {address: 300, type: f32, word_order: low_first, no_signal: -1}}
            """);
        (Point moved, Point coded) = (site.Map.FreeLengthM[0], site.Map.FreeLengthM[1]);

        Assert.Equal((256, 0.1, 0xFFFFu), ((int)moved.Address, moved.Scale, moved.NoSignal.Single()));
        Assert.Equal((WordOrder.LowFirst, 1, 0xBF800000), (coded.WordOrder, coded.Scale, coded.NoSignal.Single()));
    }

    [Fact]
    public void Retarder_that_is_not_live_is_in_no_write()
    {
        RegisterLayout layout = new(Parse("points: {retarders: {R-T1: {live: false}}}").Map);
        Assert.Equal([(1, 11), (14, 4), (0, 1)], layout.Outputs.Select(block => ((int)block.Address, (int)block.Count)));
    }

    // Eight registers are 29 characters of 11 bits and two gaps (Modbus over serial line, 2.5.1).
    [Theory]
    [InlineData(9600, 41)]
    [InlineData(19_200, 21)]
    [InlineData(115_200, 6)]
    public void Poll_of_eight_registers_takes_the_time_of_its_frames(int baud, int expectedMs)
    {
        Site site = Parse($$"""
              line: {serial: COM3, baud: {{baud}}, longest_gap: 6}
            points:
              scale: {link: line, count: {address: 0} }
            """);
        Assert.Equal(expectedMs, Math.Round(PollTime.Round(new RegisterLayout(site.Map), 1, site.Links[1]).Value.TotalMilliseconds));
    }

    [Theory]
    [InlineData("points:\n  radars:\n    V-T9: {unit: 2}", "7: unknown radar 'V-T9'; did you mean 'V-T1'?")]
    [InlineData(Line + "points:\n  scale: {link: line, unit: 0}", "7: a unit on a serial line is from 1 to 247, not 0")]
    [InlineData("  more: {tcp: 127.0.0.1, read_back_scans: 1}", "5: read_back_scans is only for the first link")]
    [InlineData("points:\n  radars:\n    V-T1: {link: plx}", "7: unknown link 'plx'; did you mean 'plc'?")]
    [InlineData("points:\n  radars:\n    V-T1: none", "7: only the weather station, the scale and a track's gauge may be none")]
    [InlineData("points:\n  radars:\n    V-T1: {speed_mps: {type: u16}}", "7: speed_mps needs no_signal")]
    [InlineData("points:\n  radars:\n    V-T1: {speed_mps: {table: coil}}", "7: speed_mps is a u16, which needs a register")]
    [InlineData("points:\n  radars:\n    V-T1: {speed_mps: {address: 1}}",
        "7: speed_mps of 'V-T1' overlaps clock_ms of 'plc' (the default map) at input_register 1 of unit 1")]
    [InlineData("points:\n  switches:\n    S1: {left: {address: 9}}\n    S2: {left: {address: 9}}",
        "8: left of 'S2' overlaps left of 'S1' (line 7)")]
    [InlineData("points:\n  retarders:\n    R-T1: {step: {table: input_register, address: 900}}", "7: step of 'R-T1' is written")]
    [InlineData("points:\n  retarders:\n    R-T1: {step: {type: one_hot, bits: [0, 1]}}", "7: bits must have 5 entries, not 2")]
    [InlineData("points:\n  retarders:\n    R-T1: {step: {table: coil, bits: [0, 1, 2, 3, 9]}}",
        "7: step must have neighbouring addresses")]
    [InlineData("points:\n  retarders:\n    R-T1: {live: maybe}", "7: live must be true or false, not 'maybe'")]
    [InlineData("points:\n  retarders:\n    R-T1: {step: {address: 99, type: one_hot}}\n"
        + "    R-T2: {live: false, step: {address: 99, type: one_hot, bits: [5, 6, 7, 8, 9]}}",
            "8: step of 'R-T2' overlaps step of 'R-T1'")]
    [InlineData("points:\n  hump:\n    clock_ms: {address: 65535}", "7: clock_ms runs past the last address")]
    [InlineData("points:\n  hump:\n    heartbeat: none", "7: heartbeat cannot be none")]
    [InlineData(Line + "points:\n  hump:\n    stop: {link: line}", "8: stop of 'crest' must be on the first link, 'plc'")]
    [InlineData(Line + "points:\n  scale: {link: line, unit: 250}", "7: a unit on a serial line is from 1 to 247, not 250")]
    [InlineData(Line, "5: no point is on link 'line'")]
    [InlineData(Line + "  again: {serial: COM3, baud: 9600}", "6: links 'line' and 'again' are the same line")]
    [InlineData("  line: {serial: COM3, baud: 4800}\npoints:\n"
        + "  radars: {V-T1: {link: line}, V-T2: {link: line, unit: 2}, V-T3: {link: line, unit: 3}}",
        "5: link 'line' is too slow: a round of its devices takes 151 ms at 4800 baud, and 125 ms is the most")]
    [InlineData("  line: {tcp: 10.1}", "5: '10.1' is not an IP address and port")]
    [InlineData("  line: {baud: 9600}", "5: link 'line' needs exactly one of the keys tcp, serial and rtu_over_tcp")]
    [InlineData("listen: http://0.0.0.0:5080\ntokens: none", "5: listen must be an http address on loopback")]
    [InlineData("time_zone: Nowhere/Town", "5: this machine knows no time zone 'Nowhere/Town'")]
    [InlineData("shifts: [25:00]", "5: a shift starts at a time such as 08:00")]
    public void Fault_is_named_with_its_line(string rest, string expected) =>
        Assert.StartsWith($"{FileName}:{expected}", Assert.Single(Assert.Throws<InputException>(() => Parse(rest)).Faults).ToString());

    [Fact]
    public void Examples_in_the_manual_are_valid()
    {
        IEnumerable<string> examples = File.ReadAllText(Repository.PathOf("docs/commissioning/site.md")).Split("```")
            .Where(block => block.StartsWith("yaml", StringComparison.Ordinal)).Select(block => block["yaml".Length..]);
        Assert.Equal(2, SiteFile.Parse(string.Concat(examples), FileName).Links.Length);
    }

    [Fact]
    public void Missing_yard_file_is_blamed_on_the_line_that_names_it() => Assert.StartsWith(
        "site.yaml:2: there is no yard file ../yards/none.yaml",
        Assert.Throws<InputException>(() => SiteFile.Parse(Head.Replace("small", "none"), "site.yaml")).Message.Replace('\\', '/'));

    [Fact]
    public void Damaged_site_is_read_or_refused_without_a_crash() => Damage.IsSurvivedBy(text => SiteFile.Parse(text, FileName), Head + Line + """
        points:
          radars: {V-T1: {link: line, unit: 2, speed_mps: {address: 0, period_k: 6210, no_signal: [0]}}}
          retarders: {R-T1: {step: {table: coil, address: 9, bits: [4, 0, 1, 2, 3]}}}
        """);

    private static Site Parse(string rest) => SiteFile.Parse(Head + rest, FileName);
}
