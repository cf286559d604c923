using HumpControl.Control.Tick;
using HumpControl.Formats.Trains;
using HumpControl.Formats.Yards;

namespace HumpControl.Formats.Tests;

/// <summary>Workbooks/make.py tells what each file holds.</summary>
public class WorkbookTests
{
    private readonly List<string> warnings = [];

    internal static byte[] Bytes(string name) =>
        File.ReadAllBytes(Repository.PathOf($"tests/HumpControl.Formats.Tests/Workbooks/{name}"));

    [Theory]
    [InlineData("oddities.xlsx")]
    [InlineData("oddities.xls")]
    public void Formats_formulas_and_merged_cells_are_read_as_they_are_meant(string name)
    {
        Assert.Equal(
            [("00123", 76_600.0, 3, Handling.NoHump), ("69428142", 70_000, 3, Handling.NoHump),
                ("00456", 85_900, 4, Handling.Normal)],
            Parse(Bytes(name)).Wagons.Select(listed => (listed.Number, listed.Wagon.MassKg, listed.Route.Track, listed.Handling)));
        Assert.Equal(["list: ignored the sheet 'Blank form'", "list: ignored the hidden sheet 'Yesterday'"], warnings);
    }

    [Theory]
    [InlineData("traps.xlsx")]
    [InlineData("traps.xls")]
    public void Every_trap_is_refused_with_its_row(string name)
    {
        string[] starts =
        [
            "list:3: gross_t is merged", "list:4: gross_t is a date", "list:5: the row is hidden", "list:6: handling holds",
            "list:7: gross_t holds", "list:8: gross_t is a percentage", "list:9: wagon is a date",
            "list:10: wagon '1.23456789012346E+16' has lost",
        ];

        Assert.Equal(starts, Refusal(Bytes(name)).Split('\n').Select((fault, index) => fault[..starts[index].Length]));
    }

    [Theory]
    [InlineData("two-lists.xlsx", "list: the sheets 'Лист', 'Second' each hold a list")]
    [InlineData("no-result.xlsx", "list:2: handling holds a formula without its result")]
    [InlineData("zero-result.xlsx", "list:2: net_t holds a formula without its result")]
    public void Workbook_with_two_meanings_is_refused(string name, string fault) => Assert.StartsWith(fault, Refusal(Bytes(name)));

    [Fact]
    public void Cells_as_other_programs_write_them_are_read()
    {
        ListedWagon last = Parse(Xlsx.WithRow(
            """<row><c t="inlineStr"><is><r><t>00</t></r><r><t>7</t></r><rPh><t>x</t></rPh></is></c><c t="str"><v>tank</v></c>"""
            + """<c><v>76,6</v></c><c><v>3</v></c><c r="XFD62" s="0"/></row>""")).Wagons[^1];

        Assert.Equal(("007", 76_600, 3), (last.Number, last.Wagon.MassKg, last.Route.Track));
    }

    [Theory]
    [InlineData("train-form.xlsx")]
    [InlineData("train-form.xls")]
    public void Workbook_cut_short_is_refused(string name)
    {
        byte[] whole = Bytes(name);

        Assert.All([4, 100, 600, whole.Length / 2], length => Assert.Contains("damaged workbook", Refusal(whole[..length])));
    }

    [Fact]
    public void Comments_on_cells_are_warned_of()
    {
        Parse(Xlsx.Changed("train-text.xlsx", "xl/comments1.xml", _ => "<comments/>"));

        Assert.Equal(["list: the comments on the workbook's cells are not read"], warnings);
    }

    private HumpList Parse(byte[] bytes) =>
        HumpListFile.Parse(bytes, "list", YardFile.Reference(), warning => warnings.Add(warning.ToString()));

    private string Refusal(byte[] bytes) => Assert.Throws<InputException>(() => Parse(bytes)).Message;
}
