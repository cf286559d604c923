using System.Globalization;
using CsvHelper;
using HumpControl.Control.Tick;
using HumpControl.Formats.Reading;
using HumpControl.Formats.Trains;
using HumpControl.Physics.Layout;

namespace HumpControl.Formats;

/// <summary>
/// A train's hump list as a table. Reading throws <see cref="InputException"/> with all of a list's faults, and passes
/// what is doubtful, such as an ignored column, to <c>warn</c>. A list is named after its file.
/// </summary>
public static class HumpListFile
{
    private const string SampleName = "2401.csv";

    public static HumpList Load(string path, Yard yard, Action<InputFault>? warn = null) =>
        Parse(TextFile.Read(path), path, yard, warn);

    public static HumpList Parse(string text, string fileName, Yard yard, Action<InputFault>? warn = null)
    {
        var faults = new FaultList(fileName);
        var reader = new HumpListReader(Table.Parse(text, HumpListReader.RequiredColumns, faults), yard, faults);
        var list = new HumpList(Path.GetFileNameWithoutExtension(fileName), reader.Wagons());
        foreach ((int line, string cause) in reader.Warnings(list.Wagons))
        {
            warn?.Invoke(new InputFault(fileName, line, cause));
        }

        return list;
    }

    /// <summary>The built-in train, an invented one for the reference yard.</summary>
    public static HumpList Sample(Yard yard) => Parse(TextFile.BuiltIn(SampleName), SampleName, yard);

    /// <summary>Text that <see cref="Parse"/> reads back as the same wagons, with their masses equal to the last bit.</summary>
    public static string ToCsv(HumpList list)
    {
        using var text = new StringWriter();
        using (var csv = CsvWriter.Create(text, new CsvWriterOptions { NewLine = "\n" }, leaveOpen: true))
        {
            foreach (string[] row in list.Wagons.Select(Cells).Prepend([.. HumpListReader.RequiredColumns, "cut", "handling"]))
            {
                csv.WriteRecord(row);
            }
        }

        return text.ToString();
    }

    /// <summary>As the <c>handling</c> column has it.</summary>
    public static string NameOf(Handling handling) => HumpListReader.Handlings.First(named => named.Value == handling).Key;

    private static string[] Cells(ListedWagon listed) =>
    [
        SpreadsheetText.Escape(listed.Number),
        SpreadsheetText.Escape(listed.Wagon.Type.Name),
        Tonnes.Format(listed.Wagon.MassKg),
        listed.Route.Track.ToString(CultureInfo.InvariantCulture),
        SpreadsheetText.Escape(listed.Cut ?? ""),
        listed.Handling == Handling.Normal ? "" : NameOf(listed.Handling),
    ];
}
