using HumpControl.Formats.Reading;
using HumpControl.Physics.Wagons;

namespace HumpControl.Formats.Trains;

/// <summary>A wagon's gross mass from a row: as it is given, or as net and tare. Whatever is given twice must agree.</summary>
internal static class ListedMass
{
    /// <summary>Three masses that are each rounded to a tonne can be this far from adding up.</summary>
    private const decimal RoundingT = 1;

    /// <summary>Wagons of one kind differ in tare, but by less than this factor.</summary>
    private const double MostOverTare = 2;

    /// <summary>
    /// An empty wagon's listed mass is seldom further than this share below its tare. Its net mass is then below zero.
    /// </summary>
    private const decimal UsualScatter = 0.05m;

    /// <summary>Null if it cannot be had, for a fault that has been noted.</summary>
    /// <param name="type">Null if it is unknown; the cells are still checked.</param>
    public static double? GrossKg(Table table, TableRow row, WagonType? type)
    {
        decimal? grossT = row.Number(HumpListColumns.Gross), tareT = row.NumberOrNone(HumpListColumns.Tare);

        // Beside a gross mass, a dash for the net mass says nothing. Alone, it says that the wagon is empty.
        decimal? netT = row.NumberOrNone(HumpListColumns.Net)
            ?? (grossT is null && Spelling.IsDash(row.Text(HumpListColumns.Net)) ? 0 : null);
        if (type is null || (table.Has(HumpListColumns.Gross) ? grossT : netT) is null)
        {
            return null;
        }

        decimal usedTareT = tareT ?? (decimal)type.TareKg / 1000, massT = grossT ?? netT.GetValueOrDefault() + usedTareT;
        string? cause = Tonnes.Impossibility(type, Tonnes.ToKg(massT)) is { } impossible
            ? $"impossible {(grossT is null ? "sum of net_t and tare" : "gross_t")}: {impossible}"
            : Disagreement(type, massT, netT, tareT);
        if (cause is not null)
        {
            row.Refuse(cause);
        }
        else if (massT < usedTareT * (1 - UsualScatter))
        {
            row.Warn($"{massT:G29} t gross is below the {usedTareT:G29} t tare");
        }

        return cause is null ? Tonnes.ToKg(massT) : null;
    }

    private static string? Disagreement(WagonType type, decimal grossT, decimal? netT, decimal? tareT) => grossT switch
    {
        _ when IsNoTare(tareT, type) => $"tare_t is {tareT:G29}, far from the {type.TareKg / 1000:G6} t of type {type.Name}",
        _ when Math.Abs(grossT - netT - tareT ?? 0) > RoundingT =>
            $"gross_t is {grossT:G29}, but net_t and tare_t add up to {netT + tareT:G29}",
        _ when grossT < tareT * (1 - (decimal)Tonnes.MostUnderTare) =>
            $"{grossT:G29} t gross is well below the tare_t of {tareT:G29}",
        _ when IsNoTare(grossT - netT, type) =>
            $"gross_t less net_t is {grossT - netT:G29}, which is no tare of type {type.Name}",
        _ => null,
    };

    private static bool IsNoTare(decimal? tonnes, WagonType type) =>
        (double?)tonnes * 1000 is { } tareKg && (tareKg < type.TareKg / MostOverTare || tareKg > type.TareKg * MostOverTare);
}
