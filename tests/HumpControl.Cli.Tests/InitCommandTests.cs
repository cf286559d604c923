using System.Text.Json;
using HumpControl.Commissioning.Checks;
using HumpControl.Commissioning.Starter;
using HumpControl.Descriptions.Yards;
using HumpControl.Physics.Layout;

namespace HumpControl.Cli.Tests;

/// <summary>`scripts/acceptance starters` humps a generated train on every size.</summary>
public sealed class InitCommandTests : IDisposable
{
    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Every_size_is_a_sound_yard_with_parallel_tracks_in_order()
    {
        for (int size = 2 * 3; size < 65 * 3; size++)
        {
            (int tracks, int positions) = (size / 3, size % 3 + 1);

            Yard yard = YardFile.Parse(new StarterYard(tracks, positions).ToYaml("Starter", ""), $"{tracks} by {positions}");

            var survey = new YardSurvey(yard);
            double[] leftM = [.. yard.Routes.Select(route => survey.Of(route.Sections[^1])[^1].LeftM)];
            Assert.Equal(Enumerable.Range(1, tracks), yard.Routes.Select(route => route.Track));
            Assert.All(
                yard.Routes, route => Assert.Equal(Enumerable.Range(1, positions), route.Positions.Select(each => each.Number)));
            Assert.All(leftM.Zip(leftM.Skip(1)), pair => Assert.InRange(pair.First - pair.Second, 5, 20));
        }
    }

    [Fact]
    public async Task Written_site_passes_check_and_humps_a_train_without_a_violation()
    {
        Humpctl init = await Humpctl.RunAsync(
            "init", scratch.PathOf("new"), "--tracks", "3", "--positions", "2", "--name", "O'Hara: #1 {north}", "--json");
        string site = init.Json.GetProperty("site").GetString();

        Humpctl check = await Humpctl.RunAsync("check", "--json", init.Json.GetProperty("yard").GetString(), site);
        Humpctl run = await Humpctl.RunAsync(
            "simulate", "--config", site, "--train", Repository.PathOf("config/trains/short.csv"), "--json");

        JsonElement yard = check.Json.GetProperty("files")[0];
        Assert.Equal(("O'Hara: #1 {north}", 3, ""),
            (yard.GetProperty("name").GetString(), yard.GetProperty("tracks").GetArrayLength(), check.Error));
        Assert.Equal((0, 6), (run.ExitCode, run.Json.GetProperty("wagons").GetInt32()));
        Assert.Equal(
            File.ReadAllText(Repository.PathOf("config/schemas/site.schema.json")),
                File.ReadAllText(scratch.PathOf("new/schemas/site.schema.json")));
    }

    [Fact]
    public async Task Nothing_is_written_if_one_file_is_there_already()
    {
        string site = scratch.Write("site.yaml", "mine");

        Humpctl init = await Humpctl.RunAsync("init", scratch.PathOf(""));

        Assert.Equal((2, "mine"), (init.ExitCode, File.ReadAllText(site)));
        Assert.StartsWith($"{site}: exists already", init.Error);
        Assert.Equal([site], Directory.GetFileSystemEntries(scratch.PathOf("")));
    }

    [Fact]
    public async Task Nothing_is_left_if_one_file_cannot_be_written()
    {
        string inTheWay = scratch.Write("schemas", "");

        Assert.Equal(2, (await Humpctl.RunAsync("init", scratch.PathOf(""))).ExitCode);
        Assert.Equal([inTheWay], Directory.GetFileSystemEntries(scratch.PathOf("")));
    }

    [Theory]
    [InlineData("--tracks", "1")]
    [InlineData("--tracks", "65")]
    [InlineData("--positions", "4")]
    [InlineData("--name", "two\nlines")]
    public async Task Option_out_of_range_is_refused(string option, string value)
    {
        Humpctl init = await Humpctl.RunAsync("init", scratch.PathOf(""), option, value);

        Assert.Equal(2, init.ExitCode);
        Assert.StartsWith($"{option}: must be", init.Error);
        Assert.Empty(Directory.GetFileSystemEntries(scratch.PathOf("")));
    }
}
