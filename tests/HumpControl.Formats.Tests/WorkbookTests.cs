using System.IO.Compression;
using HumpControl.Control.Tick;
using HumpControl.Descriptions.Yards;
using HumpControl.Files;
using HumpControl.Tables.HumpLists;
using HumpControl.Tables.Profiles;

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
        Assert.Equal(["list: ignored the sheet 'Blank form'", "list: ignored the hidden sheet 'Yesterday'"], warnings[..2]);
        Assert.StartsWith("list:3: wagon 69428142 is listed as tank", Assert.Single(warnings[2..]));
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
    [InlineData("two-lists.xlsx", "list:2: the sheet 'Second' has '1 tank 70 3', so the list on 'Лист' may go on there")]
    [InlineData("continued.xlsx", "list:2: the sheet 'Second' has '73519027 tank 70 4'")]
    [InlineData("continued.xls", "list:2: the sheet 'Second' has '73519027 tank 70 4'")]
    [InlineData("struck-by-rule.xlsx", "list: a conditional format may strike through 'A2:D3'")]
    [InlineData("struck-by-rule.xls", "list: a conditional format may strike through rows 2 to 3")]
    [InlineData("no-result.xlsx", "list:2: handling holds a formula without its result")]
    [InlineData("zero-result.xlsx", "list:2: net_t holds a formula without its result")]
    public void Workbook_with_two_meanings_is_refused(string name, string fault) => Assert.StartsWith(fault, Refusal(Bytes(name)));

    [Fact]
    public void Cells_as_other_programs_write_them_are_read()
    {
        ListedWagon last = Parse(Xlsx.WithRow(
            """<row ht="12,75"><c t="inlineStr"><is><r><t>00</t></r><r><t>7</t></r><rPh><t>x</t></rPh></is></c>"""
            + """<c t="str"><v>tank</v></c><c><v>76,6</v></c><c><v>3</v></c><c r="XFD62" s="0"/></row>""")).Wagons[^1];

        Assert.Equal(("007", 76_600, 3), (last.Number, last.Wagon.MassKg, last.Route.Track));
    }

    [Theory]
    [InlineData("sharedStrings", "SharedStrings")]
    [InlineData("/", "\\")]
    public void Parts_named_as_other_programs_name_them_are_found(string usual, string odd)
    {
        using ZipArchive saved = new(new MemoryStream(Bytes("train-form.xlsx")));
        using var bytes = new MemoryStream();
        using (ZipArchive renamed = new(bytes, ZipArchiveMode.Create))
        {
            foreach (ZipArchiveEntry part in saved.Entries)
            {
                using Stream copy = renamed.CreateEntry(part.FullName.Replace(usual, odd, StringComparison.Ordinal)).Open();
                part.Open().CopyTo(copy);
            }
        }

        Assert.Equal(60, Parse(bytes.ToArray()).Wagons.Length);
    }

    [Fact]
    public void Row_of_endless_empty_cells_is_refused() => Assert.Contains(
        "damaged workbook", Refusal(Xlsx.WithRow($"<row>{string.Concat(Enumerable.Repeat("<c/>", 600_000))}</row>")));

    [Theory]
    [InlineData("train-form.xlsx")]
    [InlineData("train-form.xls")]
    public void Workbook_cut_short_is_refused(string name)
    {
        byte[] whole = Bytes(name);

        Assert.All([4, 100, 600, whole.Length / 2], length => Assert.Contains("damaged workbook", Refusal(whole[..length])));
    }

    [Theory]
    [InlineData("struck.xlsx")]
    [InlineData("struck.xls")]
    public void Row_that_is_struck_through_in_any_part_is_refused(string name) => Assert.Equal(
        [(3, true), (5, true), (6, true)],
        Assert.Throws<InputException>(() => Parse(Bytes(name))).Faults
            .Select(fault => (fault.Line, fault.Cause.Contains("struck"))));

    [Theory]
    [InlineData("struck-profile.xls", "profile:3: the row is struck through")]
    [InlineData("continued-profile.xlsx", "profile:1: the sheet 'Second' has '550 2.5'")]
    [InlineData("continued-profile.xls", "profile:1: the sheet 'Second' has '550 2.5'")]
    public void Profile_neither_gains_nor_loses_a_segment(string name, string fault) =>
        Assert.StartsWith(fault, Assert.Throws<InputException>(() => ProfileFile.Parse(Bytes(name), "profile")).Message);

    [Theory]
    [InlineData("comments.xlsx")]
    [InlineData("comments.xls")]
    public void Marks_and_notes_count_in_comments_and_on_other_sheets(string name) => Assert.Equal(
        [(Handling.Normal, null), (Handling.NoHump, null), (Handling.NoHump, "leaking valve"), (Handling.NoHump, null)],
        Parse(Bytes(name)).Wagons.Select(listed => (listed.Handling, listed.Notes?.Items[0].Text)));

    private HumpList Parse(byte[] bytes) =>
        HumpListFile.Parse(bytes, "list", YardFile.Reference(), warning => warnings.Add(warning.ToString()));

    private string Refusal(byte[] bytes) => Assert.Throws<InputException>(() => Parse(bytes)).Message;
}
