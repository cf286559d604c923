using HumpControl.Physics;
using HumpControl.Securing.Profiles;
using HumpControl.Securing.Shunting;

namespace HumpControl.Securing.Consists;

/// <summary>The forces on standing wagons, and the shoes that they ask for where nobody knows which wagons will stand.</summary>
public sealed class ShoeForces
{
    private readonly (Wagon Wagon, double[] ExposedKn, double[] ShelteredKn)[] ordinary;

    /// <param name="types">An ordinary group is of like wagons of one of these, all empty or all full.</param>
    /// <param name="windMps">It is taken from the worst direction for each side.</param>
    public ShoeForces(IEnumerable<WagonType> types, double windMps)
    {
        WindMps = windMps;
        Air[] winds = Winds(Weather.Calm with { WindMps = windMps });
        double[] DragKn(WagonType type, bool isExposed) =>
            [.. winds.Select(air => air.DragN(type, isExposed, isLast: false) / 1000)];

        ordinary =
        [
            .. from type in types
               from loadKg in (double[])[0, type.PayloadKg]
               select (new Wagon(type, type.TareKg + loadKg), DragKn(type, true), DragKn(type, false)),
        ];
    }

    public double WindMps { get; }

    /// <summary>For the worst ordinary group of so many axles, spread evenly over a stretch.</summary>
    public int ShoesOver(TrackProfile stretch, int axles, TrackEnd side) =>
        ordinary.Max(like => Shoes(like, axles, side == TrackEnd.A ? stretch.MeanPermille : 0 - stretch.MeanPermille));

    /// <summary>The same for a group that stands from end A at its own length, as far as there is track.</summary>
    internal int ShoesFromA(TrackProfile track, int axles, TrackEnd side) => ordinary.Max(like =>
    {
        double lengthM = Math.Min(track.LengthM, like.Wagon.LengthM * axles / like.Wagon.Axles);
        double risePermille = 1000 * track.HeightM(lengthM) / lengthM;
        return Shoes(like, axles, side == TrackEnd.A ? risePermille : 0 - risePermille);
    });

    /// <summary>The wind at each angle to the track for which there are drag coefficients.</summary>
    internal static Air[] Winds(Weather weather) =>
    [
        .. Air.AnglesDeg.Select(angleDeg => Portable.SinCos(angleDeg * Portable.RadiansPerDegree))
            .Select(angle => new Air(weather.WindMps * angle.Cos, weather.WindMps * angle.Sin, weather.AirDensityKgPerM3)),
    ];

    /// <summary>The traction rules' figure for roller bearings.</summary>
    public static double StartingResistanceNPerKn(in Wagon wagon) => 28 / (wagon.MassKg / 1000 / wagon.Axles + 7);

    public static double GripKn(in Wagon wagon) => BrakeShoe.SlidingKn(wagon.WheelLoadN / 1000);

    /// <param name="fallPermille">Towards the shoes.</param>
    private static int Shoes((Wagon Wagon, double[] ExposedKn, double[] ShelteredKn) like, int axles, double fallPermille)
    {
        double wagons = (double)axles / like.Wagon.Axles;
        if (wagons < 1)
        {
            return 0;
        }

        double windKn = like.ExposedKn.Zip(like.ShelteredKn, (exposed, sheltered) => exposed + (wagons - 1) * sheltered).Max();
        double pullKn = windKn + wagons * like.Wagon.WeightKn * (fallPermille - StartingResistanceNPerKn(like.Wagon)) / 1000;
        return (int)Math.Ceiling(Math.Max(0, pullKn) / GripKn(like.Wagon));
    }
}
