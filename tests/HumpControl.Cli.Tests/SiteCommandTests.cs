using System.Net;
using System.Net.NetworkInformation;
using System.Net.Sockets;
using System.Text.Json;
using System.Text.RegularExpressions;
using HumpControl.Reporting;

namespace HumpControl.Cli.Tests;

public sealed class SiteCommandTests : IDisposable
{
    private static int lastPort = 20_000 + Environment.ProcessId % 50 * 200;

    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(10);
    private static readonly string SerialSite = Repository.PathOf("config/sites/serial.yaml");

    private readonly ScratchFolder folder = new();
    private readonly string listen = $"127.0.0.1:{FreePort()}";

    public void Dispose() => folder.Dispose();

    [SkippableFact]
    public async Task Train_humped_over_serial_lines_by_another_process_scores_as_simulate_does()
    {
        using SerialPair radars = new(), counters = new();

        // Every scan waits out each request's gap on the line, so the tracks are cut short and three radars share a unit.
        folder.Write("short.yaml", File.ReadAllText(Repository.PathOf("config/yards/small.yaml"))
            .Replace("to_m: 270", "to_m: 195").Replace("to_m: 285", "to_m: 200"));
        string wiring = Regex.Replace(
            File.ReadAllText(SerialSite), @"unit: ([234]), speed_mps: \*period", "unit: 2, speed_mps: {address: $1, period_k: 6210}");
        string site = Site(wiring.Replace("real-time", "lockstep").Replace("../yards/small.yaml", "short.yaml")
            .Replace("/dev/ttyUSB0", radars.Near).Replace("/dev/ttyUSB2", radars.Far)
            .Replace("/dev/ttyUSB1", counters.Near).Replace("/dev/ttyUSB3", counters.Far));
        string train = folder.Write("two.csv", "wagon,type,gross_t,track\n69428142,gondola,85.9,1\n64465610,gondola,25.7,3\n");
        string[] options = ["--config", site, "--train", train, "--seed", "4", "--json"];
        using Peer service = new("dotnet", typeof(Program).Assembly.Location, "run", "--config", site);

        Humpctl wired = await Humpctl.RunAsync(["rig", .. options]).WaitAsync(Patience);
        Humpctl simulated = await Humpctl.RunAsync(["simulate", .. options]);

        Assert.True(wired.ExitCode == 0, wired.Error);
        Assert.Equal(2, wired.Json.GetProperty("cuts").GetInt32());
        Assert.Equal(Untimed(simulated.Json), Untimed(wired.Json));
    }

