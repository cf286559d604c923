using System.Text;
using ExcelDataReader.Exceptions;
using static System.Buffers.Binary.BinaryPrimitives;

namespace HumpControl.Tables.Reading;

/// <summary>Finds each sheet's <see cref="SheetMarkup"/> in the records of an xls file, which [MS-XLS] lays out.</summary>
internal sealed class XlsMarkup(byte[] book)
{
    private readonly List<bool> struckFonts = [];
    private readonly List<bool> struckStyles = [];
    private readonly List<bool> struckStrings = [];

    /// <summary>Excel 5 and 95 keep a comment's text in its own record, and have no shared strings.</summary>
    private readonly bool isExcel5 = Word(book, 4) < 0x600;

    private enum Kind
    {
        Formula = 0x06,
        End = 0x0A,
        Note = 0x1C,
        FilePass = 0x2F,
        Font = 0x31,
        Continue = 0x3C,
        Shape = 0x5D,
        BoundSheet = 0x85,
        MulRk = 0xBD,
        RichLabel = 0xD6,
        Style = 0xE0,
        SharedStrings = 0xFC,
        SharedLabel = 0xFD,
        ConditionalRange = 0x1B0,
        ConditionalRule = 0x1B1,
        ShapeText = 0x1B6,
        Number = 0x203,
        Label = 0x204,
        BoolErr = 0x205,
        Rk = 0x27E,
        Begin = 0x809,
    }

    /// <summary>In the order of the worksheets.</summary>
    public static List<SheetMarkup> Read(Stream stream)
    {
        byte[] file = new byte[stream.Length];
        stream.ReadExactly(file);

        // An xlsx file with a password is a compound file too. The library says so.
        return CompoundFile.Stream(file, "Workbook", "Book") is { } book ? new XlsMarkup(book).Sheets() : [];
    }

    private static int Word(byte[] bytes, int at) => ReadUInt16LittleEndian(bytes.AsSpan(at));

    /// <summary>Its first byte says whether a character takes two bytes or one.</summary>
    private static string Characters(byte[] part) =>
        (part[0] % 2 == 1 ? Encoding.Unicode : Encoding.Latin1).GetString(part.AsSpan(1));

    /// <summary>A rule's font comes after its number format, if it sets one, and has a flag that says "no change".</summary>
    private static bool Strikes(byte[] rule)
    {
        int font = 12 + ((rule[9] & 0x02) == 0 ? 0 : rule[10] % 2 == 0 ? 2 : Word(rule, 12));
        return (rule[9] & 0x04) != 0 && (rule[font + 68] & ~rule[font + 88] & 0x80) != 0;
    }

    private List<SheetMarkup> Sheets()
    {
        List<int> starts = [];
        foreach ((Kind kind, byte[] data, List<byte[]> continued) in Records(0))
        {
            switch (kind)
            {
                case Kind.FilePass:
                    throw new InvalidPasswordException("The records are enciphered.");
                case Kind.Font:
                    struckFonts.Add((data[2] & 0x08) != 0);
                    break;
                case Kind.Style:
                    struckStyles.Add(IsStruckFont(Word(data, 0)));
                    break;
                case Kind.SharedStrings:
                    ReadStrings([data[8..], .. continued]);
                    break;
                case Kind.BoundSheet when data[5] == 0:
                    starts.Add(ReadInt32LittleEndian(data));
                    break;
            }
        }

        return [.. starts.Take(Workbook.MaxSheets + 1).Select(Sheet)];
    }

    /// <summary>There is no font 4.</summary>
    private bool IsStruckFont(int font) => struckFonts.ElementAtOrDefault(font < 4 ? font : font - 1);

