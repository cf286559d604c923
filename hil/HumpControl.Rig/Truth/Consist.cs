using System.Globalization;
using HumpControl.Tables.HumpLists;

namespace HumpControl.Rig.Truth;

/// <summary>Generates a train's wagons, as they really are, and their tracks.</summary>
internal static class Consist
{
    public const double LeastLoadedKg = 70_000;

    private const int Wagons = 60;
    private const double CutEndChance = 0.62;
    private const int LongestCut = 10;
    private const int LongestGroup = 25;

    private static readonly (string Type, double Share)[] UsualTypes =
        [("gondola", 0.45), ("tank", 0.20), ("covered", 0.15), ("flat", 0.10), ("hopper", 0.10)];

    private static readonly (string Type, double Share)[] LongDayTypes =
        [("long-flat", 0.05), ("articulated", 0.05), .. UsualTypes.Select(usual => (usual.Type, usual.Share * 0.9))];

    /// <summary>The train ends early if no track has room for its next wagon.</summary>
    public static ImmutableArray<ListedWagon> Draw(TrueSite site, SeededRandom random)
    {
        (Yard yard, Day day) = (site.Yard, site.Day);
        double[] roomM = [.. yard.Routes.Select(route => FreeLengths.DownhillM(route) - FreeLengths.LeastSpareM)];
        var wagons = ImmutableArray.CreateBuilder<ListedWagon>();
        Route? route = null;
        for (int leftInGroup = 0; wagons.Count < Wagons; leftInGroup--)
        {
            Wagon wagon = DrawWagon(site, random);
            if (route is null || leftInGroup == 0 || roomM[route.Index] < wagon.LengthM)
            {
                Route[] withRoom = [.. yard.Routes.Where(each => roomM[each.Index] >= wagon.LengthM)];
                Route[] choices = withRoom.Length > 1 ? [.. withRoom.Where(each => each != route)] : withRoom;
                if (choices.Length == 0)
                {
                    break;
                }

                route = choices[random.Below(choices.Length)];
                leftInGroup = leftInGroup == 0 ? DrawGroupLength(day, random) : leftInGroup;
            }

            roomM[route.Index] -= wagon.LengthM;
            wagons.Add(new ListedWagon(DrawNumber(wagons.Count, random), wagon, route));
        }

        return wagons.Count > 0
            ? wagons.ToImmutable()
            : throw new RigException($"No track has room for a wagon and {FreeLengths.LeastSpareM} m more on its downhill part.");
    }

    public static double DrawLoadedKg(in Wagon wagon, SeededRandom random) =>
        Weighable(wagon, random.Uniform(LeastLoadedKg, 92_000));

    public static Wagon DrawEmpty(TrueSite site, SeededRandom random)
    {
        (string Type, double Share)[] mix = site.Day.HasLongGroups ? LongDayTypes : UsualTypes;
        int index = 0;
        for (double left = random.Uniform(); index < mix.Length - 1 && left >= mix[index].Share; index++)
        {
            left -= mix[index].Share;
        }

        WagonType type = site.Yard.WagonTypes.Concat(WagonType.Standard).First(known => known.Name == mix[index].Type);
        var empty = new Wagon(type, type.TareKg);
        return site.Stock is not { } stock ? empty
            : UsualTypes.Any(usual => usual.Type == type.Name) ? stock.Draw(random)
            : stock.DrawFor(new ListedWagon("", empty, site.Yard.Routes[0]), random);
    }

    /// <summary>Lists give masses to 0.1 t. An eight-axle wagon weighs twice the draw.</summary>
    private static double Weighable(in Wagon wagon, double massKg) =>
        Math.Max(wagon.TareKg, (wagon.Axles == 8 ? 2 : 1) * Math.Round(massKg / 100) * 100);

    private static int DrawGroupLength(Day day, SeededRandom random)
    {
        if (day.HasLongGroups)
        {
            return 1 + random.Below(LongestGroup);
        }

        int length = 1;
        while (length < LongestCut && !random.Chance(CutEndChance))
        {
            length++;
        }

        return length;
    }

    private static Wagon DrawWagon(TrueSite site, SeededRandom random)
    {
        Wagon empty = DrawEmpty(site, random);
        return empty.WithMass(random.Uniform() switch
        {
            < 0.6 => DrawLoadedKg(empty, random),
            < 0.7 => Weighable(empty, random.Uniform(30_000, LeastLoadedKg)),
            _ => empty.TareKg,
        });
    }

    /// <summary>
    /// Eight digits. The first is 5, which tells no kind; the place in the train keeps them apart; and the last is the Luhn
    /// check that 1520 mm wagons carry.
    /// </summary>
    private static string DrawNumber(int place, SeededRandom random)
    {
        string digits = ((50_000 + random.Below(10_000)) * 100 + place).ToString(CultureInfo.InvariantCulture);
        return digits + (char)('0' + WagonNumber.CheckDigit(digits));
    }
}
