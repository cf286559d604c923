using HumpControl.Files;

namespace HumpControl.Tables.Reading;

/// <summary>A column that a kind of table may have. Headings are compared by <see cref="Spelling.Key"/>.</summary>
/// <param name="name">As the manual and the messages have it: <c>gross_t</c>.</param>
/// <param name="otherNames">In English and Russian, without the unit: <c>gross</c>, <c>брутто</c>.</param>
public sealed class Column(string name, params string[] otherNames)
{
    public Message Title => Message.Named("column", Name);

    public string Name => name;

    /// <summary>
    /// Lets a heading end in a unit, as "Брутто, кг" does. Under any other unit, the heading is not this column.
    /// </summary>
    public Unit? Unit { get; init; }

    /// <summary>A totals row gives its sum, which must then agree with the rows.</summary>
    public bool IsSummed { get; init; }

    /// <summary>A workbook's cell that is merged down several rows stands for each of them. Otherwise it is refused.</summary>
    public bool MayBeMerged { get; init; }

    /// <summary>It may be left empty, but that is one of the signs of a totals row.</summary>
    public bool IsUsuallyFilled { get; init; }

    /// <summary>Its cells are checked, but nothing is taken from them.</summary>
    public bool IsOnlyChecked { get; init; }

    /// <summary>No real value is larger, in the column's own unit. This settles whether "85,900" is 85.9 or 85900.</summary>
    public decimal Largest { get; init; } = decimal.MaxValue;

    public bool IsQuantity => Unit is not null || IsSummed || Largest < decimal.MaxValue;

    /// <summary>The key of each heading that names it, with the factor for the numbers under that heading.</summary>
    public IEnumerable<(string Key, decimal Factor)> Headings() =>
        (from other in otherNames
         from unit in Unit?.Words ?? []
         from joint in (string[])[" ", " in ", " в "]
         select (Spelling.Key(other + joint + unit.Word), unit.Factor))
        .Concat(otherNames.Prepend(name).Select(heading => (Spelling.Key(heading), 1m)));
}
