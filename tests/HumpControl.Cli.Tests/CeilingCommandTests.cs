using System.Text.Json;

namespace HumpControl.Cli.Tests;

public class CeilingCommandTests
{
    [Fact]
    public async Task Json_gives_each_position_its_step_its_limit_and_its_spans()
    {
        Humpctl found = await Ceiling("--track 1 --cut 92,22,92x8 --json");

        JsonElement[] positions = [.. found.Json.GetProperty("positions").EnumerateArray()];
        Assert.Equal((0, ""), (found.ExitCode, found.Error));
        Assert.Equal([1, 2, 3], positions.Select(each => each.GetProperty("position").GetInt32()));
        Assert.InRange(positions[1].GetProperty("step").GetInt32(), 0, 2);
        JsonElement limit = positions[1].GetProperty("limited_by");
        Assert.Equal(2, limit.GetProperty("wagon").GetInt32());
        Assert.Matches("^(wheel_on_rail|wheel_on_shoe|squeeze_out)$", limit.GetProperty("mode").GetString());
        Assert.Equal(["first_wagon", "last_wagon", "step"], positions[1].GetProperty("spans")[0].EnumerateObject().Select(each => each.Name));
    }

    [Fact]
    public async Task Nothing_limits_the_top_step()
    {
        JsonElement position = (await Ceiling("--track 1 --cut 92x10 --json")).Json.GetProperty("positions")[1];

        Assert.Equal((4, JsonValueKind.Null), (position.GetProperty("step").GetInt32(), position.GetProperty("limited_by").ValueKind));
    }

    [Fact]
    public async Task Wind_option_lowers_the_ceiling()
    {
        static async Task<int> StepIn(int windMps) =>
            (await Ceiling($"--track 1 --cut 30 --wind {windMps} --json")).Json.GetProperty("positions")[1].GetProperty("step").GetInt32();

        Assert.True(await StepIn(20) < await StepIn(0));
    }

    [Fact]
    public async Task Table_names_the_wagon_that_fails() =>
        Assert.Contains("wagon 2, ", (await Ceiling("--track 1 --cut 92,22,92x8")).Output, StringComparison.Ordinal);

    [Theory]
    [InlineData("--track 33 --cut 92", "has no track 33")]
    [InlineData("--track 1 --cut heavy", "is not a wagon")]
    [InlineData("--track 1", "--cut")]
    public async Task Bad_input_is_refused_with_its_cause(string options, string cause)
    {
        Humpctl refused = await Ceiling(options);

        Assert.Equal((2, ""), (refused.ExitCode, refused.Output));
        Assert.Contains(cause, refused.Error, StringComparison.Ordinal);
    }

    private static Task<Humpctl> Ceiling(string options) => Humpctl.RunAsync(["ceiling", .. options.Split(' ')]);
}
