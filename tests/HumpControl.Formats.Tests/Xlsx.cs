using System.IO.Compression;
using System.Text;

namespace HumpControl.Formats.Tests;

/// <summary>Makes the workbooks that no spreadsheet would save, from one that a spreadsheet did.</summary>
internal static class Xlsx
{
    public const string FirstSheet = "xl/worksheets/sheet1.xml";

    /// <summary>A null text for a part that is not there yet.</summary>
    public static byte[] Changed(string name, string part, Func<string, string> change)
    {
        using var bytes = new MemoryStream();
        bytes.Write(WorkbookTests.Bytes(name));
        using (var package = new ZipArchive(bytes, ZipArchiveMode.Update, leaveOpen: true))
        {
            string text = null;
            if (package.GetEntry(part) is { } entry)
            {
                using (var reader = new StreamReader(entry.Open()))
                {
                    text = reader.ReadToEnd();
                }

                entry.Delete();
            }

            using Stream changed = package.CreateEntry(part, CompressionLevel.Fastest).Open();
            changed.Write(Encoding.UTF8.GetBytes(change(text)));
        }

        return bytes.ToArray();
    }

    /// <summary>The sample train, with one more row of this XML.</summary>
    public static byte[] WithRow(string row) =>
        Changed("train-text.xlsx", FirstSheet,
            sheet => sheet.Replace("</sheetData>", row + "</sheetData>", StringComparison.Ordinal));
}
