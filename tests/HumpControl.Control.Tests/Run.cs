using HumpControl.Control.Tick;
using HumpControl.Office;
using HumpControl.Physics.Layout;
using HumpControl.Rig.InProcess;
using HumpControl.Rig.Scoring;
using HumpControl.Rig.Setup;

namespace HumpControl.Control.Tests;

/// <summary>The controller on the rig, a scan at a time, with a test free to give orders and to meddle with its registers.</summary>
internal sealed class Run
{
    private const long LongestMs = 3_600_000;

    private readonly Simulation simulation;

    public Run(RigSettings settings, Yard yard = null)
    {
        yard ??= Yards.Reference;
        simulation = new Simulation(yard, settings, () => new Meddled(this, Controller = new(yard, settings.Describe(new()))));
        simulation.Rig.CutEnded += Cuts.Add;
        simulation.AlarmRaised += Alarms.Add;
    }

    public Controller Controller { get; private set; }

    public long ClockMs => simulation.Rig.ClockMs;

    public Score Score => simulation.Rig.Score;

    public HumpOffice Office => simulation.Office;

    public List<CutResult> Cuts { get; } = [];

    public FieldInputs Field { get; private set; }

    public FieldOutputs Commands { get; private set; }

    public List<ControlEvent> Alarms { get; } = [];

    /// <summary>For the next tick.</summary>
    public (Order Order, OrderDetail Detail)? Order { get; set; }

    public Action<FieldInputs> Before { get; set; }

    public Action<FieldInputs, FieldOutputs> After { get; set; }

    public bool Raised(Alarm alarm) => Alarms.Exists(each => each.Alarm == alarm);

    public long Until(Func<bool> isReached)
    {
        do
        {
            Assert.False(simulation.Rig.IsFinished || simulation.Rig.ClockMs > LongestMs);
            simulation.Scan();
        }
        while (!isReached());
        return simulation.Rig.ClockMs;
    }

    public void Wait(int seconds)
    {
        long untilMs = Until(() => true) + 1000 * seconds;
        Until(() => Field.ClockMs >= untilMs);
    }

    /// <summary>Humps to the end, and gives where each cut really went.</summary>
    public int[] Tracks()
    {
        Assert.Equal(0, simulation.Run().Stability.Violations);
        return [.. Cuts.OrderBy(cut => cut.Planned.FirstWagon).Select(cut => cut.ReachedTrack)];
    }

    private sealed class Meddled(Run run, Controller controller) : IPolicy
    {
        public void Tick(FieldInputs field, FieldOutputs commands)
        {
            ((field.Order, field.OrderDetail), run.Order) = (run.Order ?? (field.Order, field.OrderDetail), null);
            run.Before?.Invoke(field);
            controller.Tick(field, commands);
            run.After?.Invoke(field, commands);
            (run.Field, run.Commands) = (field, commands);
        }
    }
}
