using HumpControl.Rig.Faults.Kinds;
using HumpControl.Rig.Truth;
using HumpControl.Rig.World;

namespace HumpControl.Rig.Faults;

/// <summary>
/// Chooses by chance, among the cuts on the hump and the devices that they are about to use, where a fault strikes.
/// </summary>
internal sealed class FaultTargets(FaultContext context, SeededRandom random)
{
    private const double LeastLastsS = 15;
    private const double MostLastsS = 45;

    /// <summary>A fault strikes within this far of where its cut is, so that little time passes in waiting for it.</summary>
    private const double ReachM = 80;

    /// <summary>A cut is altered no nearer to the crest than this.</summary>
    private const double AlteredByM = -3;

    /// <summary>Room for a gauge or an order to be noticed before the train must stop.</summary>
    private const double BarredByM = -30;

    /// <summary>Room for dragging brakes to stop a cut.</summary>
    private const double StallingM = 50;

    /// <summary>Only the wagons behind it can show that one is missing.</summary>
    private const int CutsToTellBy = 6;

    private Hump Hump => context.Hump;

    public bool HasTraffic => !Hump.IsStill && (Hump.HasCutsToPush || Rolling.Any());

    private IEnumerable<Body> Rolling => Hump.Traffic.Free.ToArray().Where(body => !body.Stands && !body.IsPastRetarders);

    public bool Exist(FaultKind kind)
    {
        Yard yard = context.Site.Yard;
        Equipment lacking = context.Without | (yard.Scale is null ? Equipment.Scale : Equipment.None);
        return (kind.Needs & lacking) == 0 && !(kind.NeedsRouting && Hump.Interlocking.Routing == Routing.None)
            && (kind.DeviceType is null || yard.Routes.Any(route => Devices(route, kind).Any()));
    }

    /// <summary>Null if the traffic gives this kind no chance just now.</summary>
    public Injection? Aim(FaultKind kind) => random.Pick(Chances(kind)) is { } chosen
        ? chosen with
        {
            Amount = random.Uniform(kind.Amount.Least, kind.Amount.Most) * (kind.IsSigned && random.Chance(0.5) ? -1 : 1),
            LastsS = random.Uniform(LeastLastsS, MostLastsS),
        }
        : null;

    private IEnumerable<Injection> Chances(FaultKind kind)
    {
        Injection On(Body body) => new(kind, body.Cuts[0].Planned.FirstWagon);
        Injection Ahead(Body body, double toM) =>
            On(body) with { AtM = random.Uniform(body.FrontM, Math.Min(body.FrontM + ReachM, toM)) };
        Traffic traffic = Hump.Traffic;
        return kind.Target switch
        {
            _ when kind.Alarms.Contains(Alarm.MissingWagon) && context.WronglyListedTrain == context.Train.Number => [],
            Target.RollingCut when Hump.HasCutsToPush => Rolling.Select(body => Ahead(body, body.Route.Positions[^1].ToM)),
            Target.StallingPlace =>
                Rolling.Where(body => body.FrontM < LastStallM(body)).Select(body => Ahead(body, LastStallM(body))),
            Target.NextCut => Coming(AlteredByM).Take(1).Select(On),
            Target.EarlyCut => Coming(AlteredByM).Take(1)
                .Where(body => traffic.Bodies.Count - traffic.Bodies.IndexOf(body) > CutsToTellBy).Select(On),
            Target.TwoCuts => Coming(AlteredByM).Where(body => NotUncoupled.Behind(body, traffic) is not null).Take(1).Select(On),
            Target.LongCut => Coming(AlteredByM).Where(body => body.Wagons.Length > 1).Take(1)
                .Select(body => new Injection(kind, body.Cuts[0].Planned.FirstWagon + random.Below(body.Wagons.Length - 1))),
            Target.FreeTrack => Coming(BarredByM).Where(body => BarredTrack.IsNextForItsTrack(body, traffic)).Take(1).Select(On),
            _ when kind.DeviceType is not null =>
                from body in Rolling.Concat(Coming(0).Take(1))
                from device in Devices(body.Route, kind)
                where IsInUse(device, body, kind.Target)
                select On(body) with { Device = device, AtM = StrikingPlaceM(device, body, kind.Target) },
            _ => [],
        };
    }

    private static double LastStallM(Body body) => body.Route.Positions[^1].FromM - StallingM;

    private IEnumerable<Device> Devices(Route route, FaultKind kind) =>
        DevicePlaces.Along(route).Where(device => device.GetType() == kind.DeviceType && device != context.Dead);

    /// <summary>The first few cuts that are still this far back in the train.</summary>
    private IEnumerable<Body> Coming(double behindM) => Hump.Traffic.Pushed.ToArray()
        .Where(body => Hump.Pushed.FrontOf(body) < behindM && body.Cuts is [{ Handling: not Handling.NoHump }]).Take(3);

    private bool IsInUse(Device device, Body body, Target target)
    {
        (double fromM, double toM) = DevicePlaces.Of(device);
        double aheadM = fromM - Hump.Pushed.FrontOf(body);
        return (target, device) switch
        {
            (Target.ClosingRetarder or Target.ClosedRetarder, Retarder retarder) =>
                Hump.Beams.CommandOf(retarder).Step > 0 && aheadM < ReachM / 4 && body.FrontM < toM,
            (Target.Switch, RailSwitch railSwitch) => aheadM > 0 && SwitchFailure.MustThrowFor(body, railSwitch, Hump.Traffic),
            (Target.StallingCounter, _) =>
                aheadM > StallingM && fromM > body.Route.Positions[0].ToM && fromM < body.Route.BowlFromM,
            _ => aheadM is > 0 and < ReachM,
        };
    }

    /// <summary>Radars and counters fail anywhere along a passing cut, and a lever may be thrown under one.</summary>
    private double? StrikingPlaceM(Device device, Body body, Target target)
    {
        (double fromM, double toM) = DevicePlaces.Of(device);
        return target switch
        {
            Target.Radar => random.Chance(0.5) ? fromM : random.Uniform(fromM, toM),
            Target.Counter => fromM + random.Uniform(0, body.FrontM - body.LastAxleM),
            Target.SwitchUnderCut => (fromM + toM) / 2 + random.Uniform(0, body.FirstAxleM - body.LastAxleM),
            Target.Retarder => random.Uniform(fromM - ReachM / 2, toM),
            _ => null,
        };
    }
}
