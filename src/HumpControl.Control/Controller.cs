using HumpControl.Control.Carrying;
using HumpControl.Control.Ceilings;
using HumpControl.Control.Cuts;
using HumpControl.Control.Estimation;
using HumpControl.Control.Faults;
using HumpControl.Control.Guarding;
using HumpControl.Control.Operating;
using HumpControl.Control.Planning;
using HumpControl.Control.Regulation;
using HumpControl.Control.Speeds;
using HumpControl.Control.Switching;
using HumpControl.Control.Tick;
using HumpControl.Control.Tracking;

namespace HumpControl.Control;

/// <summary>
/// The retarder controller. A tick is a pure function of the controller's state and the scan's inputs, and allocates
/// nothing, so simulation and the live service run the same code to the same commands.
/// </summary>
public sealed class Controller : IPolicy
{
    private readonly Yard yard;
    private readonly ModeMachine mode = new();
    private readonly AlarmBoard board;
    private readonly Restrictions restrictions;
    private readonly Crest crest;
    private readonly Bowl bowl;
    private readonly Tracker tracker;
    private readonly InterruptedTrain interrupted;
    private readonly FieldWatch fieldWatch;
    private readonly Observer observer;
    private readonly RetarderWatch retarderWatch;
    private readonly GripWatch gripWatch;
    private readonly RunawayWatch runawayWatch;
    private readonly SuspectWagons suspects = new();
    private readonly HoldForecast holds;
    private readonly Amendments amendments;
    private readonly JoinTrial joins;
    private readonly TrainOrders trainOrders;
    private readonly OrderHandler orders;
    private readonly HazardForecast forecast;
    private readonly CeilingScheduler ceilings;
    private readonly TrainPlanner trains;
    private readonly TrainCarryOver book;
    private readonly ExitPlanner exits;
    private readonly IntervalPlanner intervals;
    private readonly SpeedAdvice advice;
    private readonly Regulator regulator;
    private readonly Router router;
    private readonly Guard guard;
    private readonly StatusWriter statusWriter;

    public Controller(Yard yard, ControlSettings settings)
        : this(yard, settings, null)
    {
    }

    private Controller(Yard yard, ControlSettings settings, Traffic? before)
    {
        // The runtime makes these on first use, which must not be inside a tick.
        _ = (EqualityComparer<Cut>.Default, EqualityComparer<AxleCounter>.Default, EqualityComparer<Retarder>.Default,
            FaultTable.Rows);
        (Settings, Calibration) = (settings, new Calibration(yard, settings.Known));
        var sizes = new BufferSizes(yard, Calibration.Figures);
        (this.yard, restrictions, guard) = (yard, new Restrictions(yard), new Guard(yard, settings));
        (board, Traffic) = (new AlarmBoard(yard, mode), new Traffic(yard, sizes, before));
        var listCheck = new ListCheck(settings, Traffic, board);
        crest = new Crest(Traffic, Calibration, listCheck);
        bowl = new Bowl(yard, settings, Traffic, Calibration);
        var couplings = new Couplings(sizes, Traffic, crest, Calibration, listCheck, board);
        var measuring = new WagonMeasuring(yard, Calibration, guard, board);
        tracker = new Tracker(yard, settings, Traffic, crest, Calibration, couplings, measuring, board, mode);
        var weighing = new Weighing(yard, settings, crest, Calibration, listCheck, board);
        fieldWatch = new FieldWatch(yard, settings, Calibration.Wind, board, mode);
        observer = new Observer(Traffic, tracker, weighing, bowl, Calibration);
        retarderWatch = new RetarderWatch(yard, settings, Calibration, restrictions, board);
        ceilings = new CeilingScheduler(yard, sizes, Calibration);
        gripWatch = new GripWatch(yard, Traffic, Calibration, board);
        runawayWatch = new RunawayWatch(yard, Traffic, crest, tracker, bowl, Calibration, restrictions, board, mode);
        holds = new HoldForecast(yard, sizes, Traffic, bowl, Calibration, ceilings, weighing, restrictions, suspects);
        trains = new TrainPlanner(yard, settings, sizes, Traffic, crest, Calibration, ceilings, weighing, holds);
        book = new TrainCarryOver(yard, Traffic, trains, weighing);
        interrupted = new InterruptedTrain(yard, Traffic, crest, tracker, bowl, trains, guard);
        amendments = new Amendments(Traffic, crest, trains, guard, Calibration, mode);
        trainOrders = new TrainOrders(mode, Traffic, crest, trains, interrupted, guard);
        var shunting = new Shunting(new AxleBalance(yard, board), Traffic, crest, bowl);
        joins = new JoinTrial(yard, Traffic, trains);
        forecast = new HazardForecast(sizes, Traffic, crest, bowl, restrictions, retarderWatch, board, mode, settings.IsShadow);
        orders = new OrderHandler(
            new ModeOrders(mode, board, tracker, shunting, interrupted, forecast), trainOrders,
            new YardOrders(yard, restrictions, bowl, Calibration, gripWatch), amendments, holds, joins);
        exits = new ExitPlanner(yard, settings, Traffic, bowl, Calibration, board);
        intervals = new IntervalPlanner(sizes, Traffic, Calibration);
        advice = new SpeedAdvice(yard, settings, sizes, Traffic, crest, forecast);
        regulator = new Regulator(yard, sizes, Traffic, tracker, Calibration, restrictions, board, mode);
        router = new Router(yard, settings, Traffic, bowl, restrictions, board, mode);
        statusWriter = new StatusWriter(yard, Traffic, bowl, Calibration);
    }

