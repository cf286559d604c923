namespace HumpControl.Tables.Reading;

/// <summary>
/// Watches how a table writes its numbers. "1,200" is read as 1.2, and at the table's end it is refused unless the other numbers
/// and the delimiter bear that out.
/// </summary>
public sealed class DecimalMarks(char? delimiter)
{
    private readonly HashSet<char> proven = [];
    private readonly HashSet<Column> withWholeNumbers = [];
    private readonly Dictionary<(Column Column, char Mark), List<(int Line, string Text)>> doubtful = [];

    /// <param name="factor">From the heading's unit to the column's.</param>
    public void Note(int line, Column column, decimal factor, string text, Numeral number)
    {
        if (number.Mark is not { } mark)
        {
            withWholeNumbers.Add(column);
        }
        else if (!number.MayBeThousands || Math.Abs(number.Value) * 1000 * factor > column.Largest)
        {
            proven.Add(mark);
        }
        else if (!doubtful.TryAdd((column, mark), [(line, text)])
            && doubtful[(column, mark)] is { Count: < FaultList.MostReported } cells)
        {
            cells.Add((line, text));
        }
    }

    public void Check(FaultList faults)
    {
        foreach (((Column column, char mark), List<(int Line, string Text)> cells) in doubtful)
        {
            foreach ((int line, string text) in IsDecimal(column, mark) ? [] : cells)
            {
                string whole = text.Replace($"{mark}", "", StringComparison.Ordinal), fraction = text.Replace(',', '.');
                faults.Add(line, Message.Of("table.doubtful_mark", column.Title, Wording.Quote(text), whole, fraction, text));
            }
        }
    }

    private bool IsDecimal(Column column, char mark) => !proven.Contains(mark == '.' ? ',' : '.') && (proven.Contains(mark)
        || (mark, delimiter) switch
        {
            ('.', ',') => true,
            ('.', not ';') or (',', ';') => !withWholeNumbers.Contains(column),
            _ => false,
        });
}
