namespace HumpControl.Tables.Reading;

/// <summary>A kind of table: its columns and its limits. Declare it once, as a static.</summary>
/// <param name="required">The header must name these, and every row must fill them.</param>
/// <param name="optional">
/// Where one set of columns can stand for another, list both here and call <see cref="Table.Require"/>.
/// </param>
public sealed class TableForm(Column[] required, Column[] optional)
{
    private readonly Dictionary<string, (Column Column, decimal Factor)> byHeading = required.Concat(optional)
        .SelectMany(column => column.Headings().Select(heading => (heading.Key, Meaning: (column, heading.Factor))))
        .DistinctBy(heading => heading.Key)
        .ToDictionary(heading => heading.Key, heading => heading.Meaning);

    public IReadOnlyList<Column> Required => required;

    public IReadOnlyList<Column> Optional => optional;

    /// <summary>Of the file. A workbook has lower limits of its own.</summary>
    public long MaxBytes { get; init; } = TextFile.MaxBytes;

    public int MaxRows { get; init; } = 100_000;

    /// <summary>What messages call it: "list".</summary>
    public string Name { get; init; } = "table";

    /// <summary>What messages call one of its rows: "wagon".</summary>
    public string RowName { get; init; } = "row";

    /// <summary>Whether a heading that names no column is one to expect all the same, and so raises no warning.</summary>
    public Func<string, bool> IsExpected { get; init; } = _ => false;

    public (Column Column, decimal Factor)? Meaning(string heading) =>
        heading.Length <= Header.LongestHeading && byHeading.TryGetValue(Spelling.Key(heading), out (Column, decimal) meaning)
            ? meaning
            : null;
}
