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
            row.Refuse(Message.Of("list.odd_axles", Wording.Quote(row.Text(HumpListColumns.Axles))));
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
            row.Warn(Message.Of("list.axles_against_number", number, wagon.Axles, told));
        }

        double leastKg = stated.TareKg ?? wagon.LeastTareKg;
        if (wagon.MassKg < leastKg * (1 - UsualScatter))
        {
            row.Warn(Message.Of("list.below_tare", wagon.MassKg / 1000, leastKg / 1000));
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

    private Message? Fault(WagonType type, StatedFigures stated)
    {
        Wagon wagon = Expect(type, stated), usual = new StatedFigures(Axles: stated.Axles).Expect(type, wagon.MassKg);
        bool IsNoTare(decimal? tonnes) =>
            (double?)tonnes * 1000 is { } tareKg && (tareKg < Tonnes.LeastKg(usual) || tareKg > usual.TareKg * MostOverTare);
        return wagon switch
        {
            _ when !(stated with { TareKg = null }).Fits(type) =>
                Message.Of("list.impossible_length", wagon.Axles, wagon.LengthM, lengthM < 3 ? Message.Of("list.length_in_units")
                    : ""),
            _ when Tonnes.Impossibility(usual) is { } impossible => grossT is null
                ? Message.Of("list.impossible_sum", impossible)
                : Message.Of("list.impossible_gross", impossible),
            _ when IsNoTare(tareT) => Message.Of("list.odd_tare", tareT, usual.TareKg / 1000, Message.Named("type", type.Name)),
            _ when Math.Abs(grossT - netT - tareT ?? 0) > RoundingT =>
                Message.Of("list.masses_disagree", grossT, netT + tareT),
            _ when wagon.MassKg < stated.TareKg * (1 - Tonnes.MostUnderTare) =>
                Message.Of("list.below_own_tare", wagon.MassKg / 1000, tareT),
            _ when IsNoTare(grossT - netT) => Message.Of("list.odd_difference", grossT - netT, Message.Named("type", type.Name)),
            _ => null,
        };
    }
}
