using HumpControl.Control.Tick;
using HumpControl.Descriptions.Yards;
using HumpControl.Physics.Layout;
using HumpControl.Physics.Wagons;
using HumpControl.Rig.Faults;
using HumpControl.Rig.InProcess;
using HumpControl.Rig.Scoring;
using HumpControl.Rig.Setup;
using HumpControl.Rig.Truth;

namespace HumpControl.Rig.Tests;

/// <summary>
/// A rig under a policy that cuts the list as it stands, obeys orders, advises 1.4 m/s, and leaves the rest to a script.
/// </summary>
internal sealed class Bench : IPolicy
{
    private readonly Action<FieldInputs, FieldOutputs> script;

    public Bench(RigSettings settings, Action<FieldInputs, FieldOutputs> script = null, Yard yard = null)
    {
        this.script = script;
        Simulation = new Simulation(yard ?? Reference, settings, this);
        Simulation.Rig.CutEnded += Cuts.Add;
        Simulation.Rig.FaultJudged += Faults.Add;
    }

    public static Yard Reference => YardFile.Reference();

    public Simulation Simulation { get; }

    public List<CutResult> Cuts { get; } = [];

    public List<FaultResult> Faults { get; } = [];

    public List<(long AtMs, Order Order)> Orders { get; } = [];

    /// <summary>What the policy saw in its last tick.</summary>
    public FieldInputs Field { get; private set; }

    public bool Hangs { get; set; }

    public static Yard YardNamed(string name) => YardFile.Load(Repository.PathOf($"config/yards/{name}.yaml"));

    /// <summary>Gondolas, on a day that hides only their resistance.</summary>
    public static RigSettings Ideal(params (double Tonnes, int Track)[] wagons) => new()
    {
        Day = Day.Ideal,
        List = new HumpList("test", [.. wagons.Select((wagon, index) =>
            new ListedWagon($"{index}", new Wagon(WagonType.Gondola, wagon.Tonnes * 1000), Reference.RouteTo(wagon.Track)))]),
    };

    public static RigSettings Marked(RigSettings settings, int wagon, Handling handling)
    {
        ListedWagon marked = settings.List.Wagons[wagon - 1] with { Handling = handling };
        return settings with { List = settings.List with { Wagons = settings.List.Wagons.SetItem(wagon - 1, marked) } };
    }

    public static Injection Fault(string kind, int wagon, string device = null) => new(FaultKind.Named(kind), wagon)
    {
        Device = Reference.Routes.SelectMany(DevicePlaces.Along).FirstOrDefault(each => each.Id == device),
    };

    public static Bench Struck(Injection fault, Action<FieldInputs, FieldOutputs> script, params (double Tonnes, int Track)[] wagons) =>
        new(Ideal(wagons) with { Faults = [fault] }, script);

    public static int RetarderIndex(string id) => Reference.Retarders.Single(retarder => retarder.Id == id).Index;

    public static int CounterIndex(string id) => Reference.Counters.Single(counter => counter.Id == id).Index;

    public static int RadarIndex(string id) => Reference.Radars.Single(radar => radar.Id == id).Index;

    public CutResult Cut(int number) => Cuts.Single(cut => cut.Planned.Cut == number);

    public Score Run() => Simulation.Run();

    /// <summary>Returns the clock in the first scan for which the condition holds.</summary>
    public long RunUntil(Func<FieldInputs, bool> reached)
    {
        do
        {
            Assert.False(Simulation.Rig.IsFinished, "The run ended first.");
            Simulation.Scan();
        }
        while (!reached(Field));
        return Field.ClockMs;
    }

    public void Tick(FieldInputs field, FieldOutputs commands)
    {
        Field = field;
        if (Hangs)
        {
            return;
        }

        commands.BeginTick();
        (commands.AcceptsTrain, commands.AdvisedSpeedMps) = (true, 1.4);
        if (field.Order != Order.None)
        {
            Orders.Add((field.ClockMs, field.Order));
            commands.Stop = field.Order is Order.Stop or Order.Shunt || (commands.Stop && field.Order > Order.Shunt);
        }

        if (field.Train is { } train)
        {
            for (int first = 0, cut = 1; first < train.List.Wagons.Length; first += train.List.GroupLength(first), cut++)
            {
                int wagons = train.List.GroupLength(first);
                commands.Report(new ControlEvent(EventKind.CutPlanned, train.Id, cut) { Wagon = first + 1, Wagons = wagons });
            }

            commands.Report(new ControlEvent(EventKind.PlanReady, train.Id, 0));
        }

        script?.Invoke(field, commands);
    }
}
