using System.Globalization;
using CsvHelper;

namespace HumpControl.Rig.Scoring;

/// <summary>How the rig's tables write their cells.</summary>
internal static class CsvRows
{
    public static void Write(TextWriter file, IEnumerable<object?> cells)
    {
        string[] row = [.. cells.Select(Text)];
        using var csv = CsvWriter.Create(file, new CsvWriterOptions { NewLine = "\n" }, leaveOpen: true);
        csv.WriteRecord(row);
    }

    public static string Text(object? value) => value switch
    {
        double number => number.ToString("0.####", CultureInfo.InvariantCulture),
        bool truth => truth ? "1" : "0",
        Enum name => ApiJson.NameOf(name),
        _ => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
    };
}
