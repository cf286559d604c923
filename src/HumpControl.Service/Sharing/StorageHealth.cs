namespace HumpControl.Service.Sharing;

/// <summary>
/// Which of the things that the service keeps on disk cannot be written. It is for any thread, and takes no lock.
/// </summary>
internal sealed class StorageHealth
{
    private ImmutableHashSet<string> failed = [];

    /// <summary>The journal's last write did not work, or there is no journal.</summary>
    public bool JournalIsBehind { get => Volatile.Read(ref field); set => Volatile.Write(ref field, value); }

    /// <summary>Those that the journal holds in memory.</summary>
    public int UnwrittenEntries { get => Volatile.Read(ref field); set => Volatile.Write(ref field, value); }

    public bool HasFailed => !Volatile.Read(ref failed).IsEmpty;

    public bool Fails(string source) => Volatile.Read(ref failed).Contains(source);

    /// <summary>Returns whether this is news.</summary>
    public bool Set(string source, bool failed) =>
        ImmutableInterlocked.Update(ref this.failed, sources => failed ? sources.Add(source) : sources.Remove(source));
}
