using HumpControl.Files;

namespace HumpControl.Reporting;

/// <param name="Name">In CSV, and as in JSON.</param>
/// <param name="Heading">For people; null for a column that is in CSV only.</param>
/// <param name="Form">How people are shown a number; for a name from the API, the start of its message's code.</param>
public sealed record SheetColumn(string Name, string? Heading, string Form = "0");

/// <summary>One table of a report, which the terminal, HTML and CSV all show.</summary>
/// <param name="Title">Null for a table that is in CSV only.</param>
public sealed record ReportSheet(string Name, string? Title, SheetColumn[] Columns, object?[][] Rows)
{
    /// <summary>Whether the row at that index needs attention.</summary>
    public Func<int, bool>? IsBad { get; init; }

    /// <summary>For people only: a program that adds up the CSV must not count it twice.</summary>
    public object?[]? Total { get; init; }

    /// <summary>Sentences under the table, which say how to read it.</summary>
    public string[] Notes { get; init; } = [];

    /// <summary>In place of a finding, where an empty cell would be read as a no.</summary>
    public const string Unknown = "unknown";

    public string[] Headings => [.. Columns.Select(column => column.Heading).OfType<string>()];

    public IEnumerable<string[]> Cells(Language language) => (Total is null ? Rows : [.. Rows, Total]).Select(row =>
        row.Zip(Columns).Where(cell => cell.Second.Heading is not null).Select(cell => Shown(cell.First, cell.Second, language))
            .ToArray());

    public static string Shown(DateTimeOffset time) => $"{time:yyyy-MM-dd HH:mm}";

    public string ToCsv()
    {
        using StringWriter text = new();
        using (var csv = SpreadsheetText.CsvOn(text))
        {
            string[] names = [.. Columns.Select(column => column.Name)];
            csv.WriteRecord(names);
            foreach (object?[] row in Rows)
            {
                string[] cells = [.. row.Select(Exported)];
                csv.WriteRecord(cells);
            }
        }

        return text.ToString();
    }

    private static string Shown(object? value, SheetColumn column, Language language) => value switch
    {
        null => "-",
        DateTimeOffset time => Shown(time),
        bool truth => truth ? language.Say("cell.yes") : language.Say("cell.no"),
        double speedMps when column.Name.EndsWith("_mps", StringComparison.Ordinal) =>
            (speedMps * language.SpeedPerMps).ToString(column.Form, language.Numbers),
        IFormattable number => number.ToString(column.Form, language.Numbers),

        // In English these are the API's own names, which the manual uses.
        string name when language != Language.English && language.Knows($"{column.Form}.{name}") =>
            language.Say($"{column.Form}.{name}"),
        Unknown when column.Name is not ("train_name" or "wagon") => language.Say("cell.unknown"),
        _ => $"{value}",
    };

    private static string Exported(object? value) => value switch
    {
        string words => SpreadsheetText.Escape(words),
        DateTimeOffset time => $"{time:yyyy-MM-ddTHH:mm:sszzz}",
        bool truth => truth ? "1" : "0",
        double number => $"{number:0.####}",
        _ => $"{value}",
    };
}

/// <summary>Builds a sheet a column at a time, so that each heading stands beside its value.</summary>
public sealed class Columns<T> : List<(SheetColumn Column, Func<T, object?> Value)>
{
    public void Add(string name, string? heading, Func<T, object?> value, string form = "0") =>
        Add((new(name, heading, form), value));

    public object?[] RowOf(T item) => [.. this.Select(each => each.Value(item))];

    public ReportSheet Fill(string name, string? title, IReadOnlyList<T> items, Func<T, bool>? isBad = null) =>
        new(name, title, [.. this.Select(each => each.Column)], [.. items.Select(RowOf)])
        {
            IsBad = index => index < items.Count && isBad?.Invoke(items[index]) == true,
        };
}
