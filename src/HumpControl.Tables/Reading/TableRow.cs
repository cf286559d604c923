using HumpControl.Reporting;

namespace HumpControl.Tables.Reading;

/// <summary>One row under the header. The table has already noted a fault for each required cell that is empty.</summary>
public sealed class TableRow(SheetRow row, Header header, DecimalMarks marks, FaultList faults)
{
    /// <summary>The line that it starts on, or its number in a sheet.</summary>
    public int Line => row.Line;

    /// <summary>
    /// Trimmed. Empty for a column that the table lacks, and for a cell whose fault has been noted. A workbook's date reads as
    /// 2025-01-31T08:30:00.25.
    /// </summary>
    public string Text(Column column) =>
        CellOf(column) is { Kind: not CellKind.Error } cell ? SpreadsheetText.Unescape(cell.Text) : "";

    /// <summary>Every cell that is filled, with its column if the form has one. A comment is a cell under no heading.</summary>
    public IEnumerable<(string Heading, Column? Column, string Text)> Cells => row.Cells
        .Select((cell, place) => (
            header.HeadingOf(place), header.Columns.FirstOrDefault(column => header.PlaceOf(column) == place),
            Text: SpreadsheetText.Unescape(cell.Text)))
        .Concat(row.Comments.Select(comment => ("", (Column?)null, Text: comment)))
        .Where(cell => cell.Text != "");

    /// <summary>Whether a workbook holds the cell as a date or a time.</summary>
    public bool IsDate(Column column) => CellOf(column).Kind == CellKind.Date;

    /// <summary>
    /// In the column's own unit. Null for an empty cell, and for one that is no number, which is noted as a fault.
    /// </summary>
    public decimal? Number(Column column)
    {
        (string text, CellKind kind) = (Text(column), CellOf(column).Kind);
        if (text == "")
        {
            return null;
        }

        if (kind is CellKind.Date or CellKind.Percentage || Numeral.Parse(text) is not { } number)
        {
            Refuse(kind == CellKind.Date ? Message.Of("table.date_for_number", column.Title)
                : kind == CellKind.Percentage ? Message.Of("table.percentage", column.Title)
                : column.Unit == Unit.Tonnes ? Message.Of("table.not_tonnes", column.Title, Wording.Quote(text))
                : Message.Of("table.not_number", column.Title, Wording.Quote(text)));
            return null;
        }

        if (kind == CellKind.Text)
        {
            marks.Note(Line, column, header.FactorOf(column), text, number);
        }

        return number.Value * header.FactorOf(column);
    }

    /// <summary>As <see cref="Number"/>, and null for a dash too.</summary>
    public decimal? NumberOrNone(Column column) => Spelling.IsDash(Text(column)) ? null : Number(column);

    public void Refuse(Message cause) => faults.Add(Line, cause);

    public void Warn(Message cause) => faults.Warn(Line, cause);

    private Cell CellOf(Column column) => row[header.PlaceOf(column)];
}
