using System.Collections.Immutable;
using HumpControl.Control.Faults;
using HumpControl.Control.Tick;
using HumpControl.Physics.Layout;
using HumpControl.Rig.Faults.Kinds;
using HumpControl.Rig.Truth;

namespace HumpControl.Rig.Faults;

/// <summary>What a campaign looks for to inject a kind of fault.</summary>
internal enum Target
{
    RollingCut,
    Radar,
    Counter,
    ClosingRetarder,
    ClosedRetarder,
    Retarder,
    Switch,
    NextCut,
    EarlyCut,
    TwoCuts,
    LongCut,
    FreeTrack,
    StallingPlace,
    StallingCounter,
    ListedWagon,
}

/// <summary>One way in which a row of the fault table comes about. docs/developer/rig.md describes each.</summary>
public sealed class FaultKind
{
    /// <summary>Later than the fault table allows, but too soon for the PLC's watchdog to act.</summary>
    private const int LatePollMs = 400;

    private readonly Func<Injection, Scene, Fault> create;

    private FaultKind(string name, Target target, Func<Injection, Scene, Fault> create, params ImmutableArray<Alarm> alarms) =>
        (Name, Target, this.create, Alarms) = (name, target, create, alarms);

    public static ImmutableArray<FaultKind> All { get; } = [.. OfDevices(), .. OfCuts(), .. OfTheWay(), .. OfTheService()];

    public static FaultKind NoHump { get; } = Named("no-hump");

    public string Name { get; }

    /// <summary>The id of its row in the fault table.</summary>
    public string Row => FaultTable.Rows[FaultTable.RankOf(Alarms[0])].Id;

    /// <summary>Any one of these counts as having detected it.</summary>
    public ImmutableArray<Alarm> Alarms { get; }

    /// <summary>
    /// The humping must stop once it shows. The judge keeps this apart from the table of the controller it judges.
    /// </summary>
    public bool Stops { get; private init; }

    /// <summary>The range of its size; both 0 if it has none.</summary>
    public (double Least, double Most) Amount { get; private init; }

    /// <summary>The amount may also be negative.</summary>
    public bool IsSigned { get; private init; }

    /// <summary>Null if it names no device.</summary>
    public Type? DeviceType => Target switch
    {
        Target.Radar => typeof(Radar),
        Target.Counter or Target.StallingCounter => typeof(AxleCounter),
        Target.Retarder or Target.ClosingRetarder or Target.ClosedRetarder => typeof(Retarder),
        Target.Switch => typeof(RailSwitch),
        _ => null,
    };

    internal Target Target { get; }

    internal Equipment Needs { get; private init; }

    /// <exception cref="InvalidOperationException">There is no such kind.</exception>
    public static FaultKind Named(string name) => All.Single(kind => kind.Name == name);

    internal Fault Create(Injection injection, Scene scene) => create(injection, scene);

    private static FaultKind[] OfDevices() =>
    [
        new("radar-silent", Target.Radar, Reading((_, _, _) => double.NaN), Alarm.RadarFailed),
        new("radar-frozen", Target.Radar, Reading((_, firstMps, _) => firstMps), Alarm.RadarFailed),
        new("radar-biased", Target.Radar, Reading((trueMps, _, biasMps) => trueMps + biasMps), Alarm.RadarFailed)
            { Amount = (0.4, 1.5), IsSigned = true },
        new("radar-scaled", Target.Radar, Reading((trueMps, _, error) => trueMps * (1 + error)), Alarm.RadarFailed)
            { Amount = (0.15, 0.4), IsSigned = true },
        new("counter-misses", Target.Counter, Counting(Miscount.Misses), Alarm.CounterFailed),
        new("counter-adds", Target.Counter, Counting(Miscount.Adds), Alarm.CounterFailed),
        new("counter-restarts", Target.Counter, Counting(Miscount.Restarts), Alarm.CounterFailed),
        new("counter-dead", Target.Counter, Counting(Miscount.Dead), Alarm.CounterFailed),
        new("scale-stale", Target.NextCut, (what, scene) => new StaleScale(what, scene), Alarm.ScaleStale)
        {
            Needs = Equipment.Scale,
        },
        new("weather-stale", Target.RollingCut, (what, scene) => new StaleWeather(what, scene), Alarm.WeatherStale)
            { Needs = Equipment.Weather },
        new("free-length-stale", Target.RollingCut, (what, scene) => new StaleFreeLength(what, scene), Alarm.FreeLengthStale)
            { Needs = Equipment.Gauges },
        new("retarder-weak", Target.ClosingRetarder, Ailing(Ailment.Weak), Alarm.RetarderWeak, Alarm.BrakingShort)
            { Amount = (0, 0.5) },
        new("retarder-unhealthy", Target.Retarder, Ailing(Ailment.Unhealthy), Alarm.RetarderWeak, Alarm.BrakingShort)
            { Amount = (0, 0.5) },
        new("retarder-slow", Target.ClosingRetarder, Ailing(Ailment.Slow), Alarm.RetarderSlow, Alarm.BrakingShort)
            { Amount = (1.5, 2.2) },
        new("retarder-manual", Target.Retarder, Ailing(Ailment.Manual), Alarm.RetarderManual, Alarm.BrakingShort)
            { Amount = (0, 1) },
        new("retarder-stuck", Target.ClosedRetarder, Ailing(Ailment.Stuck), Alarm.RetarderStuck) { Stops = true },
    ];

