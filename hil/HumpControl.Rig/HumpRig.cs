using HumpControl.Field.Registers;
using HumpControl.Office.Trains;
using HumpControl.Rig.Faults;
using HumpControl.Rig.OfficeClients;
using HumpControl.Rig.Scoring;
using HumpControl.Rig.Setup;
using HumpControl.Rig.Staff;
using HumpControl.Rig.Truth;
using HumpControl.Rig.World;

namespace HumpControl.Rig;

/// <summary>
/// The simulated yard with its PLC, its staff and its judge. It meets a controller only through a register image and
/// an office client, so the controller may be in this process or across a wire. It is for one thread at a time.
/// </summary>
public sealed class HumpRig
{
    /// <summary>Time for an order to reach the commands.</summary>
    private const int ObeyingMs = 1000;

    private readonly Yard yard;
    private readonly RigSettings settings;
    private readonly IOfficeClient client;
    private readonly PlcSide plc;
    private readonly PlcCommands commands;
    private readonly Watchdog watchdog = new();
    private readonly Hump hump;
    private readonly StaffOrders orders;
    private readonly Operator staff;
    private readonly ScoreSheet warmUpSheet = new();
    private readonly ScoreSheet sheet = new();
    private readonly CalibrationJudge calibration;
    private readonly AccidentJudge accidents;
    private Meters warmedUp;
    private Score? firstFive;

    /// <exception cref="RigException">The yard has no room for a train.</exception>
    public HumpRig(Yard yard, RegisterMap map, RigSettings settings, IOfficeClient client)
    {
        TrueSite site = settings.SiteOf(yard);
        (this.yard, this.client, plc, commands) = (yard, client, new PlcSide(map), new PlcCommands(yard));
        hump = new Hump(site, Judged, settings.Routing) { EmptiesTracks = settings.EmptiesTracks };
        (calibration, accidents) = (new CalibrationJudge(site), new AccidentJudge(site, RecordOf));
        hump.AccidentHappened += Judged;
        hump.Pushed.Committed += cut => cut.RecordAtCrest = RecordOf(cut);
        (this.settings, orders) = (settings, new StaffOrders(yard, client, settings.IsManual));
        var context = new FaultContext(site, hump, orders, settings.Without, settings.Dead);
        FaultInjector =
            new FaultInjector(context, settings.Faults, settings.Campaign, settings.WarmUp, fault => FaultJudged?.Invoke(fault));
        staff = new Operator(hump, site, settings, client, orders, FaultInjector);
    }

    /// <summary>Raised within <see cref="Advance"/>, once a scored cut has ended and its gap, if any, is known.</summary>
    public event Action<CutResult>? CutEnded;

    /// <summary>Raised once nothing more can be put down to a fault: as the next takes hold, or the run ends.</summary>
    public event Action<FaultResult>? FaultJudged;

    public Trimming Trimming { get; } = new();

    public long ClockMs => hump.ClockMs;

    public int TrainsHumped => staff.TrainsHumped;

    /// <summary>Every cut of the last train has ended.</summary>
    public bool IsFinished => staff.IsFinished;

    /// <summary>The PLC shows stop, on the controller's command or by its watchdog.</summary>
    public bool ShowsStop { get; private set; }

    /// <summary>Over the cuts that have ended so far, without the timings.</summary>
    public Score Score => sheet.Total(Scored, ClockMs) with
    {
        Faults = FaultInjector.Score,
        WarmUp = settings.WarmUp == 0
            ? null
            : new WarmUpScore(warmedUp.Trains, warmUpSheet.Total(warmedUp, ClockMs).Stability.Violations, firstFive),
    };

    /// <summary>The present train is not scored.</summary>
    public bool IsWarmingUp => staff.TrainsHumped < settings.WarmUp;

    internal FaultInjector FaultInjector { get; }

    internal int WarmUp => settings.WarmUp;

    internal Meters Scored => Meters.Of(hump, staff).Since(warmedUp);

    internal Shunter Shunter => hump.Shunter;

    /// <summary>A retarder has been given a step or a fallback step while it was locked out.</summary>
    internal bool BrokeLockout { get; private set; }

    /// <summary>Moves the yard on by 20 ms under the image's commands, lets the staff act, and writes the new readings.</summary>
    /// <exception cref="RigException">The humping makes no progress, or the cut plan does not fit the list.</exception>
    public void Advance(RegisterImage image)
    {
        plc.Read(image, commands);
        Trimming.Advance(hump.Bowl, ClockMs);
        bool tripped = watchdog.HasTripped(commands.Heartbeat, ClockMs);
        ShowsStop = commands.Stop || tripped;
        hump.Advance(
            tripped ? commands.FallbackSteps : commands.Steps, commands.AdvisedSpeedMps, ShowsStop || !staff.LetsTrainMove,
            tripped ? null : commands);
        BrokeLockout |= orders.BreaksLockout(commands.Steps, ClockMs - ObeyingMs)
            || orders.BreaksLockout(commands.FallbackSteps, ClockMs - ObeyingMs);
        Outages.Blank(hump.Readings, settings.Without, settings.Dead);
        FaultInjector.Act(ShowsStop, staff.IsStopped);
        bool wasWarmingUp = IsWarmingUp;
        staff.Act(ShowsStop, commands.AdvisedSpeedMps);
        if (wasWarmingUp)
        {
            warmedUp = Meters.Of(hump, staff);
            firstFive ??= warmedUp.Trains == 5 ? warmUpSheet.Total(warmedUp, ClockMs) : null;
        }

        plc.Write(hump.Readings, image);
    }

    /// <summary>Holds a controller's figures against the truth, after all trains so far.</summary>
    public CalibrationScore ScoreCalibration(ImmutableArray<Figure> learnt) => calibration.Score(learnt);

    /// <summary>For whoever will pass on the policy's alarms.</summary>
    internal void ListenForAlarms() => (warmUpSheet.DeviceAlarms, sheet.DeviceAlarms) = (0, 0);

    internal void Hear(in ControlEvent alarm)
    {
        (IsWarmingUp ? warmUpSheet : sheet).DeviceAlarms += alarm.Alarm is Alarm.RadarFailed or Alarm.CounterFailed
            or Alarm.RetarderWeak or Alarm.RetarderStrong or Alarm.RetarderSlow or Alarm.RetarderStuck
            or Alarm.SwitchFailed or Alarm.SwitchMoved or Alarm.RouteNotTaken or Alarm.RetarderFouled ? 1 : 0;
        FaultInjector.Hear(alarm);
        if (alarm.Alarm == Alarm.RetarderFouled)
        {
            staff.OperatorTasks.Suspected.Add(yard.Retarders[alarm.Device]);
        }
    }

    private CutRecord? RecordOf(Cut cut) => client.CutOf(staff.TrainId, cut.Planned.Cut);

    private void Judged(Accident accident)
    {
        bool isUnsafe = FaultInjector.Blame(accident, accidents) ?? accidents.WasForeseeable(accident, staff.Train.Weather);
        (IsWarmingUp ? warmUpSheet : sheet).Add(accident.Kind, isUnsafe);
    }

    private void Judged(Cut cut)
    {
        cut.Incidents |= orders.IsClosed(cut.Route, cut.LeftAtMs) ? Incidents.ClosedTrack : 0;
        CutResult result = Judge.ResultOf(cut, staff.Train, RecordOf(cut), yard.Limits, ClockMs);
        calibration.Add(cut);
        (IsWarmingUp ? warmUpSheet : sheet).Add(result);
        if (!IsWarmingUp)
        {
            CutEnded?.Invoke(result);
        }
    }
}
