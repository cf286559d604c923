using System.IO.Compression;
using System.IO.Hashing;
using System.Xml;
using DocumentFormat.OpenXml.Packaging;
using HumpControl.Files;

namespace HumpControl.Tables.Reading;

/// <summary>Refuses an xlsx file that is damaged or too large before the libraries parse it, since they check neither.</summary>
internal static class XlsxLimits
{
    private const int MaxParts = 1000, MaxDepth = 64;

    /// <summary>Every sheet is read three times. Only a log, which has more rows than this, is worth it.</summary>
    private const int MaxFilledCells = 100_000;

    public static void CheckArchive(Stream stream, FaultList faults)
    {
        using var archive = new ZipArchive(stream, ZipArchiveMode.Read, leaveOpen: true);
        if (archive.Entries.Count > MaxParts)
        {
            throw faults.Fatal(0, $"the workbook has more than {MaxParts} parts");
        }

        if (archive.Entries.Sum(part => (double)part.Length) > Workbook.MaxUnpackedBytes)
        {
            throw Workbook.TooLarge(faults);
        }

        foreach (ZipArchiveEntry part in archive.Entries)
        {
            var sum = new Crc32();
            using Stream bytes = part.Open();
            sum.Append(bytes);
            if (sum.GetCurrentHashAsUInt32() != part.Crc32)
            {
                throw new InvalidDataException("A part is damaged.");
            }
        }
    }

    public static void CheckXml(SpreadsheetDocument document, TableForm form, FaultList faults)
    {
        (int most, int cells) = (Math.Max(MaxFilledCells, form.MaxRows), 0);
        foreach (OpenXmlPart part in document.GetAllParts().Where(part => part.ContentType is [.., '+', 'x', 'm', 'l']))
        {
            using var xml = XmlReader.Create(part.GetStream(), new XmlReaderSettings { CloseInput = true });
            while (xml.Depth <= MaxDepth ? xml.Read() : throw new InvalidDataException("The XML is nested too deep."))
            {
                cells += part is WorksheetPart && xml is { NodeType: XmlNodeType.Element, LocalName: "v" or "is" } ? 1 : 0;
                if (cells > most)
                {
                    throw faults.Fatal(0, $"the workbook has more than {most} filled cells; save the table's sheet by itself");
                }
            }
        }
    }
}
