using HumpControl.Physics.Rolling;
using HumpControl.Rig.Truth;
using HumpControl.Rig.World;

namespace HumpControl.Rig.Faults;

/// <summary>
/// Says when a retarder that only echoes its commands shows that it opens late or never: a radar reads a cut clearly slower
/// than the slowest sound shoes would have left it with the highest friction, or a cut that they held is seen to have stalled.
/// </summary>
internal sealed class OverbrakingWatch
{
    private readonly FaultContext context;
    private readonly Retarder retarder;
    private readonly TrueRetarder truth;
    private readonly FirstOrderShoes sound = new();
    private readonly Dictionary<Body, Loss> losses = [];

    public OverbrakingWatch(FaultContext context, Retarder retarder)
    {
        (this.context, this.retarder, truth) = (context, retarder, context.Site.Retarders[retarder.Index]);
        FollowCommand();
        while (!sound.IsSettled)
        {
            sound.Advance(Scan.S);
        }
    }

    public bool Shows()
    {
        FollowCommand();
        double soundN = sound.Advance(Scan.S);
        bool shows = false;
        foreach (Body body in context.Hump.Traffic.Free)
        {
            double extraMps2 = body.Stands || !body.Route.Retarders.Contains(retarder)
                ? 0
                : body.Wagons.Sum(wagon => ExtraN(wagon, soundN)) / body.Wagons.Sum(wagon => wagon.Wagon.InertiaKg);
            if (extraMps2 > 0 && !losses.ContainsKey(body))
            {
                losses[body] = new Loss(new StallWatch(context), [0]);
            }

            if (losses.TryGetValue(body, out Loss? loss))
            {
                loss.ByScanMps.Add(Math.Max(0, loss.ByScanMps[^1] + extraMps2 * Scan.S));
                shows |= (loss.Stall.Shows(body) && body.Fouls) || IsRead(body, loss.ByScanMps);
            }
        }

        return shows;
    }

    private void FollowCommand()
    {
        int step = context.Hump.Beams.CommandOf(retarder).Step;
        double slowest = context.Site.SlowestCommand;
        double forceN = retarder.Type.ForceN(step) * truth.ForceFactor(step);
        sound.Command(step, forceN, slowest * truth.ApplyS, slowest * truth.ReleaseS);
    }

    private double ExtraN(RollingWagon wagon, double soundN)
    {
        int axles = wagon.Wagon.AxleOffsetsM.Count(
            offsetM => wagon.FrontM - offsetM >= retarder.FromM && wagon.FrontM - offsetM < retarder.ToM);
        double extraN = context.Hump.Beams.ForceN[retarder.Index] * wagon.FrictionFactors![retarder.Index]
            - soundN * truth.Wear * context.Site.HighestFriction;
        return 2 * axles * extraN * retarder.Type.BrakingPerForce * truth.FrictionAt(wagon.SpeedMps);
    }

    private bool IsRead(Body body, List<double> lostMps)
    {
        if (context.Hump.Instruments.RadarOn(body) is not { } radar)
        {
            return false;
        }

        TrueRadar head = context.Site.Sensors.Radars[radar.Index];
        int age = (int)Math.Ceiling((head.DelayMs + (context.Hump.ClockMs - head.PhaseMs) % head.PeriodMs) / Scan.Ms);
        return age < lostMps.Count && lostMps[^(age + 1)] > head.ToleranceMps;
    }

    /// <param name="ByScanMps">How much slower the cut has been than sound shoes would have left it.</param>
    private sealed record Loss(StallWatch Stall, List<double> ByScanMps);
}
