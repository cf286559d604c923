using HumpControl.Physics.Rolling;
using HumpControl.Rig.World;

namespace HumpControl.Rig.Faults;

/// <summary>Follows one body from scan to scan, and says when the registers show that it has stalled.</summary>
internal sealed class StallWatch(FaultContext context)
{
    /// <summary>No sound runner takes this many times the time that its last known speed gives, and the grace.</summary>
    private const double OverdueFactor = 1.25;

    private const int GraceMs = 2000;

    private long lostAtMs;
    private double nextCountAtM = double.NegativeInfinity;
    private double overdueAtMs = double.PositiveInfinity;

    /// <summary>A radar read it in the last scan.</summary>
    public bool IsSeen { get; private set; }

    /// <summary>A count is late. That sets no deadline by itself: the cut behind does.</summary>
    public bool IsOverdue => context.Hump.ClockMs > overdueAtMs;

    /// <summary>A radar has just lost it for being too slow.</summary>
    public bool Shows(Body body)
    {
        long clockMs = context.Hump.ClockMs;
        IsSeen = context.Hump.Instruments.RadarOn(body) is not null;
        lostAtMs = IsSeen ? clockMs + context.Site.Sensors.LongestRadarGapMs + Scan.Ms : lostAtMs;
        if (IsSeen || body.FrontM >= nextCountAtM)
        {
            nextCountAtM = body.FrontM + body.Wagons.Min(ToNextCountM);
            double dueInS = (nextCountAtM - body.FrontM) / Math.Max(body.SpeedMps, Instruments.SlowestSeenMps);
            overdueAtMs = clockMs + OverdueFactor * 1000 * dueInS + GraceMs;
        }

        return body.SpeedMps < Instruments.SlowestSeenMps && clockMs == lostAtMs;
    }

    private double ToNextCountM(RollingWagon wagon) => context.WorkingCountersAtM(wagon.Route)
        .SelectMany(atM => wagon.Wagon.AxleOffsetsM.Select(offsetM => atM + offsetM - wagon.FrontM))
        .Where(aheadM => aheadM > 0).DefaultIfEmpty(double.PositiveInfinity).Min();
}
