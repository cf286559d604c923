using HumpControl.Securing.Norms;
using HumpControl.Securing.Profiles;

namespace HumpControl.Securing.Consists;

/// <summary>The shoes for one row of the act.</summary>
/// <param name="Shoes">On the row's side.</param>
/// <param name="OtherShoes">On the other side, with any that stay from the rows before.</param>
/// <param name="Held">False if some group of the row needs more shoes on a side than it has axles.</param>
public readonly record struct LaidShoes(int Shoes, int OtherShoes, bool Held);

/// <summary>
/// What to lay by a station act: on each side the norm's shoes, or more where the forces on the worst ordinary group ask for
/// more. The norm's wind rule adds too few for empty wagons, and none uphill.
/// </summary>
public sealed class ShoesToLay
{
    /// <summary>For 0, 2, 4 … axles.</summary>
    private readonly Dictionary<(TrackEnd Start, TrackEnd Side), int[]> byForces = [];

    public ShoesToLay(NormTable table, ShoeForces forces)
    {
        (Table, WindMps) = (table, forces.WindMps);
        foreach (TrackEnd start in Enum.GetValues<TrackEnd>())
        {
            TrackProfile ahead = (start == TrackEnd.A ? table.Profile : table.Profile.Mirrored())
                .Between(0, table.Profile.LengthM - table.LocoLengthM);
            foreach (TrackEnd side in Enum.GetValues<TrackEnd>())
            {
                byForces[(start, side)] =
                [
                    0,
                    .. Enumerable.Range(1, table.CapacityAxles / 2)
                        .Select(pairs => forces.ShoesFromA(ahead, 2 * pairs, side == start ? TrackEnd.A : TrackEnd.B)),
                ];
            }
        }
    }

    public NormTable Table { get; }

    public double WindMps { get; }

    public bool Held => Table.Columns.All(column => column.Rows.All(row => For(column, row).Held));

    /// <summary>For every group of up to so many axles.</summary>
    public int ByForces(TrackEnd start, TrackEnd side, int axles) => byForces[(start, side)].Take(axles / 2 + 1).Max();

    public LaidShoes For(NormColumn column, NormRow row)
    {
        (TrackEnd start, TrackEnd other) = (column.Start, row.Side.Opposite());
        int otherByNorm = Table.Profile.Shape == ProfileShape.Level
            ? row.Shoes
            : Math.Max(row.UphillShoes, column.Rows.LastOrDefault(each => each.Slope < row.Slope && each.Side == other).Shoes);
        int fewerAxles = column.Rows.LastOrDefault(each => each.MaxAxles < row.MaxAxles).MaxAxles;
        return new LaidShoes(
            Math.Max(row.Shoes, ByForces(start, row.Side, row.MaxAxles)),
            Math.Max(otherByNorm, ByForces(start, other, row.MaxAxles)),
            Enumerable.Range(fewerAxles / 2 + 1, (row.MaxAxles - fewerAxles) / 2)
                .All(pairs => Math.Max(byForces[(start, row.Side)][pairs], byForces[(start, other)][pairs]) <= 2 * pairs));
    }
}
