using HumpControl.Physics.Layout;
using HumpControl.Securing.Norms;
using HumpControl.Securing.Profiles;

namespace HumpControl.Securing.Consists;

public enum ShoeSide
{
    Hump,
    Far,
    Both,
}

/// <summary>What is not known about a track, and so is taken at its worst.</summary>
public enum Assumption
{
    /// <summary>
    /// The list may not be all that the track holds: wagons of unknown mass fill it from the nearest one to its end.
    /// </summary>
    Wagons,

    /// <summary>The free length does not say where the wagons stand: they stand where they need the most shoes.</summary>
    Place,

    /// <summary>The wind is not known: it is just short of a storm.</summary>
    Wind,
}

public sealed record SideShoes(int Hump, int Far);

/// <summary>
/// The brake shoes to lay under a bowl track's wagons, as one coupled group: the norm's, or more where the forces ask for more.
/// </summary>
/// <param name="Needed">On <paramref name="Side"/>; on each, if that is both.</param>
/// <param name="Uphill">On the other side, besides; 0 if the side is both.</param>
public sealed record TrackShoes(
    int Needed, ShoeSide Side, int Uphill, Norm Norm, int Axles, ImmutableArray<Assumption> Assumed, SideShoes ByNorm)
{
    private const double UnknownWindMps = NormRule.StormFromMps - 0.1;

    /// <summary>The optimal norm holds wherever the shoes are put if no axle is lighter than this.</summary>
    private const double LoadedAxleKg = 15_000;

    /// <summary>Less than the shortest wagon, and more than a gauge's error.</summary>
    private const double SlackM = 5;

    public int Total => On(ShoeSide.Hump) + On(ShoeSide.Far);

    public int On(ShoeSide side) => Side == side || Side == ShoeSide.Both ? Needed : Uphill;

    /// <summary>Null for an empty track.</summary>
    /// <param name="freeM">To the standing wagons; NaN if it is not known.</param>
    /// <param name="listed">From the far end to the hump, with any that are still rolling in.</param>
    /// <param name="windMps">Null if it is not known.</param>
    /// <param name="types">What unknown wagons may be.</param>
    public static TrackShoes? Of(
        Route route, double freeM, ImmutableArray<Wagon> listed, bool listIsComplete, double? windMps,
        IEnumerable<WagonType> types)
    {
        double trackM = route.EndM - route.BowlFromM, listedM = listed.Sum(wagon => wagon.LengthM);
        double takenM = double.IsNaN(freeM) ? trackM : Math.Clamp(trackM - freeM, 0, trackM);

        // Only the free length can say that a track is empty, and without one, as after shunting, nothing bears the list out.
        bool trustsList = listIsComplete && !listed.IsEmpty && !double.IsNaN(freeM) && listedM <= trackM + SlackM;
        if (!trustsList && takenM < SlackM)
        {
            return null;
        }

        Norm norm = trustsList && listed.All(IsLoaded) ? Norm.Optimal : Norm.Extreme;
        int axles = trustsList ? listed.Sum(wagon => wagon.Axles) : MostAxlesIn(takenM, listed);
        double groupM = trustsList ? Math.Min(listedM, trackM) : takenM;
        double[] placesM = [.. Places(route, route.EndM - Math.Max(takenM, groupM), groupM)];
        Weather weather = Weather.Calm with { WindMps = windMps ?? UnknownWindMps };
        StandingShoes[] norms =
            [.. placesM.Select(fromM => StandingShoes.For(route, fromM, fromM + groupM, axles, norm, weather.WindMps))];
        SideShoes byNorm = new(norms.Max(shoes => shoes.On(TrackEnd.A)), norms.Max(shoes => shoes.On(TrackEnd.B)));

        (TrackProfile line, double originM) = (TrackProfile.Along(route), route.Sections[0].FromM);
        SideShoes[] forces =
        [
            .. placesM.Select(fromM => trustsList
                ? OnListed(line, Math.Min(fromM, route.EndM - listedM) - originM, listed, weather)
                : OnUnknown(line.Between(fromM - originM, fromM - originM + groupM), axles, new(types, weather.WindMps))),
        ];
        int hump = Math.Max(byNorm.Hump, forces.Max(each => each.Hump)), far = Math.Max(byNorm.Far, forces.Max(each => each.Far));
        Assumption?[] assumed =
        [
            trustsList ? null : Assumption.Wagons,
            double.IsNaN(freeM) || Math.Abs(takenM - groupM) > SlackM ? Assumption.Place : null,
            windMps is null ? Assumption.Wind : null,
        ];
        ShoeSide side = hump == far ? ShoeSide.Both : hump > far ? ShoeSide.Hump : ShoeSide.Far;
        return new(
            Math.Max(hump, far), side, hump == far ? 0 : Math.Min(hump, far), norm, axles, [.. assumed.OfType<Assumption>()],
            byNorm);
    }

    private static SideShoes OnListed(TrackProfile line, double fromM, ImmutableArray<Wagon> listed, Weather weather)
    {
        StandingConsist consist = new(line, listed.Reverse(), fromM, weather);
        return new(consist.Sides[0].ByForces ?? consist.Axles, consist.Sides[1].ByForces ?? consist.Axles);
    }

    private static SideShoes OnUnknown(TrackProfile stretch, int axles, ShoeForces forces) =>
        new(forces.ShoesOver(stretch, axles, TrackEnd.A), forces.ShoesOver(stretch, axles, TrackEnd.B));

    private static bool IsLoaded(Wagon wagon) => wagon.MassKg >= LoadedAxleKg * wagon.Axles;

    /// <summary>
    /// Conventional wagons from end to end, or the last that were listed and conventional ones beyond, if that is more.
    /// </summary>
    private static int MostAxlesIn(double lengthM, ImmutableArray<Wagon> listed)
    {
        const double axlesPerM = NormRule.WagonAxles / NormRule.WagonLengthM;
        (double leftM, double known, double most) = (lengthM, 0, lengthM * axlesPerM);
        foreach (Wagon wagon in listed.Reverse().TakeWhile(wagon => wagon.LengthM <= leftM + SlackM))
        {
            (leftM, known) = (leftM - wagon.LengthM, known + wagon.Axles);
            most = Math.Max(most, known + Math.Max(0, leftM) * axlesPerM);
        }

        return Math.Max(NormRule.WagonAxles, 2 * (int)Math.Ceiling(most / 2 - 1e-9));
    }

    /// <summary>
    /// Where a group's hump end may be. Its need changes evenly until one of its ends passes a change of grade.
    /// </summary>
    private static IEnumerable<double> Places(Route route, double nearestM, double groupM) =>
        route.Sections[^1].Profile.SelectMany(grade => new[] { grade.ToM, grade.ToM - groupM })
            .Where(fromM => fromM > nearestM && fromM <= route.EndM - groupM)
            .Append(nearestM);
}
