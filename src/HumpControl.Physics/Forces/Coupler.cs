namespace HumpControl.Physics.Forces;

/// <summary>A friction draft gear with free slack: stiff as it is loaded, soft as it gives back. The figures are ours.</summary>
public static class Coupler
{
    /// <summary>Semi-implicit Euler is stable on this stiffness up to this step.</summary>
    public const double LongestStepS = 0.004;

    internal const double StiffnessNPerM = 10e6;
    internal const double FrictionShare = 0.6;
    internal const double FullFrictionMps = 0.05;

    /// <summary>The force between two wagons, buff positive.</summary>
    /// <param name="closedM">How far they have closed from mid-slack.</param>
    /// <param name="closingMps">The rear wagon's speed less the front one's.</param>
    public static double ForceN(double closedM, double closingMps, double slackM)
    {
        double travelM = closedM - double.ClampNative(closedM, -slackM / 2, slackM / 2);
        double loading = double.ClampNative(closingMps * (1 / FullFrictionMps), -1, 1);
        return StiffnessNPerM / (1 + FrictionShare) * (travelM + FrictionShare * Math.Abs(travelM) * loading);
    }
}
