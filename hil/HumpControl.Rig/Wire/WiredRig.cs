using HumpControl.Field.Links;
using HumpControl.Field.Registers;
using HumpControl.Modbus.Protocol;
using HumpControl.Rig.World;

namespace HumpControl.Rig.Wire;

/// <summary>The rig as the Modbus units of a register map, at either pace.</summary>
public abstract class WiredRig
{
    private readonly Watchdog watchdog = new();
    private readonly List<double> tripsS = [];
    private bool isTripped;

    /// <param name="map">The rig's own.</param>
    private protected WiredRig(HumpRig rig, RegisterMap map, Pace pace) =>
        (Rig, Working, Served) = (rig, new RegisterImage(map), new ServedRegisters(map, pace));

    /// <summary>Raised within <see cref="Run"/> with a scan's readings and the commands that answered them.</summary>
    public event Action<RegisterImage>? Scanned;

    /// <summary>Raised within <see cref="Run"/> as the PLC begins or ceases to show stop, and as its watchdog trips.</summary>
    public event Action<string>? Noticed;

    public HumpRig Rig { get; }

    public WireScore Score => new(Served.Writes, [.. tripsS]);

    private protected RegisterImage Working { get; }

    private protected ServedRegisters Served { get; }

    /// <summary>For that link's server.</summary>
    public IModbusUnits UnitsOn(int link) => Served.UnitsOn(link);

    /// <summary>Moves the yard on the caller's thread, until every train is humped or it is told to stop.</summary>
    /// <param name="speed">At most this many times real time; null for no limit.</param>
    /// <exception cref="RigException">The humping cannot go on.</exception>
    public void Run(double? speed, CancellationToken stopping)
    {
        ScanTimer? pace = speed is { } times ? new(TimeSpan.FromMilliseconds(IPolicy.ScanMs / times), TimeProvider.System) : null;
        try
        {
            while (!Rig.IsFinished)
            {
                pace?.Await(stopping);
                TakeCommands(stopping);
                Scanned?.Invoke(Working);
                Scan();
            }
        }
        catch (OperationCanceledException) when (stopping.IsCancellationRequested)
        {
            // Stopping between scans is a normal end, and leaves the rig's score whole.
        }
    }

    private protected abstract void TakeCommands(CancellationToken stopping);

    /// <summary>Puts up the next readings.</summary>
    private protected abstract void Scan();

    private protected ushort Heartbeat => Working[Working.Layout.Outputs[^1]][0];

    private protected void Notice(string news) => Noticed?.Invoke(news);

    private protected void Advance()
    {
        (bool wasTripped, bool showedStop) = (isTripped, Rig.ShowsStop);
        isTripped = watchdog.HasTripped(Heartbeat, Rig.ClockMs);
        Rig.Advance(Working);
        if (isTripped && !wasTripped)
        {
            tripsS.Add(Rig.ClockMs / 1000.0);
            Notice("The watchdog has tripped.");
        }

        if (Rig.ShowsStop != showedStop)
        {
            Notice(showedStop ? "Stop is no longer shown." : "Stop is shown.");
        }
    }
}
