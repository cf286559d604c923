using System.Text.Json;
using System.Xml.Linq;
using ClosedXML.Excel;

namespace HumpControl.Cli.Tests;

public sealed class SecureNormsTests : IDisposable
{
    private static readonly string Hill = Repository.PathOf("config/profiles/hill.csv");

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task Json_has_the_rows_from_both_ends_by_both_norms()
    {
        Humpctl run = await Norms(Hill, "--json");

        Assert.Equal((0, ""), (run.ExitCode, run.Error));
        Assert.Equal(
            (284, "hill", 1.0), (run.Json.GetProperty("capacity_axles").GetInt32(), run.Json.GetProperty("shape").GetString(),
            run.Json.GetProperty("mean_permille").GetDouble()));
        Assert.Equal([80, 160, 170, 200, 228, 256, 284], Axles(run, "from_b", "optimal"));
        Assert.Equal(10, Axles(run, "from_a", "extreme")[0]);
        Assert.StartsWith(
            """{"side":"B","shoes":1,"max_axles":80,"grade_permille":1,"uphill_shoes":1,""",
            JsonSerializer.Serialize(run.Json.GetProperty("from_b").GetProperty("optimal")[0]));
    }

    [Theory]
    [InlineData("--wind 16", 28, 200)]
    [InlineData("--storm", 18, 200)]
    [InlineData("--wind 24.5", 18, 200)]
    [InlineData("--loco-length 35", 50, 190)]
    [InlineData("--wagon-length 24.5", 50, 114)]
    public async Task Options_change_the_rows(string options, int first, int last)
    {
        int[] axles =
            Axles(await Norms([folder.Write("even.csv", "length_m,rise_permille\n700,2\n"), "--json", .. options.Split(' ')]));

        Assert.Equal((first, last), (axles[0], axles[^1]));
    }

    /// <summary>
    /// Twenty empty hoppers are the worst 80 axles. At 50° the wind meets 9.9 m²·(1.21 + 19·0.85), which at 24.5 m/s is 63.2 kN
    /// and at 15 m/s 23.7. The grade pulls 5.2 kN, starting resistance holds 9.7, and a shoe grips 4.59.
    /// </summary>
    [Theory]
    [InlineData("--storm", 4, 13, 11)]
    [InlineData("", 2, 5, 2)]
    public async Task Act_lays_what_the_forces_ask_on_either_side_and_keeps_the_norm(string wind, int norm, int down, int up)
    {
        // 80 axles long, so that the last row is theirs.
        string track = folder.Write("slope.csv", "length_m,rise_permille\n280,1.2\n");

        Humpctl run = await Norms(
            [track, "--json", "--save", folder.PathOf("act.csv"), .. wind.Split(' ', StringSplitOptions.RemoveEmptyEntries)]);

        JsonElement row = run.Json.GetProperty("from_a").GetProperty("optimal").EnumerateArray().Last();
        Assert.Equal(
            [80, norm, 0, down, up],
            ((string[])["max_axles", "shoes", "uphill_shoes", "shoes_to_lay", "other_side_to_lay"])
                .Select(name => row.GetProperty(name).GetInt32()));
        Assert.Matches($",{down},{up},\"?80 axles on", File.ReadLines(folder.PathOf("act.csv")).Last());
    }

    [Fact]
    public async Task Wind_that_no_shoes_hold_a_wagon_against_fails_the_act()
    {
        Humpctl run = await Norms(Hill, "--wind", "60");

        Assert.Equal(1, run.ExitCode);
        Assert.Contains("not held", run.Output);
    }

    [Fact]
    public async Task Bowl_track_comes_from_the_yard_file()
    {
        // Its retarder ends at 141.5 m, and the track at 285 m after a rise.
        JsonElement table = (await Norms("--yard", Repository.PathOf("config/yards/small.yaml"), "--track", "1", "--json")).Json;

        Assert.Equal((143.5, "pit"), (table.GetProperty("length_m").GetDouble(), table.GetProperty("shape").GetString()));
    }

    [Fact]
    public async Task Working_is_shown_on_request()
    {
        Assert.DoesNotContain("Need", (await Norms(Hill)).Output);
        Assert.Matches(@"B +│ +400.0 │ +600.0 │ +1.00 │ +171.43 │ +2.143", (await Norms(Hill, "--working")).Output);
        JsonElement slope = (await Norms(Hill, "--working", "--json")).Json.GetProperty("working").GetProperty("from_a")
            .GetProperty("optimal")[0];
        Assert.Equal(4, slope.GetProperty("steps")[0].GetProperty("need").GetDouble(), 9);
    }

