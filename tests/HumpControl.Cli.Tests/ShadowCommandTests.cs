using System.Text.Json;

namespace HumpControl.Cli.Tests;

/// <summary>The verdict against the rig's truth. The classic method stands for the operators.</summary>
public sealed class ShadowCommandTests(ShadowCommandTests.Shift shift) : IClassFixture<ShadowCommandTests.Shift>, IDisposable
{
    private static readonly string ByHand = Repository.PathOf("hil/recordings/manual-braking.humprec");
    private static readonly string Live = Repository.PathOf("hil/recordings/mixed-cut.humprec");

    private readonly ScratchFolder folder = new();

    [Fact]
    public void Operators_overspeeds_and_gaps_are_those_that_the_rig_saw()
    {
        Dictionary<string, string>[] truth = shift.Truth;
        JsonElement operators = shift.Verdict.Json.GetProperty("operators");
        double Total(string column) => truth.Sum(cut => cut[column] == "" ? 0 : double.Parse(cut[column], null));
        int FasterThan(double mps) => truth.Count(cut => cut["coupling_mps"] != "" && double.Parse(cut["coupling_mps"], null) > mps);

        Assert.True(FasterThan(1.38 + 0.1) > 5 && Total("gap_m") > Total("wagons"));
        Assert.Equal(
            (truth.Length, truth.Length, Total("wagons")),
            (Number(shift.Verdict.Json, "cuts"), Number(shift.Verdict.Json, "tracked"), Number(operators, "wagons")));
        Assert.InRange(Number(operators, "too_fast"), FasterThan(1.38 + 0.1), FasterThan(1.38 - 0.1));
        Assert.Equal(Total("gap_m") / Total("wagons"), Number(operators, "gap_m_per_wagon"), 1.0);
    }

    [Fact]
    public async Task Own_figures_are_near_those_of_really_humping_the_same_trains()
    {
        JsonElement live = (await Humpctl.RunAsync([.. shift.Simulate, "--json"])).Json;

        JsonElement foreseen = shift.Verdict.Json.GetProperty("hump_control");
        JsonElement tooFast = foreseen.GetProperty("too_fast_percent_interval");
        Assert.Equal(Number(live, "wagons"), Number(foreseen, "wagons"));
        Assert.InRange(100 * Number(live, "overspeed_rate"), Number(tooFast, "low"), Number(tooFast, "high"));
        Assert.Equal(Number(live, "gap_m_per_wagon"), Number(foreseen, "gap_m_per_wagon"), 3.0);
    }

    [Fact]
    public void Right_file_meets_every_mark_but_too_few_cuts_are_no_pass()
    {
        Assert.Equal((1, "", false), (shift.Verdict.ExitCode, shift.Verdict.Error, shift.Verdict.Json.GetProperty("passed").GetBoolean()));
        Assert.Contains("cuts", Failed(shift.Verdict));
        Assert.Empty(FailedOnMerit(shift.Verdict));
    }

    [Theory]
    [InlineData("fall_permille: 0.55", "fall_permille: 2", "bowl_median_error_mps")]
    [InlineData("fall_permille: 1.6}", "fall_permille: 6}", "bowl_nine_in_ten_mps")]
    [InlineData("fall_permille: 1.6}", "fall_permille: 9}", "radars_nine_in_ten_mps")]
    [InlineData("A-east-1, at_m: 65", "A-east-1, at_m: 57", "alarms_per_100_cuts")]
    [InlineData("[18, 34, 52, 72, 95]", "[9, 17, 26, 36, 48]", "devices_at_fault")]
    public async Task Badly_wrong_file_fails_its_mark(string right, string wrong, string mark)
    {
        string site = Site(File.ReadAllText(Shift.Yard).Replace(right, wrong, StringComparison.Ordinal));

        Assert.Contains(mark, FailedOnMerit(await Humpctl.RunAsync("shadow", "--config", site, shift.FirstTrain, "--json")));
    }

    [Fact]
    public async Task Shift_is_the_sites_own_and_leaves_out_live_running_and_copies()
    {
        // Kyiv is two hours ahead in winter, so the day shift runs from 06:00 to 18:00 UTC.
        string site = Site(File.ReadAllText(Repository.PathOf("config/yards/reference.yaml")));
        Directory.CreateDirectory(folder.PathOf("kept"));
        folder.Write("kept/2026-03-01T05-59-00.000Z.humprec", "The night's, which must not be opened.");
        File.Copy(ByHand, folder.PathOf("kept/2026-03-01T06-01-00.000Z.humprec"));
        File.Copy(ByHand, folder.PathOf("kept/2026-03-01T07-00-00.000Z.humprec"));
        File.Copy(Live, folder.PathOf("kept/2026-03-01T18-01-00.000Z.humprec"));

        Humpctl last = await Humpctl.RunAsync("shadow", "--config", site, "--shift", "last", "--json");
        Humpctl both = await Humpctl.RunAsync("shadow", "--config", site, "--from", "2026-03-01T08:00", "--json");
        Humpctl current = await Humpctl.RunAsync("shadow", "--config", site);
        Humpctl other = await Humpctl.RunAsync("shadow", "--config", site, "--day", "2026-02-01");

        Assert.Equal((1, 1, ""), (last.ExitCode, Number(last.Json, "recordings"), last.Error));
        Assert.Equal(last.Output, both.Output);
        Assert.Contains("18-01-00.000Z.humprec: warning: it was recorded live", both.Error);
        Assert.Equal((2, 2), (current.ExitCode, other.ExitCode));
        Assert.Contains("recorded live, not in shadow", current.Error);
        Assert.Contains("they run from 2026-03-01 07:59 to 2026-03-01 20:01", other.Error);
    }

