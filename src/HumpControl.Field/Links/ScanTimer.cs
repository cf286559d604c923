namespace HumpControl.Field.Links;

/// <summary>Sleeps to absolute deadlines, so that neither the work nor a late wake-up makes the beat drift.</summary>
public sealed class ScanTimer(TimeSpan period, TimeProvider time)
{
    /// <summary>Beats missed by less than this are caught up; after more, the beat starts afresh.</summary>
    internal static readonly TimeSpan LongestCatchUp = TimeSpan.FromMilliseconds(250);

    private long? startedAt;
    private TimeSpan due;

    /// <summary>Returns how late this beat is. The first is due at once.</summary>
    public TimeSpan Await(CancellationToken stopping)
    {
        startedAt ??= time.GetTimestamp();
        TimeSpan late;
        while ((late = time.GetElapsedTime(startedAt.Value) - due) < TimeSpan.Zero && !stopping.IsCancellationRequested)
        {
            stopping.WaitHandle.WaitOne((int)Math.Ceiling(-late.TotalMilliseconds));
        }

        stopping.ThrowIfCancellationRequested();
        due += late > LongestCatchUp ? late + period : period;
        return late;
    }
}