    private static FaultKind[] OfCuts() =>
    [
        new("not-uncoupled", Target.TwoCuts, (what, scene) => new NotUncoupled(what, scene), Alarm.NotUncoupled),
        new("parted", Target.LongCut, (what, scene) => new Parted(what, scene), Alarm.CutParted),
        new("unlisted-wagon", Target.NextCut, (what, scene) => new UnlistedWagon(what, scene),
            Alarm.UnknownAxle, Alarm.MissingWagon)
        { Stops = true },
        new("missing-wagon", Target.EarlyCut, (what, scene) => new MissingWagon(what, scene),
            Alarm.MissingWagon, Alarm.UnknownAxle)
        { Stops = true },
        new("other-axles", Target.NextCut, (what, scene) => new OtherAxles(what, scene), Alarm.AxlesMismatch),
        new("switch-fails", Target.Switch, (what, scene) => new SwitchFailure(what, scene), Alarm.Misroute),
        new("oiled-wheels", Target.NextCut, (what, scene) => new OiledWheels(what, scene), Alarm.NoSafeCoupling)
            { Amount = (0.05, 0.15) },
    ];

    private static FaultKind[] OfTheWay() =>
    [
        new("stall", Target.StallingPlace, (what, scene) => new DraggingBrakes(
            what, scene), Alarm.CutStalled, Alarm.CatchUpForeseen)
            { Amount = (40, 80), Stops = true },
        new("roll-back", Target.StallingCounter, (what, scene) => new RollingBack(what, scene),
            Alarm.CutRollingBack, Alarm.CutStalled, Alarm.CatchUpForeseen) { Stops = true },
        new("bad-runner", Target.NextCut, (what, scene) => new DraggingBrakes(
            what, scene), Alarm.CatchUpForeseen, Alarm.CutStalled)
            { Amount = (10, 20), Stops = true },
        new("track-full", Target.FreeTrack, (what, scene) => new TrackFull(what, scene), Alarm.TrackFull) { Stops = true },
        new("track-closed", Target.FreeTrack, (what, scene) => new TrackClosed(what, scene), Alarm.TrackClosed) { Stops = true },
        new("no-hump", Target.ListedWagon, (what, scene) => new BarredCut(what, scene), Alarm.NoHumpWagon) { Stops = true },
        new("low-air", Target.RollingCut, Flag((scene, set) => scene.Hump.Readings.LowAir = set), Alarm.LowAir) { Stops = true },
        new("stop-input", Target.RollingCut, Flag((scene, set) => scene.Hump.Readings.StopInput = set), Alarm.StopInput)
            { Stops = true },
        new("runaway-train", Target.RollingCut, (what, scene) => new RunawayTrain(what, scene), Alarm.TrainNotStopping)
            { Amount = (15, 30), Stops = true },
    ];

    private static FaultKind[] OfTheService() =>
    [
        new("link-lost", Target.RollingCut, (what, scene) => new LinkFault(what, scene, int.MaxValue), Alarm.StaleInputs)
            { Amount = (0.3, 20), Stops = true },
        new("link-late", Target.RollingCut, (what, scene) => new LinkFault(what, scene, LatePollMs), Alarm.StaleInputs)
            { Amount = (1, 20), Stops = true },
        new("overrun-short", Target.RollingCut, (what, scene) => new Overrun(what, scene), Alarm.ScanOverrun)
        {
            Amount = (0.02, 0.24),
        },
        new("overrun-long", Target.RollingCut, (what, scene) => new Overrun(what, scene), Alarm.ScanStalled)
            { Amount = (0.28, 0.8), Stops = true },
        new("tick-hangs", Target.RollingCut, (what, scene) => new TickFailure(what, scene), Alarm.TickFailed)
            { Amount = (5, 20), Stops = true },
        new("tick-throws", Target.RollingCut, (what, scene) => new TickFailure(what, scene), Alarm.TickFailed)
            { Amount = (1, 5), Stops = true },
        new("restart", Target.RollingCut, (what, scene) => new Restart(what, scene), Alarm.RestartWithCutsRolling)
            { Amount = (0.6, 5), Stops = true },
        new("storage", Target.RollingCut, Flag((scene, set) => scene.Service.StorageFailed = set), Alarm.StorageFailed),
    ];

    private static Func<Injection, Scene, Fault> Reading(Func<double, double, double, double> falsify) =>
        (what, scene) => new RadarFault(what, scene, falsify);

    private static Func<Injection, Scene, Fault> Counting(Miscount miscount) =>
        (what, scene) => new CounterFault(what, scene, miscount);

    private static Func<Injection, Scene, Fault> Ailing(Ailment ailment) =>
        (what, scene) => new RetarderFault(what, scene, ailment);

    private static Func<Injection, Scene, Fault> Flag(Action<Scene, bool> set) =>
        (what, scene) => new FlagFault(what, scene, set);
}
