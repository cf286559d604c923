using System.Net;
using System.Net.Sockets;
using System.Text.Json.Nodes;
using HumpControl.Cli.Demo;
using HumpControl.Control;
using HumpControl.Control.Tick;
using HumpControl.Descriptions.Yards;
using HumpControl.Field.Registers;
using HumpControl.Physics.Layout;
using HumpControl.Rig.Scoring;
using HumpControl.Rig.Setup;
using HumpControl.Service.Settings;
using HumpControl.Tables.HumpLists;

namespace HumpControl.Cli.Tests;

public class MonitoredRunTests
{
    private static readonly string SmallYard = Repository.PathOf("config/yards/small.yaml");

    [Fact]
    public async Task Metrics_agree_with_what_the_simulated_yard_saw()
    {
        Yard yard = YardFile.Load(SmallYard);
        const string list = "wagon,type,gross_t,track\n1,gondola,90,1\n2,gondola,24,1\n3,tank,80,3";
        RigSettings train = new() { List = HumpListFile.Parse(list, "three", yard) };
        using WiredYard wired = new(yard, RegisterMap.Default(yard), train);
        (Uri address, Scrape scrape, List<CutResult> truth) = (null, null, []);
        wired.Started += service => address = service.Addresses[0];
        wired.Rig.CutEnded += cut =>
        {
            truth.Add(cut);
            scrape = Scrape.OnceAsync(address, now => now["hump_stability_reviewed_cuts_total"] >= truth.Count).Result;
        };

        await wired.RunAsync(
            new Controller(yard, new ControlSettings()), LoopbackUrls.Parse("http://127.0.0.1:0", "urls"), null, _ => { },
            CancellationToken.None);

        Assert.Equal((1, 2), (scrape["hump_trains_total"], scrape["hump_cuts_total"]));
        Assert.Equal((3, 4), (scrape["hump_wagons_total"], scrape["hump_passages_total"]));
        Assert.Equal((0, 0), (scrape["hump_misrouted_cuts_total"], scrape["hump_stability_violations_total"]));
        Assert.Equal((2, 1), (scrape["hump_track_listed_wagons", "\"1\""], scrape["hump_track_listed_wagons", "\"3\""]));
        Assert.Equal(2, scrape["hump_expected_gap_meters_count"]);
        double onShoe = truth.Min(cut => cut.WheelOnShoe?.Value ?? double.MaxValue);
        Assert.InRange(scrape["hump_stability_lowest_ratio", "wheel_on_shoe"], 0.75 * onShoe, 1.25 * onShoe);
        Assert.Equal(
            truth.Sum(cut => cut.Coupling?.SpeedMps ?? 0), scrape["hump_expected_coupling_speed_meters_per_second_sum"], 0.5);
    }

    [SkippableFact]
    public void Json_log_has_one_object_a_line_and_keeps_names_as_text()
    {
        // Bound and not listening, so that the link is refused.
        using Socket plc = new(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
        plc.Bind(new IPEndPoint(IPAddress.Loopback, 0));
        using ScratchFolder folder = new();
        string site = folder.Write("site.yaml", $$"""
            format: 1
            yard: {{SmallYard}}
            state: none
            listen: http://127.0.0.1:{{SiteCommandTests.FreePort()}}
            links:
              'ПЛК <script>"\': {tcp: {{plc.LocalEndPoint}}}
            """);
        using Peer service = new(
            "sh", "-c", "exec dotnet \"$0\" run --config \"$1\" --log-format json 2>&1 >/dev/null",
            typeof(Program).Assembly.Location, site);

        List<string> lines = [];
        while (!lines.Exists(IsAboutLink) || !lines.Exists(line => line.Contains("may forget lockouts", StringComparison.Ordinal)))
        {
            lines.Add(service.ReadLine());
        }

        Assert.All(lines, line => Assert.Matches(@"^\d{4}-\d\d-\d\dT[\d:.]+Z$", JsonNode.Parse(line).Text("Timestamp")));
        string failed = lines.Find(IsAboutLink);
        Assert.Equal("ПЛК <script>\"\\", JsonNode.Parse(failed)["State"].Text("Link"));
        Assert.DoesNotContain("<script>", failed);
    }

    private static bool IsAboutLink(string line) => line.Contains("\"Link\":", StringComparison.Ordinal);
}
