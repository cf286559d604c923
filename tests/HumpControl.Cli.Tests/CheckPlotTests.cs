using System.Xml.Linq;
using HumpControl.Commissioning.Checks;
using HumpControl.Descriptions.Yards;
using HumpControl.Physics.Layout;

namespace HumpControl.Cli.Tests;

public sealed class CheckPlotTests : IDisposable
{
    private static readonly string Small = Repository.PathOf("config/yards/small.yaml");

    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    /// <summary>Track 3 runs straight to 66 m, turns right for 15 m on a radius of 200 m, and runs straight to 285 m.</summary>
    [Fact]
    public void End_of_a_track_lies_where_its_curve_and_grades_put_it()
    {
        Yard yard = YardFile.Load(Small);
        const double Turn = 15.0 / 200;

        Spot end = new YardSurvey(yard).Of(yard.RouteTo(3).Sections[^1])[^1];

        Assert.Equal(66 + 200 * Math.Sin(Turn) + 204 * Math.Cos(Turn), end.AheadM, 0.01);
        Assert.Equal(-200 * (1 - Math.Cos(Turn)) - 204 * Math.Sin(Turn), end.LeftM, 0.01);
        Assert.Equal(-(5 * 16 + 20 * 32 + 33 * 11 + 8 * 5 + 56 * 1.6 + 148 * 0.6 - 15 * 2) / 1000, end.HeightM, 1e-9);
    }

    [Fact]
    public async Task Plot_of_a_yard_names_it_and_its_positions_and_shows_a_typo()
    {
        string text = File.ReadAllText(Small).Replace("Small hump", "A <b> & c", StringComparison.Ordinal);
        async Task<string> Plot(string yard)
        {
            Assert.Equal(
                0, (await Humpctl.RunAsync("check", scratch.Write("y.yaml", yard), "--plot", scratch.PathOf("p.svg"))).ExitCode);
            return File.ReadAllText(scratch.PathOf("p.svg"));
        }

        string svg = await Plot(text);

        Assert.Subset(
            XDocument.Parse(svg).Descendants().Select(element => element.Value).ToHashSet(),
            new HashSet<string> { "A <b> & c: plan and profile", "Position 1", "Position 2", "Height, m", "3" });
        Assert.NotEqual(svg, await Plot(text.Replace("turn: right", "turn: left", StringComparison.Ordinal)));
    }

    [Fact]
    public async Task Plot_of_a_site_is_its_yards()
    {
        await Humpctl.RunAsync("check", Repository.PathOf("config/sites/serial.yaml"), "--plot", scratch.PathOf("site.svg"));

        Assert.Contains("Small hump: plan and profile", File.ReadAllText(scratch.PathOf("site.svg")));
    }

    [Fact]
    public async Task Plot_needs_a_yard_and_never_takes_the_place_of_one()
    {
        string other = scratch.Write("other.yaml", "mine");

        Humpctl asFlag = await Humpctl.RunAsync("check", "--plot", other, Small);
        Humpctl ofList =
            await Humpctl.RunAsync("check", "--plot", scratch.PathOf("p.svg"), Repository.PathOf("config/trains/2401.csv"));

        Assert.Equal((2, "mine"), (asFlag.ExitCode, File.ReadAllText(other)));
        Assert.Equal((2, "--plot: needs one yard file, or one site file"), (ofList.ExitCode, ofList.Error.Trim()));
    }
}
