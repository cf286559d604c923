using System.Text.Json;
using HumpControl.Recordings.Storage;
using HumpControl.Reporting;

namespace HumpControl.Cli.Tests;

/// <summary>The rig plays a recording over Modbus TCP to a service that was started from it.</summary>
public sealed class PlaybackTests : IDisposable
{
    private static readonly string Recording = Repository.PathOf("hil/recordings/winter.humprec");

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task Same_controller_gives_the_same_commands()
    {
        Humpctl played = await Play(Site(), Recording);

        Assert.True(played.ExitCode == 0, played.Output + played.Error);
        Assert.Equal(0, played.Json.GetProperty("differences").GetInt32());
        Assert.Equal(await Ticks(), played.Json.GetProperty("ticks").GetInt32());
    }

    [Fact]
    public async Task Changed_limit_gives_other_commands_and_says_where()
    {
        Humpctl played = await Play(Site(yard => yard.Replace("wheel_on_shoe: 1.2", "wheel_on_shoe: 2.5")), Recording);

        Assert.Equal(1, played.ExitCode);
        JsonElement first = played.Json.GetProperty("first");
        Assert.True(first.GetProperty("commanded").GetDouble() < first.GetProperty("recorded").GetDouble(), $"{first}");
    }

    [Fact]
    public async Task Fitted_cuts_leave_at_their_recorded_speeds_in_closed_loop()
    {
        // The cuts are rolled again on the yard as drawn, so only a recording of such a yard can agree.
        await Humpctl.RunAsync(
            "simulate", "--yard", Repository.PathOf("config/yards/small.yaml"), "--day", "winter", "--errors", "stock",
            "--train", Repository.PathOf("config/trains/short.csv"), "--trains", "2", "--record", folder.PathOf("drawn/"));

        Humpctl rolled = await Play(Site(), Directory.GetFiles(folder.PathOf("drawn")).Order().ElementAt(1), "--closed-loop");

        Assert.True(rolled.ExitCode == 0, rolled.Error);
        JsonElement exits = rolled.Json.GetProperty("exit_agreement");
        Assert.Equal(rolled.Json.GetProperty("cuts").GetInt32(), exits.GetProperty("compared").GetInt32());
        Assert.InRange(exits.GetProperty("agreeing").GetInt32(), Math.Max(2, exits.GetProperty("cuts").GetInt32() - 1), int.MaxValue);
    }

    [Theory]
    [InlineData("--closed-loop: needs --recording", "--closed-loop")]
    [InlineData("--seed: cannot go with --recording", "--recording", "any", "--seed", "2")]
    [InlineData("missing.humprec: no such file", "--recording", "missing.humprec")]
    public async Task Bad_option_is_refused(string cause, params string[] options)
    {
        Humpctl refused = await Humpctl.RunAsync(["rig", "--config", Site(), .. options]);

        Assert.Equal((2, true), (refused.ExitCode, refused.Error.StartsWith(cause, StringComparison.Ordinal)));
    }

    [Fact]
    public async Task Recording_of_another_yard_is_refused()
    {
        string site = Site(_ => File.ReadAllText(Repository.PathOf("config/yards/two-position.yaml")));

        Humpctl refused = await Humpctl.RunAsync("rig", "--config", site, "--recording", Recording);

        Assert.Equal(2, refused.ExitCode);
        Assert.Contains("its yard has other devices", refused.Error);
    }

    private static async Task<int> Ticks() => (await Humpctl.RunAsync("replay", Recording, "--json")).Json.GetProperty("ticks").GetInt32();

    private static async Task<Humpctl> Play(string site, string recording, params string[] options)
    {
        using CancellationTokenSource stop = new();
        Task<int> service = Program.RunAsync(
            ["run", "--config", site, "--state-from", recording], new Terminal(TextWriter.Null, TextWriter.Null), stop.Token);
        Humpctl rig = await Humpctl.RunAsync(["rig", "--config", site, "--recording", recording, "--json", .. options])
            .WaitAsync(TimeSpan.FromMinutes(4));
        await stop.CancelAsync();
        Assert.Equal(0, await service);
        return rig;
    }

    private string Site(Func<string, string> change = null)
    {
        using RecordingReader recording = RecordingReader.Open(Recording);
        folder.Write("yard.yaml", change?.Invoke(recording.Header.YardText) ?? recording.Header.YardText);
        return folder.Write("site.yaml", $$"""
            format: 1
            yard: yard.yaml
            listen: http://127.0.0.1:{{SiteCommandTests.FreePort()}}
            pace: lockstep
            links:
              plc: {tcp: 127.0.0.1:{{SiteCommandTests.FreePort()}}}
            """);
    }
}
