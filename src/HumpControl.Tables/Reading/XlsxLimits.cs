using System.IO.Compression;
using System.IO.Hashing;
using System.Xml;
using DocumentFormat.OpenXml.Packaging;

namespace HumpControl.Tables.Reading;

/// <summary>Refuses an xlsx file that is damaged or too large before the libraries parse it, since they check neither.</summary>
internal static class XlsxLimits
{
    private const int MaxParts = 1000, MaxDepth = 64;

    /// <summary>In a row, a string, or a part that has neither. The SDK holds so many at once.</summary>
    private const int MaxElements = 500_000;

    /// <summary>Every sheet is read three times. Only a log, which has more rows than this, is worth it.</summary>
    private const int MaxFilledCells = 100_000;

    /// <summary>
    /// The SDK finds a part only as the list of content types spells it, while 1C's exports change the case of one, and some
    /// archivers write backslashes. So the checked parts are given to it under those names.
    /// </summary>
    public static MemoryStream CheckedCopy(Stream stream, FaultList faults)
    {
        using var archive = new ZipArchive(stream, ZipArchiveMode.Read, leaveOpen: true);
        if (archive.Entries.Count > MaxParts)
        {
            throw faults.Fatal(0, Message.Of("workbook.too_many_parts", MaxParts));
        }

        if (archive.Entries.Sum(part => (double)part.Length) > Workbook.MaxUnpackedBytes)
        {
            throw Workbook.TooLarge(faults);
        }

        using var listed = new StreamReader(archive.GetEntry("[Content_Types].xml")!.Open());
        (string types, MemoryStream copy) = (listed.ReadToEnd(), new MemoryStream());
        using var renamed = new ZipArchive(copy, ZipArchiveMode.Create, leaveOpen: true);
        foreach (ZipArchiveEntry part in archive.Entries)
        {
            string name = part.FullName.Replace('\\', '/');
            name = types.IndexOf($"\"/{name}\"", StringComparison.OrdinalIgnoreCase) is >= 0 and int at
                ? types.Substring(at + 2, name.Length)
                : name;
            byte[] bytes = new byte[part.Length];
            using Stream from = part.Open(), to = renamed.CreateEntry(name, CompressionLevel.NoCompression).Open();
            from.ReadExactly(bytes);
            to.Write(Crc32.HashToUInt32(bytes) == part.Crc32 ? bytes : throw new InvalidDataException("A part is damaged."));
        }

        return copy;
    }

    public static void CheckXml(SpreadsheetDocument document, TableForm form, FaultList faults)
    {
        (int most, int cells) = (Math.Max(MaxFilledCells, form.MaxRows), 0);
        foreach (OpenXmlPart part in document.GetAllParts().Where(part => part.ContentType is [.., '+', 'x', 'm', 'l']))
        {
            using var xml = XmlReader.Create(part.GetStream(), new XmlReaderSettings { CloseInput = true });
            for (int elements = 0; xml.Read();)
            {
                string name = xml.NodeType == XmlNodeType.Element ? xml.LocalName : "";
                elements = name is "row" or "si" && xml.Depth <= 2 ? 0 : elements + (name == "" ? 0 : 1);
                cells += part is WorksheetPart && name is "v" or "is" ? 1 : 0;
                if (xml.Depth > MaxDepth || elements > MaxElements)
                {
                    throw new InvalidDataException("The XML is too deep or too wide.");
                }

                if (cells > most)
                {
                    throw faults.Fatal(0, Message.Of("workbook.too_many_cells", most));
                }
            }
        }
    }
}
