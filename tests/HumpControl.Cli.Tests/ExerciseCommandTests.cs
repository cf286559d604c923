using System.Text.Json;
using HumpControl.Control.Tick;
using HumpControl.Reporting;

namespace HumpControl.Cli.Tests;

/// <summary>They run in real time, and a starved PLC would rightly be refused, so nothing runs beside them.</summary>
[CollectionDefinition(nameof(ExerciseCommandTests), DisableParallelization = true)]
[Collection(nameof(ExerciseCommandTests))]
public sealed class ExerciseCommandTests : IDisposable
{
    private readonly BenchPlc plc = new();

    public void Dispose() => plc.Dispose();

    [Fact]
    public async Task One_retarder_is_stepped_under_a_stop_while_the_others_keep_their_fallback_steps()
    {
        (plc.WordsOf(plc.Site.Map.Retarders[0].Step)[0], plc.WordsOf(plc.Site.Map.Retarders[0].FallbackStep)[0]) = (4, 1);
        plc.Readings.Counters[0] = new CounterReading(12, 0);

        Humpctl run = await Exercise("yes\n", "--counts-differ");

        Assert.True(run.ExitCode == 0, run.Error);
        Assert.Equal(["1000", "1100", "1200", "1300", "1400", "1000"], plc.Seen.Select(seen => seen.Replace(" 1000 stop", "")));
        JsonElement[] steps = [.. run.Json.GetProperty("steps").EnumerateArray()];
        Assert.Equal([1, 2, 3, 4, 0], steps.Select(step => step.GetProperty("read_back").GetInt32()));
        Assert.InRange(steps.Select(step => step.GetProperty("lag_s").GetDouble()).Order().ElementAt(2), BenchPlc.LagS - 0.1, 1);
        Assert.True(run.Json.GetProperty("released").GetBoolean());
    }

    [Theory]
    [InlineData("radar V-T3 sees a wagon")]
    [InlineData("has counted an axle")]
    [InlineData("differ by 4 axles")]
    [InlineData("a train is being pushed")]
    [InlineData("another controller")]
    [InlineData("on manual")]
    [InlineData("clock stands still")]
    [InlineData("locked out by Fitter")]
    [InlineData("cannot be read")]
    [InlineData("not confirmed")]
    public async Task Nothing_is_written_when_it_is_refused(string cause)
    {
        FieldInputs field = plc.Readings;
        plc.Meddle = cause switch
        {
            "radar V-T3 sees a wagon" => () => field.RadarMps[3] = 0,
            "has counted an axle" => () => field.Counters[2] = new CounterReading(field.Counters[2].Count + 1, 0),
            "differ by 4 axles" => () => (field.Counters[0], field.Counters[^1]) = (new CounterReading(32_770, 0), new CounterReading(32_766, 0)),
            "a train is being pushed" => () => field.PushingSpeedMps = 1.2,
            "another controller" => () => plc.WordsOf(plc.Site.Map.Heartbeat)[0]++,
            "on manual" => () => field.Retarders[1] = new RetarderReading(0, true, Manual: true),
            "clock stands still" => () => field.ClockMs = 5000,
            "cannot be read" => () => Thread.Sleep(300),
            _ => null,
        };
        string lockedOut = cause == "locked out by Fitter" ? "R-T1" : "R-T2";
        File.WriteAllText(
            plc.Site.StatePath,
            $$"""{"format": 1, "restrictions": [{"order": "lock_out", "retarder": "{{lockedOut}}", "name": "Fitter", "reason": "Shoes"}]}""");

        Humpctl run = await (cause == "not confirmed" ? Exercise("") : Exercise("", "--yes"));

        Assert.Contains(cause, run.Error);
        Assert.Equal((1, 0), (run.ExitCode, plc.Writes));
    }

    [Fact]
    public async Task Wagon_that_appears_releases_the_retarder_before_the_next_step()
    {
        plc.Meddle = () => plc.Readings.RadarMps[0] = plc.Commands.Steps[1] == 1 ? 2 : plc.Readings.RadarMps[0];

        Humpctl run = await Exercise("", "--yes");

        Assert.Contains("radar V-hump sees a wagon", run.Error);
        Assert.Equal(["0000 0000 stop", "0100 0000 stop", "0000 0000 stop"], plc.Seen);
        Assert.Equal((1, true), (run.ExitCode, run.Json.GetProperty("released").GetBoolean()));
    }

    [Fact]
    public async Task Retarder_that_sticks_is_commanded_open_and_reported_closed()
    {
        plc.Meddle = () => plc.Readings.Retarders[1] = new RetarderReading(plc.Seen.Count > 1 ? 1 : 0, true, false);

        Humpctl run = await Exercise("", "--yes");

        Assert.Contains("step 2 did not read back", run.Error);
        Assert.Equal((1, false, 0), (run.ExitCode, run.Json.GetProperty("released").GetBoolean(), plc.Commands.Steps[1]));
    }

    [Fact]
    public async Task Interruption_leaves_it_released()
    {
        using CancellationTokenSource interrupt = new();
        plc.Meddle = () => _ = plc.Commands.Steps[1] == 1 ? interrupt.CancelAsync() : null;
        using StringWriter text = new();

        await Program.RunAsync(["exercise", "--config", plc.SitePath, "--retarder", "R-T1", "--yes"], new Terminal(text, text), interrupt.Token);

        Assert.Contains("R-T1 is released.", text.ToString());
        Assert.Contains("interrupted", text.ToString());
        Assert.Equal(0, plc.Readings.Retarders[1].Step);
    }

    private async Task<Humpctl> Exercise(string typed, params string[] options)
    {
        using StringWriter output = new(), error = new();
        int exitCode = await Program.RunAsync(
            ["exercise", "--config", plc.SitePath, "--retarder", "R-T1", "--json", .. options],
            new Terminal(output, error) { Input = new StringReader(typed) });
        return new Humpctl(exitCode, output.ToString(), error.ToString());
    }
}
