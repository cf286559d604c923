namespace HumpControl.Rig.Truth;

/// <summary>How much room the staff leave in a track.</summary>
internal static class FreeLengths
{
    public const double LeastSpareM = 60;
    public const double MostSpareM = 400;

    /// <summary>From the start of the bowl to the foot of the rise, if any, that ends the track.</summary>
    public static double DownhillM(Route route) => route.FootM - route.BowlFromM;

    public static double For(Route route, double wagonsM, double spareM) => Math.Min(wagonsM + spareM, DownhillM(route));
}