    /// <summary>
    /// No cut is moving, no shoe is closed and nothing is in doubt, so another controller can take over from <see cref="Carry"/>
    /// between two ticks.
    /// </summary>
    public bool IsAtRest =>
        Traffic.Moving.IsEmpty && !crest.HasTrain && !IsPlanning && !trainOrders.IsStartWaiting && !mode.IsShunting
        && !tracker.HasDoubts && !tracker.ExpectsStrangers && restrictions.AreSettled && guard.IsAtRest
        && Calibration.AreShoesOpen
        && !board.Stands(Alarm.StaleInputs);

    public ControlSettings Settings { get; }

    internal Calibration Calibration { get; }

    internal Traffic Traffic { get; }

    private bool IsPlanning => trains.IsPlanning || joins.IsRunning;

    /// <summary>
    /// A controller that knows nothing, in most of this one's memory. It may be made at any time and on any thread, but once
    /// it has been restored or has ticked, none before it may tick again.
    /// </summary>
    public Controller Successor() => new(yard, Settings, Traffic);

    public void Tick(FieldInputs field, FieldOutputs commands) => Tick(field, commands, commands.Steps);

    /// <param name="stepsGiven">
    /// What the retarders are really told after this scan. A review knows that of others' braking.
    /// </param>
    public void Tick(FieldInputs field, FieldOutputs commands, ReadOnlySpan<int> stepsGiven)
    {
        commands.BeginTick();
        trains.Take(field.NewTrain);
        fieldWatch.Check(field, commands);
        double durationS = observer.Observe(field, commands);
        retarderWatch.Check(field, guard.AssumesEmpty, commands);
        gripWatch.Check(durationS, commands);
        runawayWatch.Check(field, durationS, commands);
        restrictions.Scan(field.Order);
        orders.Obey(field, commands);
        Plan(field.ClockMs / 1000.0, commands);
        regulator.Choose(field, durationS, commands);
        router.Ask(field, durationS, tracker.HasUnknownAxles, commands);
        Signal(commands);
        statusWriter.Show(commands.YardStatus);
        restrictions.EndWaits(commands.YardStatus);
        guard.Limit(field, commands);
        Calibration.Follow(stepsGiven);
    }

