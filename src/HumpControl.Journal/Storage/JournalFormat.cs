namespace HumpControl.Journal.Storage;

/// <summary>Tells a journal from other files, and brings an older one up to date.</summary>
/// <param name="scripts">The first makes format 1 from nothing, and each later one the next format from the one before.</param>
public sealed class JournalFormat(ImmutableArray<string> scripts)
{
    /// <summary>What is learnt of a retarder is kept once in this time.</summary>
    public const long QuarterMs = 15 * 60 * 1000;

    /// <summary>"HUMP", in the place that SQLite's header keeps for the owner of a file.</summary>
    private const int ApplicationId = 0x48554D50;

    public static JournalFormat Current { get; } = new([Script("Format1.sql"), Script("Format2.sql")]);

    public ImmutableArray<string> Scripts => scripts;

    public int Number => scripts.Length;

    /// <summary>0 for an empty database.</summary>
    /// <exception cref="UnusableJournalException">It is another program's, or newer.</exception>
    public int Of(Database journal)
    {
        (long? owner, long format) = (journal.Number($"PRAGMA application_id"), journal.Number($"PRAGMA user_version") ?? 0);
        if (owner == 0 && format == 0 && journal.Number($"SELECT count(*) FROM sqlite_schema") == 0)
        {
            return 0;
        }

        return owner != ApplicationId || format < 1
            ? throw new UnusableJournalException("this is an SQLite database, but not a HumpControl journal")
            : format > Number
                ? throw new UnusableJournalException(
                    $"a newer HumpControl wrote this journal in format {format}; this one reads up to format {Number}")
                : (int)format;
    }

    /// <summary>All in one transaction, so that a failure or a power cut leaves the format that there was.</summary>
    public void Migrate(Database journal)
    {
        int found = Of(journal);
        if (found < Number)
        {
            journal.Script($"""
                BEGIN IMMEDIATE;
                {string.Join('\n', scripts[found..])}
                PRAGMA application_id = {ApplicationId};
                PRAGMA user_version = {Number};
                COMMIT;
                """);
        }
    }

    /// <summary>
    /// Lets a reader query an older journal as a current one, through temporary tables and views that hide the file's own.
    /// </summary>
    public static void ShowAsCurrent(Database journal, int format)
    {
        if (format < Current.Number)
        {
            journal.Script(Script($"ReadFormat{format}.sql"));
        }
    }

    private static string Script(string name) => TextFile.BuiltIn(typeof(JournalFormat), name);
}

/// <summary>The file is damaged, foreign or newer. Unlike a full disk, this will not pass.</summary>
internal sealed class UnusableJournalException(string cause) : IOException(cause);
