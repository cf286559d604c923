namespace HumpControl.Field.Registers;

/// <summary>The controller's registers as the PLC reads them. Arrays go by each device's index in the yard.</summary>
public sealed class PlcCommands(Yard yard)
{
    /// <summary>As written, so possibly above the retarder's top step.</summary>
    public int[] Steps { get; } = new int[yard.Retarders.Length];

    public int[] FallbackSteps { get; } = new int[yard.Retarders.Length];

    public SwitchRequest[] SwitchRequests { get; } = new SwitchRequest[yard.Switches.Length];

    public QueuedRoute[] RouteQueue { get; } = new QueuedRoute[QueuedRoute.QueueLength];

    public bool IsRouteQueueValid { get; set; }

    public ushort Heartbeat { get; set; }

    public double AdvisedSpeedMps { get; set; }

    public bool Stop { get; set; }

    public bool Siren { get; set; }
}
