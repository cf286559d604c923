using HumpControl.Reporting;

namespace HumpControl.Tables.Reading;

/// <summary>Judges whether a row's cells stand under their headings and mean what they seem to.</summary>
internal sealed class RowCheck(Header header, IReadOnlyList<Column> required, char? delimiter, FaultList faults)
{
    private readonly List<(int Line, int Cells, string Pieces)> perhapsSplit = [];
    private int fewestCells = int.MaxValue;

    /// <summary>A row above the header is left out, unless it looks like one of the table's own.</summary>
    public void Title(SheetRow row, string rowName)
    {
        bool HasNumber(Column column) => Numeral.Parse(row[header.PlaceOf(column)].Text) is not null;
        if (required.Count(HasNumber) >= 2 && required.Where(column => column.IsQuantity).All(HasNumber))
        {
            faults.Add(row.Line, Message.Of("table.row_above_header", rowName, header.Row.Line));
        }
        else if (!row.Filled.First().StartsWith("sep=", StringComparison.OrdinalIgnoreCase))
        {
            faults.Warn(row.Line, Message.Of("table.above_header", row.Quoted));
        }
    }

    /// <summary>
    /// Headings may be merged down into a second row. Forms also have their units, or 1, 2, 3 and so on, under them.
    /// </summary>
    public bool BelongsToHeader(SheetRow row)
    {
        if (header.Columns.All(column => column.IsOnlyChecked || row[header.PlaceOf(column)].IsMerged) || GivesUnits(row))
        {
            header.AddLowerRow(row);
            faults.Warn(row.Line, Message.Of("table.lower_header", row.Quoted));
            return true;
        }

        int columns = header.Row.Filled.Count();
        if (columns < 3 || !row.Filled.SequenceEqual(Enumerable.Range(1, columns).Select(number => $"{number}")))
        {
            return false;
        }

        faults.Warn(row.Line, Message.Of("table.column_numbers"));
        return true;
    }

    /// <summary>False if the row cannot be read at all. Notes the faults of its cells either way.</summary>
    public bool Admits(SheetRow row)
    {
        if (Misfit(row) is { } misfit)
        {
            faults.Add(row.Line, misfit);
            return false;
        }

        NoteLength(row);
        List<Message>? empty = null;
        foreach (Column column in header.Columns)
        {
            Cell cell = row[header.PlaceOf(column)];
            if (column.IsOnlyChecked)
            {
                continue;
            }

            if (cell.Kind == CellKind.Error)
            {
                faults.Add(row.Line, Message.Of("table.cell_error", column.Title, cell.Text));
            }
            else if (cell.IsMerged && !column.MayBeMerged)
            {
                faults.Add(row.Line, Message.Of("table.merged", column.Title));
            }
            else if (SpreadsheetText.Unescape(cell.Text) == "" && required.Contains(column))
            {
                (empty ??= []).Add(column.Title);
            }
        }

        if (empty is not null)
        {
            faults.Add(row.Line, Message.Of("table.empty_cells", Message.Joined("and", empty)));
        }

        return true;
    }

    /// <summary>
    /// Where rows stop short of the header's end, a decimal comma can push a cell into the next column without making its row
    /// too long.
    /// </summary>
    public void Finish()
    {
        foreach ((int line, int cells, string pieces) in perhapsSplit.Where(row => row.Cells > fewestCells))
        {
            faults.Add(
                line,
                Message.Of("table.split_number", cells, fewestCells, pieces));
        }
    }

    private static bool IsDigits(string text) => text != "" && !text.AsSpan().ContainsAnyExceptInRange('0', '9');

    /// <summary>Only the units that the headings are taken to mean already. Any other makes it a row with faults.</summary>
    private bool GivesUnits(SheetRow row)
    {
        (Column Column, string Key)[] given =
            [.. header.Columns.Select(column => (column, Key: Spelling.Key(row[header.PlaceOf(column)].Text)))
                .Where(cell => cell.Key != "")];
        return given.Length > 0 && given.All(cell => cell.Column.Unit?.Words
            .Any(unit => Spelling.Key(unit.Word) == cell.Key && unit.Factor == header.FactorOf(cell.Column)) == true);
    }

    private void NoteLength(SheetRow row)
    {
        if (delimiter != ',')
        {
            return;
        }

        fewestCells = Math.Min(fewestCells, row.Cells.Length);
        foreach (Column column in header.Columns)
        {
            int place = header.PlaceOf(column);
            if (column.IsQuantity && IsDigits(row[place].Text.TrimStart('-')) && IsDigits(row[place + 1].Text)
                && perhapsSplit.Count < FaultList.MostReported && Numeral.Parse(row[place + 2].Text) is not null)
            {
                perhapsSplit.Add((row.Line, row.Cells.Length, Wording.Quote($"{row[place].Text},{row[place + 1].Text}")));
            }
        }
    }

    private Message? Misfit(SheetRow row)
    {
        if (row.IsHidden)
        {
            return Message.Of("table.hidden_row");
        }

        if (row.IsStruck)
        {
            return Message.Of("table.struck_row");
        }

        if (header.Columns.All(column => row[header.PlaceOf(column)].Text == header.Row[header.PlaceOf(column)].Text))
        {
            return Message.Of("table.header_again", header.Row.Line);
        }

        return CellsOverflow(row) ?? SecondTable(row);
    }

    /// <summary>A long table is often printed in two halves, side by side.</summary>
    private Message? SecondTable(SheetRow row) =>
        row.Cells.Length - header.Columns.Count >= 2
        && row.IsLike([.. row.Cells.Where((_, place) => header.HeadingOf(place) == "")])
            ? Message.Of("table.side_by_side")
            : null;

    private Message? CellsOverflow(SheetRow row)
    {
        if (delimiter is null)
        {
            return null;
        }

        // A spare empty cell is harmless, unless a split number may have pushed it out of a last column that can be empty.
        int width = header.Row.Cells.Length;
        bool spareIsHarmless = delimiter != ',' || required.Any(column => header.PlaceOf(column) == width - 1);
        int cells = spareIsHarmless ? Array.FindLastIndex(row.Cells, cell => !cell.IsEmpty) + 1 : row.Cells.Length;
        Message Hint() => delimiter == ',' ? Message.Of("table.comma_hint") : "";
        return cells > width ? Message.Of("table.wide_row", cells, width, Hint()) : null;
    }
}
