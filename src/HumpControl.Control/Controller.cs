using HumpControl.Control.Ceilings;
using HumpControl.Control.Cuts;
using HumpControl.Control.Estimation;
using HumpControl.Control.Guarding;
using HumpControl.Control.Planning;
using HumpControl.Control.Regulation;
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
    /// <summary>A longer jump of the PLC's clock is a restart of the clock, not time that cuts have rolled for.</summary>
    private const int LongestGapMs = 10_000;

    private readonly Traffic traffic;
    private readonly Humping humping;
    private readonly Tracker tracker;
    private readonly Weighing weighing;
    private readonly Bowl bowl;
    private readonly CeilingKeeper ceilings;
    private readonly TrainPlanner trains;
    private readonly Aimer aimer;
    private readonly IntervalPlanner intervals;
    private readonly SpeedAdvice advice;
    private readonly Regulator regulator;
    private readonly Guard guard;
    private long? lastClockMs;

    public Controller(Yard yard, ControlSettings settings)
    {
        var bounds = new Bounds(yard);
        Experience = new Experience(yard);
        traffic = new Traffic(yard, bounds);
        var crest = new Crest(traffic, Experience);
        bowl = new Bowl(yard, traffic, Experience);
        humping = new Humping(traffic, crest, bowl);
        tracker = new Tracker(yard, traffic, crest, Experience, humping);
        weighing = new Weighing(Experience);
        ceilings = new CeilingKeeper(yard, bounds, Experience);
        trains = new TrainPlanner(yard, bounds, traffic, Experience, ceilings);
        aimer = new Aimer(yard, settings, traffic, bowl, Experience);
        intervals = new IntervalPlanner(bounds, traffic, Experience);
        advice = new SpeedAdvice(yard, settings, bounds, traffic, crest);
        regulator = new Regulator(yard, bounds, traffic, Experience);
        guard = new Guard(yard);
    }

    internal Experience Experience { get; }

    internal Traffic Traffic => traffic;

    public void Tick(FieldInputs field, FieldOutputs commands)
    {
        commands.BeginTick();
        double nowS = field.ClockMs / 1000.0;
        double durationS = Math.Clamp(field.ClockMs - (lastClockMs ?? field.ClockMs - IPolicy.ScanMs), 0, LongestGapMs) / 1000.0;
        lastClockMs = field.ClockMs;

        trains.Take(field.Train);
        humping.Obey(field, trains.PlannedTrain, commands);
        if (durationS > 0)
        {
            Observe(field, durationS, commands);
        }

        if (!ceilings.Review(traffic.Moving, commands))
        {
            trains.Continue(commands);
        }

        advice.Update(nowS);
        aimer.Continue(nowS, commands);
        intervals.Continue(nowS, commands);
        regulator.Choose(durationS, commands);
        (commands.Stop, commands.AcceptsTrain) = (humping.IsStopped, trains.AcceptsTrain);
        commands.AdvisedSpeedMps = humping.IsStopped ? 0 : advice.SpeedMps;

        guard.Limit(field, commands);
        Experience.Follow(commands);
    }

    private void Observe(FieldInputs field, double durationS, FieldOutputs commands)
    {
        Experience.Advance(field, durationS);
        tracker.Advance(field, durationS, commands);
        weighing.Update(traffic.Moving, field.Scale, commands);
        bowl.Advance(field, durationS);
        traffic.RemoveEnded();
    }
}
