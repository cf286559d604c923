namespace HumpControl.Tables.Reading;

/// <summary>The row that names a table's columns, and where each of them stands.</summary>
public sealed class Header
{
    public const int MostRowsAbove = 50;
    public const int MaxColumns = 256;
    public const int LongestHeading = 100;

    private readonly Dictionary<Column, (int Place, decimal Factor)> columns = [];
    private readonly List<int> ignored = [];
    private readonly Dictionary<int, string> lowerHeadings = [];

    public Header(SheetRow row, TableForm form, FaultList faults)
    {
        Row = row;
        for (int place = 0; place < row.Cells.Length; place++)
        {
            if (row[place].IsEmpty)
            {
                continue;
            }

            if (form.Meaning(row[place].Text) is not var (column, factor))
            {
                ignored.Add(place);
            }
            else if (column.IsOnlyChecked)
            {
                columns.TryAdd(column, (place, factor));
            }
            else if (!columns.TryAdd(column, (place, factor)))
            {
                faults.Add(
                    row.Line,
                    Message.Of("table.column_twice", column.Title, NameOf(PlaceOf(column)), NameOf(place)));
            }
        }
    }

    public SheetRow Row { get; }

    public IReadOnlyCollection<Column> Columns => columns.Keys;

    /// <summary>Of the headings under which nothing is read.</summary>
    public IReadOnlyList<int> IgnoredPlaces => ignored;

    /// <summary>Of the first rows, the earliest that names the most of the form's columns; null if none names any.</summary>
    public static (SheetRow? Row, int Named) Find(IEnumerable<SheetRow> rows, TableForm form) => rows.Take(MostRowsAbove + 1)
        .Select(row => (Row: (SheetRow?)row, Named: row.Filled.Select(heading => form.Meaning(heading)?.Column)
            .Distinct().Count(column => column is { IsOnlyChecked: false })))
        .Where(candidate => candidate.Named > 0)
        .OrderByDescending(candidate => candidate.Named)
        .FirstOrDefault();

    /// <summary>−1 if the table lacks it.</summary>
    public int PlaceOf(Column column) => columns.TryGetValue(column, out (int Place, decimal) found) ? found.Place : -1;

    public decimal FactorOf(Column column) => columns[column].Factor;

    /// <summary>With what a header of two rows has under it. Empty if it has none.</summary>
    public string HeadingOf(int place) => $"{Row[place].Text} {lowerHeadings.GetValueOrDefault(place)}".Trim();

    public void AddLowerRow(SheetRow row)
    {
        foreach ((int place, Cell cell) in row.Cells.Index().Where(each => !each.Item.IsMerged))
        {
            lowerHeadings[place] = cell.Text;
        }
    }

    /// <summary>Its heading in quotes, or its number where it has none.</summary>
    public string NameOf(int place) => HeadingOf(place) == "" ? $"{place + 1}" : Wording.Quote(HeadingOf(place));
}