    [Fact]
    public async Task Wagons_unlike_their_types_are_humped_as_well_as_if_the_service_had_been_told()
    {
        string plain = Repository.PathOf("config/yards/small.yaml");
        string real = folder.Write("real.yaml", File.ReadAllText(plain)
            + "\nwagon_types: {covered: {length_m: 16.97, base_m: 12.24}, hopper: {length_m: 11.92, base_m: 7.7}}\n");
        string wiring = $$"""
            format: 1
            pace: lockstep
            listen: http://{{listen}}
            tokens: none
            links:
              plc: {tcp: "127.0.0.1:{{FreePort()}}"}

            """;
        string train = folder.Write("train.csv", "wagon,type,gross_t,track\nA,covered,80,1\nB,covered,26,1\nC,hopper,88,3\n"
            + "D,covered,70,2\nE,hopper,24,3\nF,hopper,85,3\nG,hopper,85,3\nH,covered,84,2\n");
        string rigSite = folder.Write("rig.yaml", $"{wiring}yard: {real}\n");
        string[] options = ["--config", rigSite, "--train", train, "--errors", "none", "--json"];
        using Peer service = new(
            "dotnet", typeof(Program).Assembly.Location, "run", "--config", folder.Write("run.yaml", $"{wiring}yard: {plain}\n"));

        Humpctl untold = await Humpctl.RunAsync(["rig", .. options]).WaitAsync(Patience);
        Humpctl told = await Humpctl.RunAsync(["simulate", .. options]);

        Assert.True(untold.ExitCode == 0, untold.Error);
        Assert.All(
            (string[])["cuts", "wagons", "couplings.overspeed", "couplings.hard"],
            name => Assert.Equal(Of(told, name), Of(untold, name)));
        Assert.All((string[])["humping_stops", "misroutes", "stability.violations"], name => Assert.Equal(0, Of(untold, name)));
        Assert.Equal(Of(told, "gap_m_per_wagon"), Of(untold, "gap_m_per_wagon"), tolerance: 2);
        Assert.InRange(Of(untold, "wagons_per_hour"), 0.95 * Of(told, "wagons_per_hour"), double.MaxValue);
        using HttpClient http = new(new SocketsHttpHandler { UseProxy = false });
        Assert.DoesNotMatch(
            "_failed|retarder_|unknown_axle|missing_wagon|axles_mismatch|misroute",
            await http.GetStringAsync($"http://{listen}/api/v1/history/alarms"));

        static double Of(Humpctl run, string path) =>
            path.Split('.').Aggregate(run.Json, (json, name) => json.GetProperty(name)).GetDouble();
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task Rig_sees_writes_unless_the_service_is_in_shadow_mode(bool isShadow)
    {
        string site = Site($$"""
            format: 1
            yard: ../yards/small.yaml
            listen: http://127.0.0.1:5080
            tokens: none
            links:
              plc: {rtu_over_tcp: 127.0.0.1:{{FreePort()}}, baud: 115200, timeout_ms: 2000, write_function: 16}
            """);
        using CancellationTokenSource stopRig = new(), stopService = new();
        using StringWriter score = new();
        Task<int> rig = Program.RunAsync(["rig", "--config", site, "--policy", "classic", "--json"],
            new Terminal(score, TextWriter.Null), stopRig.Token);
        Task<int> service = Program.RunAsync(
            ["run", "--config", site, .. isShadow ? ["--shadow"] : (string[])[]], new Terminal(TextWriter.Null, TextWriter.Null),
                stopService.Token);

        await UntilScanned().WaitAsync(Patience);
        await stopService.CancelAsync();
        Assert.Equal(0, await service);
        await stopRig.CancelAsync();
        Assert.Equal(0, await rig);

        Assert.Equal(isShadow, JsonElement.Parse(score.ToString()).GetProperty("wire").GetProperty("writes").GetInt32() == 0);
    }

    [Fact]
    public async Task Check_prints_a_sites_register_map_as_csv()
    {
        Humpctl check = await Humpctl.RunAsync("check", SerialSite, "--csv");
        string[] rows = check.Output.Split('\n');

        Assert.Equal((0, "link,unit,table,address,type,device,signal,use,coding"), (check.ExitCode, rows[0]));
        Assert.Contains("plc,1,coil,6,one_hot,R-T1,step,written,release and steps at offsets 0 1 2 3 4", rows);
        Assert.Contains("radars,2,input_register,0,u16,V-T1,speed_mps,read,speed = 6210 / value; no signal 0x0000 0xFFFF", rows);
    }

    [Fact]
    public async Task Check_tells_sites_from_yards()
    {
        Humpctl check = await Humpctl.RunAsync(
            "check", Repository.PathOf("config/sites/plc.yaml"), Repository.PathOf("config/yards/small.yaml"), "--json");
        Assert.Equal(["site", "yard"],
            check.Json.GetProperty("files").EnumerateArray().Select(file => file.GetProperty("kind").GetString()));
    }

    [Theory]
    [InlineData("--shadow: needs pace: real-time", "run", "--shadow")]
    [InlineData("--policy: needs pace: real-time", "rig", "--policy", "classic")]
    [InlineData("--yard: cannot be used with --config", "simulate", "--yard", "any.yaml")]
    public async Task Option_that_does_not_go_with_the_site_is_refused(string expected, params string[] args)
    {
        string site = Site(File.ReadAllText(Repository.PathOf("config/sites/plc.yaml")).Replace("real-time", "lockstep"));
        Humpctl refused = await Humpctl.RunAsync([.. args, "--config", site]);

        Assert.Equal(2, refused.ExitCode);
        Assert.StartsWith(expected, refused.Error);
    }

    /// <summary>Below the ports that the system hands out, so that no other connection takes it before it is used.</summary>
    internal static int FreePort()
    {
        HashSet<int> taken = [.. IPGlobalProperties.GetIPGlobalProperties().GetActiveTcpListeners().Select(each => each.Port)];
        return Enumerable.Range(0, 1000).Select(_ => Interlocked.Increment(ref lastPort)).First(port => !taken.Contains(port));
    }

    /// <summary>Alarms do not cross the wire, so only a run in one process counts them.</summary>
    private static string[] Untimed(JsonElement score) =>
        [.. score.EnumerateObject()
            .Where(field => field.Name
                is not ("wall_s" or "tick_p99_ms" or "decision_p99_ms" or "wire" or "device_alarms" or "calibration"))
            .Select(field => $"{field}")];

    /// <summary>A shipped site's text, moved to free ports and a scratch folder.</summary>
    private string Site(string text) => folder.Write("site.yaml", text
        .Replace("../yards", Repository.PathOf("config/yards")).Replace("127.0.0.1:5080", listen)
            .Replace("127.0.0.1:5020", $"127.0.0.1:{FreePort()}"));

    /// <summary>Until the service has read the rig and scanned it many times.</summary>
    private async Task UntilScanned()
    {
        using HttpClient http = new(new SocketsHttpHandler { UseProxy = false });
        long? freshAt = null;
        while (true)
        {
            await Task.Delay(50);
            try
            {
                JsonElement status = JsonElement.Parse(await http.GetStringAsync($"http://{listen}/api/v1/status"));
                long scans = status.GetProperty("scans").GetInt64();
                bool isStale = status.GetProperty("alarms").EnumerateArray().Any(alarm =>
                    alarm.GetProperty("alarm").GetString() == "stale_inputs" && !alarm.GetProperty("cause_is_over").GetBoolean());
                freshAt ??= scans == 0 || isStale ? null : scans;
                if (scans > freshAt + 50)
                {
                    return;
                }
            }
            catch (HttpRequestException)
            {
                // It is not listening yet.
            }
        }
    }
}
