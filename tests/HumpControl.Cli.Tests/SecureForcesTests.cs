using System.Text.Json;

namespace HumpControl.Cli.Tests;

/// <summary><c>secure consist</c>, <c>rollover</c> and <c>impact</c>.</summary>
public sealed class SecureForcesTests : IDisposable
{
    private const string Rollover = "rollover --wheel-load-kn 94 --shoes 5 --wheel-radius 0.5 --shoe-height 0.1";

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("wagon,type,gross_t\nE,flat,22\nL,tank,80\n", "", 2)]
    [InlineData("wagon,type,gross_t\nE,flat,22\nL,tank,80\n", " --reverse", 1)]
    [InlineData("wagon,type,gross_t,track\nE,flat,22,99\nL,tank,80,\n", "", 2)]
    public async Task Consist_names_the_wagon_for_the_shoes_whatever_its_tracks(string train, string options, int fromA)
    {
        Humpctl run = await Secure($"consist HILL TRAIN --at 10 --json{options}", train);

        JsonElement side = run.Json.GetProperty("sides")[0];
        Assert.Equal((0, "", "optimal"), (run.ExitCode, run.Error, run.Json.GetProperty("norm").GetString()));
        Assert.Equal(("A", 4.0), (side.GetProperty("side").GetString(), side.GetProperty("grade_kn").GetDouble()));
        Assert.Equal($$"""[{"wagon":"L","from_a":{{fromA}},"shoes":1}]""", JsonSerializer.Serialize(side.GetProperty("under")));
    }

    [Fact]
    public async Task Consist_shows_the_norm_beside_the_forces_on_a_bowl_track()
    {
        string table = (await Secure("consist TRAIN --track 1 --at 100")).Output;

        Assert.Matches(@"Shoes by these forces +│ +0 │ +0 │", table);
        Assert.Matches(@"Shoes by the optimal norm +│ +1 │ +1 │", table);
    }

    [Fact]
    public async Task Consist_that_shoes_cannot_hold_is_unsafe()
    {
        Humpctl run = await Humpctl.RunAsync(
            "secure", "consist", folder.Write("steep.csv", "length_m,rise_permille\n100,99\n"),
            folder.Write("one.csv", "wagon,type,gross_t\nL,tank,80\n"), "--at", "0");

        Assert.Equal(1, run.ExitCode);
        Assert.Contains("SHOES CANNOT HOLD", run.Output);
    }

    [Fact]
    public async Task Rollover_gives_the_papers_forces_and_plots_both_wheels()
    {
        JsonElement forces = (await Secure($"{Rollover} --wagons 66 --json --plot PLOT")).Json;

        Assert.Equal(
            [352.5, 79.9, 49.6, 402.1],
            ((string[])["rollover_force_kn", "sliding_force_kn", "resistance_kn", "total_rollover_force_kn"])
                .Select(name => Math.Round(forces.GetProperty(name).GetDouble(), 1)));
        Assert.Matches("(?s)Loaded, 94 kN.*Empty, 27 kN", File.ReadAllText(folder.PathOf("plot.svg")));
    }

    [Fact]
    public async Task Impact_defaults_to_the_papers_example()
    {
        Humpctl run = await Secure("impact");

        Assert.Equal(0, run.ExitCode);
        Assert.Matches(@"(?s)Speed at impact +│ 1.885 .*gears absorb the blow.*do not jump.*onto a shoe holds", run.Output);
    }

    [Fact]
    public async Task Impact_that_could_jump_the_shoes_is_unsafe()
    {
        Humpctl run = await Secure("impact --wagons 10 --standing 5 --mass 80 --speed 3 --distance 0 --shoes 2 --json");

        Assert.Equal((1, true), (run.ExitCode, run.Json.GetProperty("jump_possible").GetBoolean()));
        Assert.Equal(
            (3.6, 2.0), (run.Json.GetProperty("energy_mj").GetDouble(), run.Json.GetProperty("common_speed_mps").GetDouble()));
    }

    [Theory]
    [InlineData("--grade 3", true)]
    [InlineData("--w0 2", false)]
    [InlineData("--wind 10", true)]
    [InlineData("--wind-angle 180", false)]
    [InlineData("--temperature -40", true)]
    [InlineData("--drag-area 0", false)]
    public async Task Each_figure_of_the_run_changes_the_speed_at_impact(string option, bool faster)
    {
        double speedMps = (await Secure($"impact --json {option}")).Json.GetProperty("impact_speed_mps").GetDouble();

        Assert.True(faster ? speedMps > 1.887 : speedMps < 1.883, $"{speedMps}");
    }

    [Theory]
    [InlineData("consist HILL TRAIN --at 995", "would end past end B")]
    [InlineData("consist HILL TRAIN", "'--at' is required")]
    [InlineData("consist TRAIN --at 0", "give a profile file")]
    [InlineData(
        "rollover --wheel-load-kn 94 --shoes 5 --wheel-radius 0.5 --shoe-height 100", "--shoe-height must be a number from")]
    [InlineData("rollover --wheel-load-kn 94 --shoes 5 --wheel-radius 0.3 --shoe-height 0.3", "less than the wheel's radius")]
    [InlineData("impact --shoes 2.5", "--shoes must be a whole number")]
    [InlineData("impact --standing 2", "5 shoes lie under 3 wagons")]
    public async Task Bad_usage_is_refused(string args, string cause)
    {
        Humpctl run = await Secure(args);

        Assert.Equal((2, ""), (run.ExitCode, run.Output));
        Assert.Contains(cause, run.Error);
    }

    [Theory]
    [InlineData("norms")]
    [InlineData("consist")]
    [InlineData("rollover")]
    [InlineData("impact")]
    public async Task Help_has_an_example(string command) =>
        Assert.Matches($@"Example:\s+humpctl\s+secure\s+{command}", (await Secure($"{command} --help")).Output);

    private Task<Humpctl> Secure(string args, string train = "wagon,type,gross_t\nL,tank,80\n") => Humpctl.RunAsync(
    [
        "secure",
        .. args.Split(' ').Select(arg => arg switch
        {
            "HILL" => Repository.PathOf("config/profiles/hill.csv"),
            "TRAIN" => folder.Write("train.csv", train),
            "PLOT" => folder.PathOf("plot.svg"),
            _ => arg,
        }),
    ]);
}
