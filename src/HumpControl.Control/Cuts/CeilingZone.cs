using HumpControl.Control.Estimation;
using HumpControl.Control.Tick;

namespace HumpControl.Control.Cuts;

/// <summary>The length of line in which a wagon holds a retarder down to its own ceiling.</summary>
internal static class CeilingZone
{
    /// <summary>For the error in the cut's place and the slack in its couplers, on either side.</summary>
    public const double MarginM = 1;

    /// <summary>
    /// How long before a wagon enters its ceiling must be commanded: the shoes must be down in time even if this is the
    /// last command before the PLC's watchdog takes over.
    /// </summary>
    public static double LeadS(RetarderType type) =>
        type.ReleaseS * Priors.LongestLagFactor + (IPolicy.WatchdogMs + IPolicy.ScanMs) / 1000.0;
}
