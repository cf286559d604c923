using HumpControl.Service.Journal.Storage;

namespace HumpControl.Service.Journal.Writing;

/// <summary>Gets a run's backlog onto the disk, and picks up where it was after any failure. It is for one thread.</summary>
internal sealed class JournalScribe(JournalRun run) : IDisposable
{
    private const int LargestBatch = 2000;

    private FileStream? claim;
    private JournalWriter? writer;
    private StoredState? writtenState;

    public Backlog Backlog { get; } = new();

    /// <summary>The latest. It is written once, and again into any journal that takes this one's place.</summary>
    public StoredState? State { get; set; }

    /// <summary>Why entries go to the spare; null while they go to the journal itself.</summary>
    public string? Detour { get; private set; }

    /// <summary>Writes the whole backlog, or throws what <see cref="JournalFile.IsFailure"/> knows and keeps the rest.</summary>
    public void Write(DateTimeOffset now)
    {
        string path = JournalFile.Resolved(run.Settings.Path), spare = JournalFile.SpareOf(run.Settings.Path);
        claim ??= Claim(path);
        if (run.Kind == RunKind.Simulated)
        {
            WriteTo(path, now);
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
            WriteTo(Detour is null ? path : spare, now);
        }
        catch (Exception failed) when (Detour is null && JournalFile.IsLasting(failed))
        {
            Detour = JournalFile.CauseOf(failed, "written");
            WriteTo(spare, now);
        }
    }

    public void Dispose()
    {
        Close();
        claim?.Dispose();
    }

    /// <summary>One writer at a time: two would end each other's alarms, and overwrite each other's state.</summary>
    private static FileStream Claim(string path)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        string lockFile = Directory.Exists(path) ? throw new IOException("this is a folder") : $"{path}.lock";
        try
        {
            return new FileStream(
                lockFile, FileMode.OpenOrCreate, FileAccess.Write, FileShare.None, 0, FileOptions.DeleteOnClose);
        }
        catch (IOException failed) when (File.Exists(lockFile))
        {
            throw new IOException("another humpctl is writing it", failed);
        }
    }

    private void WriteTo(string path, DateTimeOffset now)
    {
        try
        {
            // SQLite would go on writing to a file that has been moved or deleted, and say nothing.
            if (writer is not null && (writer.Path != path || !File.Exists(path)))
            {
                writer.Checkpoint();
                Close();
            }

            writer ??= new JournalWriter(path, run);
            do
            {
                Entry[] batch = [.. Backlog.Oldest(LargestBatch)];
                writer.Write(batch, ReferenceEquals(State, writtenState) ? null : State,
                    batch.Length < Backlog.Count ? batch[^1].At : now);
                writtenState = State;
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
