using System.Text.Json;

namespace HumpControl.Cli.Tests;

public sealed class CheckCommandTests : IDisposable
{
    private static readonly string SecondYard = Repository.PathOf("config/yards/two-position.yaml");

    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public async Task Shipped_yards_and_trains_are_valid()
    {
        Humpctl check = await Humpctl.RunAsync(
            ["check", .. Directory.GetFiles(Repository.PathOf("config/yards")), Repository.PathOf("config/trains/2401.csv")]);

        Assert.Equal((0, ""), (check.ExitCode, check.Error));
        Assert.Contains("Tracks: 12; switches: 11; retarders: 16", check.Output);
        Assert.Contains("Wagons: 60", check.Output);
    }

    [Fact]
    public async Task Json_shows_what_was_understood_and_nothing_of_how_it_was_saved()
    {
        Humpctl clean =
            await Humpctl.RunAsync("check", "--json", scratch.Write("a.csv", "wagon,type,gross_t,track\n007,tank,76.6,3\n"));
        Humpctl saved = await Humpctl.RunAsync(
            "check", "--json", scratch.Write("b.txt", "Track;Type;Wagon;Gross_t;Colour\r\n3;TANK;007;76,60;X"));

        JsonElement wagon = clean.Json.GetProperty("files")[0].GetProperty("wagons")[0];
        Assert.Equal(
            ["007", "tank", "76.6", "3", "12.02"],
            "wagon type gross_t track length_m".Split(' ').Select(key => wagon.GetProperty(key).ToString()));
        Assert.Equal((0, clean.Output), (saved.ExitCode, saved.Output));
        Assert.Equal($"{scratch.PathOf("b.txt")}:1: warning: ignored column 'Colour'", saved.Error.Trim());
    }

    [Fact]
    public async Task List_is_checked_against_the_yard_that_is_given_or_checked_with_it()
    {
        string list = scratch.Write("list.csv", "wagon,type,gross_t,track\n1,tank,70,20\n");
        string refusal = $"{list}:2: the yard 'Two-position hump' has no track '20'";

        Assert.Equal(0, (await Humpctl.RunAsync("check", list)).ExitCode);
        Assert.Equal(refusal, (await Humpctl.RunAsync("check", list, "--yard", SecondYard)).Error.Trim());
        Assert.Equal(refusal, (await Humpctl.RunAsync("check", list, SecondYard)).Error.Trim());
    }

    [Fact]
    public async Task Faults_of_all_files_are_reported_and_no_json_is_printed()
    {
        string yard = scratch.Write("yard.yaml", "format: 2"), list = scratch.Write("list.csv", "");

        Humpctl check =
            await Humpctl.RunAsync("check", "--json", yard, list, SecondYard, scratch.PathOf("absent.csv"), scratch.PathOf(""));

        Assert.Equal((2, ""), (check.ExitCode, check.Output));
        Assert.All(
            [$"{yard}:1: format 2 is newer", $"{list}:1: the file is empty", "absent.csv: no such file", "this is a folder"],
            cause => Assert.Contains(cause, check.Error));
    }

    [Fact]
    public async Task Users_text_is_not_read_as_markup()
    {
        Humpctl check =
            await Humpctl.RunAsync("check", scratch.Write("list.csv", "wagon,type,gross_t,track\n[red]7[/] [,tank,70,1\n"));

        Assert.Contains("[red]7[/] [", check.Output);
    }

    [Theory]
    [InlineData("check")]
    [InlineData("hump")]
    [InlineData("check --colour")]
    public async Task Bad_usage_gives_exit_code_2(string line)
    {
        Humpctl refused = await Humpctl.RunAsync(line.Split(' '));

        Assert.Equal((2, ""), (refused.ExitCode, refused.Output));
        Assert.NotEmpty(refused.Error);
    }

    [Theory]
    [InlineData("--help")]
    [InlineData("roll --help")]
    public async Task Help_is_not_an_error(string line)
    {
        Humpctl help = await Humpctl.RunAsync(line.Split(' '));

        Assert.Equal(0, help.ExitCode);
        Assert.Contains("Example: humpctl roll", help.Output);
    }
}
