using System.Text.Json;
using System.Xml.Linq;

namespace HumpControl.Cli.Tests;

public class RollCommandTests
{
    private const string PapersCut = "--track 1 --cut 92,22,92x8 --w0 1 --from 125 --speed 6 --to 215 --steps 2=4";

    public static TheoryData<string> Cases => RollCase.Names;

    [Theory]
    [MemberData(nameof(Cases))]
    public async Task Case_passes_through_the_command(string name)
    {
        RollCase run = RollCase.Named(name);
        string[] steps = run.Steps is null ? [] : ["--steps", string.Join(',', run.Steps.Select(held => $"{held.Key}={held.Value}"))];

        Humpctl rolled = await Humpctl.RunAsync(
        [
            "roll", "--json", "--yard", Repository.PathOf("config/yards/reference.yaml"), "--track", $"{run.Track}",
            "--cut", string.Join(',', run.Cut), "--w0", $"{run.W0}", "--from", $"{run.From}", "--speed", $"{run.Speed}",
            "--to", $"{run.To}", "--wind", $"{run.Wind}", "--wind-from", $"{run.WindFrom}", "--temperature", $"{run.Temperature}",
            "--condition", run.Condition, .. steps,
        ]);

        Assert.Equal("", rolled.Error);
        run.Check(rolled.Json.Deserialize<RollOutcome>(RollCase.SnakeCase)!);
    }

    [Fact]
    public async Task Defaults_are_the_class_resistance_the_rear_at_the_crest_and_the_whole_track()
    {
        Humpctl bare = await Roll("--track 16 --cut tank:76.6x2 --json");
        Humpctl spelt =
            await Roll("--track 16 --cut tank:76.6,tank:76.6 --w0 1.23 --from 24.04 --speed 1.4 --to 1235 --condition good --json");

        Assert.Equal((0, spelt.Output), (bare.ExitCode, bare.Output));
        Assert.Equal(1235, bare.Json.GetProperty("end_m").GetDouble(), tolerance: 0.02);
    }

    [Fact]
    public async Task Unstable_wagon_is_named_and_gives_exit_code_1()
    {
        Humpctl rolled = await Roll(PapersCut);

        Assert.Equal(1, rolled.ExitCode);
        Assert.Matches(
            @"2 . gondola . +22\.0 . +0\.00 .*BELOW", Assert.Single(rolled.Output.Split('\n'), line => line.Contains("BELOW")));
    }

    [Fact]
    public async Task Plot_shows_every_wagon_the_limits_and_the_position()
    {
        using var scratch = new ScratchFolder();

        await Humpctl.RunAsync(["roll", .. PapersCut.Split(' '), "--plot", scratch.PathOf("cut.svg")]);

        string[] labels = [.. XDocument.Load(scratch.PathOf("cut.svg")).Descendants().Where(each => each.Name.LocalName == "text")
            .Select(text => text.Value)];
        Assert.Superset(
            new HashSet<string> { "Speed, m/s", "Step", "Wagon 2, 22 t", "Wagon 10, 92 t", "limit 1.3", "limit 1.2", "Position 2" },
            labels.ToHashSet());
    }

    [Theory]
    [InlineData("--cut 92", "'--track' is required")]
    [InlineData("--track one --cut 92", "'one'")]
    [InlineData("--track 33 --cut 92", "--track: the yard 'Reference hump' has no track 33")]
    [InlineData("--track 1 --cut 92,,22", "--cut: '' is not a wagon")]
    [InlineData("--track 1 --cut 92x0", "--cut: '92x0' is not a wagon")]
    [InlineData("--track 1 --cut 92x999999999", "at most 100 wagons")]
    [InlineData("--track 1 --cut 76,6", "6 t is well below the 22 t tare")]
    [InlineData("--track 1 --cut tnak:70", "did you mean 'tank'?")]
    [InlineData("--track 1 --cut 92 --steps 2=5", "position 2 has steps 0 to 4, not 5")]
    [InlineData("--track 1 --cut 92 --steps 4=1", "has no position 4")]
    [InlineData("--track 1 --cut 92 --steps 1=1,1=2", "given twice")]
    [InlineData("--track 1 --cut 92 --steps 2", "is not POSITION=STEP")]
    [InlineData("--track 1 --cut 92 --speed NaN", "--speed must be a number from 0 to 20")]
    [InlineData("--track 1 --cut 92 --wind 1,5", "--wind must be a number")]
    [InlineData("--track 1 --cut 92 --from 2000", "--from: ")]
    [InlineData("--track 1 --cut 92 --to 10", "--to: ")]
    [InlineData("--track 1 --cut 92 --condition fair", "unknown condition 'fair'")]
    [InlineData("--track 1 --cut 92 --yard absent.yaml", "absent.yaml: no such file")]
    [InlineData("--track 1 --cut 92 --to 20 --plot cut.png", "must end in .svg")]
    [InlineData("--track 1 --cut 92 --to 20 --plot absent/cut.svg", "absent/cut.svg: cannot be written")]
    public async Task Bad_option_gives_exit_code_2_and_its_cause(string options, string cause)
    {
        Humpctl refused = await Roll(options + " --json");

        Assert.Equal((2, ""), (refused.ExitCode, refused.Output));
        Assert.Contains(cause, refused.Error);
    }

    private static Task<Humpctl> Roll(string options) => Humpctl.RunAsync(["roll", .. options.Split(' ')]);
}
