using System.Text;
using HumpControl.Descriptions.Yards;
using HumpControl.Files;
using HumpControl.Physics.Layout;
using HumpControl.Recordings.Logs;
using HumpControl.Tables.HumpLists;
using HumpControl.Tables.Profiles;

namespace HumpControl.Formats.Tests;

/// <summary>The limits that the manual states. `scripts/acceptance reader-limits` measures each refusal.</summary>
public class LimitTests
{
    private const string List = "wagon,type,gross_t,track\n1,tank,70,1";

    private static readonly string Small = File.ReadAllText(Repository.PathOf("config/yards/small.yaml"));
    private static readonly string Head = Small[..Small.IndexOf("- id: crest", StringComparison.Ordinal)];

    [Fact]
    public void File_may_have_4_MB()
    {
        byte[] bytes = Encoding.UTF8.GetBytes(List.PadRight(4 << 20, '\n'));
        string path = Path.GetTempFileName();
        File.WriteAllBytes(path, [.. bytes, 10]);
        string fromDisk = Refusal(() => YardFile.Load(path));
        File.Delete(path);

        Assert.Single(HumpListFile.Parse(bytes, "list", YardFile.Reference()).Wagons);
        Assert.Equal($"{path}: the file is larger than 4 MB", fromDisk);
        Assert.Equal("list: the file is larger than 4 MB", ListRefusal([.. bytes, 10]));
    }

    [Fact]
    public void Row_may_have_256_cells()
    {
        static byte[] Wide(int cells) =>
            Encoding.UTF8.GetBytes($"wagon,type,gross_t,track{new string(',', cells - 4)}x\n1,tank,70,1");

        Assert.Single(HumpListFile.Parse(Wide(256), "list", YardFile.Reference()).Wagons);
        Assert.Equal("list:1: the row has more than 256 cells", ListRefusal(Wide(257)));
    }

    [Fact]
    public void Row_may_not_run_on_for_ever() => Assert.StartsWith(
        "list:3: the row is longer than 64 kB", ListRefusal(Encoding.UTF8.GetBytes($"{List}\n\"{new string('x', 300_000)}")));

    [Fact]
    public void Header_may_have_50_rows_above_it()
    {
        static byte[] Titled(int rows) => Encoding.UTF8.GetBytes(Repeated(rows, _ => "A title\n") + List);

        Assert.Single(HumpListFile.Parse(Titled(50), "list", YardFile.Reference()).Wagons);
        Assert.StartsWith("list:1: no header row was found", ListRefusal(Titled(51)));
    }

    [Fact]
    public void Profile_may_have_5000_rows()
    {
        static byte[] Rows(int rows) => Encoding.UTF8.GetBytes("length_m,rise_permille\n" + Repeated(rows, _ => "1,1\n"));

        Assert.Equal(5000, ProfileFile.Parse(Rows(5000), "profile").LengthM);
        Assert.Equal("profile:5002: the profile has more than 5000 rows", Refusal(() => ProfileFile.Parse(Rows(5001), "profile")));
    }

    [Fact]
    public void Log_may_have_10_million_lines_and_1_GB()
    {
        string path = Path.GetTempFileName();
        string LogRefusal() => Refusal(() => DeviceLog.Load(path, YardFile.Reference(), TimeZoneInfo.Utc));
        File.WriteAllText(path, "time,device,value".PadRight(17 + 10_000_000, '\n') + "x");
        string ofLines = LogRefusal();
        using (FileStream sparse = File.OpenWrite(path))
        {
            sparse.SetLength((1L << 30) + 1);
        }

        string ofBytes = LogRefusal();
        File.Delete(path);

        Assert.Equal($"{path}:10000001: the file has more than 10000000 lines", ofLines);
        Assert.Equal($"{path}: the file is larger than 1024 MB", ofBytes);
    }

    [Fact]
    public void Reading_stops_after_1000_faults() =>
        Assert.EndsWith("stopped reading after 1000 faults", YardRefusal(Repeated(5000, index => $"k{index}: 1\n")));

    [Fact]
    public void Workbook_may_unpack_to_16_MB() => Assert.StartsWith(
        "list: the workbook unpacks to more than 16 MB",
        ListRefusal(Xlsx.Changed("train-text.xlsx", Xlsx.FirstSheet, sheet => sheet.PadRight(16 << 20))));

    [Theory]
    [InlineData("""<row r="1000000"><c r="D1000000"><v>1</v></c></row>""")]
    [InlineData("""<row r="62"><c r="IW62"><v>1</v></c></row>""")]
    public void Workbook_may_span_2_million_cells_and_256_columns(string row) =>
        Assert.StartsWith("list: the workbook spans more than 2000000 cells or 256 columns", ListRefusal(Xlsx.WithRow(row)));

