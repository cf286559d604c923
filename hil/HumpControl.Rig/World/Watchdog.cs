namespace HumpControl.Rig.World;

/// <summary>The PLC's watch on the controller's heartbeat.</summary>
internal sealed class Watchdog
{
    private ushort lastHeartbeat;
    private long beatAtMs;

    /// <summary>True from when the heartbeat has stood still too long until it moves again.</summary>
    public bool HasTripped(ushort heartbeat, long clockMs)
    {
        if (heartbeat != lastHeartbeat)
        {
            (lastHeartbeat, beatAtMs) = (heartbeat, clockMs);
        }

        return clockMs - beatAtMs >= IPolicy.WatchdogMs;
    }
}
