using System.Text.RegularExpressions;

namespace HumpControl.Formats.Reading;

/// <summary>
/// Tells what stands under a table, a totals row or a line of text, from the table's own rows, and holds the totals to those rows.
/// </summary>
internal sealed partial class TableFoot(Header header, IReadOnlyList<Column> required, string rowsAre, FaultList faults)
{
    private readonly Sum[] sums = [.. header.Columns.Where(column => column.IsSummed).Select(column => new Sum(column))];
    private SheetRow? first;
    private int rows;

    /// <summary>True if the row is no part of the table. Otherwise it is counted into the sums.</summary>
    public bool Takes(SheetRow row)
    {
        int empty = required.Count(column => row[header.PlaceOf(column)].IsEmpty);
        if (IsLabelledTotals(row, empty) || (empty >= 2 && IsBareTotals(row)))
        {
            CheckTotals(row);
        }
        else if (rows > 0 && empty > 0 && IsRemark(row))
        {
            faults.Warn(row.Line, $"ignored under the table: {row.Quoted}");
        }
        else
        {
            Count(row);
            return false;
        }

        first ??= row;
        return true;
    }

    /// <summary>Such as a signature. A row typed with the wrong delimiter is one cell too, but has numbers in it.</summary>
    private static bool IsRemark(SheetRow row) => row.Filled.ToArray() is [string text] && !char.IsDigit(text[0])
        && Words().IsMatch(text) && text.Split([' ', ',', ';', '\t', '|']).Count(word => Numeral.Parse(word) is not null) < 2;

    [GeneratedRegex(@"^\W*((grand |sub-? ?)?totals?|sum|ит[оo]г[оoи]?|в[сc][еe]г[оo]|сумма|общий итог)(?![\p{L}\p{N}_-])",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Label();

    [GeneratedRegex(@"(?<![0-9.,])(?<count>[0-9]{1,6}) ?(ваг|wagons|cars|rows)|(вагонов|wagons|cars|rows):? (?<count>[0-9]{1,6})$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex StatedCount();

    [GeneratedRegex(@"\p{L}[:.,]? ")]
    private static partial Regex Words();

    private bool IsLabelledTotals(SheetRow row, int empty)
    {
        int place = Array.FindIndex(row.Cells, cell => !cell.IsEmpty);
        if (!Label().IsMatch(row[place].Text))
        {
            return false;
        }

        if (empty == 0 && (rows < 2 || !sums.Any(sum => sum.Agrees(TotalIn(row, sum)))))
        {
            faults.Add(row.Line, $"{row.Quoted} may be a totals row or one of the {rowsAre}, and is not their sum; remove or rename it");
        }

        return true;
    }

    /// <summary>A sum, perhaps with a count, that was put under the table without a word.</summary>
    private bool IsBareTotals(SheetRow row) => rows >= 2 && sums.Any(sum => sum.Agrees(TotalIn(row, sum))) && header.Columns
        .All(column => column.IsSummed || row[header.PlaceOf(column)] is var cell && (cell.IsEmpty || cell.Text == $"{rows}"));

    private decimal? TotalIn(SheetRow row, Sum sum) => Numeral.Parse(row[header.PlaceOf(sum.Column)].Text)?.Value;

    private void CheckTotals(SheetRow row)
    {
        foreach (Sum sum in sums.Where(sum => sum.IsKnown))
        {
            string text = row[header.PlaceOf(sum.Column)].Text;
            if (TotalIn(row, sum) is { } total)
            {
                if (!sum.Agrees(total) && !(Numeral.Parse(text) is { MayBeThousands: true } && sum.Agrees(total * 1000)))
                {
                    faults.Add(row.Line, $"the total of {sum.Column.Name} is {text}, but the {rowsAre} above add up to {sum.Value}");
                }
            }
            else if (text.Any(char.IsDigit))
            {
                faults.Warn(row.Line, $"the total of {sum.Column.Name}, {Wording.Quote(text)}, is no number and was not checked");
            }
        }

        if (row.Filled.Select(text => StatedCount().Match(text)).FirstOrDefault(match => match.Success) is { } stated
            && stated.Groups["count"].Value.TrimStart('0') != $"{rows}")
        {
            faults.Add(row.Line, $"the totals row counts {stated.Groups["count"].Value} {rowsAre}, but {rows} stand above it");
        }
    }

    private void Count(SheetRow row)
    {
        if (first is not null)
        {
            faults.Add(first.Line, $"{first.Quoted} stands among the {rowsAre}, which go on at line {row.Line}; remove it");
            first = null;
        }

        rows++;
        foreach (Sum sum in sums)
        {
            sum.Add(row[header.PlaceOf(sum.Column)].Text);
        }
    }

    private sealed class Sum(Column column)
    {
        private decimal least = decimal.MaxValue;
        private int terms;

        public Column Column => column;

        public decimal Value { get; private set; }

        /// <summary>False once a cell is no number, which is a fault of its own.</summary>
        public bool IsKnown { get; private set; } = true;

        public void Add(string text)
        {
            decimal? term = text == "" ? 0 : Numeral.Parse(SpreadsheetText.Unescape(text))?.Value;
            IsKnown &= term is not null;
            Value += term ?? 0;
            least = term is null or 0 ? least : Math.Min(least, Math.Abs(term.Value));
            terms++;
        }

        /// <summary>The total and the rows may each have been rounded for show, but never by enough to hide a row.</summary>
        public bool Agrees(decimal? total) => total is { } given && Math.Abs(given - Value)
            <= Math.Min(least, LastDigit(given) + (Value.Scale > 0 ? LastDigit(Value) * (decimal)Math.Sqrt(terms) : 0)) / 2;

        private static decimal LastDigit(decimal number) => new(1, 0, 0, isNegative: false, number.Scale);
    }
}
