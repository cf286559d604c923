using System.Net;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Xml.Linq;

namespace HumpControl.Cli.Tests;

public sealed class CalibrateCommandTests
{
    private const string Known = """
        figure,device,from_m,to_m,value,sd
        radar_gain,V-T3,,,1.011,0.002
        gauge_step_m,track 2,,,25,0.5
        resistance_n_per_kn,track 2,141.5,285,0.5,0.05
        """;

    [Fact]
    public async Task Site_starts_from_its_table_shows_it_everywhere_and_forgets_a_device_for_good()
    {
        await using RunningSite site = new("calibration: known.csv");
        File.WriteAllText(site.PathOf("known.csv"), Known);
        Task<Humpctl> Calibrate(params string[] args) => Humpctl.RunAsync(["calibrate", "--config", site.SitePath, .. args]);
        async Task<string[]> Findings() =>
            [.. (await site.Get("calibration"))["findings"].AsArray().Select(each => $"{each["text"]}")];
        Assert.Contains("has never run", (await Calibrate()).Error);
        await site.Start();
        Assert.Equal(["V-T3 reads 1.1% high", "The gauge of track 2 reads in steps of 25 m"], (await Findings())[..2]);
        Assert.Contains("Track 2 runs 0.50 N/kN heavier", (await Findings())[2]);
        string metrics = await (await site.Send("/metrics")).Content.ReadAsStringAsync();
        Assert.Contains("hump_radar_gain_ratio{radar=\"V-T3\"} 1.01", metrics);
        Assert.Contains("hump_radar_gain_ratio{radar=\"V-T1\"} NaN", metrics);
        Assert.Contains("hump_device_calibration_findings{device=\"track 2\"} 2", metrics);

        Assert.Equal(
            HttpStatusCode.Forbidden, (await site.Send("orders", "{'order': 'forget', 'track': 2}", "viewer")).StatusCode);
        foreach (string detail in (string[])["", ", 'device': 'V-T9'", ", 'track': 9", ", 'device': 'V-T3', 'track': 2"])
        {
            Assert.Equal(HttpStatusCode.BadRequest, (await site.Send("orders", $"{{'order': 'forget'{detail}}}")).StatusCode);
        }

        await site.Order("forget", ", 'track': 2, 'reason': 'Lifted'");
        await RunningSite.Until(async () => await Findings() is ["V-T3 reads 1.1% high"]);
        await RunningSite.Until(async () => $"{await site.Get("history/orders")}".Contains("Lifted", StringComparison.Ordinal));
        await site.Stop();

        Assert.Contains("- V-T3 reads 1.1% high (±0.4%, 0 cuts).", (await Calibrate()).Output);
        Assert.Empty((await Calibrate("--track", "2", "--json")).Json.GetProperty("findings").EnumerateArray());
        string recording = Directory.GetFiles(site.PathOf("recordings")).Single();
        Assert.Equal(0, (await Humpctl.RunAsync("replay", recording)).ExitCode);
        Humpctl relearnt = await Humpctl.RunAsync("calibrate", "--from", recording, "--json");
        Assert.Equal(1, relearnt.Json.GetProperty("findings").GetArrayLength());

        await Humpctl.RunAsync("backup", site.PathOf("all.zip"), "--config", site.SitePath);
        await Humpctl.RunAsync("restore", site.PathOf("all.zip"), "--config", site.SitePath = site.PathOf("moved/site.yaml"));
        Assert.Equal(Known, File.ReadAllText(site.PathOf("moved/known.csv")));
        await site.Start();
        Assert.Equal(["V-T3 reads 1.1% high"], await Findings());
    }

