using System.Globalization;
using System.Text.Json;

namespace HumpControl.Cli.Tests;

public sealed class SimulateCommandTests : IDisposable
{
    private const string Heading = "wagon,type,gross_t,track,handling\n";

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task Violation_exits_1_with_the_whole_score_and_a_cut_table_that_adds_up_to_it()
    {
        string cuts = folder.PathOf("cuts.csv");

        Humpctl run = await Humpctl.RunAsync(
            "simulate", "--policy", "classic", "--train", Repository.PathOf("config/trains/2401.csv"), "--cuts", cuts, "--json");

        Assert.Equal((1, ""), (run.ExitCode, run.Error));
        string contract = "trains cuts wagons simulated_s wall_s stability couplings gap_m_per_wagon stopped_short exit_error_sd_mps "
            + "misroutes catch_ups entry_overspeeds stops_in_retarder step_changes_per_cut wagons_per_hour "
            + "tick_p99_ms decision_p99_ms overspeed_rate resistance_error_sd_n_per_kn most_step_changes quick_reversals";
        JsonElement score = run.Json;
        Assert.Empty(contract.Split(' ').Except(score.EnumerateObject().Select(property => property.Name)));
        string[][] rows = [.. File.ReadLines(cuts).Select(line => line.Split(','))];
        string[] Filled(string column) =>
            [.. rows.Skip(1).Select(row => row[Array.IndexOf(rows[0], column)]).Where(cell => cell != "")];
        Assert.Equal(score.GetProperty("cuts").GetInt32(), rows.Length - 1);
        Assert.Equal(score.GetProperty("couplings").GetProperty("count").GetInt32(), Filled("coupling_mps").Length);
        Assert.Equal(score.GetProperty("stability").GetProperty("violations").GetInt32(),
            Filled("unstable_wagons").Sum(cell => cell.Split(' ').Length));
        Assert.Equal(score.GetProperty("gap_m_per_wagon").GetDouble(),
            Filled("gap_m").Sum(cell => double.Parse(cell, CultureInfo.InvariantCulture)) / 60, 1e-3);
    }

    [Fact]
    public async Task Stable_run_prints_a_table_and_exits_0()
    {
        string list = folder.Write("one.csv", Heading + "69428142,gondola,85.9,3,\n");

        Humpctl run =
            await Humpctl.RunAsync("simulate", "--policy", "classic-lightest", "--day", "ideal", "--trains", "2", "--train", list);

        Assert.Equal((0, ""), (run.ExitCode, run.Error));
        Assert.Matches(@"Trains; cuts; wagons\W+2; 2; 2", run.Output);
    }

    [Fact]
    public async Task True_calibration_leaves_every_radar_gain_right_where_one_short_train_teaches_few()
    {
        string train = folder.PathOf("one.csv");
        File.WriteAllText(train, "wagon,type,gross_t,track\n69428142,gondola,80,1\n");
        async Task<double> ShareRight(params string[] more)
        {
            Humpctl run = await Humpctl.RunAsync(["simulate", "--train", train, "--errors", "sensors", "--json", .. more]);
            JsonElement gains = run.Json.GetProperty("calibration").GetProperty("radar_gains");
            return gains.GetProperty("within").GetDouble() / gains.GetProperty("count").GetDouble();
        }

        // 29% of gains from N(1, 0.008) are within 0.3% of 1.
        Assert.InRange(await ShareRight(), 0.1, 0.55);
        Assert.Equal(1, await ShareRight("--true-calibration"));
    }

    [Theory]
    [InlineData("--day", "wintry")]
    [InlineData("--policy", "best")]
    [InlineData("--trains", "0")]
    [InlineData("--errors", "sensors,brakes")]
    [InlineData("--error-scale", "-1")]
    [InlineData("--error-scale", "NaN")]
    [InlineData("--warm-up", "-1")]
    [InlineData("--seed", "one")]
    [InlineData("--overspeed-risk", "0.9")]
    [InlineData("--faults", "0")]
    [InlineData("--fault-rows", "radar")]
    [InlineData("--without", "scales")]
    [InlineData("--dead", "R-L-1")]
    public async Task Bad_option_is_named_and_exits_2(string option, string value)
    {
        Humpctl run = await Humpctl.RunAsync("simulate", option, value);

        Assert.Equal((2, ""), (run.ExitCode, run.Output));
        Assert.Contains(option, run.Error, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Cut_table_that_cannot_be_written_exits_2()
    {
        string path = folder.PathOf("missing/cuts.csv");

        Humpctl run = await Humpctl.RunAsync("simulate", "--cuts", path);

        Assert.Equal(2, run.ExitCode);
        Assert.StartsWith($"{path}: cannot be written", run.Error, StringComparison.Ordinal);
    }

    [Fact]
    public async Task No_hump_wagon_of_a_list_is_set_aside()
    {
        Humpctl run = await Humpctl.RunAsync("simulate", "--json", "--train",
            folder.Write("barred.csv", Heading + "69428142,gondola,85.9,3,no-hump\n69428159,gondola,85.9,4,\n"));

        Assert.Equal(
            (0, 1, 1), (run.ExitCode, run.Json.GetProperty("wagons").GetInt32(), run.Json.GetProperty("humping_stops").GetInt32()));
    }

    [Fact]
    public async Task Campaign_with_an_unsafe_fault_exits_1_and_logs_each_fault()
    {
        string log = folder.PathOf("faults.csv");

        Humpctl run = await Humpctl.RunAsync(
            "simulate", "--policy", "classic-lightest", "--faults", "2", "--fault-rows", "stop-input,storage",
            "--fault-log", log, "--json");

        JsonElement faults = run.Json.GetProperty("faults");
        int Count(string name) => faults.GetProperty(name).GetInt32();
        Assert.Equal((1, 2, 0, 0), (run.ExitCode, Count("injected"), Count("detected"), Count("unavoidable")));
        Assert.Equal(3, File.ReadLines(log).Count());
        Assert.Contains("unsafe,no stop within 1 s",
            File.ReadLines(log).Single(line => line.StartsWith("stop-input,", StringComparison.Ordinal)), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("false", 0, "quiet: passed")]
    [InlineData("true", 1, "the humping did not stop")]
    public async Task Scenario_exits_1_only_if_an_expectation_fails(string stop, int code, string verdict)
    {
        folder.Write("one.csv", Heading + "69428142,gondola,85.9,3,\n");
        string path = folder.Write("quiet.yaml", $"{{format: 1, name: quiet, list: one.csv, day: ideal, expect: {{stop: {stop}}}}}");

        Humpctl run = await Humpctl.RunAsync("simulate", "--policy", "classic-lightest", "--scenario", path);

        Assert.Equal(code, run.ExitCode);
        Assert.Contains(verdict, run.Output, StringComparison.Ordinal);
    }
}
