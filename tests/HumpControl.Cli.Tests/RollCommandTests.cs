using System.Text.Json;

namespace HumpControl.Cli.Tests;

public class RollCommandTests
{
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
            "--cut", string.Join(',', run.Cut), "--w0", $"{run.W0}", "--from", $"{run.From}", "--speed", $"{run.Speed}", "--to", $"{run.To}",
            "--wind", $"{run.Wind}", "--wind-from", $"{run.WindFrom}", "--temperature", $"{run.Temperature}", "--condition", run.Condition,
            .. steps,
        ]);

        Assert.Equal("", rolled.Error);
        run.Check(rolled.Json.Deserialize<RollOutcome>(RollCase.SnakeCase)!);
    }
}
