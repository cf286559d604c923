using HumpControl.Control.Ceilings;
using HumpControl.Control.Cuts;
using HumpControl.Control.Estimation;
using HumpControl.Control.Faults;
using HumpControl.Control.Guarding;
using HumpControl.Control.Planning;
using HumpControl.Control.Regulation;
using HumpControl.Control.Shift;
using HumpControl.Control.Speeds;
using HumpControl.Control.Tick;
using HumpControl.Control.Tracking;
using HumpControl.Physics.Layout;

namespace HumpControl.Control;

/// <summary>
/// The retarder controller. A tick is a pure function of the controller's state and the scan's inputs, and allocates
/// nothing, so simulation and the live service run the same code to the same commands.
/// </summary>
public sealed class Controller : IPolicy
{
    private readonly AlarmBoard board;
    private readonly FieldWatch fieldWatch;
    private readonly Observer observer;
    private readonly RetarderWatch retarderWatch;
    private readonly Orders orders;
    private readonly Lookout lookout;
    private readonly CeilingKeeper ceilings;
    private readonly TrainPlanner trains;
    private readonly Aimer aimer;
    private readonly IntervalPlanner intervals;
    private readonly SpeedAdvice advice;
    private readonly Regulator regulator;
    private readonly Guard guard;
    private readonly Showing showing;

    public Controller(Yard yard, ControlSettings settings)
    {
        // The runtime makes these on first use, which must not be inside a tick.
        _ = (EqualityComparer<Cut>.Default, EqualityComparer<AxleCounter>.Default, EqualityComparer<Retarder>.Default, FaultTable.Rows);
        var bounds = new Bounds(yard);
        var restrictions = new Restrictions(yard);
        (board, Experience, Traffic) = (new AlarmBoard(yard), new Experience(yard), new Traffic(yard, bounds));
        var crest = new Crest(Traffic, Experience);
        var bowl = new Bowl(yard, settings, Traffic, Experience);
        var tracker = new Tracker(yard, bounds, Traffic, crest, Experience, board);
        var weighing = new Weighing(yard, settings, crest, Experience, board);
        fieldWatch = new FieldWatch(yard, settings, board);
        observer = new Observer(Traffic, tracker, weighing, bowl, Experience);
        retarderWatch = new RetarderWatch(yard, settings, Experience, restrictions, board);
        ceilings = new CeilingKeeper(yard, bounds, Experience);
        trains = new TrainPlanner(yard, bounds, Traffic, Experience, ceilings, weighing);
        orders = new Orders(yard, Traffic, crest, tracker, bowl, trains, Experience, restrictions, board);
        lookout = new Lookout(bounds, Traffic, crest, bowl, restrictions, retarderWatch, board);
        aimer = new Aimer(yard, settings, Traffic, bowl, Experience, board);
        intervals = new IntervalPlanner(bounds, Traffic, Experience);
        advice = new SpeedAdvice(yard, settings, bounds, Traffic, crest, lookout);
        regulator = new Regulator(yard, bounds, Traffic, tracker, Experience, restrictions, board);
        guard = new Guard(yard, settings);
        showing = new Showing(yard, Traffic, bowl, Experience);
    }

    internal Experience Experience { get; }

    internal Traffic Traffic { get; }

    public void Tick(FieldInputs field, FieldOutputs commands)
    {
        commands.BeginTick();
        trains.Take(field.Train);
        fieldWatch.Check(field, commands);
        double durationS = observer.Observe(field, commands);
        retarderWatch.Check(field, guard.AssumesEmpty, commands);
        orders.Obey(field, commands);
        Plan(field.ClockMs / 1000.0, commands);
        regulator.Choose(field, durationS, commands);
        Signal(commands);
        guard.Limit(field, commands);
        Experience.Follow(commands);
        showing.Show(commands.Beliefs);
    }

    private void Plan(double nowS, FieldOutputs commands)
    {
        if (!ceilings.Review(Traffic.Moving, commands))
        {
            trains.Continue(commands);
        }

        advice.Update(nowS);
        aimer.Continue(nowS, commands);
        intervals.Continue(nowS, commands);
        lookout.Look(nowS, commands);
    }

    private void Signal(FieldOutputs commands)
    {
        (commands.Mode, commands.Stop, commands.AcceptsTrain) = (board.Mode, board.Mode != Mode.Humping, trains.AcceptsTrain);
        commands.AdvisedSpeedMps = commands.Stop ? 0 : advice.SpeedMps;
    }
}