    [Theory]
    [InlineData("en", "Track,Wagons from,", "'=1+1,B,B,1,80,1.0,1,40,1.0,1,,")]
    [InlineData("ru", "Путь;Вагоны от конца;", "'=1+1;Б;Б;1;80;1,0;1;40;1,0;1;;")]
    public async Task Csv_is_in_the_languages_own_dialect_and_holds_no_formula(string language, string header, string row)
    {
        await Norms(
            folder.Write("=1+1.csv", File.ReadAllText(Hill)), "--save", folder.PathOf("act.csv"), "--language", language);

        string[] lines = File.ReadAllLines(folder.PathOf("act.csv"));
        Assert.Equal([0xEF, 0xBB, 0xBF], File.ReadAllBytes(folder.PathOf("act.csv"))[..3]);
        Assert.StartsWith(header, lines[0]);
        Assert.StartsWith(row, lines[16]);
    }

    [Fact]
    public async Task Workbook_has_numbers_as_numbers_and_the_name_as_text()
    {
        await Norms(folder.Write("=1+1.csv", File.ReadAllText(Hill)), "--save", folder.PathOf("act.xlsx"), "--language", "ru",
            "--storm");

        using var book = new XLWorkbook(folder.PathOf("act.xlsx"));
        IXLWorksheet sheet = book.Worksheet("Нормы закрепления");
        Assert.Contains("штормовой ветер", sheet.Cell("A2").GetText());
        Assert.Equal(("=1+1", 1, 14),
            (sheet.Cell("A5").GetText(), sheet.Cell("D5").Value.GetNumber(), sheet.Cell("E5").Value.GetNumber()));
        Assert.DoesNotContain(sheet.CellsUsed(), cell => cell.HasFormula);
    }

    [Fact]
    public async Task Plot_marks_the_rows()
    {
        await Norms(Hill, "--plot", folder.PathOf("hill.svg"));

        Assert.Superset(
            new HashSet<string> { "28", "114", "194", "228", "4 ‰", "Side B, extreme" },
            XDocument.Load(folder.PathOf("hill.svg")).Descendants().Select(each => each.Value).ToHashSet());
    }

    [Fact]
    public async Task Profile_is_never_overwritten()
    {
        string path = folder.Write("track.csv", File.ReadAllText(Hill));

        Humpctl run = await Norms(path, "--save", folder.PathOf("./track.csv"));

        Assert.Equal((2, File.ReadAllText(Hill)), (run.ExitCode, File.ReadAllText(path)));
    }

    [Theory]
    [InlineData("", "--track: name a bowl track, or give a profile file")]
    [InlineData("HILL --track 1", "not both")]
    [InlineData("--track 99", "has no track 99")]
    [InlineData("HILL --loco-length -1", "humpctl secure norms: --loco-length must be a number")]
    [InlineData(
        "--track 1 --yard SMALL --loco-length 140", "--loco-length: a track of 143.5 m, less 140 m of locomotive, has no room")]
    [InlineData("HILL --save act.pdf", "must end in .csv or .xlsx")]
    [InlineData("HILL --save no/such/folder/act.csv", "cannot be written")]
    [InlineData("HILL --language de", "unknown language 'de'")]
    public async Task Bad_usage_is_refused(string args, string cause)
    {
        Humpctl run = await Norms([.. args.Split(' ', StringSplitOptions.RemoveEmptyEntries)
            .Select(arg => arg switch { "HILL" => Hill, "SMALL" => Repository.PathOf("config/yards/small.yaml"), _ => arg })]);

        Assert.Equal((2, ""), (run.ExitCode, run.Output));
        Assert.Contains(cause, run.Error);
    }

    [Fact]
    public async Task Check_understands_both_forms_of_a_profile_alike_and_names_a_bad_line()
    {
        Humpctl points =
            await Humpctl.RunAsync("check", "--json", folder.Write("a.csv", "distance_m;elevation_m\n0;5\n400;6,6\n1000;6\n"));
        Humpctl broken = await Humpctl.RunAsync("check", folder.Write("b.csv", "length_m,rise_permille\n400,4\n-600,1\n"));

        Assert.Equal("profile", points.Json.GetProperty("files")[0].GetProperty("kind").GetString());
        Assert.Equal((await Humpctl.RunAsync("check", "--json", Hill)).Output, points.Output);
        Assert.Equal(2, broken.ExitCode);
        Assert.Contains("b.csv:3: a segment's length must be above zero", broken.Error);
    }

    private static Task<Humpctl> Norms(params string[] args) => Humpctl.RunAsync(["secure", "norms", .. args]);

    private static int[] Axles(Humpctl run, string start = "from_a", string norm = "optimal") =>
        [.. run.Json.GetProperty(start).GetProperty(norm).EnumerateArray()
            .Select(row => row.GetProperty("max_axles").GetInt32())];
}
