using System.Text.RegularExpressions;

namespace HumpControl.Tables.Reading;

/// <summary>
/// Tells what stands under a table, a totals row or a line of text, from the table's own rows, and holds the totals to those
/// rows.
/// </summary>
internal sealed partial class TableFoot(Header header, IReadOnlyList<Column> required, string rowsAre, FaultList faults)
{
    private readonly ColumnSum[] sums =
        [.. header.Columns.Where(column => column.IsSummed).Select(column => new ColumnSum(column))];
    private readonly int[] summedPlaces = [.. header.Columns.Where(column => column.IsSummed).Select(header.PlaceOf)];
    private SheetRow? first;
    private int rows;

    /// <summary>True if the row is no part of the table. Otherwise it is counted into the sums.</summary>
    public bool Takes(SheetRow row)
    {
        int empty = header.Columns
            .Count(column => (column.IsUsuallyFilled || required.Contains(column)) && row[header.PlaceOf(column)].IsEmpty);
        if (LabelPlace(row) is >= 0 and int label)
        {
            JudgeLabelled(row, label, isFull: empty == 0);
        }
        else if (empty >= 2 && IsBareTotals(row))
        {
            CheckTotals(row);
        }
        else if (rows > 0 && empty > 0 && IsRemark(row))
        {
            faults.Warn(row.Line, Message.Of("table.under_table", row.Quoted));
        }
        else
        {
            Count(row);
            return false;
        }

        first ??= row;
        return true;
    }

    [GeneratedRegex(@"^\W*((grand |sub-? ?)?totals?|sum|ит[оo]г[оoи]?|в[сc][еe]г[оo]|сумма|общий итог)(?![\p{L}\p{N}_-])",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Label();

    [GeneratedRegex(
        @"(?<![0-9.,])(?<count>[0-9]{1,6}) ?(ваг|wagons|cars|rows)|(вагонов|wagons|cars|rows):? (?<count>[0-9]{1,6})$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex StatedCount();

    [GeneratedRegex(@"\p{L}[:.,]? ")]
    private static partial Regex Words();

    /// <summary>
    /// Such as a signature. A row typed with the wrong delimiter is one cell too, but has numbers in it; and a lone cell in a
    /// column
    /// that is read, other than the first, may belong to the row above.
    /// </summary>
    private bool IsRemark(SheetRow row) =>
        row.Filled.ToArray() is [string text] && !char.IsDigit(text[0]) && Words().IsMatch(text)
        && text.Split([' ', ',', ';', '\t', '|']).Count(word => Numeral.Parse(word) is not null) < 2
        && header.Columns.Where(column => !column.IsOnlyChecked).Select(header.PlaceOf).Order().Skip(1)
        .All(place => row[place].IsEmpty);

    /// <summary>The word stands first in its row, or after nothing but sums. −1 if it does not.</summary>
    private int LabelPlace(SheetRow row)
    {
        for (int place = 0; place < row.Cells.Length; place++)
        {
            if (Label().IsMatch(row[place].Text))
            {
                return place;
            }

            if (!row[place].IsEmpty && !summedPlaces.Contains(place))
            {
                break;
            }
        }

        return -1;
    }

    /// <summary>
    /// A wagon may be called Total, or belong to a firm of that name. Only the sums can show that a row is not one.
    /// </summary>
    private void JudgeLabelled(SheetRow row, int label, bool isFull)
    {
        bool isProven = (rows >= 2 || !isFull) && sums.Any(sum => !sum.IsKnown || sum.Agrees(TotalIn(row, sum)));
        bool mayBeRow = !header.Columns.Any(column => column.IsQuantity && header.PlaceOf(column) == label) && (isFull
            || (sums.Length > 0 && required.Any(column => header.PlaceOf(column) != label && !FitsTotals(row, column))));
        if (mayBeRow && !isProven)
        {
            faults.Add(
                row.Line, Message.Of("table.doubtful_totals", row.Quoted, rowsAre));
            return;
        }

        CheckTotals(row);
        if (!isProven)
        {
            faults.Warn(row.Line, Message.Of("table.unchecked_totals", row.Quoted));
        }
    }

    private bool FitsTotals(SheetRow row, Column column) => column.IsSummed || column.IsOnlyChecked
        || (row[header.PlaceOf(column)].Text is var text && (text == "" || text == $"{rows}" || StatedCount().IsMatch(text)));

    /// <summary>A sum, perhaps with a count, that was put under the table without a word.</summary>
    private bool IsBareTotals(SheetRow row) =>
        rows >= 2 && sums.Any(sum => sum.Agrees(TotalIn(row, sum))) && header.Columns.All(column => FitsTotals(row, column));

    private Numeral? TotalIn(SheetRow row, ColumnSum sum) => Numeral.Parse(row[header.PlaceOf(sum.Column)].Text);

    private void CheckTotals(SheetRow row)
    {
        foreach (ColumnSum sum in sums.Where(sum => sum.IsKnown && TotalIn(row, sum) is { } total && !sum.Agrees(total)))
        {
            string given = row[header.PlaceOf(sum.Column)].Text;
            faults.Add(row.Line, Message.Of("table.wrong_total", sum.Column.Title, given, rowsAre, sum.Value));
        }

        if (row.Filled.Select(text => StatedCount().Match(text)).FirstOrDefault(match => match.Success) is { } stated
            && stated.Groups["count"].Value.TrimStart('0') != $"{rows}")
        {
            faults.Add(row.Line, Message.Of("table.wrong_count", stated.Groups["count"].Value, rowsAre, rows));
        }
    }

    private void Count(SheetRow row)
    {
        if (first is not null)
        {
            faults.Add(first.Line, Message.Of("table.text_among_rows", first.Quoted, rowsAre, row.Line));
            first = null;
        }

        rows++;
        foreach (ColumnSum sum in sums)
        {
            sum.Add(row[header.PlaceOf(sum.Column)].Text, required.Contains(sum.Column));
        }
    }
}
