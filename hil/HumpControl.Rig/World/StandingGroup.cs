using HumpControl.Securing.Consists;
using HumpControl.Securing.Shunting;

namespace HumpControl.Rig.World;

/// <summary>Coupled wagons in a track, whose runs are over. A blow or the wind can move them again, either way.</summary>
/// <param name="wagons">From the far end.</param>
internal sealed class StandingGroup(Route route, double frontM, List<Wagon> wagons)
{
    private const int ShoesLaid = 2;

    /// <summary>How far a brake shoe at a track's end can slide, and the blow that a buffer stop outlasts.</summary>
    private const double ShoeSlideM = 20, StopHoldsMps = 2.8;

    public double FrontM { get; set; } = frontM;

    public double RearM { get; set; } = frontM - wagons.Sum(wagon => wagon.LengthM);

    /// <summary>Below zero towards the hump.</summary>
    public double SpeedMps { get; set; }

    /// <summary>It stands on brake shoes, enough for any wind.</summary>
    public bool IsSecured { get; set; }

    public double LooseS { get; set; }

    public IReadOnlyList<Wagon> Wagons => wagons;

    private double InertiaKg => wagons.Sum(wagon => wagon.InertiaKg);

    /// <summary>The highest speed at which the end of a track stops these wagons.</summary>
    public static double HeldAtEndMps(Route route, IReadOnlyList<Wagon> wagons) => HeldAtMps(route.FarEnd, wagons);

    /// <summary>Shoes that it stands on slide with it.</summary>
    public double HeldAtEndMps() => Math.Max(HeldAtEndMps(route, wagons), IsSecured ? HeldAtMps(FarEnd.Shoes, wagons) : 0);

    private static double HeldAtMps(FarEnd end, IReadOnlyList<Wagon> wagons) => end switch
    {
        FarEnd.Stop => StopHoldsMps,
        FarEnd.Shoes => Math.Min(
            BrakeShoe.EntryLimitMps,
            Math.Sqrt(2 * 2000 * ShoeForces.GripKn(wagons[0]) * ShoeSlideM / wagons.Sum(wagon => wagon.InertiaKg))),
        _ => 0,
    };

    /// <summary>Wagons at rest stay so under a blow that their draft gears can take.</summary>
    public void Couple(StandingGroup behind)
    {
        (StandingGroup moving, StandingGroup still) = SpeedMps == 0 ? (behind, this) : (this, behind);
        bool isAbsorbed = still.SpeedMps == 0 && new Impact
        {
            MovingWagons = moving.Wagons.Count,
            StandingWagons = still.Wagons.Count,
            WagonKg = moving.Wagons.Average(wagon => wagon.MassKg),
            StartMps = Math.Abs(moving.SpeedMps),
            DistanceM = 0,
        }.Result().GearsAbsorb;
        SpeedMps = isAbsorbed ? 0 : (SpeedMps * InertiaKg + behind.SpeedMps * behind.InertiaKg) / (InertiaKg + behind.InertiaKg);
        (RearM, IsSecured) = (RearM - (behind.FrontM - behind.RearM), IsSecured || behind.IsSecured);
        wagons.AddRange(behind.Wagons);
    }

    public void Advance(in Weather weather, double durationS)
    {
        if (IsSecured && SpeedMps == 0)
        {
            return;
        }

        (double pullN, double holdN, double atM) = (0, IsSecured ? ShoesLaid * 1000 * ShoeForces.GripKn(wagons[0]) : 0, FrontM);
        foreach ((int index, Wagon wagon) in wagons.Index())
        {
            double middleM = atM - wagon.LengthM / 2;
            (double aheadMps, double crossMps) = weather.WindOn(route.Alignment.HeadingRad(middleM));
            var air = new Air(SpeedMps + aheadMps, crossMps, weather.AirDensityKgPerM3);
            pullN += wagon.WeightKn * route.Alignment.At(middleM).FallPermille
                - air.DragN(wagon.Type, isFirst: index == 0, isLast: index == wagons.Count - 1);
            holdN += wagon.WeightKn
                * (SpeedMps == 0 ? ShoeForces.StartingResistanceNPerKn(wagon) : WeightClass.Of(wagon).MeanResistanceNPerKn);
            atM -= wagon.LengthM;
        }

        int way = Math.Sign(SpeedMps == 0 ? pullN : SpeedMps);
        SpeedMps = way * Math.Max(0, way * (SpeedMps + (pullN - way * holdN) / InertiaKg * durationS));
        (FrontM, RearM) = (FrontM + SpeedMps * durationS, RearM + SpeedMps * durationS);
    }

    public void HaltWithFrontAt(double atM) => (FrontM, RearM, SpeedMps, IsSecured) = (atM, RearM + atM - FrontM, 0, true);
}
