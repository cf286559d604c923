using System.Text.Json;
using System.Text.RegularExpressions;

namespace HumpControl.Cli.Tests;

public sealed partial class AuditCommandTests : IDisposable
{
    private static readonly string Small = File.ReadAllText(Repository.PathOf("config/yards/small.yaml"));

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task Failed_finding_gives_exit_code_1_with_the_json_printed()
    {
        Humpctl audit = await Audit(Small.Replace("radius_m: 200", "radius_m: 140", StringComparison.Ordinal), "--json");

        JsonElement curve = audit.Json.GetProperty("findings").EnumerateArray()
            .First(each => each.GetProperty("check").GetString() == "curve_radius");
        Assert.Equal((1, "", false), (audit.ExitCode, audit.Error, audit.Json.GetProperty("passed").GetBoolean()));
        Assert.Equal(
            (false, 140, 180, "section lead-1-2, curve at 66 m"),
            (curve.GetProperty("passed").GetBoolean(), curve.GetProperty("value").GetInt32(),
                curve.GetProperty("limit").GetInt32(), curve.GetProperty("where").GetString()));
    }

    [Fact]
    public async Task Hump_passes_in_a_milder_climate()
    {
        Humpctl audit = await Audit(Small, "--wind", "2", "--temperature", "-5");

        Assert.Equal(0, audit.ExitCode);
        Assert.Contains("Winter: -5 °C, wind 2 m/s", audit.Output, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Report_stands_alone_with_four_plots_and_keeps_names_as_text()
    {
        string named = Small.Replace("Small hump", "\"<script>Горка & co\"", StringComparison.Ordinal)
            .Replace("id: S1", "id: \"<b>S1\"", StringComparison.Ordinal);
        await Audit(named, "--html", folder.PathOf("audit.html"));

        string html = File.ReadAllText(folder.PathOf("audit.html"));
        string[] ids = [.. Id().Matches(html).Select(match => match.Value)];
        Assert.Contains("<h1>Design audit: &lt;script&gt;Горка &amp; co</h1>", html, StringComparison.Ordinal);
        Assert.Contains("&lt;b&gt;S1</text>", html, StringComparison.Ordinal);
        Assert.DoesNotMatch("<script|<b>|src=|href=|NaN", html);
        Assert.Equal(4, html.Split("<svg").Length - 1);
        Assert.NotEmpty(ids);
        Assert.Distinct(ids);
    }

    [Fact]
    public async Task Report_never_overwrites_the_yard_file()
    {
        Humpctl refused = await Audit(Small, "--html", folder.PathOf("yard.yaml"));

        Assert.Equal((2, "", Small), (refused.ExitCode, refused.Output, File.ReadAllText(folder.PathOf("yard.yaml"))));
    }

    [GeneratedRegex(" id=\"[^\"]*\"")]
    private static partial Regex Id();

    private Task<Humpctl> Audit(string yard, params string[] options) =>
        Humpctl.RunAsync(["audit", "--yard", folder.Write("yard.yaml", yard), .. options]);
}
