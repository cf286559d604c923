namespace HumpControl.Control.Tick;

/// <summary>A way of braking: a pure function of its own state and of each scan's inputs.</summary>
public interface IPolicy
{
    /// <summary>The time between scans.</summary>
    const int ScanMs = 20;

    /// <summary>Inputs older than this, or a scan later than this, cannot be braked on.</summary>
    const int StaleMs = 250;

    /// <summary>The PLC shows stop and holds the fallback steps once the heartbeat has stood still this long.</summary>
    const int WatchdogMs = 500;

    /// <summary>
    /// Runs one scan. The caller passes the same two objects each time; the policy starts with
    /// <see cref="FieldOutputs.BeginTick"/>.
    /// </summary>
    void Tick(FieldInputs field, FieldOutputs commands);
}
