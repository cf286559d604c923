using HumpControl.Tables.Reading;

namespace HumpControl.Tables.HumpLists;

/// <summary>One row's masses, length and axles. Whatever is given twice must agree, and all must fit one wagon.</summary>
internal sealed class ListedFigures
{
    /// <summary>Three masses that are each rounded to a tonne can be this far from adding up.</summary>
    private const decimal RoundingT = 1;

    /// <summary>
    /// An empty wagon's listed mass is seldom further than this share below its tare. Its net mass is then below zero.
    /// </summary>
    private const double UsualScatter = 0.05;

    /// <summary>No wagon's tare is further above its kind's: a refrigerator of 50 t may be listed with no kind at all.</summary>
    private const double MostOverTare = 2.5;

    private const decimal UnitLengthM = 14;

    private readonly TableRow row;
    private readonly decimal? grossT, netT, tareT, axles, lengthM;
    private readonly bool hasMass;

    /// <summary>Notes the faults of the cells.</summary>
    public ListedFigures(Table table, TableRow row)
    {
        (this.row, grossT) = (row, row.Number(HumpListColumns.Gross));
        (tareT, axles) = (row.NumberOrNone(HumpListColumns.Tare), row.NumberOrNone(HumpListColumns.Axles));

        // Beside a gross mass, a dash for the net mass says nothing. Alone, it says that the wagon is empty.
        netT = row.NumberOrNone(HumpListColumns.Net)
            ?? (grossT is null && Spelling.IsDash(row.Text(HumpListColumns.Net)) ? 0 : null);
        hasMass = (table.Has(HumpListColumns.Gross) ? grossT : netT) is not null;

        // A list that has both gives the units for adding up the train, and rounds them.
        decimal? units = row.NumberOrNone(HumpListColumns.LengthInUnits);
        lengthM = row.NumberOrNone(HumpListColumns.Length) ?? units * UnitLengthM;
    }

    /// <summary>Null if it cannot be had, for a fault that has been noted.</summary>
    public NumberedWagon? WagonOf(string number, WagonType type)
    {
        if (axles is not (null or 4 or 6 or 8))
        {
            row.Refuse($"a wagon has 4, 6 or 8 axles, not {Wording.Quote(row.Text(HumpListColumns.Axles))}");
            return null;
        }

        if (!hasMass)
        {
            return null;
        }

        int? told = AxlesByNumber(number, type);
        StatedFigures stated = Stated((int?)axles ?? told);
        if (Fault(type, stated) is { } cause)
        {
            row.Refuse(cause);
            return null;
        }

        Wagon wagon = Expect(type, stated);
        if (told is not null && told != wagon.Axles)
        {
            row.Warn($"wagon {number} is listed with {wagon.Axles} axles, but its number says {told}; it is taken as listed");
        }

        double leastKg = stated.TareKg ?? wagon.LeastTareKg;
        if (wagon.MassKg < leastKg * (1 - UsualScatter))
        {
            row.Warn($"{wagon.MassKg / 1000:G6} t gross is below the {leastKg / 1000:G6} t tare");
        }

        return new NumberedWagon(number, wagon) { Stated = stated };
    }

    /// <summary>
    /// Eight for a number that begins with 69 or 79, unless the row rules that out. Lists have 69 on four-axle gondolas too,
    /// so one that is named as a gondola has eight only if it must.
    /// </summary>
    private int? AxlesByNumber(string number, WagonType type)
    {
        const int Eight = WagonGeometry.MostAxles;
        bool mayHaveFour = type.Name == WagonType.Gondola.Name && !HumpListWords.NamesNoType(row.Text(HumpListColumns.Type));
        return WagonNumber.HasEightAxles(number) && WagonNumber.KindOf(number) == type.Name && Fault(type, Stated(Eight)) is null
            && !(mayHaveFour && Fault(type, Stated(null)) is null)
                ? Eight
                : null;
    }

    private StatedFigures Stated(int? withAxles) =>
        new((double?)lengthM, tareT is { } tonnes ? Tonnes.ToKg(tonnes) : null, withAxles);

    private Wagon Expect(WagonType type, StatedFigures stated) => stated.Expect(
        type, Tonnes.ToKg(grossT ?? netT.GetValueOrDefault() + (tareT ?? (decimal)stated.Expect(type, 0).TareKg / 1000)));

    private string? Fault(WagonType type, StatedFigures stated)
    {
        Wagon wagon = Expect(type, stated), usual = new StatedFigures(Axles: stated.Axles).Expect(type, wagon.MassKg);
        bool IsNoTare(decimal? tonnes) =>
            (double?)tonnes * 1000 is { } tareKg && (tareKg < Tonnes.LeastKg(usual) || tareKg > usual.TareKg * MostOverTare);
        return wagon switch
        {
            _ when !(stated with { TareKg = null }).Fits(type) => $"no wagon of {wagon.Axles} axles is {wagon.LengthM:G6} m long"
                + (lengthM < 3 ? "; if that is in units of 14 m, head the column length_units or 'условная длина'" : ""),
            _ when Tonnes.Impossibility(usual) is { } impossible =>
                $"impossible {(grossT is null ? "sum of net_t and tare" : "gross_t")}: {impossible}",
            _ when IsNoTare(tareT) => $"tare_t is {tareT:G29}, far from the {usual.TareKg / 1000:G6} t of type {type.Name}",
            _ when Math.Abs(grossT - netT - tareT ?? 0) > RoundingT =>
                $"gross_t is {grossT:G29}, but net_t and tare_t add up to {netT + tareT:G29}",
            _ when wagon.MassKg < stated.TareKg * (1 - Tonnes.MostUnderTare) =>
                $"{wagon.MassKg / 1000:G6} t gross is well below the tare_t of {tareT:G29}",
            _ when IsNoTare(grossT - netT) => $"gross_t less net_t is {grossT - netT:G29}, which is no tare of type {type.Name}",
            _ => null,
        };
    }
}
