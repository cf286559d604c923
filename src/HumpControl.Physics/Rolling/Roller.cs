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

    /// <summary>Moves each wagon on its own, tied by its couplers. A step may be up to <see cref="Coupler.LongestStepS"/>.</summary>
    public static void RollCoupled(
        ReadOnlySpan<RollingWagon> cut, Condition condition, in Weather weather, ReadOnlySpan<double> shoeForceN, double stepS, int stepCount)
    {
        MeetAir(cut, weather);
        for (int step = 0; step < stepCount; step++)
        {
            for (int index = 0; index < cut.Length - 1; index++)
            {
                RollingWagon ahead = cut[index], behind = cut[index + 1];
                ahead.RearCouplerN = Coupler.ForceN(behind.FrontM - ahead.RearM, behind.SpeedMps - ahead.SpeedMps, condition.SlackM);
            }

            cut[^1].RearCouplerN = 0;
            double frontCouplerN = 0;
            for (int index = 0; index < cut.Length; index++)
            {
                RollingWagon wagon = cut[index];
                double accelerationMps2 = (OwnForceN(wagon, shoeForceN) + wagon.RearCouplerN - frontCouplerN) / wagon.Wagon.InertiaKg;
                Judge(cut, index, condition, shoeForceN, accelerationMps2);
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
            Judge(cut, index, condition, shoeForceN, accelerationMps2);
            Move(wagon, accelerationMps2, stepS);
        }
    }

    /// <summary>The acceleration that the cut would have now, as one body on its own.</summary>
    public static double AccelerationMps2(ReadOnlySpan<RollingWagon> cut, in Weather weather, ReadOnlySpan<double> shoeForceN)
    {
        MeetAir(cut, weather);
        double forceN = 0, inertiaKg = 0;
        foreach (RollingWagon wagon in cut)
        {
            forceN += OwnForceN(wagon, shoeForceN);
            inertiaKg += wagon.Wagon.InertiaKg;
        }

        return forceN / inertiaKg;
    }

    private static void MeetAir(ReadOnlySpan<RollingWagon> cut, in Weather weather)
    {
        double densityKgPerM3 = weather.AirDensityKgPerM3;
        for (int index = 0; index < cut.Length; index++)
        {
            RollingWagon wagon = cut[index];
            WagonType type = wagon.Wagon.Type;
            (double aheadMps, double crossMps) = weather.WindOn(wagon.Route.Alignment.HeadingRad(wagon.FrontM - type.LengthM / 2));
            var air = new Air(wagon.SpeedMps + aheadMps, crossMps, densityKgPerM3);
            wagon.DragN = air.DragN(type, isFirst: index == 0, isLast: index == cut.Length - 1);
            wagon.WindSideN = air.SideForceN(type);
        }
    }

    /// <summary>Every force along the line but the couplers'.</summary>
    private static double OwnForceN(RollingWagon wagon, ReadOnlySpan<double> shoeForceN)
    {
        wagon.Survey();
        double resistanceNPerKn = wagon.SteadyResistanceNPerKn + wagon.PlanLoss * wagon.SpeedMps * wagon.SpeedMps;
        double forceN = wagon.Wagon.WeightKn * (wagon.FallPermille - resistanceNPerKn) - wagon.DragN;
        for (int axle = 0; wagon.InRetarder && axle < wagon.AxleRetarders.Length; axle++)
        {
            forceN -= 2 * WheelBrakingN(wagon, axle, shoeForceN);
        }

        return forceN;
    }

    private static double WheelBrakingN(RollingWagon wagon, int axle, ReadOnlySpan<double> shoeForceN) =>
        wagon.AxleRetarders[axle] is { } retarder
            ? shoeForceN[retarder.Index] * retarder.Type.BrakingPerForce * (wagon.FrictionFactors?[retarder.Index] ?? 1)
            : 0;

    private static void Move(RollingWagon wagon, double accelerationMps2, double stepS)
    {
        wagon.SpeedMps = double.MaxNative(0, wagon.SpeedMps + accelerationMps2 * stepS);
        wagon.FrontM += wagon.SpeedMps * stepS;
    }

    private static void Judge(ReadOnlySpan<RollingWagon> cut, int index, Condition condition, ReadOnlySpan<double> shoeForceN, double accelerationMps2)
    {
        RollingWagon rolling = cut[index], ahead = cut[Math.Max(index - 1, 0)], behind = cut[Math.Min(index + 1, cut.Length - 1)];
        ref readonly Wagon wagon = ref rolling.Wagon;
        double frontN = index == 0 ? 0 : ahead.RearCouplerN, rearN = rolling.RearCouplerN;
        double pitchN = Stability.PitchN(wagon, frontN, rearN, accelerationMps2, rolling.FallPermille);
        int lastBogie = rolling.BogieCurvaturePerM.Length - 1;
        for (int bogie = 0; bogie <= lastBogie; bogie++)
        {
            (double couplerN, RollingWagon neighbour, double liftingPitchN) =
                bogie == 0 ? (frontN, ahead, pitchN) : bogie == lastBogie ? (rearN, behind, -pitchN) : (0, rolling, 0);
            BogieLoad load = Stability.LoadOn(
                wagon, condition, rolling.SpeedMps, rolling.BogieCurvaturePerM[bogie],
                couplerN, wagon.CouplerHeightM - neighbour.Wagon.CouplerHeightM, liftingPitchN, rolling.WindSideN);
            JudgeAxle(rolling, 2 * bogie, load, shoeForceN);
            if (rolling.AxleRetarders[2 * bogie + 1] != rolling.AxleRetarders[2 * bogie])
            {
                JudgeAxle(rolling, 2 * bogie + 1, load, shoeForceN);
            }
        }

        rolling.PeakBuffN = double.MaxNative(rolling.PeakBuffN, rearN);
    }

    private static void JudgeAxle(RollingWagon wagon, int axle, in BogieLoad load, ReadOnlySpan<double> shoeForceN)
    {
        double tipN = WheelBrakingN(wagon, axle, shoeForceN) * (wagon.AxleRetarders[axle]?.Type.TipPerBraking ?? 0);
        wagon.LowestWheelOnRail = double.MinNative(wagon.LowestWheelOnRail, Stability.WheelOnRail(load, tipN));
        if (tipN > 0)
        {
            wagon.LowestWheelOnShoe = double.MinNative(wagon.LowestWheelOnShoe, Stability.WheelOnShoe(load, tipN));
        }
    }
}