    /// <inheritdoc cref="Carry"/>
    public ImmutableArray<Figure> Figures() => Calibration.Figures.Describe();

    /// <summary>Between ticks. Unlike a tick, it allocates.</summary>
    public CarriedState Carry() => new()
    {
        IsSeamless = IsAtRest,
        HadCutsOnHump = crest.HasTrain || tracker.HasDoubts || tracker.ExpectsStrangers || Traffic.Moving.ToArray()
            .Any(cut => cut.IsOnHump),
        Mode = mode.Current,
        LastTrain = trains.LastTrain,
        Trains = book.Carry(),
        Humping = interrupted.Carry(),
        Retarders = [.. yard.Retarders.Select(retarder => Calibration.Of(retarder).Carry())],
        Tracks = [.. yard.Routes.Select(bowl.Carry)],
        Figures = Calibration.Figures.Carry(),
        RadarShifts = Calibration.RadarShifts,
        ClassShiftsNPerKn = Calibration.ClassShiftsNPerKn,
        RollingDigest = Calibration.RollingDigest,
        SuspectWagons = suspects.Carry(),
        Wind = Calibration.Wind.Carry(),
        Faults = board.Carry(),
        Lockouts = restrictions.Lockouts,
        ClosedTracks = restrictions.ClosedTracks,
    };

    /// <summary>Before the first tick. Whatever names a retarder, track or wagon type that the yard lacks is left out.</summary>
    public void Restore(CarriedState state)
    {
        mode.Restore(state.Mode);
        board.Restore(state);
        restrictions.Restore(state);
        Calibration.Restore(state);
        suspects.Restore(state.SuspectWagons);
        tracker.Restore(state.IsSeamless, state.HadCutsOnHump);
        state.Tracks.ToList().ForEach(bowl.Restore);
        book.Restore(state);
        foreach (Cut cut in Traffic.Waiting)
        {
            if (trains.Find(cut.Train)?.List.Wagons[cut.FirstWagon].Route != cut.Route)
            {
                amendments.TellGuardOfTrack(cut);
            }
        }

        if (state.Humping is { } humping && trains.Unhumped() is [var first, ..] && first.Id == humping.Train)
        {
            interrupted.Begin(humping, isShunting: state.Mode == Mode.Shunting);
            mode.On(ModeTrigger.Stop);
        }
        else
        {
            guard.Relist(trains.Unhumped(), wagonsGone: null);
        }
    }

    private void Plan(double nowS, FieldOutputs commands)
    {
        bool isSearching = ceilings.Review(Traffic.Moving, commands);
        if (!isSearching)
        {
            trains.Continue(commands);
            joins.Continue(commands);
        }

        HearOfSlipping();
        if (holds.Due(nowS, maySearch: !isSearching && !IsPlanning) is { } due && trains.Find(due.Train) is { } train)
        {
            holds.LookAgain(due, train.List, nowS, commands);
        }

        advice.Update(nowS);
        exits.Continue(nowS, commands);
        intervals.Continue(nowS, commands);
        forecast.Look(nowS, commands);
    }

    private void HearOfSlipping()
    {
        if (gripWatch.News.IsLastCleared)
        {
            suspects.TakeBackLast();
        }

        if (gripWatch.News.Slipping is { } cut && trains.Find(cut.Train) is { } train)
        {
            suspects.AddBehind(train.List, Math.Min(cut.FirstWagon + cut.Consist.Count, train.List.Wagons.Length) - 1);
        }
    }

    private void Signal(FieldOutputs commands)
    {
        (commands.Mode, commands.Stop) = (mode.Current, !mode.IsHumping);
        commands.AcceptsTrain = trains.AcceptsTrain && !joins.IsRunning;
        (commands.IsPlanning, commands.Siren) = (IsPlanning, runawayWatch.SoundsSiren);
        commands.AdvisedSpeedMps = commands.Stop ? 0 : advice.SpeedMps;
    }
}
