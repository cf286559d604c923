using System.Globalization;
using System.Text;
using HumpControl.Reporting;
using HumpControl.Tables.Reading;

namespace HumpControl.Tables.HumpLists;

/// <summary>
/// A train's hump list as a table. Reading throws <see cref="InputException"/> with all of a list's faults, and passes
/// what is doubtful, such as an ignored column, to <c>warn</c>. A list is named after its file. <c>marks</c> are the notes
/// that a site has settled.
/// </summary>
public static class HumpListFile
{
    private const string SampleName = "2401.csv";

    public static HumpList Load(string path, Yard yard, Action<InputFault>? warn = null, IEnumerable<WagonNote>? marks = null) =>
        Parse(InputFile.Read(path), path, yard, warn, marks);

    /// <summary>A file of any kind: delimited text in any usual encoding, xlsx or xls. Its name has no say in which.</summary>
    public static HumpList Parse(
        byte[] bytes, string fileName, Yard yard, Action<InputFault>? warn = null, IEnumerable<WagonNote>? marks = null)
    {
        var faults = new FaultList(fileName);
        using Table table = Table.Open(bytes, HumpListColumns.Form, faults);
        var list = new HumpList(
            Path.GetFileNameWithoutExtension(fileName),
            new HumpListReader(table, yard, faults).Wagons(new NoteRulings([.. NoteRulings.Everyday, .. marks ?? []])));
        faults.Conclude(warn);
        return list;
    }

    public static HumpList Parse(
        string text, string fileName, Yard yard, Action<InputFault>? warn = null, IEnumerable<WagonNote>? marks = null) =>
        Parse(Encoding.UTF8.GetBytes(text), fileName, yard, warn, marks);

    /// <summary>The built-in train, an invented one for the reference yard.</summary>
    public static HumpList Sample(Yard yard) => Parse(TextFile.BuiltIn(typeof(HumpListFile), SampleName), SampleName, yard);

    /// <summary>Text that reads back as the same wagons, with their masses equal to the last bit.</summary>
    public static string ToCsv(HumpList list)
    {
        using var text = new StringWriter();
        using (var csv = SpreadsheetText.CsvOn(text))
        {
            bool isStated = list.Wagons.Any(listed => listed.Stated != default);
            string[] wheels = list.Wagons.Any(listed => listed.HasSuspectWheels) ? [HumpListColumns.Wheels.Name] : [];
            csv.WriteRecord(
                (string[])[.. HumpListColumns.Written, .. isStated ? HumpListColumns.WrittenIfStated : [], .. wheels]);
            foreach (ListedWagon listed in list.Wagons)
            {
                IEnumerable<string> state = wheels.Select(_ => listed.HasSuspectWheels ? HumpListWords.Suspect : "");
                csv.WriteRecord((string[])[.. Cells(listed), .. isStated ? Cells(listed.Stated) : [], .. state]);
            }
        }

        return text.ToString();
    }

    private static string[] Cells(ListedWagon listed) =>
    [
        SpreadsheetText.Escape(listed.Number),
        SpreadsheetText.Escape(listed.Wagon.Type.Name),
        Tonnes.Format(listed.Wagon.MassKg),
        listed.Route.Track.ToString(CultureInfo.InvariantCulture),
        SpreadsheetText.Escape(listed.Cut ?? ""),
        listed.Handling == Handling.Normal ? "" : HumpListWords.NameOf(listed.Handling),
    ];

    private static string[] Cells(StatedFigures stated) =>
    [
        stated.Axles?.ToString(CultureInfo.InvariantCulture) ?? "",
        stated.TareKg is { } tareKg ? Tonnes.Format(tareKg) : "",
        stated.LengthM?.ToString("R", CultureInfo.InvariantCulture) ?? "",
    ];
}
