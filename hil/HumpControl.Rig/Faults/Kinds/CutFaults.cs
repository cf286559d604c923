using HumpControl.Office.Trains;
using HumpControl.Physics.Rolling;
using HumpControl.Rig.Truth;
using HumpControl.Rig.World;

namespace HumpControl.Rig.Faults.Kinds;

/// <summary>
/// Something wrong with one cut. It is set up short of the crest, and lasts until the cut is past its retarders.
/// </summary>
internal abstract class CutFault(Injection injection, FaultContext context) : Fault(injection, context)
{
    public override bool IsMendable => false;

    protected override double UsualPlaceM => double.NegativeInfinity;

    public override bool IsOver(bool stopped) => Victim is not { IsPastRetarders: false };

    public override bool Touches(Body body) => body == Victim;

    protected override bool IsReady(Body victim) => Hump.Traffic.IsPushed(victim) && Hump.Pushed.FrontOf(victim) < 0;

    protected bool IsCounted(RollingWagon? wagon, int axle) => wagon is not null
        && wagon.FrontM - wagon.Wagon.AxleOffsetsM[axle] >= Context.WorkingCountersAtM(wagon.Route).FirstOrDefault(double.NaN);

    /// <summary>A cut like this one, made of other wagons.</summary>
    protected Body Remade(Cut cut, PlannedCut planned, params TrueWagon[] unlisted) =>
        new(new Cut(Context.Site, Context.Train, planned, unlisted) { Intended = cut.Intended, Route = cut.Intended });
}

/// <summary>The victim and the cut behind it roll as one, to the victim's track.</summary>
internal sealed class NotUncoupled(Injection injection, FaultContext context) : CutFault(injection, context)
{
    private RollingWagon? firstBehind;

    public static Body? Behind(Body body, Traffic traffic) =>
        traffic.Bodies.ElementAtOrDefault(traffic.Bodies.IndexOf(body) + 1) is { Cuts: [{ Handling: not Handling.NoHump }] } next
            ? next
            : null;

    public override bool Act() => IsCounted(firstBehind, 0);

    protected override bool IsReady(Body victim) => base.IsReady(victim) && Behind(victim, Hump.Traffic) is not null;

    protected override void Begin(Body victim)
    {
        Body behind = Behind(victim, Hump.Traffic)!;
        firstBehind = behind.Wagons[0];
        Hump.Replace(behind);
        victim.Join(behind);
    }
}

/// <summary>
/// The victim comes apart behind the injection's wagon, and its rear part is a cut of its own for the same track.
/// </summary>
internal sealed class Parted(Injection injection, FaultContext context) : CutFault(injection, context)
{
    private Body? Rear => Hump.Traffic.BodyWith(VictimWagon + 1);

    public override bool Act() => IsCounted(Rear?.Wagons[0], 0);

    public override bool Touches(Body body) => body == Victim || body == Rear;

    protected override bool IsReady(Body victim) =>
        base.IsReady(victim) && victim.Cuts is [var cut] && cut.Holds(VictimWagon + 1);

    protected override void Begin(Body victim)
    {
        Cut cut = victim.Cuts[0];
        int ahead = VictimWagon - cut.Planned.FirstWagon + 1;
        Hump.Replace(
            victim,
            Remade(cut, cut.Planned with { Wagons = ahead }),
            Remade(cut, cut.Planned with { FirstWagon = VictimWagon + 1, Wagons = cut.Planned.Wagons - ahead }));
    }
}

/// <summary>The victim's first wagon has eight axles where four are listed, or else four. Each has the listed load.</summary>
internal sealed class OtherAxles(Injection injection, FaultContext context) : CutFault(injection, context)
{
    public override bool Act() => IsCounted(Victim?.Wagons[0], 2);

    protected override bool IsReady(Body victim) => base.IsReady(victim) && victim.Cuts.Count == 1;

    protected override void Begin(Body victim)
    {
        (Cut cut, TrueTrain train) = (victim.Cuts[0], Context.Train);
        int index = cut.Planned.FirstWagon - 1;
        (TrueWagon truth, Wagon listed) = (train.Wagons[index], train.List.Wagons[index].Wagon);
        int axles = listed.Axles == 4 ? 8 : 4;
        Wagon other = new StatedFigures(Axles: axles).Expect(WagonType.Gondola, truth.Wagon.MassKg * axles / truth.Wagon.Axles);
        train = train with { Wagons = train.Wagons.SetItem(index, truth with { Wagon = other }) };
        Cut replanned = new(Context.Site, train, cut.Planned) { Intended = cut.Intended, Route = cut.Intended };
        Hump.Replace(victim, new Body(replanned));
    }
}

/// <summary>The victim keeps only the amount of its shoe friction, so that no braking holds it.</summary>
internal sealed class OiledWheels(Injection injection, FaultContext context) : CutFault(injection, context)
{
    /// <summary>Far more than a radar's noise, or than greasy wheels could fall short by on a light touch.</summary>
    private const double TellingMps = 1;

    public override bool Act() => Victim is { Cuts: [var cut, ..] } victim && Hump.Instruments.RadarOn(victim) is not null
        && cut.Passages.Exists(passage => passage.ExitMps is { } exitMps
            && passage.Work(cut, passage.MeanForceN) * (1 / Amount - 1) > TellingMps * exitMps);

    public override bool Explains(Cut cut) => cut.Incidents.HasFlag(Incidents.Oil);

    protected override void Begin(Body victim) => Hump.Oil(victim.Cuts[0], Amount);
}

/// <summary>The switch stays as the cut before left it.</summary>
internal sealed class SwitchFailure(Injection injection, FaultContext context) : CutFault(injection, context)
{
    private readonly RailSwitch railSwitch = injection.DeviceAs<RailSwitch>();
    private Cut? cut;

    /// <summary>The last cut to pass the switch before this body has yet to clear it, and goes the other way.</summary>
    public static bool MustThrowFor(Body body, RailSwitch railSwitch, Traffic traffic) =>
        body.Route.SideAt(railSwitch) is { } side
        && traffic.Bodies.TakeWhile(other => other != body)
            .LastOrDefault(other => other.Route.SideAt(railSwitch) is not null) is { } before
        && before.LastAxleM < railSwitch.LockedToM && before.Route.SideAt(railSwitch) != side;

    /// <summary>A controller that asks for the routes stops for it, and waits for it to be mended.</summary>
    public override bool IsMendable => Hump.Interlocking.Routing != Routing.None;

    public override bool Act() => cut?.Route != cut?.Intended;

    public override void Mend() => Hump.Interlocking.Failing.Remove((railSwitch, cut));

    protected override bool IsReady(Body victim) => MustThrowFor(victim, railSwitch, Hump.Traffic);

    protected override void Begin(Body victim) => Hump.Interlocking.Failing.Add((railSwitch, cut = victim.Cuts[0]));
}
