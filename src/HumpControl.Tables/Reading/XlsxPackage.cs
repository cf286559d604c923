using System.IO.Compression;
using System.IO.Hashing;
using System.Xml;
using HumpControl.Files;

namespace HumpControl.Tables.Reading;

/// <summary>Unpacks an xlsx file within the limits, and packs it again for ExcelDataReader with its sheets mended.</summary>
internal sealed class XlsxPackage(int mostCells, FaultList faults)
{
    private const int MaxParts = 1000;

    /// <summary>
    /// The library reads every sheet twice before it gives a row. Only a log, which has more rows than this, is worth it.
    /// </summary>
    private const int MaxFilledCells = 100_000;

    private readonly XlsxMarkup markup = new();
    private int cells;

    /// <summary>
    /// The program that wrote the file has asked for its formulas to be calculated, and may have put 0 for each.
    /// </summary>
    private bool isUncalculated;

    public static (Stream Package, List<SheetMarkup> Markup) Mended(Stream stream, TableForm form, FaultList faults)
    {
        var package = new XlsxPackage(Math.Max(MaxFilledCells, form.MaxRows), faults);
        return (package.Mend(stream), package.markup.Sheets());
    }

    private static bool IsWorksheet(MemoryStream part)
    {
        using var xml = XmlReader.Create(new MemoryStream(part.ToArray()));
        xml.MoveToContent();
        return xml.LocalName == "worksheet";
    }

    private static MemoryStream Unpacked(ZipArchiveEntry part)
    {
        byte[] bytes = new byte[part.Length];
        using Stream packed = part.Open();
        packed.ReadExactly(bytes);
        return Crc32.HashToUInt32(bytes) == part.Crc32 ? new MemoryStream(bytes)
            : throw new InvalidDataException("A part is damaged.");
    }

    private MemoryStream Mend(Stream stream)
    {
        using var package = stream.Length <= Workbook.MaxUnpackedBytes
            ? new ZipArchive(stream, ZipArchiveMode.Read, leaveOpen: true)
            : throw Workbook.TooLarge(faults);
        if (package.Entries.Count > MaxParts)
        {
            throw faults.Fatal(0, $"the workbook has more than {MaxParts} parts");
        }

        if (package.Entries.Sum(part => (double)part.Length) > Workbook.MaxUnpackedBytes)
        {
            throw Workbook.TooLarge(faults);
        }

        var mended = new MemoryStream();
        using (var copy = new ZipArchive(mended, ZipArchiveMode.Create, leaveOpen: true))
        {
            // A sheet is read by what the other parts say of its styles, strings and formulas.
            foreach ((string path, MemoryStream part) in package.Entries
                .Where(part => Path.GetExtension(part.FullName).ToLowerInvariant() is ".xml" or ".rels")
                .Select(part => (part.FullName, Bytes: Unpacked(part))).OrderBy(part => IsWorksheet(part.Bytes)))
            {
                using Stream target = copy.CreateEntry(path, CompressionLevel.NoCompression).Open();
                MendPart(path.Replace('\\', '/'), part, target);
            }
        }

        mended.Position = 0;
        return mended;
    }

    private void CountCell()
    {
        if (++cells > mostCells)
        {
            throw faults.Fatal(0, $"the workbook has more than {mostCells} filled cells; save the table's sheet by itself");
        }
    }

    private void MendPart(string path, MemoryStream part, Stream target)
    {
        using var from = XmlReader.Create(part);
        from.MoveToContent();
        if (from is { LocalName: "worksheet", NamespaceURI: XlsxSheet.Main })
        {
            using var to = XmlWriter.Create(target);
            new XlsxSheet(from, to, isUncalculated, CountCell, markup).Mend(markup.AddSheet(path));
            return;
        }

        markup.Read(path, from, () =>
            isUncalculated |= from.LocalName == "calcPr" && from.GetAttribute("fullCalcOnLoad") is "1" or "true");
        part.WriteTo(target);
    }
}