    [Fact]
    public async Task Terminal_and_page_give_each_mark_and_keep_the_yards_name_as_text()
    {
        string site = Site(File.ReadAllText(Repository.PathOf("config/yards/reference.yaml")).Replace("Reference hump", "<b>North</b>"));

        Humpctl run = await Humpctl.RunAsync("shadow", "--config", site, ByHand, "--html", folder.PathOf("shadow.html"));

        string page = File.ReadAllText(folder.PathOf("shadow.html"));
        Assert.Matches(@"Cuts humped +│ +\d+ │ at least 300 +│ FAIL", run.Output);
        Assert.All([run.Output, page], text => Assert.Contains("NO PASS", text));
        Assert.Contains("&lt;b&gt;North", page);
        Assert.Contains("<svg", page);
    }

    [Theory]
    [InlineData("--config: name a site file, or the recordings")]
    [InlineData("nothing.humprec: no such file", "nothing.humprec")]
    [InlineData("there are no recordings here", "FOLDER")]
    [InlineData("--shift: needs --config", "RECORDING", "--shift", "last")]
    [InlineData("would be overwritten", "RECORDING", "--html", "RECORDING")]
    [InlineData("has other devices", "RECORDING", "--config", "SITE")]
    public async Task Bad_input_is_refused_with_its_cause(string cause, params string[] args)
    {
        File.Copy(ByHand, folder.PathOf("copy"));
        Dictionary<string, string> paths = new()
        {
            ["RECORDING"] = folder.PathOf("copy"),
            ["FOLDER"] = folder.PathOf(""),
            ["SITE"] = Site(File.ReadAllText(Shift.Yard)),
        };

        Humpctl run = await Humpctl.RunAsync(["shadow", .. args.Select(word => paths.GetValueOrDefault(word, word))]);

        Assert.Equal((2, ""), (run.ExitCode, run.Output));
        Assert.Contains(cause, run.Error);
    }

    public void Dispose() => folder.Dispose();

    private static double Number(JsonElement json, string name) => json.GetProperty(name).GetDouble();

    private static IEnumerable<string?> Failed(Humpctl run) => run.Json.GetProperty("marks").EnumerateArray()
        .Where(mark => !mark.GetProperty("passed").GetBoolean()).Select(mark => mark.GetProperty("name").GetString());

    private static IEnumerable<string?> FailedOnMerit(Humpctl run) =>
        Failed(run).Except(["cuts", "fewest_cuts_at_a_radar", "fewest_cuts_in_a_track"]);

    private string Site(string yard)
    {
        folder.Write("yard.yaml", yard);
        return folder.Write("site.yaml", """
            format: 1
            yard: yard.yaml
            time_zone: Europe/Kyiv
            shifts: ["08:00", "20:00"]
            recordings: kept
            links:
              plc: {tcp: 127.0.0.1:5020}
            """);
    }

    public sealed class Shift : IAsyncLifetime
    {
        internal static string Yard { get; } = Repository.PathOf("config/yards/two-position.yaml");

        internal ScratchFolder Folder { get; } = new();

        internal string[] Simulate { get; } = ["simulate", "--yard", Yard, "--errors", "stock", "--trains", "2"];

        internal string FirstTrain => Folder.PathOf("first.humprec");

        internal Humpctl Verdict { get; private set; } = null!;

        internal Dictionary<string, string>[] Truth { get; private set; } = [];

        public async Task InitializeAsync()
        {
            (string recording, string cuts) = (Folder.PathOf("shift.humprec"), Folder.PathOf("cuts.csv"));
            await Humpctl.RunAsync([.. Simulate, "--policy", "classic", "--record", recording, "--cuts", cuts]);
            await Humpctl.RunAsync([.. Simulate[..^1], "1", "--policy", "classic", "--record", FirstTrain]);
            Verdict = await Humpctl.RunAsync("shadow", recording, "--json");
            string[][] rows = [.. File.ReadLines(cuts).Select(line => line.Split(','))];
            Truth = [.. rows.Skip(1).Select(row => rows[0].Zip(row).ToDictionary())];
        }

        public Task DisposeAsync()
        {
            Folder.Dispose();
            return Task.CompletedTask;
        }
    }
}
