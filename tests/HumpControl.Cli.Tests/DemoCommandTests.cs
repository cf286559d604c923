using System.Text.Json.Nodes;
using HumpControl.Cli.Demo;
using HumpControl.Control.Tick;
using HumpControl.Descriptions.Yards;
using HumpControl.Field.Registers;
using HumpControl.Office.Trains;
using HumpControl.Physics.Forces;
using HumpControl.Physics.Layout;
using HumpControl.Reporting;
using HumpControl.Rig;
using HumpControl.Rig.Classic;
using HumpControl.Rig.InProcess;
using HumpControl.Rig.Scoring;
using HumpControl.Rig.Setup;
using HumpControl.Rig.Wire;
using HumpControl.Rig.World;
using HumpControl.Service;
using HumpControl.Service.Settings;
using HumpControl.Tables.HumpLists;

namespace HumpControl.Cli.Tests;

public class DemoCommandTests
{
    private static readonly Yard Yard = YardFile.Reference();
    private static readonly RigSettings OneCut =
        new() { List = HumpListFile.Parse("wagon,type,gross_t,track\n1,tank,80,7\n2,flat,70,7", "7", Yard) };

    private static ClassicPolicy Classic => new(Yard, StepRule.LightestWagon);

    [Fact]
    public async Task Sample_train_over_modbus_tcp_is_stable_and_scores_exactly_as_in_one_process()
    {
        Humpctl wired = await Humpctl.RunAsync("demo", "--once", "--json");
        Humpctl inProcess = await Humpctl.RunAsync("simulate", "--train", Repository.PathOf("config/trains/2401.csv"), "--json");

        Assert.Equal(WithoutTimings(inProcess), WithoutTimings(wired));
        Assert.Equal((0, 0), (wired.ExitCode, wired.Json.GetProperty("stability").GetProperty("violations").GetInt32()));
        Assert.Equal((60, 0), (wired.Json.GetProperty("wagons").GetInt32(), wired.Json.GetProperty("misroutes").GetInt32()));
    }

    [Fact]
    public async Task Endless_demo_shows_its_train_within_80_columns_and_ends_with_a_score_when_interrupted()
    {
        using CancellationTokenSource interrupt = new(TimeSpan.FromMinutes(2));
        using WatchedOutput output = new(" End", interrupt);
        using StringWriter error = new();

        int code = await Program.RunAsync(
            ["demo", "--speed", "1000", "--urls", "http://127.0.0.1:0"], new Terminal(output, error), interrupt.Token);

        string shown = output.ToString();
        Assert.Matches(@"API is at http://127\.0\.0\.1:[1-9]", shown);
        Assert.Matches(@"console is at http://127\.0\.0\.1:[1-9]", shown);
        Assert.Matches(@"Train 1 .*: 60 wagons in \d+ cuts", shown);
        Assert.Matches(@"Stability violations\W+0", shown);
        Assert.All(shown.Split(Environment.NewLine), line => Assert.InRange(line.Length, 0, 80));
        Assert.Equal((0, ""), (code, error.ToString()));
    }

    [Fact]
    public void Cut_line_names_the_wagon_that_set_each_ceiling()
    {
        Simulation simulation = new(Yard, OneCut, Classic);
        CutResult rolled = null;
        simulation.Rig.CutEnded += cut => rolled = cut;
        simulation.Run();
        PositionRecord[] ceilings = [new(1, 4, null, [], null), new(2, 2, new StabilityLimit(10, StabilityMode.WheelOnShoe), [], null)];

        IEnumerable<string> lines = new CutLines(Yard).Of(rolled with
        {
            Record = new CutRecord(1, 1, 7, [.. ceilings]),
            Positions = [new PositionResult(2, [new("a", [0, 2, 1], 1), new("b", [1, 0], 1)], true, 6, 4, 4)],
            WheelOnRail = new LowestCoefficient(1.234, 1),
            WheelOnShoe = null,
            Coupling = new Coupling(1.5, false),
            Incidents = Incidents.Overspeed | Incidents.Unstable,
        });

        Assert.Equal(
            ["  1      2     7  4      2(w10) -       -   2-1 -    1.23     -  1.50 m/s FAST", "     ! BELOW A STABILITY LIMIT"],
            lines);
    }

    [Fact]
    public async Task Failed_scan_ends_the_run_with_the_exit_code_of_the_service()
    {
        using WiredYard wired = new(Yard, RegisterMap.Default(Yard), OneCut);
        Assert.Equal(HumpService.ScanFailed, (await Run(wired, new Broken())).ServiceExitCode);
    }

    [Fact]
    public async Task Rig_humps_the_train_of_a_list_that_somebody_else_queued_first()
    {
        using WiredYard wired = new(Yard, RegisterMap.Default(Yard), OneCut);
        using HttpOfficeClient visitor = new();
        HumpList sample = HumpListFile.Sample(Yard);
        List<CutResult> cuts = [];
        wired.Rig.CutEnded += cuts.Add;
        wired.Started += service =>
        {
            visitor.ConnectTo(service.Addresses[0]);
            visitor.Queue(sample with { Wagons = sample.Wagons[..1] });
        };

        await Run(wired, Classic);

        Assert.Equal((1, sample.Wagons[0].Route.Track), (cuts.Single().Wagons.Length, cuts.Single().ReachedTrack));
    }

    [Theory]
    [InlineData("--speed", "0", "--speed must be a number")]
    [InlineData("--urls", "http://0.0.0.0:0", "--urls: 'http://0.0.0.0:0' is not an http address on loopback")]
    [InlineData("--yard", "missing.yaml", "missing.yaml: no such file")]
    public async Task Bad_option_is_refused_before_anything_starts(string option, string value, string cause)
    {
        Humpctl run = await Humpctl.RunAsync("demo", "--once", option, value);
        Assert.Equal((2, ""), (run.ExitCode, run.Output));
        Assert.Contains(cause, run.Error);
    }

    private static Task<(Score Score, int ServiceExitCode)> Run(WiredYard wired, IPolicy policy) =>
        wired.RunAsync(policy, LoopbackUrls.Parse("http://127.0.0.1:0", "urls"), null, _ => { }, CancellationToken.None);

    private static string WithoutTimings(Humpctl run)
    {
        JsonObject score = JsonNode.Parse(run.Output).AsObject();
        Assert.All(["wall_s", "tick_p99_ms", "decision_p99_ms"], timing => Assert.True(score.Remove(timing)));

        // Alarms and learnt figures do not cross the wire, so only a run in one process scores them.
        Assert.True(score.Remove("device_alarms"));
        score.Remove("calibration");
        return score.ToJsonString();
    }

    private sealed class Broken : IPolicy
    {
        public void Tick(FieldInputs field, FieldOutputs commands) => throw new InvalidOperationException("A broken invariant.");
    }
}
