using System.Text.Json;
using Microsoft.Data.Sqlite;
using static SQLitePCL.raw;

namespace HumpControl.Journal.Storage;

/// <summary>
/// Opens a journal. Only SQLite ever opens the file itself: on Unix, closing any other handle to it would drop the locks
/// of every connection in this process.
/// </summary>
public static class JournalFile
{
    /// <summary>Up to this size, looking at every page takes a small part of a second.</summary>
    private const long AlwaysCheckedBytes = 16 << 20;

    /// <summary>Where a service writes for as long as its journal is unusable.</summary>
    public static string SpareOf(string path) => $"{path}.spare";

    /// <summary>The journal or, if there is one, its spare.</summary>
    public static string InUse(string path) => File.Exists(SpareOf(path)) ? SpareOf(path) : path;

    /// <summary>SQLite keeps its log beside the file that a link leads to.</summary>
    public static string Resolved(string path) =>
        new FileInfo(path) is { LinkTarget: not null } link ? link.ResolveLinkTarget(true)!.FullName : Path.GetFullPath(path);

    /// <summary>Reads the journal as it was at one moment, whoever is writing it, and changes nothing.</summary>
    /// <exception cref="InputException">It is missing, damaged, foreign or newer.</exception>
    public static T Read<T>(string path, Func<Database, T> read)
    {
        try
        {
            return !File.Exists(path)
                ? throw new InputException(
                    path, 0, Directory.Exists(path) ? "this is a folder, not a journal" : "no such journal")
                : ReadOnly(Resolved(path), journal =>
                {
                    int format = JournalFormat.Current.Of(journal);
                    JournalFormat.ShowAsCurrent(
                        journal,
                        format > 0 ? format : throw new InputException(path, 0, "the file is empty, and not a journal yet"));
                    return read(journal);
                });
        }
        catch (Exception failed) when (IsFailure(failed))
        {
            throw new InputException(path, 0, CauseOf(failed, "read"));
        }
    }

    /// <summary>
    /// Makes the journal if there is none, and migrates an older one. An unusable one is left exactly as it was.
    /// </summary>
    public static Database OpenToWrite(string path, JournalFormat format)
    {
        if (!File.Exists(path))
        {
            // Made under another name, so that a journal is never seen half made.
            string draft = $"{path}.draft";
            File.Delete(draft);

            // SQLite gives its log the mode of the file.
            PrivateFile.Open(draft, FileMode.CreateNew).Dispose();
            Prepared(draft, SqliteOpenMode.ReadWrite, format).Dispose();
            Rename(draft, path);
        }

        ReadOnly(path, journal =>
        {
            int found = format.Of(journal);
            Check(journal, atAnySize: false);
            return found;
        });
        Array.ForEach([path, $"{path}-wal", $"{path}-shm"], PrivateFile.Restrict);
        return Prepared(path, SqliteOpenMode.ReadWrite, format);
    }

    /// <summary>Copies the journal as it was at one moment, whoever is writing it, and checks every page of the copy.</summary>
    /// <param name="copy">An empty file.</param>
    /// <exception cref="InputException">It is damaged, foreign or newer, or the copy cannot be written.</exception>
    public static void Copy(string path, string copy) => Read(path, journal =>
    {
        using Database target = new(copy, SqliteOpenMode.ReadWrite);
        target.Script("PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF;");
        journal.CopyTo(target);
        Check(target, atAnySize: true);
        return copy;
    });

    /// <summary>Gives a closed journal a name that no file has.</summary>
    public static void Rename(string from, string to)
    {
        // The log of a journal that was moved away without it must be kept, and must not be played into this one.
        if (new FileInfo($"{to}-wal") is { Exists: true, Length: > 0 } orphan)
        {
            orphan.MoveTo($"{to}-wal.{Guid.NewGuid():N}");
        }

        File.Delete($"{to}-wal");
        File.Delete($"{to}-shm");
        if (File.Exists($"{from}-wal"))
        {
            File.Move($"{from}-wal", $"{to}-wal");
        }

        File.Move(from, to, overwrite: false);
    }

    /// <summary>Looks at every page. In a large journal, damage is otherwise found only where it is read.</summary>
    public static void Check(Database journal, bool atAnySize)
    {
        if ((atAnySize || journal.Number($"PRAGMA page_count") * journal.Number($"PRAGMA page_size") <= AlwaysCheckedBytes)
            && journal.First($"PRAGMA quick_check(1)", row => row.Text()) is { } found and not "ok")
        {
            throw new UnusableJournalException(Damaged(found.Split('\n')[^1]));
        }
    }

    /// <summary>Besides the disk's own failures, those of taking a damaged value for what it should be.</summary>
    public static bool IsFailure(Exception failed) =>
        failed is SqliteException or IOException or UnauthorizedAccessException or JsonException or FormatException
            or InvalidOperationException or InvalidCastException or OverflowException or ArgumentException;

    public static bool IsLasting(Exception failed) =>
        failed is UnusableJournalException
            or SqliteException { SqliteErrorCode: SQLITE_NOTADB or SQLITE_CORRUPT or SQLITE_ERROR };

    /// <param name="done">"read" or "written".</param>
    public static string CauseOf(Exception failed, string done) => failed switch
    {
        UnusableJournalException => failed.Message,
        SqliteException { SqliteErrorCode: SQLITE_NOTADB } => "this is not a HumpControl journal, or its first page is damaged",
        SqliteException { SqliteErrorCode: SQLITE_CORRUPT or SQLITE_ERROR } => Damaged(failed.Message),
        SqliteException or IOException or UnauthorizedAccessException => $"cannot be {done}: {failed.Message}",
        _ => Damaged(failed.Message),
    };

    private static string Damaged(string detail) =>
        $"the journal is damaged ({detail.TrimEnd('.')}); restore a backup, or save what is left with sqlite3's .recover";

    private static Database Prepared(string path, SqliteOpenMode mode, JournalFormat format)
    {
        Database journal = new(path, mode);
        try
        {
            // With a write-ahead log, readers and the writer never wait for each other.
            journal.Script("PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; PRAGMA journal_size_limit = 16777216;");
            format.Migrate(journal);
            return journal;
        }
        catch
        {
            journal.Dispose();
            throw;
        }
    }

    /// <summary>
    /// A journal with no log has no writer. Read as immutable, it needs no files beside it, which a read-only folder could
    /// not take and which would belong to the wrong user. If a writer changes it meanwhile, it is read again under locks.
    /// </summary>
    private static T ReadOnly<T>(string path, Func<Database, T> read)
    {
        DateTime changed = File.GetLastWriteTimeUtc(path);
        if (!File.Exists($"{path}-wal"))
        {
            try
            {
                T result = Snapshot($"file:{Uri.EscapeDataString(path)}?immutable=1", read);
                if (File.GetLastWriteTimeUtc(path) == changed)
                {
                    return result;
                }
            }
            catch (Exception failed) when (IsFailure(failed) && File.GetLastWriteTimeUtc(path) != changed)
            {
                // What looked like damage was the writer's work.
            }
        }

        return Snapshot(path, read);
    }

    private static T Snapshot<T>(string source, Func<Database, T> read)
    {
        using Database journal = new(source, SqliteOpenMode.ReadOnly);
        journal.Script("PRAGMA trusted_schema = OFF; PRAGMA temp_store = MEMORY; BEGIN;");
        return read(journal);
    }
}
