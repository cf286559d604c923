using System.Text;

namespace HumpControl.Formats.Tests;

/// <summary>Saves a table as some spreadsheet or old system might, by a random choice among all the ways at once.</summary>
internal sealed class Saving(int seed)
{
    private static readonly Encoding[] Encodings =
        [Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode, CodePagesEncodingProvider.Instance.GetEncoding(1251)];

    private readonly Random random = new(seed);

    public bool Perhaps() => random.Next(2) == 0;

    public T Any<T>(params T[] choices) => choices[random.Next(choices.Length)];

    public string InAnyCase(params string[] names) =>
        Any(names) is var name ? Any(name, name.ToUpperInvariant(), name.ToLowerInvariant()) : "";

    /// <param name="rows">Quantities are decimals; anything else is written as it is.</param>
    /// <param name="summed">The column that a totals row sums; null for none.</param>
    public byte[] Bytes(string[] header, object[][] rows, int? summed)
    {
        (char delimiter, char mark, string end, string pad) =
            (Any(',', ';', '\t'), Any('.', ','), Any("\n", "\r\n", "\r"), Any("", " ", "\u00A0"));
        bool quotesAll = Perhaps();
        int[] order = [.. Enumerable.Range(0, header.Length)];
        random.Shuffle(order);
        string Cell(object value) => (value is decimal ? $"{value}".Replace('.', mark) : $"{value}") is var text
            && (quotesAll || text.Contains(delimiter)) ? $"\"{pad}{text}{pad}\"" : $"{pad}{text}{pad}";
        bool hasExtra = Perhaps();
        string Line(object[] cells, string extra) =>
            string.Join(delimiter, order.Select(place => cells[place]).Prepend(extra).Skip(hasExtra ? 0 : 1).Select(Cell)) + end;

        var text = new StringBuilder();
        text.Append(Any("", $"sep={delimiter}{end}")).Append(Any("", $"Станция Южная, парк 2{end}{end}"));
        text.Append(Line(header, Any("owner", "Собственник")));
        foreach (object[] row in rows)
        {
            text.Append(Line(row, "АО «Ромашка», Тверь"))
                .Append(random.Next(8) > 0 ? "" : Any("", $"{delimiter}{delimiter}") + end);
        }

        if (summed is { } column && Perhaps())
        {
            object[] totals =
                [.. header.Select((_, place) => place == column ? rows.Sum(row => (decimal)row[column]) : (object)"")];
            string label = InAnyCase("Total", "Итого:", "Всего");
            totals[order.First(place => place != column)] = hasExtra ? "" : label;
            text.Append(Line(totals, label));
        }

        Encoding encoding = Any(Encodings);
        return [.. Perhaps() || encoding is UnicodeEncoding ? encoding.Preamble : [], .. encoding.GetBytes(text.ToString())];
    }
}
