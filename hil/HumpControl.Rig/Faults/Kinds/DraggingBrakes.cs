using HumpControl.Rig.World;

namespace HumpControl.Rig.Faults.Kinds;

/// <summary>The victim's brakes drag with the amount, in N/kN, so that it may stall or be caught up.</summary>
internal class DraggingBrakes(Injection injection, FaultContext context) : CutFault(injection, context)
{
    /// <summary>Several times what the worst sound runner loses in the seconds that this takes.</summary>
    private const double TellingLossMps = 0.75;

    private readonly StallWatch stall = new(context);
    private double lostMps;

    public override bool ShowsDanger => stall.IsOverdue || (stall.IsSeen && lostMps > TellingLossMps);

    public override bool Act()
    {
        if (Victim is not { } body)
        {
            return false;
        }

        if (!body.Stands && !body.IsPastRetarders && !Hump.Traffic.IsPushed(body))
        {
            double byMps = Wagon.GravityMps2 * DragNPerKn(body) / 1000 * Scan.S;
            body.Slow(byMps);
            lostMps += byMps;
            if (body.SpeedMps == 0)
            {
                Hump.Halt(body);
            }
        }

        return stall.Shows(body) | ShowsCatchUp(body);
    }

    protected virtual double DragNPerKn(Body body) => Amount;

    protected override bool IsReady(Body victim) => !Hump.Traffic.IsPushed(victim) && !victim.IsPastRetarders;

    /// <summary>
    /// A cut has run into the victim, and a radar reads the two or a counter has counted the one behind since. Two that
    /// meet above the first counter read exactly as two that were never uncoupled, for which humping goes on.
    /// </summary>
    private bool ShowsCatchUp(Body body) =>
        body.Cuts.SkipWhile(cut => !cut.Holds(VictimWagon)).ElementAtOrDefault(1) is { CaughtUpAtM: { } metAtM } behind
        && metAtM > Context.Site.Sensors.CounterAtM[body.Route.Counters[0].Index]
        && (stall.IsSeen || Context.WorkingCountersAtM(body.Route).Any(atM => atM > metAtM && atM <= FirstAxleM(behind)));

    private static double FirstAxleM(Cut cut) => cut.Wagons[0].FrontM - cut.Wagons[0].Wagon.AxleOffsetsM[0];
}

/// <summary>
/// The victim stops with its first axle just past the counter, and creeps back over it. The rig moves it so by hand, as a
/// rebound or a gale would: the wagons' own equations never reverse.
/// </summary>
internal sealed class RollingBack(Injection injection, FaultContext context) : DraggingBrakes(injection, context)
{
    private const double PastCounterM = 0.5;
    private const double BackM = 1.5;
    private const double CreepMps = 0.25;
    private const double SlowingMps2 = 0.3;
    private const double MostDragNPerKn = 150;

    private readonly AxleCounter counter = injection.DeviceAs<AxleCounter>();
    private double creptM;

    public override bool Act()
    {
        int before = Readings.Counters[counter.Index].Count;
        if (Victim is { Stands: true } body && creptM < BackM)
        {
            creptM += CreepMps * Scan.S;
            body.BackTo(body.FrontM - CreepMps * Scan.S);
            Hump.AxleTriggers.WatchBack(body);
        }

        return base.Act() || Readings.Counters[counter.Index].Count < before;
    }

    protected override double DragNPerKn(Body body)
    {
        double counterAtM = Context.Site.Sensors.CounterAtM[counter.Index];
        double leftM = counterAtM + PastCounterM + body.Wagons[0].Wagon.AxleOffsetsM[0] - body.FrontM;
        return body.SpeedMps * body.SpeedMps > 2 * SlowingMps2 * leftM ? MostDragNPerKn : 0;
    }
}
