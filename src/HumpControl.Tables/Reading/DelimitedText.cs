using System.Text;
using CsvHelper;
using HumpControl.Files;

namespace HumpControl.Tables.Reading;

/// <summary>CSV and its kin. The delimiter is the one under which a row names the most of the form's columns.</summary>
internal static class DelimitedText
{
    public const int LongestRow = 64 << 10;

    private static readonly char[] Delimiters = [',', ';', '\t', '|'];
    private static readonly string[] Markup = ["<table", "<html", "<?xml"];

    public static Sheet Read(Stream stream, TableForm form, FaultList faults)
    {
        Encoding encoding = TextEncoding.Of(stream, faults.File);
        return Read(
            () =>
            {
                stream.Position = 0;
                return new StreamReader(stream, encoding, detectEncodingFromByteOrderMarks: false, LongestRow, leaveOpen: true);
            },
            form, faults);
    }

    /// <param name="open">Gives the text from its start.</param>
    public static Sheet Read(Func<TextReader> open, TableForm form, FaultList faults)
    {
        char[] buffer = new char[LongestRow];
        using TextReader reader = open();
        string start = new(buffer, 0, reader.ReadBlock(buffer));
        if (start.AsSpan().TrimStart("\uFEFF \t\r\n") is ['<', '!' or '?' or (>= 'a' and <= 'z') or (>= 'A' and <= 'Z'), ..]
            && Markup.Any(tag => start.Contains(tag, StringComparison.OrdinalIgnoreCase)))
        {
            throw faults.Fatal(1, "this is HTML or XML, whatever its name; open it in a spreadsheet and save it as xlsx or CSV");
        }

        char delimiter = Delimiters.MaxBy(each => Header.Find(Split(() => new StringReader(start), each, null), form).Named);
        return new Sheet(Split(open, delimiter, faults), delimiter);
    }

    /// <param name="faults">Null while a delimiter is only being tried.</param>
    private static IEnumerable<SheetRow> Split(Func<TextReader> open, char delimiter, FaultList? faults)
    {
        using var reader = CsvReader.Create(open(), new CsvReaderOptions
        {
            Separator = delimiter,
            HasHeader = false,
            TrimWhitespace = true,
            TrackLineNumbers = true,
            MaxRecordSize = LongestRow,
        });
        while (Advance(reader, faults))
        {
            int line = (int)reader.LineNumber;
            Cell[] cells = new Cell[Math.Min(reader.FieldCount, Header.MaxColumns)];
            bool isFilled = false, swallows = false;
            for (int place = 0; place < reader.FieldCount; place++)
            {
                string text = Spelling.Plain(reader.GetString(place).TrimEnd('\u001A'));
                isFilled |= text != "";
                swallows |= HoldsRows(text, delimiter, reader.FieldCount);
                if (place < cells.Length)
                {
                    cells[place] = new Cell(text);
                }
                else if (text != "" && faults is not null)
                {
                    throw faults.Fatal(line, $"the row has more than {Header.MaxColumns} cells");
                }
            }

            if (swallows)
            {
                faults?.Add(line, "a quote is left open, and takes in the rows below");
            }

            if (isFilled)
            {
                yield return new SheetRow(line, cells);
            }
        }
    }

    /// <summary>Whether a later line of a quoted cell has nearly the delimiters of its row, or three.</summary>
    private static bool HoldsRows(string cell, char delimiter, int cells) => cell.AsSpan().ContainsAny('\n', '\r')
        && cell.Split('\n', '\r').Skip(1).Any(line => line.Count(delimiter) >= Math.Clamp(cells - 2, 1, 3));

    private static bool Advance(CsvReader reader, FaultList? faults)
    {
        try
        {
            return reader.Read();
        }
        catch (CsvFormatException error)
        {
            return faults is null
                ? false
                : throw faults.Fatal(
                    (int)error.LineNumber, $"the row is longer than {LongestRow >> 10} kB; is a quote left open?");
        }
    }
}
