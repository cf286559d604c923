namespace HumpControl.Rig.World;

/// <summary>The rig's unit of time.</summary>
internal static class Scan
{
    public const int Ms = IPolicy.ScanMs;
    public const double S = Ms / 1000.0;
}
