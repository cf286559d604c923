using HumpControl.Journal.Storage;

namespace HumpControl.Journal.Writing;

/// <summary>Gets a run's backlog onto the disk, and picks up where it was after any failure. It is for one thread.</summary>
public sealed class BacklogWriter(JournalRun run) : IDisposable
{
    private const int LargestBatch = 2000;

    /// <summary>With nothing to write, only this often does it say that the hump is still seen, which a restart asks.</summary>
    private static readonly TimeSpan RedateAfter = TimeSpan.FromMinutes(1);

    private FileStream? claim;
    private JournalWriter? writer;
    private StoredState? writtenState;
    private DateTimeOffset writtenAt;

    public Backlog Backlog { get; } = new();

    /// <summary>The latest. It is written once, and again into any journal that takes this one's place.</summary>
    public StoredState? State { get; set; }

    /// <summary>Why entries go to the spare; null while they go to the journal itself.</summary>
    public string? Detour { get; private set; }

    /// <summary>Writes the whole backlog, or throws what <see cref="JournalFile.IsFailure"/> knows and keeps the rest.</summary>
    /// <param name="evenIfIdle">Moves the journal's time of writing though nothing has changed.</param>
    public void Write(DateTimeOffset now, bool evenIfIdle = false)
    {
        string path = JournalFile.Resolved(run.Settings.Path), spare = JournalFile.SpareOf(run.Settings.Path);

        // Two writers would end each other's alarms, and overwrite each other's state.
        claim ??= WriterLock.Take(path);
        if (run.Kind == RunKind.Simulated)
        {
            WriteTo(path, now, evenIfIdle: true);
            return;
        }

        if (File.Exists(spare) && !File.Exists(path))
        {
            Close();
            JournalFile.Rename(spare, path);
        }

        Detour = File.Exists(spare) ? Detour ?? "it was found unusable at an earlier start" : null;
        try
        {
            WriteTo(Detour is null ? path : spare, now, evenIfIdle);
        }
        catch (Exception failed) when (Detour is null && JournalFile.IsLasting(failed))
        {
            Detour = JournalFile.CauseOf(failed, "written");
            WriteTo(spare, now, evenIfIdle);
        }
    }

    public void Dispose()
    {
        Close();
        claim?.Dispose();
    }

    private void WriteTo(string path, DateTimeOffset now, bool evenIfIdle)
    {
        try
        {
            // SQLite would go on writing to a file that has been moved or deleted, and say nothing.
            if (writer is not null && (writer.Path != path || !File.Exists(path)))
            {
                writer.Checkpoint();
                Close();
            }

            if (writer is not null && Backlog.Count == 0 && State == writtenState && !evenIfIdle
                && (now - writtenAt).Duration() < RedateAfter)
            {
                return;
            }

            writer ??= new JournalWriter(path, run);
            do
            {
                Entry[] batch = [.. Backlog.Oldest(LargestBatch)];
                writer.Write(batch, State == writtenState ? null : State, batch.Length < Backlog.Count ? batch[^1].At : now);
                (writtenState, writtenAt) = (State, now);
                Backlog.Remove(batch.Length);
            }
            while (Backlog.Count > 0);
        }
        catch
        {
            Close();
            throw;
        }
    }

    private void Close()
    {
        writer?.Dispose();
        (writer, writtenState) = (null, null);
    }
}
