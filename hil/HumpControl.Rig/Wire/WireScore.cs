namespace HumpControl.Rig.Wire;

/// <summary>What the rig saw on its links.</summary>
/// <param name="Writes">Write requests on any link.</param>
/// <param name="WatchdogTripsS">The simulated time of each trip of the PLC's watchdog.</param>
public sealed record WireScore(long Writes, IReadOnlyList<double> WatchdogTripsS);
