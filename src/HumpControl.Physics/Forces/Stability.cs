using System.Runtime.CompilerServices;
using HumpControl.Physics.Wagons;

namespace HumpControl.Physics.Forces;

/// <summary>The three ways, after Kozachenko, Pozhidaev and Zheleznov (2015), in which a braked cut can derail.</summary>
public enum StabilityMode
{
    WheelOnRail,
    WheelOnShoe,

    /// <summary>Wheel-on-rail, for an inner wagon that has no wheel in a retarder.</summary>
    SqueezeOut,
}

/// <summary>What one bogie's wheels carry.</summary>
/// <param name="MeanN">A wheel's load at the bottom of its swing.</param>
/// <param name="RollN">The load moved from each wheel on one side to each on the other.</param>
/// <param name="SideN">The sideways force on each of its axles.</param>
/// <param name="SwingN">The load that comes and goes on a wheel.</param>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
public readonly record struct BogieLoad(double MeanN, double RollN, double SideN, double SwingN);

/// <summary>The 2015 paper's two coefficients, on our own quasi-static forces.</summary>
public static class Stability
{
    internal const double RailFriction = 0.25;

    /// <summary>tan 60°.</summary>
    internal const double TanFlange = 1.7320508075688772;
    internal const double NadalRatio = (TanFlange - RailFriction) / (1 + RailFriction * TanFlange);
    internal const double CouplerPairLengthM = 2.0;
    internal const double BuffSideShare = 0.06;
    internal const double WindHeightM = 2.2;
    internal const double WheelSpacingM = 1.58;

    /// <summary>The load that coupler forces and acceleration move from the front bogie to the rear one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double PitchN(
        in Wagon wagon, double frontCouplerN, double rearCouplerN, double accelerationMps2, double fallPermille)
    {
        double radiusM = wagon.Type.WheelRadiusM;
        double inertiaN = wagon.MassKg * accelerationMps2 - wagon.WeightKn * fallPermille;
        return ((frontCouplerN - rearCouplerN) * (wagon.CouplerHeightM - radiusM) + inertiaN * (wagon.CentreHeightM - radiusM))
            / wagon.Geometry.BaseM;
    }

    /// <summary>The loads on one bogie, with every sideways force taken to act the same way.</summary>
    /// <param name="couplerN">At this end, buff positive; 0 for a middle bogie.</param>
    /// <param name="aboveNeighbourM">This wagon's coupler height less its neighbour's.</param>
    /// <param name="pitchN"><see cref="PitchN"/> at the front, its negative at the rear, 0 in the middle.</param>
    /// <param name="windSideN">On the whole wagon.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static BogieLoad LoadOn(
        in Wagon wagon, Condition condition, double speedMps, double curvaturePerM,
        double couplerN, double aboveNeighbourM, double pitchN, double windSideN)
    {
        double share = 1.0 / wagon.Geometry.Bogies, perAxle = 1.0 / wagon.Geometry.AxlesPerBogie;
        double swingN = wagon.WheelLoadN * condition.SwingPerMps * speedMps;
        double liftN =
            double.MaxNative(
                0, couplerN * aboveNeighbourM + Math.Abs(couplerN) * condition.CouplerMismatchM) / CouplerPairLengthM;
        double meanN = wagon.WheelLoadN - swingN - (liftN + pitchN) * (perAxle / 2);

        double couplerSideN =
            Math.Abs(couplerN) * curvaturePerM * wagon.LengthM / 2 + BuffSideShare * double.MaxNative(couplerN, 0);
        double massSideN = wagon.MassKg * speedMps * speedMps * curvaturePerM * share;
        double windN = windSideN * share;
        double rollN = (couplerSideN * wagon.CouplerHeightM + massSideN * wagon.CentreHeightM + windN * WindHeightM)
            * (1 / WheelSpacingM * perAxle);
        return new BogieLoad(meanN, rollN, (couplerSideN + massSideN + windN) * perAxle, swingN);
    }

    /// <summary>Nadal's criterion: below 1, the flange climbs the rail.</summary>
    /// <param name="tipN">The load that keeps a braked wheel off the shoe; 0 outside a retarder.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double WheelOnRail(in BogieLoad load, double tipN)
    {
        double lightN = double.MaxNative(0, load.MeanN - load.RollN - tipN);
        double heavyN = double.MaxNative(0, load.MeanN + load.RollN - tipN);
        double lateralN = load.SideN + RailFriction * lightN + 2 * load.SwingN;
        return heavyN == 0 ? 0 : NadalRatio * heavyN / lateralN;
    }

    /// <summary>Below 1, a braked wheel rolls up onto the shoe.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double WheelOnShoe(in BogieLoad load, double tipN) => double.MaxNative(0, load.MeanN - load.RollN) / tipN;
}
