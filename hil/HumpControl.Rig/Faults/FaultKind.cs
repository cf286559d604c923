using HumpControl.Control.Faults;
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
    SwitchAhead,
    SwitchUnderCut,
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

    private readonly Func<Injection, FaultContext, Fault> create;

    private FaultKind(
        string name, Target target, Func<Injection, FaultContext, Fault> create, params ImmutableArray<Alarm> alarms) =>
        (Name, Target, this.create, Alarms) = (name, target, create, alarms);

    public static ImmutableArray<FaultKind> All { get; } =
        [.. OfDevices(), .. OfCuts(), .. OfTheWay(), .. OfTheService(), .. OfSwitches()];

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
        Target.Switch or Target.SwitchAhead or Target.SwitchUnderCut => typeof(RailSwitch),
        _ => null,
    };

    internal Target Target { get; }

    internal Equipment Needs { get; private init; }

    internal bool HaltsService => Row is "overrun" or "tick" or "restart";

    internal bool NeedsRouting => Row == "switch";

    /// <exception cref="InvalidOperationException">There is no such kind.</exception>
    public static FaultKind Named(string name) => All.Single(kind => kind.Name == name);

    internal Fault Create(Injection injection, FaultContext context) => create(injection, context);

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
        new("scale-stale", Target.NextCut, (what, context) => new StaleScale(what, context), Alarm.ScaleStale)
        {
            Needs = Equipment.Scale,
        },
        new("weather-stale", Target.RollingCut, (what, context) => new StaleWeather(what, context), Alarm.WeatherStale)
            { Needs = Equipment.Weather },
        new("free-length-stale", Target.RollingCut, (what, context) => new StaleFreeLength(what, context), Alarm.FreeLengthStale)
            { Needs = Equipment.Gauges },
        new("retarder-weak", Target.ClosingRetarder, Ailing(RetarderTrouble.Weak),
            Alarm.RetarderWeak, Alarm.BrakingShort, Alarm.RetarderFouled)
            { Amount = (0, 0.5) },
        new("retarder-unhealthy", Target.Retarder, Ailing(RetarderTrouble.Unhealthy), Alarm.RetarderWeak, Alarm.BrakingShort)
            { Amount = (0, 0.5) },
        new("retarder-slow", Target.ClosingRetarder, Ailing(RetarderTrouble.Slow), Alarm.RetarderSlow, Alarm.BrakingShort)
            { Amount = (1.5, 2.2) },
        new("retarder-manual", Target.Retarder, Ailing(RetarderTrouble.Manual), Alarm.RetarderManual, Alarm.BrakingShort)
            { Amount = (0, 1) },
        new("retarder-stuck", Target.ClosedRetarder, Ailing(RetarderTrouble.Stuck), Alarm.RetarderStuck) { Stops = true },
    ];

    private static FaultKind[] OfCuts() =>
    [
        new("not-uncoupled", Target.TwoCuts, (what, context) => new NotUncoupled(what, context), Alarm.NotUncoupled),
        new("parted", Target.LongCut, (what, context) => new Parted(what, context), Alarm.CutParted),
        new("unlisted-wagon", Target.NextCut, (what, context) => new UnlistedWagon(what, context),
            Alarm.UnknownAxle, Alarm.MissingWagon)
        { Stops = true },
        new("missing-wagon", Target.EarlyCut, (what, context) => new MissingWagon(what, context),
            Alarm.MissingWagon, Alarm.UnknownAxle)
        { Stops = true },
        new("other-axles", Target.NextCut, (what, context) => new OtherAxles(what, context), Alarm.AxlesMismatch),
        new("switch-fails", Target.Switch, (what, context) => new SwitchFailure(what, context), Alarm.Misroute),
        new("oiled-wheels", Target.NextCut, (what, context) => new OiledWheels(what, context),
            Alarm.WheelsSlipping, Alarm.NoSafeCoupling)
            { Amount = (0.05, 0.15), Stops = true },
    ];

    private static FaultKind[] OfTheWay() =>
    [
        new("stall", Target.StallingPlace, (what, context) => new DraggingBrakes(
            what, context), Alarm.CutStalled, Alarm.CatchUpForeseen)
            { Amount = (40, 80), Stops = true },
        new("roll-back", Target.StallingCounter, (what, context) => new RollingBack(what, context),
            Alarm.CutRollingBack, Alarm.CutStalled, Alarm.CatchUpForeseen) { Stops = true },
        new("bad-runner", Target.NextCut, (what, context) => new DraggingBrakes(
            what, context), Alarm.CatchUpForeseen, Alarm.CutStalled)
            { Amount = (10, 20), Stops = true },
        new("track-full", Target.FreeTrack, (what, context) => new TrackFull(what, context), Alarm.TrackFull) { Stops = true },
        new("track-closed", Target.FreeTrack, (what, context) => new TrackClosed(what, context), Alarm.TrackClosed)
        { Stops = true },
        new("no-hump", Target.ListedWagon, (what, context) => new BarredCut(what, context), Alarm.NoHumpWagon) { Stops = true },
        new("low-air", Target.RollingCut, (what, context) => new LowAir(what, context), Alarm.LowAir)
            { Amount = (0.2, 0.6), Stops = true },
        new("wagons-run-back", Target.RollingCut, (what, context) => new RunningBack(what, context), Alarm.RunningBack)
            { Amount = (0.6, 1.5), Stops = true, Needs = Equipment.Gauges },
        new("stop-input", Target.RollingCut, Flag((context, set) => context.Hump.Readings.StopInput = set), Alarm.StopInput)
            { Stops = true },
        new("runaway-train", Target.RollingCut, (what, context) => new RunawayTrain(what, context), Alarm.TrainNotStopping)
            { Amount = (15, 30), Stops = true },
    ];

    private static FaultKind[] OfTheService() =>
    [
        new("link-lost", Target.RollingCut, (what, context) => new LinkFault(what, context, int.MaxValue), Alarm.StaleInputs)
            { Amount = (0.3, 20), Stops = true },
        new("link-late", Target.RollingCut, (what, context) => new LinkFault(what, context, LatePollMs), Alarm.StaleInputs)
            { Amount = (1, 20), Stops = true },
        new("overrun-short", Target.RollingCut, (what, context) => new Overrun(what, context), Alarm.ScanOverrun)
        {
            Amount = (0.02, 0.24),
        },
        new("overrun-long", Target.RollingCut, (what, context) => new Overrun(what, context), Alarm.ScanStalled)
            { Amount = (0.28, 0.8), Stops = true },
        new("tick-hangs", Target.RollingCut, (what, context) => new TickFailure(what, context), Alarm.TickFailed)
            { Amount = (5, 20), Stops = true },
        new("tick-throws", Target.RollingCut, (what, context) => new TickFailure(what, context), Alarm.TickFailed)
            { Amount = (1, 5), Stops = true },
        new("restart", Target.RollingCut, (what, context) => new Restart(what, context), Alarm.RestartWithCutsRolling)
            { Amount = (0.6, 5), Stops = true },
        new("storage", Target.RollingCut, Flag((context, set) => context.Service.StorageFailed = set), Alarm.StorageFailed),
    ];

    private static FaultKind[] OfSwitches() =>
    [
        new("switch-jams", Target.Switch, (what, context) => new JammedSwitch(what, context), Alarm.SwitchFailed)
            { Stops = true },
        new("switch-undetected", Target.SwitchAhead, (what, context) => new UndetectedSwitch(what, context),
            Alarm.SwitchFailed, Alarm.SwitchMoved) { Stops = true },
        new("switch-moves", Target.SwitchUnderCut, (what, context) => new MovingSwitch(what, context), Alarm.SwitchMoved)
            { Amount = (0.3, 0.6), Stops = true },
    ];

    private static Func<Injection, FaultContext, Fault> Reading(Func<double, double, double, double> falsify) =>
        (what, context) => new RadarFault(what, context, falsify);

    private static Func<Injection, FaultContext, Fault> Counting(Miscount miscount) =>
        (what, context) => new CounterFault(what, context, miscount);

    private static Func<Injection, FaultContext, Fault> Ailing(RetarderTrouble trouble) =>
        (what, context) => new RetarderFault(what, context, trouble);

    private static Func<Injection, FaultContext, Fault> Flag(Action<FaultContext, bool> set) =>
        (what, context) => new FlagFault(what, context, set);
}
