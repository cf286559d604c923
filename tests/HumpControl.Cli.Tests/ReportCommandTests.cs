using System.Text.Json;

namespace HumpControl.Cli.Tests;

public sealed class ReportCommandTests(ReportCommandTests.TwoRuns runs) : IClassFixture<ReportCommandTests.TwoRuns>, IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task Report_agrees_with_the_rigs_own_score()
    {
        JsonElement report = (await Report("--shift", "last", "--json")).Json, total = report.GetProperty("total");
        double Scored(string name) => runs.Score.GetProperty(name).GetDouble();
        double lowest = runs.Score.GetProperty("stability").GetProperty("lowest_wheel_on_rail").GetDouble();

        Assert.True(report.GetProperty("simulated").GetBoolean());
        Assert.Equal("2026-03-10T08:00:00+02:00", total.GetProperty("from").GetString());
        Assert.Equal((1, Scored("cuts"), Scored("wagons")), (Of(total, "trains"), Of(total, "cuts"), Of(total, "wagons")));

        // The controller sees the last cut leave once it has rolled clear, some seconds after its coupler has parted.
        Assert.Equal(Scored("wagons") / Scored("wagons_per_hour") * 3600, Of(total, "humping_hours") * 3600, tolerance: 6);
        Assert.Equal(Scored("exit_error_mean_mps"), Of(total, "exit_error_mean_mps"), 0.03);

        // The estimate is for the yard file's poor track, and a mild day's is good.
        Assert.InRange(Of(total, "lowest_wheel_on_rail"), 0.7 * lowest, 1.05 * lowest);
    }

    [Fact]
    public async Task Wagon_is_found_in_each_run_under_a_train_number_of_its_own()
    {
        JsonElement[] humps = [.. (await Report("--wagon", "=1+1", "--json")).Json.GetProperty("humps").EnumerateArray()];

        Assert.Equal([(1.0, 1.0), (2.0, 1.0)], humps.Select(hump => (Of(hump, "train"), Of(hump, "track"))));
        JsonElement last = humps[0].GetProperty("positions").EnumerateArray().Last();
        Assert.Equal(Of(last, "target_mps"), Of(last, "exit_mps"), 0.2);
        Assert.InRange(Of(last, "ceiling"), 1, 4);
    }

    [Fact]
    public async Task Users_text_stays_text_in_csv_and_html()
    {
        Humpctl formula = await Report("--wagon", "=1+1", "--csv", "-");
        await Report("--wagon", "<script>", "--html", folder.PathOf("wagon.html"));
        string page = File.ReadAllText(folder.PathOf("wagon.html"));

        Assert.StartsWith("'=1+1,2026-03-10T09:", formula.Output.Split('\n')[1]);
        Assert.Contains("Wagon &lt;script&gt;", page);
        Assert.DoesNotContain("<script", page);
    }

    [Fact]
    public async Task Table_csv_and_page_show_the_same_shifts()
    {
        Humpctl table = await Report("--csv", folder.PathOf("shifts.csv"), "--html", folder.PathOf("shifts.html"));
        string[] rows = File.ReadAllLines(folder.PathOf("shifts.csv"));

        Assert.StartsWith("from,to,trains,cuts,wagons,", rows[0]);
        Assert.Equal(
            ["2026-03-10T08:00:00+02:00,2026-03-10T20:00:00+02:00,1,3,3",
                "2026-03-10T20:00:00+02:00,2026-03-11T08:00:00+02:00,1,3,3"],
            rows[1..].Select(row => string.Join(',', row.Split(',')[..5])));
        Assert.Contains("2026-03-10 20:00 │ 2026-03-11 08:00", table.Output);
        Assert.Matches(">2026-03-10 20:00</td><td[^>]*>2026-03-11 08:00<", File.ReadAllText(folder.PathOf("shifts.html")));
        Assert.Contains("<svg", File.ReadAllText(folder.PathOf("shifts.html")));
    }

    [Theory]
    [InlineData("--from 2026-03-11 --to 2026-03-01", "--to: must be later than --from")]
    [InlineData("--day 2026-03-10 --from 2026-03-01", "--from: cannot be used with --day")]
    [InlineData("--by shfit", "did you mean 'shift'")]
    [InlineData("--shift night", "must be current, last")]
    [InlineData("--table alarms", "--table: needs --csv")]
    [InlineData("--json --csv -", "takes standard output")]
    [InlineData("--csv JOURNAL", "would be overwritten")]
    public async Task Bad_usage_is_refused(string options, string cause)
    {
        Humpctl refused = await Report([.. options.Split(' ').Select(word => word == "JOURNAL" ? runs.Journal : word)]);

        Assert.Equal((2, ""), (refused.ExitCode, refused.Output));
        Assert.Contains(cause, refused.Error);
    }

    [Theory]
    [InlineData("report", null, "no such journal")]
    [InlineData("report", "", "empty")]
    [InlineData("report", "wagon,type,gross_t,track\n", "not a HumpControl journal")]
    [InlineData("simulate", "wagon,type,gross_t,track\n", "not a HumpControl journal")]
    [InlineData("demo", "wagon,type,gross_t,track\n", "not a HumpControl journal")]
    public async Task File_that_is_no_journal_is_refused_and_left_alone(string command, string? text, string cause)
    {
        string path = text is null ? folder.PathOf("absent.db") : folder.Write("other.csv", text);

        Humpctl refused = await Humpctl.RunAsync(command, "--journal", path);

        Assert.Equal((2, text), (refused.ExitCode, File.Exists(path) ? File.ReadAllText(path) : null));
        Assert.Contains(cause, refused.Error);
    }

    private static double Of(JsonElement element, string name) => element.GetProperty(name).GetDouble();

    private Task<Humpctl> Report(params string[] options) => Humpctl.RunAsync(["report", "--journal", runs.Journal, .. options]);

    /// <summary>The same short train, humped in a day shift and again in the night shift.</summary>
    public sealed class TwoRuns : IAsyncLifetime, IDisposable
    {
        private readonly ScratchFolder folder = new();

        public string Journal => folder.PathOf("simulated.db");

        public JsonElement Score { get; private set; }

        public async Task InitializeAsync()
        {
            string site = folder.Write("site.yaml", File.ReadAllText(Repository.PathOf("config/sites/plc.yaml"))
                .Replace("../yards/reference", Repository.PathOf("config/yards/small")).Replace("UTC", "Europe/Riga"));
            string train = folder.Write(
                "three.csv", "wagon,type,gross_t,track\n=1+1,gondola,85.9,1\n<script>,gondola,91,3\nW3,tank,71.5,2\n");
            string[] simulate = ["simulate", "--config", site, "--train", train, "--journal", Journal, "--json", "--start"];
            Score = (await Humpctl.RunAsync([.. simulate, "2026-03-10T09:00"])).Json;
            await Humpctl.RunAsync([.. simulate, "2026-03-10T23:58"]);
        }

        public Task DisposeAsync() => Task.CompletedTask;

        public void Dispose() => folder.Dispose();
    }
}
