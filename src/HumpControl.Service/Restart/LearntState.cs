using HumpControl.Control.Carrying;
using HumpControl.Journal.Storage;
using HumpControl.Recordings.Storage;

namespace HumpControl.Service.Restart;

/// <summary>The controller's state as a site's service last stored it, whether or not that still runs.</summary>
/// <param name="State">Null if no service has stored one.</param>
public sealed record LearntState(CarriedState? State, DateTimeOffset? Written)
{
    /// <exception cref="InputException">The journal is missing, damaged, foreign or newer.</exception>
    public static LearntState Read(string journalPath)
    {
        string path = JournalFile.InUse(journalPath);
        return JournalFile.Read(path, journal => new LearntState(
            journal.First($"SELECT controller FROM state", row => row.BytesOrNull()) is { } json
                ? StateJson.Read(json, path)
                : null,
            journal.First($"SELECT max(last_written_ms) FROM runs", row => row.TimeOrNull())));
    }
}