    [Fact]
    public void Workbook_may_have_100000_filled_cells() => Assert.StartsWith(
        "list: the workbook has more than 100000 filled cells",
        ListRefusal(Xlsx.WithRow(Repeated(1000, _ => $"<row>{Repeated(100, _ => "<c><v>1</v></c>")}</row>"))));

    [Fact]
    public void Workbook_may_have_100_sheets() => Assert.Equal(
        "list: the workbook has more than 100 sheets",
        ListRefusal(Xlsx.Changed("train-text.xlsx", "xl/workbook.xml", book => book.Replace(
            "</sheets>", Repeated(100, index => $"""<sheet name="{index}" sheetId="{index + 2}"/>""") + "</sheets>", StringComparison.Ordinal))));

    [Fact]
    public void Yard_may_have_256_tracks()
    {
        Assert.Equal(256, YardFile.Parse(Ladder(256), "yard").Routes.Length);
        Assert.EndsWith("the yard has more than 256 tracks", YardRefusal(Ladder(257)));
    }

    [Fact]
    public void Route_may_have_5000_grades_curves_and_devices()
    {
        Route route = YardFile.Parse(Line(sections: 5, grades: 999), "yard").Routes[0];

        Assert.All(
            Enumerable.Range(100, 5 * 999), metre => Assert.Equal((metre + 1) % 7, route.Alignment.At(metre + 0.5).FallPermille));
        Assert.EndsWith("has more than 5000 grades, curves and devices", YardRefusal(Line(sections: 5, grades: 1000)));
    }

    [Fact]
    public void Lists_of_a_yard_are_bounded()
    {
        Assert.Contains("profile must have from 1 to 1000 entries", YardRefusal(Line(sections: 1, grades: 1001)));
        Assert.Contains("sections must have from 1 to 2000 entries", YardRefusal(Line(sections: 2000, grades: 1)));
        Assert.Contains(
            "wagon_types has more than 1000 entries",
            YardRefusal($"{Small}wagon_types:\n{Repeated(1001, index => $"  t{index}: {{like: flat}}\n")}"));
    }

    [Fact]
    public void Cut_may_have_30_wagons()
    {
        static string Cut(int wagons) => Small.Replace("max_cut_wagons: 4", $"max_cut_wagons: {wagons}", StringComparison.Ordinal);

        Assert.Equal(30, YardFile.Parse(Cut(30), "yard").MaxCutWagons);
        Assert.EndsWith("max_cut_wagons must be from 1 to 30, not 31", YardRefusal(Cut(31)));
    }

    private static string Repeated(int count, Func<int, string> text) => string.Concat(Enumerable.Range(0, count).Select(text));

    private static string Crest(string end) => $$"""
        {{Head}}- {id: s0, from_m: -100, profile: [{to_m: 100, fall_permille: 9}], counters: [{id: A, at_m: 5}],
           retarders: [{id: R, type: four-step, position: 1, at_m: 20}]{{end}}}

        """;

    /// <summary>One track, whose grades are a metre long and fall by their end's remainder from 7.</summary>
    private static string Line(int sections, int grades) => Crest("") + Repeated(sections, index =>
        $"- {{id: s{index + 1}, after: s{index}, {(index == sections - 1 ? "track: 1, " : "")}profile: ["
        + Repeated(
            grades, row => 101 + index * grades + row is int toM ? $"{{to_m: {toM}, fall_permille: {toM % 7}}}," : "") + "]}\n");

    /// <summary>Each switch, 10 m after the last, leads off one track.</summary>
    private static string Ladder(int tracks)
    {
        static string Switch(int index) =>
            $", switch: {{id: S{index}, locked_from_m: {99 + 10 * index}, locked_to_m: {101 + 10 * index}}}";
        static string Section(string id, int after, string side, int lengthM, string end) =>
            $"- {{id: {id}, after: s{after}, branch: {side}, profile: [{{to_m: {100 + 10 * after + lengthM}, fall_permille: 1}}]{end}}}\n";

        return Crest(Switch(0)) + Repeated(tracks - 1, index => Section($"t{index}", index, "left", 50, $", track: {index + 1}")
            + (index < tracks - 2
                ? Section($"s{index + 1}", index, "right", 10, Switch(index + 1))
                : Section("last", index, "right", 50, $", track: {tracks}")));
    }

    private static string Refusal(Func<object> read) => Assert.Throws<InputException>(read).Message;

    private static string ListRefusal(byte[] bytes) => Refusal(() => HumpListFile.Parse(bytes, "list", YardFile.Reference()));

    private static string YardRefusal(string text) => Refusal(() => YardFile.Parse(text, "yard"));
}
