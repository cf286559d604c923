namespace HumpControl.Physics.Layout;

/// <summary>A length of a route over which nothing changes for an axle.</summary>
/// <param name="PlanLoss">Resistance from curves and switches, in N/kN for each (m/s)².</param>
/// <param name="TurnPerM">Curvature, positive to the right.</param>
/// <param name="HeadingRad">The compass heading at <paramref name="FromM"/>.</param>
/// <param name="Section">The place in <see cref="Route.Sections"/>.</param>
/// <param name="Retarder">The place in <see cref="Route.Retarders"/>, or −1 outside them.</param>
/// <param name="InBowl">Past the last retarder.</param>
public readonly record struct Stretch(
    double FromM, double ToM, double FallPermille, double PlanLoss, double TurnPerM, double HeadingRad,
    int Section, int Retarder, bool InBowl)
{
    /// <summary>The part of <see cref="PlanLoss"/> that comes from curves.</summary>
    public double CurveLoss => Alignment.CurveLoss(TurnPerM);
}

/// <summary>A route's plan and profile, cut into stretches. The first and last go on without end.</summary>
public sealed class Alignment
{
    // Hump design practice: the head lost to a degree of turn and to a switch, in mm for each (m/s)².
    private const double LossPerDegree = 0.23;
    private const double LossPerSwitch = 0.56;

    private readonly Stretch[] stretches;
    private readonly int[] stretchAtMetre;
    private readonly double originM;

    internal Alignment(Route route, double bearingDeg)
    {
        double[] edgesM = [.. EdgesM(route).Distinct().Order()];
        stretches = new Stretch[edgesM.Length + 1];
        var survey = new Survey(route);
        double turnedRad = 0;
        for (int index = 0; index < stretches.Length; index++)
        {
            double fromM = index == 0 ? edgesM[0] - 1 : edgesM[index - 1];
            double toM = index == edgesM.Length ? double.MaxValue : edgesM[index];
            stretches[index] = survey.Next(fromM, toM) with { HeadingRad = turnedRad };
            turnedRad += stretches[index].TurnPerM * (toM - fromM);
        }

        originM = stretches[0].FromM;
        stretchAtMetre = new int[(int)(edgesM[^1] - originM) + 2];
        for (int metre = 1, index = 0; metre < stretchAtMetre.Length; metre++)
        {
            while (stretches[index].ToM <= originM + metre)
            {
                index++;
            }

            stretchAtMetre[metre] = index;
        }

        double offsetRad = bearingDeg * Portable.RadiansPerDegree - HeadingRad(0);
        for (int index = 0; index < stretches.Length; index++)
        {
            stretches[index] = stretches[index] with { HeadingRad = stretches[index].HeadingRad + offsetRad };
        }
    }

    public ReadOnlySpan<Stretch> Stretches => stretches;

    public ref readonly Stretch At(double placeM) => ref stretches[IndexAt(placeM)];

    public int IndexAt(double placeM)
    {
        int index = stretchAtMetre[Math.Clamp((int)(placeM - originM), 0, stretchAtMetre.Length - 1)];
        while (placeM >= stretches[index].ToM)
        {
            index++;
        }

        return index;
    }

    public double HeadingRad(double placeM)
    {
        ref readonly Stretch stretch = ref At(placeM);
        return stretch.HeadingRad + stretch.TurnPerM * (placeM - stretch.FromM);
    }

    /// <summary>The sharpest curvature, 1/radius, anywhere between two places.</summary>
    public double SharpestCurvaturePerM(double fromM, double toM)
    {
        double sharpest = 0;
        for (int index = IndexAt(fromM); index <= IndexAt(toM); index++)
        {
            sharpest = Math.Max(sharpest, Math.Abs(stretches[index].TurnPerM));
        }

        return sharpest;
    }

    internal static double CurveLoss(double turnPerM) => LossPerDegree * Math.Abs(turnPerM) / Portable.RadiansPerDegree;

    private static IEnumerable<double> EdgesM(Route route) =>
        route.Sections.SelectMany(section => section.Profile.Select(grade => grade.ToM).Append(section.FromM))
            .Concat(Curves(route).SelectMany(curve => (double[])[curve.FromM, curve.ToM]))
            .Concat(route.Retarders.SelectMany(retarder => (double[])[retarder.FromM, retarder.ToM]))
            .Concat(route.Turnouts.SelectMany(turnout => (double[])[turnout.Switch.LockedFromM, turnout.Switch.LockedToM]));

    private static IEnumerable<Curve> Curves(Route route) => route.Sections.SelectMany(section => section.Curves);

    /// <summary>Walks down a route once, so the work grows as the route's rows do and not as their square.</summary>
    private sealed class Survey(Route route)
    {
        private readonly Sweep<Curve> curves = new(Curves(route), curve => (curve.FromM, curve.ToM));
        private readonly Sweep<RailSwitch> zones =
            new(route.Turnouts.Select(turnout => turnout.Switch), zone => (zone.LockedFromM, zone.LockedToM));
        private readonly Sweep<int> retarders =
            new(Enumerable.Range(0, route.Retarders.Length), index => (route.Retarders[index].FromM, route.Retarders[index].ToM));
        private int section;
        private int grade;

        public Stretch Next(double fromM, double toM)
        {
            while (section < route.Sections.Length - 1 && route.Sections[section].ToM <= fromM)
            {
                (section, grade) = (section + 1, 0);
            }

            ImmutableArray<Grade> profile = route.Sections[section].Profile;
            while (grade < profile.Length - 1 && profile[grade].ToM <= fromM)
            {
                grade++;
            }

            double turnPerM = curves.At(fromM).Sum(curve => (curve.Turn == Side.Right ? 1 : -1) / curve.RadiusM);
            double switchLoss = zones.At(fromM).Sum(zone => LossPerSwitch / (zone.LockedToM - zone.LockedFromM));
            double planLoss = CurveLoss(turnPerM) + switchLoss;
            int retarder = retarders.At(fromM).FirstOrDefault(-1);
            bool inBowl = fromM >= route.Retarders[^1].ToM;
            return new Stretch(fromM, toM, profile[grade].FallPermille, planLoss, turnPerM, 0, section, retarder, inBowl);
        }
    }

    /// <summary>Gives the things that cover a place, for places that are asked for from the top down.</summary>
    private sealed class Sweep<T>(IEnumerable<T> things, Func<T, (double FromM, double ToM)> span)
    {
        private readonly Queue<T> ahead = new(things.OrderBy(thing => span(thing).FromM));
        private readonly List<T> here = [];

        public List<T> At(double placeM)
        {
            while (ahead.Count > 0 && span(ahead.Peek()).FromM <= placeM)
            {
                here.Add(ahead.Dequeue());
            }

            here.RemoveAll(thing => span(thing).ToM <= placeM);
            return here;
        }
    }
}
