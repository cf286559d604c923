using HumpControl.Physics.Rolling;

namespace HumpControl.Rig.World;

/// <summary>The worst that one wagon has met.</summary>
internal sealed class Extremes
{
    public double WheelOnRail { get; private set; } = double.PositiveInfinity;

    public double WheelOnShoe { get; private set; } = double.PositiveInfinity;

    public double BuffN { get; private set; }

    public static bool AreUnstable(double wheelOnRail, double wheelOnShoe, Limits limits) =>
        !(wheelOnRail >= limits.WheelOnRail && wheelOnShoe >= limits.WheelOnShoe);

    /// <summary>The wagon then starts afresh, so that a later violation shows even if it is a milder one.</summary>
    public void TakeFrom(RollingWagon wagon)
    {
        WheelOnRail = Math.Min(WheelOnRail, wagon.LowestWheelOnRail);
        WheelOnShoe = Math.Min(WheelOnShoe, wagon.LowestWheelOnShoe);
        BuffN = Math.Max(BuffN, wagon.PeakBuffN);
        wagon.ForgetExtremes();
    }
}
