using HumpControl.Securing.Norms;
using HumpControl.Securing.Profiles;

namespace HumpControl.Securing.Consists;

/// <param name="FromM">Its end nearer to A.</param>
/// <param name="RisePermille">The mean under its axles.</param>
public readonly record struct PlacedWagon(Wagon Wagon, double FromM, double RisePermille)
{
    public double AxleLoadT => Wagon.MassKg / 1000 / Wagon.Axles;

    public double GripKn => ShoeForces.GripKn(Wagon);
}

/// <summary>Shoes under one wagon, one to an axle.</summary>
/// <param name="Wagon">Its place in <see cref="StandingConsist.Wagons"/>.</param>
public readonly record struct ShoePlace(int Wagon, int Shoes);

/// <summary>What would move a consist towards one side, and the shoes that stop it.</summary>
/// <param name="GradeKn">Negative where gravity pulls the other way.</param>
/// <param name="PullKn">What is left for the shoes to hold.</param>
/// <param name="ByForces">Null if a shoe under every axle would not hold it.</param>
/// <param name="ByNorm">By <see cref="StandingConsist.Norm"/>.</param>
/// <param name="Places">For the greater of the two, as far as there are axles.</param>
/// <param name="GripKn">Of the shoes in <paramref name="Places"/>.</param>
public sealed record SideHold(
    TrackEnd Side, double GradeKn, double WindKn, double ResistanceKn, double PullKn, int? ByForces, int ByNorm,
    ImmutableArray<ShoePlace> Places, double GripKn)
{
    public int Shoes => Places.Sum(place => place.Shoes);

    public bool Held => ByForces is not null && Shoes >= ByNorm;
}

/// <summary>Real wagons, coupled, at a real place: the shoes that the forces on them call for, beside the norm's.</summary>
public sealed class StandingConsist
{
    /// <summary>Shoes under axles this heavy earn the optimal norm in any group (1996 recommendations, 2.1).</summary>
    private const double HeavyAxleT = 15;

    /// <summary>
    /// So do shoes under a group's heaviest wagons, which we take as those with this share of the top axle load.
    /// </summary>
    private const double AmongHeaviestShare = 0.9;

    private readonly Weather weather;

    /// <param name="wagons">In order from A.</param>
    /// <param name="fromM">Where the first begins, from A.</param>
    /// <param name="weather">Its wind is taken from the worst direction for each side.</param>
    /// <param name="resistanceNPerKn">In place of each wagon's own starting resistance.</param>
    public StandingConsist(
        TrackProfile profile, IEnumerable<Wagon> wagons, double fromM, Weather weather, bool storm = false,
        double? resistanceNPerKn = null)
    {
        (this.weather, FromM, ToM) = (weather, fromM, fromM);
        List<PlacedWagon> placed = [];
        foreach (Wagon wagon in wagons)
        {
            placed.Add(
                new PlacedWagon(wagon, ToM, wagon.AxleOffsetsM.Average(offsetM => profile.RisePermilleAt(ToM + offsetM))));
            ToM += wagon.LengthM;
        }

        if (placed.Count == 0 || !Fits(profile, fromM, ToM - fromM))
        {
            throw new ArgumentException("The wagons must stand within the profile.", nameof(wagons));
        }

        Wagons = [.. placed];
        Axles = placed.Sum(each => each.Wagon.Axles);
        TrackProfile stretch = profile.Between(FromM, ToM);
        WindForce wind = NormRule.WindOf(weather.WindMps, storm);
        Optimal = StandingShoes.For(stretch, Axles, new NormRule(Norm.Optimal, wind));
        Extreme = StandingShoes.For(stretch, Axles, new NormRule(Norm.Extreme, wind));

        double enoughT = Math.Min(HeavyAxleT, AmongHeaviestShare * placed.Max(each => each.AxleLoadT));
        int goodAxles = placed.Where(each => each.AxleLoadT >= enoughT).Sum(each => each.Wagon.Axles);
        Norm = goodAxles >= Optimal.Total || goodAxles == Axles ? Norm.Optimal : Norm.Extreme;

        double resistanceKn = placed.Sum(
            each => each.Wagon.WeightKn * (resistanceNPerKn ?? ShoeForces.StartingResistanceNPerKn(each.Wagon)) / 1000);
        Sides = [.. Enum.GetValues<TrackEnd>().Select(side => Hold(side, resistanceKn))];
    }

    public ImmutableArray<PlacedWagon> Wagons { get; }

    public int Axles { get; }

    public double FromM { get; }

    public double ToM { get; }

    public StandingShoes Optimal { get; }

    public StandingShoes Extreme { get; }

    /// <summary>The optimal norm if there are heavy axles enough for its shoes.</summary>
    public Norm Norm { get; }

    /// <summary>A, then B.</summary>
    public ImmutableArray<SideHold> Sides { get; }

    public bool Held => Sides.All(side => side.Held);

    public static bool Fits(TrackProfile profile, double fromM, double lengthM) =>
        fromM >= 0 && fromM + lengthM <= profile.LengthM + TrackProfile.Slack;

    private SideHold Hold(TrackEnd side, double resistanceKn)
    {
        int towardsA = side == TrackEnd.A ? 1 : -1;
        double gradeKn = Wagons.Sum(each => towardsA * each.RisePermille * each.Wagon.WeightKn / 1000);
        double windKn = ShoeForces.Winds(weather).Max(air => WindKn(side, air));
        double pullKn = Math.Max(0, gradeKn + windKn - resistanceKn);

        // The heaviest axles grip best; among equals, those nearest the side save a walk.
        int[] axles = [.. Wagons.Index().OrderByDescending(each => each.Item.AxleLoadT).ThenBy(each => towardsA * each.Index)
            .SelectMany(each => Enumerable.Repeat(each.Index, each.Item.Wagon.Axles))];
        int? byForces = ShoesToHold(pullKn, axles);
        int byNorm = (Norm == Norm.Optimal ? Optimal : Extreme).On(side);
        int[] shod = [.. axles.Take(Math.Max(byForces ?? Axles, byNorm))];
        return new SideHold(
            side, gradeKn, windKn, resistanceKn, pullKn, byForces, byNorm,
            [.. shod.Order().CountBy(wagon => wagon).Select(each => new ShoePlace(each.Key, each.Value))],
            shod.Sum(wagon => Wagons[wagon].GripKn));
    }

    private int? ShoesToHold(double pullKn, int[] axles)
    {
        int shoes = 0;
        for (double gripKn = 0; gripKn < pullKn; gripKn += Wagons[axles[shoes++]].GripKn)
        {
            if (shoes == axles.Length)
            {
                return null;
            }
        }

        return shoes;
    }

    /// <summary>A wind's push towards a side. The wagon at the other end shelters the rest.</summary>
    private double WindKn(TrackEnd side, Air air)
    {
        int windward = side == TrackEnd.B ? 0 : Wagons.Length - 1;
        return Wagons.Index().Sum(each => air.DragN(each.Item.Wagon.Type, each.Index == windward, isLast: false)) / 1000;
    }
}
