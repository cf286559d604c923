using System.Diagnostics;
using HumpControl.Field.Registers;
using HumpControl.Office;
using HumpControl.Rig.Faults;
using HumpControl.Rig.OfficeClients;
using HumpControl.Rig.Scoring;
using HumpControl.Rig.Setup;

namespace HumpControl.Rig.InProcess;

/// <summary>The rig and a policy in one process, joined by the same registers as over a wire.</summary>
public sealed class Simulation
{
    private readonly Func<Service> start;
    private readonly LocalOfficeClient client;
    private readonly IWiring wiring;
    private readonly Action tick;
    private readonly TickTimes times = new();
    private Service service;
    private long? tickedAtMs;

    /// <summary>For a run in which the service never restarts, or with a policy that keeps nothing between scans.</summary>
    public Simulation(Yard yard, RigSettings settings, IPolicy policy, RegisterMap? map = null)
        : this(yard, settings, () => policy, map)
    {
    }

    /// <param name="policy">Makes a fresh policy, at the start and after each restart.</param>
    /// <param name="map">Null for the yard's default register map.</param>
    public Simulation(Yard yard, RigSettings settings, Func<IPolicy> policy, RegisterMap? map = null)
    {
        map ??= RegisterMap.Default(yard, settings.Routing);
        start = () => new Service(policy(), new FieldInputs(yard), new FieldOutputs(yard));
        (service, tick) = (start(), Tick);
        client = new LocalOfficeClient(new HumpOffice(yard));
        Rig = new HumpRig(yard, map, settings, client);
        Rig.ListenForAlarms();
        wiring = settings.PlcScanMs > 0 ? new SlowPlcWiring(Rig, map, settings.PlcScanMs) : new InstantWiring(Rig, map);
    }

    public event Action<ControlEvent>? AlarmRaised;

    /// <summary>After each tick, once the office has filed it. The next tick reuses both objects.</summary>
    public event Action<FieldInputs, FieldOutputs>? Ticked;

    public HumpRig Rig { get; }

    /// <summary>A restart of the service brings a new one.</summary>
    public IPolicy Policy => service.Policy;

    /// <inheritdoc cref="Policy"/>
    public HumpOffice Office => client.Office;

    /// <summary>Humps every train as fast as it runs. If it is stopped sooner, the score is of the cuts that had ended.</summary>
    /// <exception cref="RigException">The humping makes no progress, or the cut plan does not fit the list.</exception>
    public Score Run(CancellationToken stopping = default)
    {
        long startedAt = Stopwatch.GetTimestamp();
        try
        {
            while (!Rig.IsFinished && !stopping.IsCancellationRequested)
            {
                Scan();
            }
        }
        finally
        {
            // Also after a failure, when the last fault is the one to look at.
            Rig.FaultInjector.EndRun();
        }

        return times.Complete(Rig.Score) with { WallS = Stopwatch.GetElapsedTime(startedAt).TotalSeconds };
    }

    /// <summary>20 ms of the yard, then one tick. With a slow PLC, as many as pass during one request.</summary>
    public void Scan() => wiring.Scan(tick);

    private void Tick()
    {
        ServiceTrouble trouble = Rig.FaultInjector.Service;
        if (trouble.TakeRestart())
        {
            (service, client.Office, tickedAtMs) = (start(), new HumpOffice(service.Commands.Yard), null);
            wiring.Restart();
        }

        (IPolicy policy, FieldInputs field, FieldOutputs commands) = service;
        if (trouble.IsHalted || !wiring.TryRead(field))
        {
            return;
        }

        field.LateMs = (int)(Rig.ClockMs - tickedAtMs - IPolicy.ScanMs ?? 0);
        (field.StorageFailed, tickedAtMs) = (trouble.StorageFailed, Rig.ClockMs);
        client.Office.Deliver(field, commands);
        long tickedAt = Stopwatch.GetTimestamp();
        policy.Tick(field, commands);
        times.Add(Stopwatch.GetTimestamp() - tickedAt, commands.Budget);
        wiring.Write(commands);
        client.Office.File(commands.Events);
        Ticked?.Invoke(field, commands);
        foreach (ref readonly ControlEvent happened in commands.Events)
        {
            if (happened.Kind == EventKind.Alarm)
            {
                Rig.Hear(happened);
                AlarmRaised?.Invoke(happened);
            }
        }
    }

    /// <summary>All that a restart loses, but the office.</summary>
    private sealed record Service(IPolicy Policy, FieldInputs Field, FieldOutputs Commands);
}
