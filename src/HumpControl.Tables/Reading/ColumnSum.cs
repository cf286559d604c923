using HumpControl.Reporting;

namespace HumpControl.Tables.Reading;

/// <summary>Adds up a column's cells, in the unit of their heading, for a totals row to be held to.</summary>
internal sealed class ColumnSum(Column column)
{
    private decimal least = decimal.MaxValue;
    private int terms;

    public Column Column => column;

    public decimal Value { get; private set; }

    /// <summary>False once a cell is no number, or a required one is empty, which is a fault of its own.</summary>
    public bool IsKnown { get; private set; } = true;

    public void Add(string text, bool isRequired)
    {
        decimal? term =
            (text == "" && !isRequired) || Spelling.IsDash(text) ? 0 : Numeral.Parse(SpreadsheetText.Unescape(text))?.Value;
        IsKnown &= term is not null;
        Value += term ?? 0;
        least = term is null or 0 ? least : Math.Min(least, Math.Abs(term.Value));
        terms++;
    }

    public bool Agrees(Numeral? total) =>
        total is { Value: var given } && (IsNear(given) || (total.Value.MayBeThousands && IsNear(decimal.Round(given * 1000))));

    private static decimal LastDigit(decimal number) => new(1, 0, 0, isNegative: false, number.Scale);

    /// <summary>The total and the rows may each have been rounded for show, but never by enough to hide a row.</summary>
    private bool IsNear(decimal total) => Math.Abs(total - Value)
        <= Math.Min(least, LastDigit(total) + (Value.Scale > 0 ? LastDigit(Value) * (decimal)Math.Sqrt(terms) : 0)) / 2;
}
