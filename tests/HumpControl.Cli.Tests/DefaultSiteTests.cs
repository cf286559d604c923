using System.Net;
using System.Text.Json.Nodes;

namespace HumpControl.Cli.Tests;

/// <summary>What a site that sets nothing keeps, and from whom.</summary>
public sealed class DefaultSiteTests
{
    private const string Lockout = ", 'retarder': 'R-T1', 'reason': 'Shoes'";

    [SkippableFact]
    public async Task Kill_ends_no_stop_and_loses_nothing_that_people_gave()
    {
        await using RunningSite site = new("points: {tracks: none}");
        Assert.Equal("humping", (string)(await site.Start())["mode"]);
        await site.Order("lock_out", Lockout);
        await site.Order("set_weather", ", 'wind_mps': 6, 'wind_from_deg': 270, 'temperature_c': -8");
        await site.Order("set_free_length", ", 'track': 2, 'free_length_m': 55");
        await site.Get("alarms/acknowledge", "{'all': true}");
        await site.Order("stop");
        await site.Load("first", key: "k");
        JsonNode before = await site.Get("status");

        await site.Kill();
        JsonNode after = await site.Start();

        Assert.Equal(("stopped", true, 0), ((string)after["mode"], site.Plc.Commands.Stop, site.Plc.Commands.FallbackSteps[1]));
        Assert.Equal(2, after["typed_in"].AsArray().Count);
        Assert.All((string[])["restrictions", "typed_in", "start_warnings"], key => Assert.Equal($"{before[key]}", $"{after[key]}"));
        Assert.Contains("weather_stale operator", Acknowledged(after));
        Assert.Equal(Acknowledged(before), Acknowledged(after));
        Assert.Equal(55, (double)(await site.Get("tracks"))[1]["free_length_m"]);
        Assert.Equal("1 first waiting", await site.Trains());
        Assert.Equal((HttpStatusCode.OK, 1), await site.Load("first", key: "k"));
        Assert.Equal((HttpStatusCode.Created, 2), await site.Load("second"));

        await site.Order("shunt");
        await site.Kill();

        Assert.Equal(("shunting", true), ((string)(await site.Start())["mode"], site.HoldsAllOpen));
    }

    [SkippableFact]
    public async Task Humping_goes_on_after_a_kill_or_a_shutdown()
    {
        await using RunningSite site = new();
        await site.Start();
        await site.Order("resume");

        await site.Kill();
        Assert.Equal("humping", (string)(await site.Start())["mode"]);
        await site.Stop();
        Assert.Equal("humping", (string)(await site.Start())["mode"]);
    }

    [SkippableFact]
    public async Task Journal_that_takes_nothing_costs_no_mode_no_waiting_list_and_no_id()
    {
        await using RunningSite site = new("journal: full/journal.db");
        File.WriteAllText(site.PathOf("full"), "not a folder");
        await site.Start();
        await site.Load("first");
        await site.Order("shunt");
        await site.Order("set_free_length", ", 'track': 2, 'free_length_m': 55");

        await site.Kill();

        Assert.Equal(("shunting", true), ((string)(await site.Start())["mode"], site.HoldsAllOpen));
        Assert.Equal("1 first waiting", await site.Trains());
        Assert.Equal(2, (await site.Load("second")).Id);
        Assert.Single((await site.Get("status"))["typed_in"].AsArray());
    }

    [SkippableTheory]
    [InlineData("unwritable", "is out of date")]
    [InlineData("damaged", "is damaged")]
    [InlineData("deleted", "no mode was saved")]
    [InlineData("older", "told to show stop")]
    public async Task Service_that_cannot_tell_how_it_was_left_stops_closes_nothing_and_says_why(string fate, string cause)
    {
        await using RunningSite site = new("journal: none");
        string state = site.PathOf("state.json");
        await site.Start();
        await site.Order("resume");
        string older = File.ReadAllText(state);
        if (fate == "unwritable")
        {
            await RunningSite.Until(() => Task.FromResult(TryMakeFolder($"{state}.new")));
        }

        await site.Load("first");
        await site.Order("shunt");
        await site.Kill();
        Action befall = fate switch
        {
            "unwritable" => () => Directory.Delete($"{state}.new"),
            "damaged" => () => File.WriteAllText(state, older[..40]),
            "deleted" => () => File.Delete(state),
            _ => () => File.WriteAllText(state, older),
        };
        befall();

        // The doubt itself outlasts a restart.
        await site.Start();
        await site.Kill();
        JsonNode status = await site.Start();

        Assert.Equal(("stopped", true, true), ((string)status["mode"], site.Plc.Commands.Stop, site.HoldsAllOpen));
        Assert.Equal("restart_state_unknown", (string)status["alarms"][0]["alarm"]);
        Assert.Contains(cause, (string)status["start_warnings"][0]);
        Assert.Equal(fate == "damaged", File.Exists($"{state}.damaged"));
        Assert.True(fate != "unwritable" || (await site.Load("second")).Id == 2);
        await site.Order("resume");
        Assert.Equal((false, false), (site.Plc.Commands.Stop, site.HoldsAllOpen));
    }

    [SkippableFact]
    public async Task Only_a_token_moves_a_retarder_and_no_other_user_can_read_one_or_any_record()
    {
        Skip.If(OperatingSystem.IsWindows(), "Windows has no file modes.");
        await using RunningSite site = new();
        await site.Start();
        async Task<int> Status(string route, string role, string body = null) => (int)(await site.Send(route, body, role)).StatusCode;

        Assert.Equal((401, 401), (await Status("orders", "nobody", "{'order': 'shunt'}"), await Status("status", "nobody")));
        Assert.Equal((403, 200), (await Status("orders", "viewer", "{'order': 'shunt'}"), await Status("status", "viewer")));
        Assert.Equal((200, 200), (await Status("/metrics", "nobody"), await Status("/health/ready", "nobody")));
        Assert.Contains("already in use", (await Humpctl.RunAsync("run", "--config", site.SitePath)).Error);

        await RunningSite.Until(() => Task.FromResult(File.Exists(site.PathOf("journal.db-wal"))));
        await Humpctl.RunAsync("token", "revoke", "viewer", "--config", site.SitePath);
        FileInfo[] kept = [.. new DirectoryInfo(site.PathOf("")).GetFiles("*", SearchOption.AllDirectories)
            .Where(file => file.Name is not ("site.yaml" or "yard.yaml"))];
        Assert.Contains(kept, file => file.Extension == ".humprec");
        Assert.All(kept, file => Assert.Equal(UnixFileMode.UserRead | UnixFileMode.UserWrite, file.UnixFileMode));

        await site.Stop();
        await site.Start();
        Assert.Equal(401, await Status("status", "viewer"));
    }

    [Fact]
    public async Task None_keeps_nothing_and_opens_loopback()
    {
        await using RunningSite site = new("state: none\njournal: none\nrecordings: none\ntokens: none");
        await site.Start();
        await site.Order("shunt");
        await site.Stop();

        Assert.Equal(("stopped", true), ((string)(await site.Start())["mode"], site.HoldsAllOpen));
        Assert.Equal(["site.yaml", "yard.yaml"], Directory.GetFileSystemEntries(site.PathOf("")).Select(Path.GetFileName).Order());
    }

    private static bool TryMakeFolder(string path) => !File.Exists(path) && Directory.CreateDirectory(path).Exists;

    private static string[] Acknowledged(JsonNode status) =>
        [.. status["alarms"].AsArray().Where(alarm => (bool)alarm["acknowledged"])
            .Select(alarm => $"{alarm["alarm"]} {alarm["acknowledged_by"]}").Order()];
}
