using System.Net;
using System.Text.RegularExpressions;
using HumpControl.Control;
using HumpControl.Control.Tick;
using HumpControl.Descriptions.Yards;
using HumpControl.Field.Registers;
using HumpControl.Physics.Layout;
using HumpControl.Service.Settings;

namespace HumpControl.Service.Tests;

public class MetricsTests
{
    private static readonly ControlEvent RadarFailure = new(EventKind.Alarm, 0, 0) { Alarm = Alarm.RadarFailed, Device = 1 };

    [Fact]
    public async Task Alarm_is_counted_by_its_own_service_alone_and_adds_no_series()
    {
        await using Bench bench = await Bench.StartAsync(), other = await Bench.StartAsync();
        (Uri address, string radar) = (bench.Service.Addresses[0], $"device=\"{Bench.Yard.Radars[1].Id}\"");
        Scrape before = await Scrape.OfAsync(address);

        bench.Events.Enqueue(RadarFailure);
        Scrape raised = await Scrape.OnceAsync(
            address, now => now["hump_device_alarms_raised_total", radar] == 1 && now["hump_alarms_standing"] == 1);
        bench.Events.Enqueue(RadarFailure with { Kind = EventKind.AlarmCleared });
        Scrape over = await Scrape.OnceAsync(address, now => now["hump_alarms_standing"] == 0);

        Assert.Equal(1, raised["hump_alarms_standing", "alarm=\"radar_failed\"", "effect=\"warning\""]);
        Assert.Equal((1, 1), (raised["hump_device_alarms_standing", radar], raised["hump_device_alarms_standing"]));
        Assert.Equal((1, 0), (raised["hump_alarms_unacknowledged"], over["hump_alarms_unacknowledged"]));
        Assert.Equal((1, 1), (over["hump_alarms_raised_total", "radar_failed"], over["hump_alarms_raised_total"]));
        Assert.Equal(before.Values.Keys.Order(), over.Values.Keys.Order());
        Assert.Equal(0, (await Scrape.OfAsync(other.Service.Addresses[0]))["hump_alarms_raised_total"]);
    }

    [Fact]
    public async Task Late_scan_is_an_overrun_and_the_commands_are_shown()
    {
        await using Bench bench = await Bench.StartAsync();
        await bench.NextScans();
        bench.DuringTick = () =>
        {
            bench.DuringTick = null;
            Thread.Sleep(70);
        };

        Scrape scrape = await Scrape.OnceAsync(bench.Service.Addresses[0], now => now["hump_scan_overruns_total"] > 0
            && now["hump_scan_duration_seconds_bucket", "+Inf"] > now["hump_scan_duration_seconds_bucket", "\"0.05\""]
            && now["hump_scan_lateness_seconds_sum"] >= 0.05);

        string first = $"retarder=\"{Bench.Yard.Retarders[0].Id}\"";
        Assert.Equal((3, 1), (scrape["hump_retarder_commanded_step", first], scrape["hump_retarder_fallback_step", first]));
        Assert.Equal((1, 1), (scrape["hump_retarder_step_changes_total", first], scrape["hump_retarder_step_changes_total"]));
    }

    [Fact]
    public async Task Failed_plc_makes_the_service_unready_but_leaves_it_live()
    {
        await using Bench bench = await Bench.StartAsync();
        Uri address = bench.Service.Addresses[0];
        await Scrape.OnceAsync(address, now => now["hump_service_ready"] == 1 && now["hump_link_up"] == 1);

        bench.PlcFails = true;
        Scrape down =
            await Scrape.OnceAsync(address, now => now["hump_link_age_seconds"] > 0.3 && now["hump_input_age_seconds"] > 0.3);
        using HttpResponseMessage ready = await bench.Http.GetAsync("/health/ready");

        Assert.Equal((0, 0, 0), (down["hump_link_up"], down["hump_service_ready"], down["hump_link_errors_total", "timeout"]));
        Assert.True(down["hump_link_errors_total", "other"] > 0);
        Assert.Equal(HttpStatusCode.ServiceUnavailable, ready.StatusCode);
        Assert.Contains("The inputs are stale.", await ready.Content.ReadAsStringAsync());
        Assert.Equal("""{"status":"ok"}""", await bench.Http.GetStringAsync("/health/live"));

        bench.PlcFails = false;
        await Scrape.OnceAsync(address, now => now["hump_service_ready"] == 1 && now["hump_link_up"] == 1);
    }

    [Fact]
    public async Task Every_metric_in_the_manual_is_served_before_the_first_scan_and_no_other()
    {
        await using HumpService service = await NeverScanning();
        Scrape scrape = await Scrape.OfAsync(service.Addresses[0]);
        MatchCollection manual = Regex.Matches(
            File.ReadAllText(Repository.PathOf("docs/commissioning/monitoring.md")), @"^\| `(hump_\w+)[^|]*\| (\w+) \|",
            RegexOptions.Multiline);

        Assert.Equal(manual.Select(row => (row.Groups[1].Value, row.Groups[2].Value)).Order(), scrape.Families.Order());
        Assert.All(scrape.Families,
            family => Assert.Contains(scrape.Values.Keys, key => key.StartsWith(family.Name, StringComparison.Ordinal)));
        Assert.Equal(
            (0, 0, 0), (scrape["hump_scans_total"], scrape["hump_service_ready"], scrape["hump_expected_gap_meters_count"]));

        // A coefficient of 0 would read as a derailment.
        Assert.Equal(double.NaN, scrape["hump_stability_lowest_ratio"]);
    }

    [Fact]
    public async Task Names_from_the_yard_and_the_site_stay_text()
    {
        await using HumpService service = await NeverScanning();
        Scrape scrape = await Scrape.OfAsync(service.Addresses[0]);

        Assert.Equal(1, scrape["hump_service_info", """yard="Горка \"<script>\"} \\n 1" """.TrimEnd()]);
        Assert.Equal(4, scrape["hump_retarder_top_step", """retarder="=1+1\\\"" """.TrimEnd()]);
        Assert.Equal(0, scrape["hump_link_up", """link="a\",b=\"c?d" """.TrimEnd()]);
    }

    [SkippableFact]
    public async Task Promtool_finds_no_fault_in_the_metrics()
    {
        await using HumpService service = await NeverScanning();
        Assert.Equal(0, Peer.Run("promtool", "--version").ExitCode);
        string saved = Path.GetTempFileName();
        await File.WriteAllTextAsync(saved, (await Scrape.OfAsync(service.Addresses[0])).Text);

        (int, string) verdict = Peer.Run("sh", "-c", "promtool check metrics < \"$0\"", saved);

        File.Delete(saved);
        Assert.Equal((0, ""), verdict);
    }

    /// <summary>In lockstep, with a link that does not open, and with awkward names.</summary>
    private static Task<HumpService> NeverScanning()
    {
        Yard yard = YardFile.Parse(
            File.ReadAllText(Repository.PathOf("config/yards/small.yaml"))
                .Replace("Small hump", """'Горка "<script>"} \n 1'""").Replace("R-hump", """'=1+1\"'"""),
            "awkward.yaml");
        ServiceSettings settings = new()
        {
            Yard = yard,
            Map = RegisterMap.Default(yard),
            Links = [new("a\",b=\"c\nd", () => throw new IOException("It is not plugged in."))],
            Urls = LoopbackUrls.Parse("http://127.0.0.1:0", "--urls"),
            Pace = Field.Links.Pace.Lockstep,
        };
        return HumpService.StartAsync(settings, new Controller(yard, new ControlSettings()), _ => { });
    }
}
