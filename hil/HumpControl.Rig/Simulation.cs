using System.Diagnostics;
using HumpControl.Control.Office;
using HumpControl.Control.Tick;
using HumpControl.Field.Registers;
using HumpControl.Physics.Layout;
using HumpControl.Rig.Scoring;
using HumpControl.Rig.Staff;

namespace HumpControl.Rig;

/// <summary>The rig and a policy in one process, joined by the same registers as over a wire.</summary>
public sealed class Simulation
{
    private readonly IPolicy policy;
    private readonly HumpOffice office = new();
    private readonly RegisterImage image;
    private readonly ControllerSide wiring;
    private readonly FieldInputs field;
    private readonly FieldOutputs commands;
    private readonly TickTimes times = new();

    /// <param name="map">Null for the yard's default register map.</param>
    public Simulation(Yard yard, RigSettings settings, IPolicy policy, RegisterMap? map = null)
    {
        map ??= RegisterMap.Default(yard);
        (this.policy, image, wiring) = (policy, new RegisterImage(map), new ControllerSide(map));
        (field, commands) = (new FieldInputs(yard), new FieldOutputs(yard));
        Rig = new HumpRig(yard, map, settings, new OfficeDesk(office));
    }

    public HumpRig Rig { get; }

    /// <summary>Humps every train as fast as it runs. If it is stopped sooner, the score is of the cuts that had ended.</summary>
    /// <exception cref="RigException">The humping makes no progress, or the cut plan does not fit the list.</exception>
    public Score Run(CancellationToken stopping = default)
    {
        long startedAt = Stopwatch.GetTimestamp();
        while (!Rig.IsFinished && !stopping.IsCancellationRequested)
        {
            Scan();
        }

        return times.Complete(Rig.Score) with { WallS = Stopwatch.GetElapsedTime(startedAt).TotalSeconds };
    }

    /// <summary>20 ms of the yard, then one tick, whose commands act from the start of the next scan.</summary>
    public void Scan()
    {
        Rig.Advance(image);
        wiring.Read(image, field);
        office.Deliver(field, commands);
        long tickedAt = Stopwatch.GetTimestamp();
        policy.Tick(field, commands);
        times.Add(Stopwatch.GetTimestamp() - tickedAt, commands.Budget);
        wiring.Write(commands, image);
        office.File(commands.Events);
    }
}
