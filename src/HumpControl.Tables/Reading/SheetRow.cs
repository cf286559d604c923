using HumpControl.Reporting;

namespace HumpControl.Tables.Reading;

public enum CellKind
{
    Text,

    /// <summary>A workbook's number, written with a decimal point.</summary>
    Number,

    /// <summary>A workbook's date or time, written as 2025-01-31T08:30:00.25.</summary>
    Date,

    /// <summary>A workbook's number that is shown a hundred times larger than it is.</summary>
    Percentage,

    /// <summary>A formula that has failed, or has never been calculated.</summary>
    Error,
}

/// <param name="IsMerged">It repeats the cell above, with which it is merged.</param>
public readonly record struct Cell(string Text, CellKind Kind = CellKind.Text, bool IsMerged = false)
{
    public static Cell Empty { get; } = new("");

    public bool IsEmpty => Text.Length == 0;

    /// <summary>Such as a wagon's number, which no quantity of a table is as long as.</summary>
    public bool IsLongNumber =>
        SpreadsheetText.Unformat(SpreadsheetText.Unescape(Text)) is { Length: >= 7 } digits && digits.All(char.IsAsciiDigit);

    public bool IsFigure => Kind == CellKind.Date || Numeral.Parse(SpreadsheetText.Unescape(Text)) is not null;
}

/// <summary>A row of a file that is not empty, before anything is known of its meaning.</summary>
public sealed record SheetRow(int Line, Cell[] Cells, bool IsHidden = false)
{
    /// <summary>In whole or in part.</summary>
    public bool IsStruck { get; init; }

    /// <summary>Those on a workbook's cells.</summary>
    public string[] Comments { get; init; } = [];

    public Cell this[int place] => place >= 0 && place < Cells.Length ? Cells[place] : Cell.Empty;

    public IEnumerable<string> Filled => Cells.Where(cell => !cell.IsEmpty).Select(cell => cell.Text);

    public string Quoted => Wording.Quote(string.Join(' ', Filled));

    /// <summary>
    /// Whether cells that stand outside a table, under no header, could be another row like this one. Their order is not asked.
    /// </summary>
    public bool IsLike(IReadOnlyCollection<Cell> others) => others.Count(cell => cell.IsFigure) >= 2
        && (others.Any(cell => cell.IsLongNumber) || !Cells.Any(cell => cell.IsLongNumber));

    public Remark AsRemark(RemarkPlace place) => new(Line, string.Join(' ', Filled.Concat(Comments)), place);
}

public enum RemarkPlace
{
    Above,

    /// <summary>Under the table, or in a comment or text box that belongs to none of its rows.</summary>
    Below,

    OtherSheet,
}

/// <summary>Text that a file has outside its table's rows.</summary>
/// <param name="Line">0 if it has none on the table's sheet.</param>
public sealed record Remark(int Line, string Text, RemarkPlace Place);

/// <summary>The rows of a text file or of a workbook's sheet, which are read as they are asked for.</summary>
/// <param name="Delimiter">Null in a workbook.</param>
internal sealed record Sheet(IEnumerable<SheetRow> Rows, char? Delimiter)
{
    public IEnumerable<Remark> Remarks { get; init; } = [];
}
