using HumpControl.Office.Saved;
using HumpControl.Recordings.Storage;

namespace HumpControl.Service.Recording;

/// <summary>The start of a file. Files count from 1.</summary>
/// <param name="Office">In place of the header's, since the scan has no time to write it out.</param>
internal sealed record Opening(int File, RecordingHeader Header, OfficeState? Office);

/// <summary>A tick, unless it is the start or the end of a file.</summary>
internal sealed class Entry(int channels)
{
    /// <summary>Pinned, since it lasts as long as the service and no collection need copy it.</summary>
    public long[] Values { get; } = GC.AllocateArray<long>(channels, pinned: true);

    public Train? Train { get; set; }

    public DateTimeOffset At { get; set; }

    public Opening? Opening { get; set; }

    public string? EndCause { get; set; }
}

/// <summary>
/// A ring of entries that are made once, for one thread to fill and one to empty. Neither ever waits for the other.
/// </summary>
internal sealed class TickQueue(int channels)
{
    /// <summary>About 20 s.</summary>
    public const int Capacity = 1024;

    private readonly Entry[] entries = [.. Enumerable.Range(0, Capacity).Select(_ => new Entry(channels))];
    private long added;
    private long taken;

    public int Room => Capacity - (int)(Volatile.Read(ref added) - Volatile.Read(ref taken));

    /// <summary>To be filled before <see cref="Add"/>, if there is room.</summary>
    public Entry Next => entries[added % Capacity];

    public Entry? Oldest => Room < Capacity ? entries[taken % Capacity] : null;

    public void Add() => Volatile.Write(ref added, added + 1);

    public void Take()
    {
        Entry done = entries[taken % Capacity];
        (done.Train, done.Opening, done.EndCause) = (null, null, null);
        Volatile.Write(ref taken, taken + 1);
    }
}
