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

    [Theory]
    [InlineData("--day", "wintry")]
    [InlineData("--policy", "best")]
    [InlineData("--trains", "0")]
    [InlineData("--seed", "one")]
    [InlineData("--overspeed-risk", "0.9")]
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
    public async Task List_with_a_no_hump_wagon_is_refused()
    {
        Humpctl run = await Humpctl.RunAsync("simulate", "--train",
            folder.Write("barred.csv", Heading + "69428142,gondola,85.9,3,no-hump\n"));

        Assert.Equal(2, run.ExitCode);
        Assert.Contains("is no-hump", run.Error, StringComparison.Ordinal);
    }
}
