namespace HumpControl.Formats.Reading;

internal enum CellKind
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
internal readonly record struct Cell(string Text, CellKind Kind = CellKind.Text, bool IsMerged = false)
{
    public static Cell Empty { get; } = new("");

    public bool IsEmpty => Text.Length == 0;
}

/// <summary>A row of a file that is not empty, before anything is known of its meaning.</summary>
internal sealed record SheetRow(int Line, Cell[] Cells, bool IsHidden = false)
{
    public Cell this[int place] => place >= 0 && place < Cells.Length ? Cells[place] : Cell.Empty;

    public IEnumerable<string> Filled => Cells.Where(cell => !cell.IsEmpty).Select(cell => cell.Text);

    public string Quoted => Wording.Quote(string.Join(' ', Filled));
}

/// <summary>The rows of a text file or of a workbook's sheet, which are read as they are asked for.</summary>
/// <param name="Delimiter">Null in a workbook.</param>
internal sealed record Sheet(IEnumerable<SheetRow> Rows, char? Delimiter);
