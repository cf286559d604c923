using System.Globalization;
using HumpControl.Securing.Consists;
using HumpControl.Securing.Norms;
using HumpControl.Securing.Profiles;

namespace HumpControl.Securing.Acts;

/// <summary>
/// One track's norms as the station act lays them out: a row for each number of shoes, with both norms side by side.
/// </summary>
public sealed record Act(string Track, ShoesToLay ToLay, ActWording Wording)
{
    /// <summary>The last columns, which are the ones to go by.</summary>
    public const int LayColumns = 4;

    public string Conditions => Wording.Conditions(ToLay.Table, ToLay.WindMps);

    /// <summary>Each cell is a string, an int, a double for a grade, or null where a norm has no such row.</summary>
    public IEnumerable<object?[]> Rows => Enum.GetValues<TrackEnd>().SelectMany(RowsFrom);

    public string Text(object? cell) => cell switch
    {
        double gradePermille => gradePermille.ToString("F1", CultureInfo.InvariantCulture).Replace('.', Wording.DecimalMark),
        _ => $"{cell}",
    };

    private static object?[] Cells(NormRow? found) => found is { } row
        ? [row.MaxAxles, Math.Round(row.GradePermille, 1) + 0, row.UphillShoes > 0 ? row.UphillShoes : null]
        : [null, null, null];

    private object?[] Laid(TrackEnd start, Norm norm, NormRow? found) =>
        (found is { } row ? ToLay.For(ToLay.Table.From(start, norm), row) : (LaidShoes?)null) switch
        {
            null => [null, null],
            { Held: false } => [Wording.NotHeld, Wording.NotHeld],
            { } laid => [laid.Shoes, laid.OtherShoes],
        };

    private IEnumerable<object?[]> RowsFrom(TrackEnd start)
    {
        ILookup<(int Slope, TrackEnd Side, int Shoes), NormRow?> Keyed(Norm norm) =>
            ToLay.Table.From(start, norm).Rows.ToLookup(row => (row.Slope, row.Side, row.Shoes), row => (NormRow?)row);

        var (optimal, extreme) = (Keyed(Norm.Optimal), Keyed(Norm.Extreme));
        return
            from key in optimal.Select(rows => rows.Key).Union(extreme.Select(rows => rows.Key))
            orderby key.Slope, key.Side != start, key.Shoes
            select (object?[])
            [
                Track, Wording.End(start), Wording.End(key.Side), key.Shoes,
                .. Cells(optimal[key].FirstOrDefault()),
                .. Cells(extreme[key].FirstOrDefault()),
                key.Slope > 0 ? Wording.Keeps(Wording.End(key.Side.Opposite())) : null,
                .. Laid(start, Norm.Optimal, optimal[key].FirstOrDefault()),
                .. Laid(start, Norm.Extreme, extreme[key].FirstOrDefault()),
            ];
    }
}
