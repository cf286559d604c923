using HumpControl.Rig.Truth;
using HumpControl.Rig.World;

namespace HumpControl.Rig.Faults.Kinds;

/// <summary>
/// A cut that must not go over the hump. The cuts before it may, so it shows only at the last moment from which a stop
/// given a second later still holds it short of the crest.
/// </summary>
internal class BarredCut(Injection injection, FaultContext context) : CutFault(injection, context)
{
    public override bool Act()
    {
        double speedMps = Hump.Pushed.SpeedMps;
        double stoppingM = speedMps * FaultRecord.StopWithinMs / 1000 + speedMps * speedMps / (2 * Locomotive.StoppingMps2);
        return Victim is { } victim && Hump.Pushed.FrontOf(victim) + stoppingM >= 0;
    }

    public override bool Touches(Body body) => body == Victim && body.FrontM > 0;
}

/// <summary>The victim's track cannot take it. The fault waits until no cut before the victim is bound there.</summary>
internal abstract class BarredTrack(Injection injection, FaultContext context) : BarredCut(injection, context)
{
    public override bool IsMendable => true;

    protected Route Route { get; private set; } = context.Site.Yard.Routes[0];

    public static bool IsNextForItsTrack(Body body, Traffic traffic) =>
        traffic.Bodies.Find(other => other.Route == body.Route) == body;

    protected override bool IsReady(Body victim) => base.IsReady(victim) && IsNextForItsTrack(victim, Hump.Traffic);

    protected override void Begin(Body victim) => Route = victim.Route;
}

/// <summary>Wagons are set back into the track from its far end. The operator makes room in any stop.</summary>
internal sealed class TrackFull(Injection injection, FaultContext context) : BarredTrack(injection, context)
{
    /// <summary>Three times a gauge's noise.</summary>
    private const double ShortByM = 9;

    private bool isKnown;

    public override bool Act()
    {
        isKnown |= ElapsedS > 0 && Hump.Instruments.GaugeIsDue(Route.Index);
        return isKnown && base.Act();
    }

    protected override void Begin(Body victim)
    {
        base.Begin(victim);
        TrueSensors sensors = Context.Site.Sensors;
        double freeM =
            Math.Max(0, victim.Cuts.Sum(cut => cut.LengthM) - ShortByM) / Math.Max(1, sensors.Gauges[Route.Index].Gain);
        isKnown = !sensors.AreAsBuilt || Context.Without.HasFlag(Equipment.Gauges);
        Hump.Bowl.Fill(Route, Route.BowlFromM + freeM);
        if (Context.Without.HasFlag(Equipment.Gauges))
        {
            Context.Orders.Give(Order.SetFreeLength, new OrderDetail(Route.Track, FreeLengthM: freeM));
        }
    }
}

internal sealed class TrackClosed(Injection injection, FaultContext context) : BarredTrack(injection, context)
{
    public override void Mend() => Context.Orders.Give(Order.OpenTrack, new OrderDetail(Route.Track));

    protected override void Begin(Body victim)
    {
        base.Begin(victim);
        Context.Orders.Give(Order.CloseTrack, new OrderDetail(Route.Track));
    }
}
