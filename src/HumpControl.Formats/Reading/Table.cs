using System.Globalization;
using System.Text.RegularExpressions;
using CsvHelper;

namespace HumpControl.Formats.Reading;

/// <summary>A row's cells, trimmed, and the line that it starts on.</summary>
internal sealed record TableRow(int Line, string[] Cells)
{
    /// <summary>Empty for a column that the table, or this row, does not have.</summary>
    public string this[int column] => column >= 0 && column < Cells.Length ? Cells[column] : "";
}

/// <summary>A header and the rows under it, as a spreadsheet or a person saved them. Empty rows are left out.</summary>
internal sealed partial class Table
{
    private const int MostRowsAboveHeader = 20;
    private const int MaxRows = 100_000;

    private static readonly char[] Delimiters = [',', ';', '\t', '|'];

    private readonly char delimiter;
    private readonly string[] required;

    private Table(TableRow[] rows, TableRow header, char delimiter, string[] required)
    {
        (this.delimiter, this.required) = (delimiter, required);
        Above = [.. rows.Where(row => row.Line < header.Line)];
        Header = header;
        Rows = [.. rows.Where(row => row.Line > header.Line)];
    }

    /// <summary>A title, or whatever else stands above the header.</summary>
    public IReadOnlyList<TableRow> Above { get; }

    public TableRow Header { get; }

    public IReadOnlyList<TableRow> Rows { get; }

    /// <summary>Takes the header row and the delimiter that show the most <paramref name="required"/> columns.</summary>
    public static Table Parse(string text, string[] required, FaultList faults)
    {
        text = TextFile.Tidy(text);
        (char delimiter, TableRow? header) = Delimiters
            .SelectMany(delimiter => Split(text, delimiter).Take(MostRowsAboveHeader + 1).Select(row => (delimiter, row)))
            .OrderByDescending(candidate => required.Intersect(candidate.row.Cells.Select(ColumnName)).Count())
            .FirstOrDefault();
        if (header is null)
        {
            throw faults.Fatal(1, "the file is empty");
        }

        TableRow[] rows = [.. Split(text, delimiter).Take(MaxRows + 1)];
        if (rows.Length > MaxRows)
        {
            throw faults.Fatal(rows[^1].Line, $"the table has more than {MaxRows} rows");
        }

        var table = new Table(rows, header, delimiter, required);
        table.CheckHeader(faults);
        faults.ThrowIfAny();
        return table;
    }

    /// <summary>"Gross (t)" and "gross_t" are the same column.</summary>
    public static string ColumnName(string heading) => BetweenWords().Replace(heading.ToLowerInvariant(), "_").Trim('_');

    /// <summary>A number with a decimal point or a decimal comma, and no grouping of thousands; null for anything else.</summary>
    public static decimal? Number(string cell) => decimal.TryParse(
        cell.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out decimal number) ? number : null;

    /// <summary>−1 if the table lacks it.</summary>
    public int Column(string name) => Array.FindIndex(Header.Cells, heading => ColumnName(heading) == name);

    /// <summary>Why a row's cells cannot be trusted to stand under their headings; null if they can.</summary>
    public string? Misfit(TableRow row)
    {
        if (row.Cells.Any(cell => cell.Split('\n').Skip(1).Any(line => line.Count(delimiter) >= required.Length - 1)))
        {
            return "a quote is left open, and takes in the rows below";
        }

        // A spare empty cell is harmless, unless a split number may have pushed it out of a last column that can be empty.
        bool spareIsHarmless = delimiter != ',' || required.Contains(ColumnName(Header.Cells[^1]));
        int cells = spareIsHarmless ? Array.FindLastIndex(row.Cells, cell => cell.Length > 0) + 1 : row.Cells.Length;
        string hint = delimiter == ',' ? "; is a decimal comma splitting a number?" : "";
        return cells > Header.Cells.Length ? $"the row has {cells} cells and the header {Header.Cells.Length}{hint}" : null;
    }

    private static IEnumerable<TableRow> Split(string text, char delimiter)
    {
        var options =
            new CsvReaderOptions { Separator = delimiter, HasHeader = false, TrimWhitespace = true, TrackLineNumbers = true };
        using var reader = CsvReader.FromText(text, options);
        while (reader.Read())
        {
            string[] cells = [.. reader.Current.ToArray().Select(cell => cell.Trim())];
            if (cells.Any(cell => cell.Length > 0))
            {
                yield return new TableRow((int)reader.LineNumber, cells);
            }
        }
    }

    [GeneratedRegex(@"[^\p{L}\p{N}]+")]
    private static partial Regex BetweenWords();

    private void CheckHeader(FaultList faults)
    {
        string[] missing = [.. required.Where(name => Column(name) < 0)];
        if (missing.Length == required.Length)
        {
            faults.Add(Header.Line, $"no header row was found; it must name the columns {string.Join(", ", required)}");
            return;
        }

        if (Misfit(Header) is { } misfit)
        {
            faults.Add(Header.Line, misfit);
        }

        foreach (string name in missing)
        {
            string found = string.Join(", ", Header.Cells.Take(20).Select(Wording.Quote));
            faults.Add(Header.Line, $"missing column '{name}'; the header has {found}");
        }
    }
}
