namespace HumpControl.Service.Recording;

/// <summary>Says when one file should give way to the next. It counts scans, so that a run in lockstep repeats exactly.</summary>
internal sealed class FileRotation
{
    private const int ScansPerS = 1000 / IPolicy.ScanMs;

    /// <summary>The gauges' noise fills a file as fast at rest as under a train.</summary>
    private const int LongestIdle = 600 * ScansPerS, LongestIdleBeforeTrain = 60 * ScansPerS;

    private const int BetweenTries = 10 * ScansPerS;

    private long scans;
    private long idleScans;
    private bool hasHumped;

    public void Begin() => (scans, idleScans, hasHumped) = (0, 0, false);

    /// <summary>After each tick.</summary>
    public void Watch(FieldOutputs commands)
    {
        scans++;
        foreach (ref readonly ControlEvent happened in commands.Events)
        {
            hasHumped |= happened.Kind == EventKind.TrainHumped;
        }
    }

    /// <summary>Before each tick that finds the hump at rest. Null if the file should go on, and otherwise why not.</summary>
    public string? Due(FieldInputs field, bool isRecording)
    {
        idleScans++;
        bool isStale = !isRecording || hasHumped || idleScans > LongestIdleBeforeTrain;

        // A service that starts from a header cannot be handed a list in its first scan, so no file begins with one.
        return field.Train is not null ? null
            : field.Order == Order.Start && isStale ? "a train was started"
            : field.Order != Order.None ? null
            : !isRecording ? (scans >= BetweenTries ? "it had failed" : null)
            : hasHumped ? "the hump came to rest after a train"
            : idleScans > LongestIdle ? "the hump stood idle"
            : null;
    }
}
