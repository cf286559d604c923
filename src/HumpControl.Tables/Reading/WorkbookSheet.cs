using System.Globalization;
using System.Text.RegularExpressions;
using ExcelDataReader;

namespace HumpControl.Tables.Reading;

/// <summary>One sheet's rows, with each cell as its user sees it but for rounding.</summary>
internal sealed partial record WorkbookSheet(string Name, bool IsHidden, List<SheetRow> Rows, SheetMarkup Markup)
{
    /// <summary>Its comments that stand on no filled row, and its text boxes.</summary>
    public IEnumerable<Remark> LooseComments => Markup.Comments.Where(comment => !Lines.Contains(comment.Row + 1))
        .Select(comment => new Remark(comment.Row + 1, Spelling.Plain(comment.Text), RemarkPlace.Below));

    private HashSet<int> Lines { get; } = [.. Rows.Select(row => row.Line)];

    public static WorkbookSheet Read(IExcelDataReader reader, SheetMarkup markup)
    {
        var comments = markup.Comments.ToLookup(comment => comment.Row, comment => Spelling.Plain(comment.Text));
        Dictionary<int, SheetRow> rows = [];
        for (int index = 0; index < reader.RowCount && reader.Read(); index++)
        {
            Cell[]? cells = null;
            for (int place = 0; place < reader.FieldCount; place++)
            {
                Cell cell = markup.Cells.TryGetValue((index, place), out Cell known) ? known
                    : reader.GetValue(place) is { } value ? CellOf(value, reader.GetNumberFormatString(place) ?? "")
                    : reader.GetCellError(place) is not null ? new Cell("an error", CellKind.Error)
                    : Cell.Empty;
                if (!cell.IsEmpty)
                {
                    (cells ??= [.. Enumerable.Repeat(Cell.Empty, reader.FieldCount)])[place] = cell;
                }
            }

            if (cells is not null)
            {
                rows[index] = new SheetRow(index + 1, cells, IsHidden: reader.RowHeight == 0 || markup.HiddenRows.Contains(index))
                {
                    IsStruck = markup.StruckRows.Contains(index),
                    Comments = [.. comments[index]],
                };
            }
        }

        Array.ForEach(reader.MergeCells ?? [], range => Merge(range, rows, reader));
        return new WorkbookSheet(
            reader.Name ?? "",
            reader.VisibleState is "hidden" or "veryhidden",
            [.. rows.Values.Where(row => row.Filled.Any()).OrderBy(row => row.Line)],
            markup);
    }

    public static double Area(CellRange range, IExcelDataReader reader) =>
        (double)Span(range.FromRow, range.ToRow, reader.RowCount).Count
        * Math.Max(1, Span(range.FromColumn, range.ToColumn, reader.FieldCount).Count);

    private static (int From, int Count) Span(int from, int to, int size) =>
        (Math.Max(from, 0), (int)Math.Clamp(Math.Min(to + 1L, size) - Math.Max(from, 0), 0, int.MaxValue));

    /// <summary>Only a range's first cell is shown, whatever the others still hold.</summary>
    private static void Merge(CellRange range, Dictionary<int, SheetRow> rows, IExcelDataReader reader)
    {
        (int top, int height) = Span(range.FromRow, range.ToRow, reader.RowCount);
        (int left, int width) = Span(range.FromColumn, range.ToColumn, reader.FieldCount);
        Cell shown = rows.GetValueOrDefault(top)?[left] ?? Cell.Empty;
        for (int index = top; index < top + height && width > 0; index++)
        {
            if (rows.TryGetValue(index, out SheetRow? row))
            {
                Array.Fill(row.Cells, Cell.Empty, left, width);
                row.Cells[left] = shown with { IsMerged = index > top && !shown.IsEmpty };
            }
        }
    }

    private static Cell CellOf(object value, string format) => value switch
    {
        string text => new Cell(Spelling.Plain(text)),
        DateTime moment => new Cell(moment.ToString("yyyy-MM-dd'T'HH:mm:ss.FFF", CultureInfo.InvariantCulture), CellKind.Date),
        TimeSpan time => new Cell(time.ToString("c", CultureInfo.InvariantCulture), CellKind.Date),
        bool flag => new Cell(flag ? "TRUE" : "FALSE"),
        _ => NumberCell(Convert.ToDouble(value, CultureInfo.InvariantCulture), Literals().Replace(format.Split(';')[0], "")),
    };

    /// <summary>
    /// To the 15 digits that a spreadsheet keeps, so that 63.9 + 22 is 85.9, and with the zeros that a format puts first.
    /// </summary>
    private static Cell NumberCell(double number, string format)
    {
        string text = number.ToString("G15", CultureInfo.InvariantCulture);
        return format.Contains('%')
            ? new Cell($"{(number * 100).ToString("G15", CultureInfo.InvariantCulture)}%", CellKind.Percentage)
            : text.All(char.IsAsciiDigit) && format.All(sign => sign == '0')
                ? new Cell(text.PadLeft(format.Length, '0'), CellKind.Number)
            : new Cell(text, CellKind.Number);
    }

    [GeneratedRegex(@"""[^""]*""|\[[^\]]*\]|[\\_*].|[- ]")]
    private static partial Regex Literals();
}
