using System.Text;
using CsvHelper;

namespace HumpControl.Tables.Reading;

/// <summary>CSV and its kin. The delimiter is the one under which a row names the most of the form's columns.</summary>
internal static class DelimitedText
{
    public const int LongestRow = 64 << 10;

    private const int MaxLines = 10_000_000;

    private static readonly char[] Delimiters = [',', ';', '\t', '|'];
    private static readonly string[] Markup = ["<table", "<html", "<?xml"];

    public static Sheet Read(Stream stream, TableForm form, FaultList faults)
    {
        RefuseTooLong(stream, faults);
        var text = new LineReader(TextFile.Lines(stream, faults.File).GetEnumerator());
        string start = text.Ahead(LongestRow);
        if (start.AsSpan().TrimStart("\uFEFF \t\r\n") is ['<', '!' or '?' or (>= 'a' and <= 'z') or (>= 'A' and <= 'Z'), ..]
            && Markup.Any(tag => start.Contains(tag, StringComparison.OrdinalIgnoreCase)))
        {
            throw faults.Fatal(1, Message.Of("table.html"));
        }

        char delimiter = Delimiters.MaxBy(each => Header.Find(Split(new StringReader(start), each, null), form).Named);
        return new Sheet(Split(text, delimiter, faults), delimiter);
    }

    /// <summary>By its bytes alone, so that a log past a limit is refused before any of it is decoded.</summary>
    private static void RefuseTooLong(Stream stream, FaultList faults)
    {
        byte[] block = new byte[Math.Min(4 * LongestRow, stream.Length)];
        (int feeds, int returns, stream.Position) = (0, 0, 0);
        while (block.AsSpan(0, stream.Read(block)) is { IsEmpty: false } bytes)
        {
            if (bytes.Length == 4 * LongestRow && !bytes.ContainsAny("\r\n"u8))
            {
                throw RowTooLong(Math.Max(feeds, returns) + 1, faults);
            }

            // The file's last line end starts no line.
            bytes = stream.Position == stream.Length ? bytes.TrimEnd("\r\n\0"u8) : bytes;
            (feeds, returns) = (feeds + bytes.Count((byte)'\n'), returns + bytes.Count((byte)'\r'));
            if (Math.Max(feeds, returns) >= MaxLines)
            {
                throw faults.Fatal(MaxLines + 1, Message.Of("table.too_many_lines", MaxLines));
            }
        }
    }

    private static InputException RowTooLong(int line, FaultList faults) =>
        faults.Fatal(line, Message.Of("table.long_row", LongestRow >> 10));

    /// <param name="faults">Null while a delimiter is only being tried.</param>
    private static IEnumerable<SheetRow> Split(TextReader source, char delimiter, FaultList? faults)
    {
        using var reader = CsvReader.Create(source, new CsvReaderOptions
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
                    throw faults.Fatal(line, Message.Of("table.too_many_cells", Header.MaxColumns));
                }
            }

            if (swallows)
            {
                faults?.Add(line, Message.Of("table.open_quote"));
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
            return faults is null ? false : throw RowTooLong((int)error.LineNumber, faults);
        }
    }

    /// <summary>Gives lines to the CSV parser as it asks for them, since a log is too large to hold.</summary>
    private sealed class LineReader(IEnumerator<string> lines) : TextReader
    {
        private readonly StringBuilder ahead = new();

        /// <summary>At most so many of the characters that are still to be read.</summary>
        public string Ahead(int length)
        {
            while (ahead.Length < length && lines.MoveNext())
            {
                ahead.Append(lines.Current).Append('\n');
            }

            return ahead.ToString(0, Math.Min(length, ahead.Length));
        }

        public override int Read(char[] buffer, int index, int count)
        {
            string text = Ahead(Math.Min(count, 4096));
            text.CopyTo(buffer.AsSpan(index));
            ahead.Remove(0, text.Length);
            return text.Length;
        }
    }
}
