namespace HumpControl.Rig.Truth;

/// <summary>
/// The wagons that really come: several models of each kind, and some that are in no catalogue. The models follow makers'
/// sheets, and the shares are our assumption. Each wagon is drawn empty.
/// </summary>
internal sealed class Stock(Yard yard)
{
    private const double UncataloguedShare = 0.05;
    private const double DragSpread = 0.2;

    /// <summary>A list rounds a length, so a model this near is the one that it means.</summary>
    private const double SameLengthM = 0.06;

    private static readonly Family[] Families =
    [
        new("gondola", 0.38, [new(new(13.92, 8.65), 22, 24.5)]),
        new("tank", 0.18, [new(new(12.02, 7.8), 23, 29)]),
        new("covered", 0.12, [new(new(14.73, 10), 22, 25), new(new(16.97, 12.24), 26, 26), new(new(18.8, 14), 27, 27)]),
        new("hopper", 0.14,
        [
            new(new(12.02, 7.8), 18, 21), new(new(13.3, 9), 22, 22), new(new(13.92, 8.65), 23, 23), new(new(14.72, 10.5), 22, 22),
        ]),
        new("flat", 0.10, [new(new(14.62, 9.72), 19.5, 21), new(new(19.62, 14.72), 22, 25), new(new(25.62, 19), 23, 25)]),
        new("tank", 0.02, [new(new(21.1, 13.8, AxlesPerBogie: 4), 49, 49)]),
        new("refrigerator", 0.01, [new(new(22.1, 16, WheelbaseM: 2.4), 39, 39)]),
    ];

    private static readonly Family[] UsualFamilies = Families[..5];

    public Wagon Draw(SeededRandom random)
    {
        double left = random.Uniform();
        foreach (Family family in Families)
        {
            if ((left -= family.Share) < 0)
            {
                return Build(family.Kind, random.Pick(family.Models)!, random);
            }
        }

        return Build(random.Pick(UsualFamilies)!.Kind, Uncatalogued(random), random);
    }

    /// <summary>A wagon that a given list may mean. It is true to the list's axles, and to any length and tare there.</summary>
    public Wagon DrawFor(ListedWagon listed, SeededRandom random)
    {
        Wagon expected = listed.Wagon;
        bool isOfAnyKind = expected.Type.Name == WagonType.Unknown.Name;
        Family[] families = [.. Families.Where(family =>
            (isOfAnyKind || family.Kind == expected.Type.Name) && family.Models[0].Geometry.Axles == expected.Axles)];
        Family? family = random.Pick(families);
        Model? model = listed.Stated.LengthM is { } lengthM
            ? random.Pick(family?.Models.Where(each => Math.Abs(each.Geometry.LengthM - lengthM) < SameLengthM) ?? [])
            : UsualFamilies.Contains(family) && random.Chance(UncataloguedShare)
                ? Uncatalogued(random)
                : random.Pick(family?.Models ?? []);
        Wagon drawn = Build(
            family?.Kind ?? expected.Type.Name,
            model ?? new Model(expected.Geometry, expected.TareKg / 1000, expected.TareKg / 1000), random);
        double tareKg = Math.Min(listed.Stated.TareKg ?? drawn.TareKg, expected.MassKg);
        return new Wagon(drawn.Type, tareKg, drawn.Geometry.WithLength(listed.Stated.LengthM ?? drawn.LengthM), tareKg);
    }

    private static Model Uncatalogued(SeededRandom random)
    {
        double baseM = random.Uniform(7, 19.5);
        return new Model(new WagonGeometry(baseM + 2 * random.Uniform(2, 3.4), baseM), 18, 36);
    }

    /// <summary>A kind that the rig's yard file gives a shape of its own keeps that shape.</summary>
    private Wagon Build(string kind, Model model, SeededRandom random)
    {
        WagonType type = yard.WagonTypes.First(each => each.Name == kind);
        bool isRedrawn = type.Geometry != WagonType.Standard.FirstOrDefault(each => each.Name == kind)?.Geometry
            && type.Geometry.Axles == model.Geometry.Axles;
        double tareKg = Math.Round(10 * random.Uniform(model.LeastTareT, model.MostTareT)) * 100;
        WagonType own = type with { FrontAreaM2 = type.FrontAreaM2 * random.Uniform(1 - DragSpread, 1 + DragSpread) };
        return new Wagon(own, tareKg, isRedrawn ? type.Geometry : model.Geometry, tareKg);
    }

    private sealed record Model(WagonGeometry Geometry, double LeastTareT, double MostTareT);

    private sealed record Family(string Kind, double Share, Model[] Models);
}
