using System.Runtime.CompilerServices;
using HumpControl.Physics.Forces;
using HumpControl.Physics.Wagons;

namespace HumpControl.Physics.Rolling;

/// <summary>
/// Rolls a cut, given from the front, by semi-implicit Euler in doubles, and judges each wagon's stability at every
/// step. The air and the shoes' forces (by the yard's retarder index) hold for the length of one call.
/// </summary>
public static class Roller
{
    /// <summary>The inertia-weighted mean speed.</summary>
    public static double SpeedMps(ReadOnlySpan<RollingWagon> cut)
    {
        double momentum = 0, inertiaKg = 0;
        foreach (RollingWagon wagon in cut)
        {
            momentum += wagon.Wagon.InertiaKg * wagon.SpeedMps;
            inertiaKg += wagon.Wagon.InertiaKg;
        }

        return momentum / inertiaKg;
    }

    /// <summary>
    /// Moves each wagon on its own, tied by its couplers. A step may be up to <see cref="Coupler.LongestStepS"/>.
    /// </summary>
    public static void RollCoupled(
        ReadOnlySpan<RollingWagon> cut, Condition condition, in Weather weather, ReadOnlySpan<double> shoeForceN, double stepS,
        int stepCount)
    {
        MeetAirAndShoes(cut, weather, shoeForceN);
        for (int step = 0; step < stepCount; step++)
        {
            for (int index = 0; index < cut.Length - 1; index++)
            {
                RollingWagon ahead = cut[index], behind = cut[index + 1];
                ahead.RearCouplerN =
                    Coupler.ForceN(behind.FrontM - ahead.RearM, behind.SpeedMps - ahead.SpeedMps, condition.SlackM);
            }

            cut[^1].RearCouplerN = 0;
            double frontCouplerN = 0;
            for (int index = 0; index < cut.Length; index++)
            {
                RollingWagon wagon = cut[index];
                double accelerationMps2 =
                    (OwnForceN(wagon, shoeForceN) + wagon.RearCouplerN - frontCouplerN) / wagon.Wagon.InertiaKg;
                Judge(cut, index, condition, accelerationMps2);
                Move(wagon, accelerationMps2, stepS);
                frontCouplerN = wagon.RearCouplerN;
            }
        }
    }

    /// <summary>Moves the cut as one body, which allows a far longer step. Its couplers carry what keeps it together.</summary>
    public static void RollRigid(
        ReadOnlySpan<RollingWagon> cut, Condition condition, in Weather weather, ReadOnlySpan<double> shoeForceN, double stepS)
    {
        double speedMps = SpeedMps(cut);
        foreach (RollingWagon wagon in cut)
        {
            wagon.SpeedMps = speedMps;
        }

        double accelerationMps2 = AccelerationMps2(cut, weather, shoeForceN);
        double couplerN = 0;
        for (int index = 0; index < cut.Length; index++)
        {
            RollingWagon wagon = cut[index];
            couplerN += wagon.Wagon.InertiaKg * accelerationMps2 - OwnForceN(wagon, shoeForceN);
            wagon.RearCouplerN = index == cut.Length - 1 ? 0 : couplerN;
            Judge(cut, index, condition, accelerationMps2);
            Move(wagon, accelerationMps2, stepS);
        }
    }

    /// <summary>The acceleration that the cut would have now, as one body on its own.</summary>
    public static double AccelerationMps2(ReadOnlySpan<RollingWagon> cut, in Weather weather, ReadOnlySpan<double> shoeForceN)
    {
        MeetAirAndShoes(cut, weather, shoeForceN);
        double forceN = 0, inertiaKg = 0;
        foreach (RollingWagon wagon in cut)
        {
            forceN += OwnForceN(wagon, shoeForceN);
            inertiaKg += wagon.Wagon.InertiaKg;
        }

        return forceN / inertiaKg;
    }

    private static void MeetAirAndShoes(ReadOnlySpan<RollingWagon> cut, in Weather weather, ReadOnlySpan<double> shoeForceN)
    {
        double densityKgPerM3 = weather.AirDensityKgPerM3;
        for (int index = 0; index < cut.Length; index++)
        {
            RollingWagon wagon = cut[index];
            WagonType type = wagon.Wagon.Type;
            (double aheadMps, double crossMps) =
                weather.WindOn(wagon.Route.Alignment.HeadingRad(wagon.FrontM - wagon.Wagon.LengthM / 2));
            var air = new Air(wagon.SpeedMps + aheadMps, crossMps, densityKgPerM3);
            wagon.DragN = air.DragN(type, isFirst: index == 0, isLast: index == cut.Length - 1);
            wagon.WindSideN = air.SideForceN(wagon.Wagon);
            wagon.MeetShoes(shoeForceN);
        }
    }

    /// <summary>Every force along the line but the couplers'.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double OwnForceN(RollingWagon wagon, ReadOnlySpan<double> shoeForceN)
    {
        wagon.Survey(shoeForceN);
        double resistanceNPerKn = wagon.SteadyResistanceNPerKn + wagon.PlanLoss * wagon.SpeedMps * wagon.SpeedMps
            + wagon.ResistanceNPerKnPerMps * wagon.SpeedMps;
        return wagon.Wagon.WeightKn * (wagon.FallPermille - resistanceNPerKn) - wagon.DragN - wagon.BrakingN;
    }

    private static void Move(RollingWagon wagon, double accelerationMps2, double stepS)
    {
        wagon.SpeedMps = double.MaxNative(0, wagon.SpeedMps + accelerationMps2 * stepS);
        wagon.FrontM += wagon.SpeedMps * stepS;
    }

    private static void Judge(ReadOnlySpan<RollingWagon> cut, int index, Condition condition, double accelerationMps2)
    {
        RollingWagon wagon = cut[index], ahead = cut[Math.Max(index - 1, 0)], behind = cut[Math.Min(index + 1, cut.Length - 1)];
        double frontN = index == 0 ? 0 : ahead.RearCouplerN, rearN = wagon.RearCouplerN;
        double pitchN = Stability.PitchN(wagon.Wagon, frontN, rearN, accelerationMps2, wagon.FallPermille);
        RollingBogie[] bogies = wagon.Bogies;
        JudgeBogie(wagon, bogies[0], condition, frontN, ahead, pitchN);
        JudgeBogie(wagon, bogies[^1], condition, rearN, behind, -pitchN);
        if (bogies.Length == 3)
        {
            JudgeBogie(wagon, bogies[1], condition, couplerN: 0, neighbour: wagon, pitchN: 0);
        }

        wagon.PeakBuffN = double.MaxNative(wagon.PeakBuffN, rearN);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void JudgeBogie(
        RollingWagon wagon, RollingBogie bogie, Condition condition, double couplerN, RollingWagon neighbour, double pitchN)
    {
        double aboveNeighbourM = wagon.Wagon.CouplerHeightM - neighbour.Wagon.CouplerHeightM;
        BogieLoad load = Stability.LoadOn(
            wagon.Wagon, condition, wagon.SpeedMps, bogie.CurvaturePerM, couplerN, aboveNeighbourM, pitchN, wagon.WindSideN);
        wagon.LowestWheelOnRail = double.MinNative(wagon.LowestWheelOnRail, Stability.WheelOnRail(load, bogie.TipN));
        if (bogie.TipN > 0)
        {
            wagon.LowestWheelOnShoe = double.MinNative(wagon.LowestWheelOnShoe, Stability.WheelOnShoe(load, bogie.TipN));
        }
    }
}
