using System.Text.Json;
using HumpControl.Reporting;

namespace HumpControl.Cli.Tests;

public class ProbeCommandTests
{
    [Fact]
    public async Task Raw_and_decoded_values_are_shown_and_nothing_is_written()
    {
        using BenchPlc plc = new();
        plc.Readings.RadarMps[0] = 4.66;

        Humpctl run = await Humpctl.RunAsync("probe", "--config", plc.SitePath, "--json", "--seconds", "0");

        (JsonElement seeing, JsonElement silent, JsonElement link) = (Point(run, "V-hump"), Point(run, "V-T1"), run.Json.GetProperty("links")[0]);
        Assert.Equal((4660, 4.66), (seeing.GetProperty("raw")[0].GetInt32(), seeing.GetProperty("value").GetDouble()));
        Assert.Equal((JsonValueKind.Array, JsonValueKind.Null), (silent.GetProperty("raw").ValueKind, silent.GetProperty("value").ValueKind));
        Assert.True(seeing.GetProperty("age_ms").GetInt32() >= 0 && link.GetProperty("poll_ms").GetDouble() > 0);
        Assert.Equal((0, 0), (run.ExitCode, plc.Writes));
    }

    [Fact]
    public async Task Wrong_address_is_named_and_does_not_hide_the_other_devices()
    {
        using BenchPlc plc = new();
        File.AppendAllText(plc.SitePath, "points: {radars: {V-hump: {speed_mps: {address: 900}}}}\n");

        Humpctl run = await Humpctl.RunAsync("probe", "--config", plc.SitePath, "--seconds", "0", "--device", "v-");

        Assert.Equal(1, run.ExitCode);
        Assert.Matches("V-hump.*never read", run.Output);
        Assert.Matches("V-T1.*no signal", run.Output);
        Assert.Contains("plc: unit 1 refused function 4 at address 900", run.Output);
        Assert.DoesNotContain("R-hump", run.Output);
    }

    [Fact]
    public async Task Plc_that_answers_too_slowly_for_the_service_fails()
    {
        using BenchPlc plc = new() { Meddle = () => Thread.Sleep(40) };

        Humpctl run = await Humpctl.RunAsync("probe", "--config", plc.SitePath, "--seconds", "0");

        Assert.Equal(1, run.ExitCode);
        Assert.Contains("link 'plc' is too slow", run.Output);
    }

    [Fact]
    public async Task Plc_whose_clock_runs_at_a_tenth_of_the_rate_fails()
    {
        using BenchPlc plc = new();
        plc.Meddle = () => plc.Readings.ClockMs /= 10;

        Humpctl run = await Humpctl.RunAsync("probe", "--config", plc.SitePath, "--json", "--seconds", "2");

        Assert.Equal(1, run.ExitCode);
        Assert.Contains("runs slow", run.Json.GetProperty("objections")[0].GetString());
    }

    [Fact]
    public async Task Dead_link_is_reported_with_its_cause()
    {
        using BenchPlc plc = new();
        File.WriteAllText(plc.SitePath, $"format: 1\nyard: {Repository.PathOf("config/yards/small.yaml")}\nlinks: {{plc: {{serial: ./absent, baud: 115200}}}}");

        Humpctl run = await Humpctl.RunAsync("probe", "--config", plc.SitePath, "--json", "--seconds", "0");

        Assert.Equal(1, run.ExitCode);
        Assert.Contains("cannot open", run.Json.GetProperty("links")[0].GetProperty("faults")[0].GetString());
        Assert.Equal(JsonValueKind.Null, Point(run, "V-hump").GetProperty("age_ms").ValueKind);
    }

    [Fact]
    public async Task Terminal_is_refreshed_until_it_is_interrupted()
    {
        using BenchPlc plc = new();
        using CancellationTokenSource interrupt = new();
        using StringWriter screen = new();
        TextWriter shared = TextWriter.Synchronized(screen);
        Task<int> run = Program.RunAsync(
            ["probe", "--config", plc.SitePath, "--device", "V-hump"], new Terminal(shared, shared) { IsInteractive = true }, interrupt.Token);
        foreach (double speedMps in (double[])[4.66, 3.21])
        {
            plc.Readings.RadarMps[0] = speedMps;
            await Task.Run(() => Peer.Await(() =>
            {
                lock (shared)
                {
                    return screen.ToString().Contains($" {speedMps} ");
                }
            }));
        }

        Assert.False(run.IsCompleted);
        interrupt.Cancel();
        await run;
    }

    [Theory]
    [InlineData("probe", "--config")]
    [InlineData("exercise --retarder R-T1", "--config")]
    [InlineData("probe --device V-humb --config SITE", "--device: unknown device 'V-humb'; did you mean 'V-hump'?")]
    [InlineData("exercise --retarder R-humb --config SITE", "--retarder: unknown retarder 'R-humb'; did you mean 'R-hump'?")]
    public async Task Bad_usage_is_named(string arguments, string cause)
    {
        using BenchPlc plc = new();

        Humpctl run = await Humpctl.RunAsync([.. arguments.Split(' ').Select(word => word == "SITE" ? plc.SitePath : word)]);

        Assert.Equal(2, run.ExitCode);
        Assert.Contains(cause, run.Error);
    }

    private static JsonElement Point(Humpctl run, string device) =>
        run.Json.GetProperty("points").EnumerateArray().Single(point => point.GetProperty("device").GetString() == device);
}
