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

    /// <summary>Null if it cannot be had, for a fault that has been noted.</summary>
    /// <param name="type">Null if it is unknown; the cells are still checked.</param>
    public static double? GrossKg(Table table, TableRow row, WagonType? type)
    {
        decimal? grossT = row.Number(HumpListColumns.Gross), netT = row.Number(HumpListColumns.Net);
        decimal? tareT = row.Number(HumpListColumns.Tare);
        if (type is null || (table.Has(HumpListColumns.Gross) ? grossT : netT) is null)
        {
            return null;
        }

        decimal massT = grossT ?? netT.GetValueOrDefault() + (tareT ?? (decimal)type.TareKg / 1000);
        string source = grossT is null ? "net_t and tare" : "gross_t";
        string? cause = Tonnes.Impossibility(type, Tonnes.ToKg(massT)) is { } impossible ? $"impossible {source}: {impossible}"
            : netT < 0 ? $"net_t is {netT:G29}, below zero"
            : tareT is { } tare && IsNoTare(tare, type) ? $"tare_t is {tare:G29}, far from the {type.TareKg / 1000:G6} t of type {type.Name}"
            : Math.Abs(massT - netT - tareT ?? 0) > RoundingT ? $"gross_t is {massT:G29}, but net_t and tare_t add up to {netT + tareT:G29}"
            : massT < tareT - RoundingT ? $"gross_t is {massT:G29}, below the tare_t of {tareT:G29}"
            : tareT is null && IsNoTare(massT - netT, type) ? $"gross_t less net_t leaves {massT - netT:G29} t, which is no tare of type {type.Name}"
            : null;
        if (cause is not null)
        {
            row.Refuse(cause);
        }

        return cause is null ? Tonnes.ToKg(massT) : null;
    }

    private static bool IsNoTare(decimal? tonnes, WagonType type) =>
        (double?)tonnes * 1000 is { } tareKg && (tareKg < type.TareKg / MostOverTare || tareKg > type.TareKg * MostOverTare);
}