    [Fact]
    public async Task Check_reads_a_table_by_itself_or_through_its_site_and_names_a_bad_row()
    {
        using ScratchFolder folder = new();
        string site = WriteSite(folder, "calibration: known.csv"), yard = folder.PathOf("yard.yaml");
        Assert.Contains("site.yaml:4: there is no calibration file", (await Humpctl.RunAsync("check", site)).Error);
        string table = folder.Write("known.csv", Known);

        JsonNode files = JsonNode.Parse((await Humpctl.RunAsync("check", site, table, "--json")).Output)["files"];
        folder.Write("known.csv", Known.Replace("V-T3", "V-T4", StringComparison.Ordinal));

        Assert.Equal(["V-T3", "track 2", "track 2"], files[1]["figures"].AsArray().Select(figure => $"{figure["device"]}"));
        Assert.True(JsonNode.DeepEquals(files[1]["figures"], files[0]["calibration"]["figures"]));
        foreach (Humpctl run in (Humpctl[])[await Humpctl.RunAsync("check", site), await Humpctl.RunAsync("check", yard, table)])
        {
            Assert.Equal(2, run.ExitCode);
            Assert.Contains("known.csv:2: unknown device 'V-T4'", run.Error);
        }
    }

    /// <summary>The simulated counter stands where the rig's yard file says, which is 0.6 m from where the site's does.</summary>
    [Fact]
    public async Task Recordings_of_another_policy_show_a_misplaced_counter_and_become_the_table_that_a_site_starts_from()
    {
        using ScratchFolder folder = new();
        string site = WriteSite(folder, ""), table = folder.PathOf("known.csv"), shelf = folder.PathOf("shelf");
        Directory.CreateDirectory(shelf);
        foreach (string seed in (string[])["1", "2"])
        {
            await Humpctl.RunAsync(
                "simulate", "--config", site, "--policy", "classic-lightest", "--errors", "none", "--seed", seed, "--trains", "1",
                "--train", Repository.PathOf("config/trains/short.csv"), "--record", Path.Join(shelf, $"{seed}.humprec"));
        }

        folder.Write("yard.yaml", File.ReadAllText(folder.PathOf("yard.yaml")).Replace("at_m: 39}", "at_m: 38.4}"));
        File.Copy(Path.Join(shelf, "1.humprec"), Path.Join(shelf, "copy.humprec"));
        Task<Humpctl> Learn(string from, params string[] args) =>
            Humpctl.RunAsync(["calibrate", "--config", site, "--from", from, .. args]);
        static JsonElement Offset(Humpctl run) => run.Json.GetProperty("figures").EnumerateArray().Single();

        Humpctl one = await Learn(Path.Join(shelf, "1.humprec"), "--device", "A-hump-1", "--json");
        Humpctl both = await Learn(shelf, "--device", "A-hump-1", "--json", "--out", table, "--html", folder.PathOf("all.html"));

        Assert.Equal((0, 2), (both.ExitCode, both.Json.GetProperty("recordings").GetInt32()));
        Assert.Equal(0.6, Offset(both).GetProperty("value").GetDouble(), 0.15);
        Assert.True(Offset(both).GetProperty("cuts").GetInt32() > Offset(one).GetProperty("cuts").GetInt32());
        Assert.Equal("counter_downhill", both.Json.GetProperty("findings")[0].GetProperty("finding").GetString());
        Assert.Equal(3, File.ReadAllText(folder.PathOf("all.html")).Split("<figure>").Length - 1);
        Assert.Contains("--force replaces it", (await Learn(shelf, "--out", table)).Error);
        Assert.Contains("is no calibration", (await Learn(shelf, "--out", folder.Write("notes.csv", "a,b"), "--force")).Error);
        Assert.Contains("would be overwritten", (await Learn(shelf, "--html", table)).Error);

        Humpctl check = await Humpctl.RunAsync("check", WriteSite(folder, "calibration: known.csv"), "--json");
        Assert.Equal(
            Offset(both).GetProperty("value").GetDouble(),
            check.Json.GetProperty("files")[0].GetProperty("calibration").GetProperty("figures").EnumerateArray()
                .Single(figure => figure.GetProperty("device").GetString() == "A-hump-1").GetProperty("value").GetDouble());
    }