    private SheetMarkup Sheet(int start)
    {
        var markup = new SheetMarkup();
        Dictionary<int, string> texts = [];
        (int shape, string range) = (0, "");
        foreach ((Kind kind, byte[] data, List<byte[]> continued) in Records(start))
        {
            switch (kind)
            {
                case Kind.Shape:
                    shape = Word(data, 6);
                    break;
                case Kind.ShapeText:
                    texts[shape] =
                        continued.Aggregate("", (text, part) => text.Length < Word(data, 10) ? text + Characters(part) : text);
                    break;
                case Kind.Note:
                    markup.Comments.Add((Word(data, 0), isExcel5 ? TextFile.Windows1251.GetString(data.AsSpan(6))
                        : texts.Remove(Word(data, 6), out string? comment) ? comment : ""));
                    break;
                case Kind.ConditionalRange:
                    range = $"rows {Word(data, 4) + 1} to {Word(data, 6) + 1}";
                    break;
                case Kind.ConditionalRule when Strikes(data):
                    markup.StruckByRule = range;
                    break;
            }

            if (HasStruckCell(kind, data))
            {
                markup.StruckRows.Add(Word(data, 0));
            }
        }

        markup.Comments.AddRange(texts.Values.Select(text => (-1, text)));
        return markup;
    }

    private bool HasStruckCell(Kind kind, byte[] data)
    {
        bool IsStruck(int styleAt) => struckStyles.ElementAtOrDefault(Word(data, styleAt));
        return kind switch
        {
            Kind.MulRk => Enumerable.Range(0, data.Length / 6 - 1).Any(cell => IsStruck(4 + 6 * cell)),
            Kind.SharedLabel => IsStruck(4) || struckStrings.ElementAtOrDefault(ReadInt32LittleEndian(data.AsSpan(6))),
            Kind.RichLabel when isExcel5 => IsStruck(4) || data[(9 + Word(data, 6))..].Chunk(2).Any(run => IsStruckFont(run[1])),
            Kind.Number or Kind.Rk or Kind.Label or Kind.RichLabel or Kind.Formula or Kind.BoolErr => IsStruck(4),
            _ => false,
        };
    }

    /// <summary>Notes which strings have a run of struck characters. A string may go on in the next part.</summary>
    private void ReadStrings(List<byte[]> parts)
    {
        (int part, int at) = (0, 0);
        int Next(int bytes)
        {
            int value = 0;
            for (int index = 0; index < bytes; index++)
            {
                (part, at) = at < parts[part].Length ? (part, at) : (part + 1, 0);
                value |= parts[part][at++] << (8 * index);
            }

            return value;
        }

        while (part < parts.Count - 1 || at < parts[part].Length)
        {
            (int characters, int flags) = (Next(2), Next(1));
            (int runs, int phoneticBytes) = (Next((flags & 0x08) != 0 ? 2 : 0), Next((flags & 0x04) != 0 ? 4 : 0));
            for (; characters > 0; characters--)
            {
                // Each part says anew how wide its characters are.
                flags = at == parts[part].Length ? Next(1) : flags;
                Next(1 + flags % 2);
            }

            int[] fonts = [.. Enumerable.Range(0, runs).Select(_ => Next(4) >>> 16)];
            struckStrings.Add(fonts.Any(IsStruckFont));
            Next(phoneticBytes);
        }
    }

    /// <summary>From a Begin record to its End, without the charts that lie within.</summary>
    private IEnumerable<(Kind Kind, byte[] Data, List<byte[]> Continued)> Records(int at)
    {
        byte[] Take() => book[(at + 4)..(at += 4 + Word(book, at + 2))];
        int depth = 0;
        do
        {
            (Kind kind, byte[] data, List<byte[]> continued) = ((Kind)Word(book, at), Take(), []);
            while (kind != Kind.End && (Kind)Word(book, at) == Kind.Continue)
            {
                continued.Add(Take());
            }

            depth += kind switch { Kind.Begin => 1, Kind.End => -1, _ => 0 };
            if (depth == 1)
            {
                yield return (kind, data, continued);
            }
        }
        while (depth > 0);
    }
}
