using System.Collections.Concurrent;
using HumpControl.Control.Tick;
using HumpControl.Physics.Layout;
using HumpControl.Rig;
using HumpControl.Rig.InProcess;
using HumpControl.Rig.Scoring;
using HumpControl.Rig.Setup;
using HumpControl.Rig.Truth;

namespace HumpControl.Control.Tests;

/// <summary>Some trains humped on the rig by the controller, with all that it said and all that came of it.</summary>
internal sealed class Shift : IPolicy
{
    private static readonly ConcurrentDictionary<(string Yard, string Day, bool IsAsBuilt), Lazy<Shift>> Shared = new();

    /// <summary>What the runtime sets up once must not be put down to whichever shift comes first. The benchmarks start cold.</summary>
    static Shift() => new Simulation(Yards.Reference, new RigSettings(), new Controller(Yards.Reference, new ControlSettings())).Run();

    public Shift(Yard yard, RigSettings settings, ControlSettings control = null)
    {
        (Yard, Settings, Controller) = (yard, settings, new Controller(yard, control ?? new ControlSettings()));
        Allocation = new AllocationMeter(Controller);
        var simulation = new Simulation(yard, settings, this);
        simulation.Rig.CutEnded += Cuts.Add;
        Score = simulation.Run();
    }

    public Yard Yard { get; }

    public RigSettings Settings { get; }

    public Controller Controller { get; }

    public AllocationMeter Allocation { get; }

    public Score Score { get; }

    public List<CutResult> Cuts { get; } = [];

    public List<(double AtS, ControlEvent Event)> Events { get; } = [];

    public double HighestAdviceMps { get; private set; }

    /// <summary>Generated trains on the yard as drawn, humped once for all the tests that ask.</summary>
    public static Shift On(string yard, string day) => Shared.GetOrAdd((yard, day, false), _ => new(() =>
        Generated(yard, day, TrainsOn(yard, day), Day.Named(day).IsExact ? YardErrors.None : YardErrors.Stock))).Value;

    /// <summary>The same on the yard as built, from a controller that knows only the drawings.</summary>
    public static Shift AsBuilt(string yard, string day) => Shared.GetOrAdd((yard, day, true), _ => new(() =>
        Generated(yard, day, day == "mild" ? 3 : 1, YardErrors.Usual))).Value;

    /// <summary>
    /// On the yard as drawn, by a controller that is told its figures. One that has yet to learn its retarders splits more cuts.
    /// </summary>
    public static Shift Calibrated(Yard yard, RigSettings settings)
    {
        settings = settings with { Errors = YardErrors.Stock };
        return new Shift(yard, settings, new ControlSettings { Known = settings.TrueFigures(yard) });
    }

    public IEnumerable<(double AtS, ControlEvent Event)> Raised(Alarm alarm) =>
        Events.Where(each => each.Event.Kind == EventKind.Alarm && each.Event.Alarm == alarm);

    public void Tick(FieldInputs field, FieldOutputs commands)
    {
        Allocation.Tick(field, commands);
        HighestAdviceMps = Math.Max(HighestAdviceMps, commands.AdvisedSpeedMps);
        foreach (ControlEvent happened in commands.Events)
        {
            Events.Add((field.ClockMs / 1000.0, happened));
        }
    }

    private static Shift Generated(string yard, string day, int trains, YardErrors errors) => new(
        Yards.Parse(Yards.TextOf(yard)), new RigSettings { Day = Day.Named(day), Seed = 4101, Trains = trains, Errors = errors, LetsHeldCutsGo = true });

    /// <summary>The most go where rates are measured and learning is watched.</summary>
    private static int TrainsOn(string yard, string day) => (yard, day) switch
    {
        ("reference", "mild") => 12,
        ("reference", "worn") => 8,
        ("reference", "long") => 6,
        (_, "ideal") => 1,
        (_, "storm") => 2,
        _ => 3,
    };
}