    [Fact]
    public async Task Braking_by_hand_is_learnt_from_and_a_track_is_plotted()
    {
        using ScratchFolder folder = new();

        Humpctl run = await Humpctl.RunAsync(
            "calibrate", "--from", Repository.PathOf("hil/recordings/manual-braking.humprec"), "--track", "1",
            "--plot", folder.PathOf("track.svg"));

        Assert.Contains("Learnt from 1 recording, in which 1 cut was followed", run.Output);
        Assert.Contains("Above the drawing", XDocument.Load(folder.PathOf("track.svg")).Root.Value);
    }

    [Fact]
    public async Task Table_leaves_out_what_no_cut_has_met_and_ties_a_lag_to_the_yard_files()
    {
        using ScratchFolder folder = new();

        await Humpctl.RunAsync(
            "calibrate", "--from", Repository.PathOf("hil/recordings/mixed-cut.humprec"), "--out", folder.PathOf("known.csv"));

        string[][] rows = [.. File.ReadLines(folder.PathOf("known.csv")).Select(line => line.Split(','))];
        Assert.Contains(rows, row => row[1] == "V-T1");
        Assert.DoesNotContain(rows, row => row[1] is "V-T20" or "R-T20-1" or "track 20");
        Assert.Equal("0.7", rows.Single(row => row is ["retarder_release_s", "R-L-1", ..])[7]);
    }

    [Theory]
    [InlineData("shadow", "known.csv", "this is an input")]
    [InlineData("report", "known.csv", "this is an input")]
    [InlineData("calibrate", "kept.db-wal", "this is a journal")]
    public async Task No_page_is_written_over_a_sites_files(string command, string name, string cause)
    {
        const string table = "figure,device,value\nradar_gain,V-T1,1.01\n";
        using ScratchFolder folder = new();
        folder.Write("known.csv", table);
        string site = WriteSite(folder, "calibration: known.csv\njournal: kept.db");

        Humpctl run = await Humpctl.RunAsync(command, "--config", site, "--html", folder.PathOf(name));

        Assert.Equal((2, table), (run.ExitCode, File.ReadAllText(folder.PathOf("known.csv"))));
        Assert.Contains(cause, run.Error);
    }

    [Theory]
    [InlineData("", "name a site file")]
    [InlineData("--from @/nowhere", "no such file")]
    [InlineData("--from @/inputs", "no recordings here")]
    [InlineData("--from @/winter.humprec --track 99", "no track 99")]
    [InlineData("--from @/winter.humprec --device V-nowhere", "unknown device")]
    [InlineData("--from @/winter.humprec --plot track.svg", "needs --track")]
    [InlineData("--from @/winter.humprec --out @/winter.humprec --force", "this is an input")]
    [InlineData("--from @/winter.humprec --out @/nowhere/known.csv", "no such folder")]
    public async Task Bad_usage_is_refused_before_any_learning(string options, string cause)
    {
        Humpctl run = await Humpctl.RunAsync(
        [
            "calibrate",
            .. options.Split(' ', StringSplitOptions.RemoveEmptyEntries)
                .Select(word => word.Replace("@", Repository.PathOf("hil/recordings"), StringComparison.Ordinal)),
        ]);

        Assert.Equal((2, ""), (run.ExitCode, run.Output));
        Assert.Contains(cause, run.Error);
    }

    private static string WriteSite(ScratchFolder folder, string keys)
    {
        if (!File.Exists(folder.PathOf("yard.yaml")))
        {
            File.Copy(Repository.PathOf("config/yards/small.yaml"), folder.PathOf("yard.yaml"));
        }

        return folder.Write("site.yaml", $"format: 1\nyard: yard.yaml\nlinks: {{plc: {{tcp: 127.0.0.1:5020}}}}\n{keys}\n");
    }
}
