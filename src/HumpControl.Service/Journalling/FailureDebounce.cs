namespace HumpControl.Service.Journalling;

/// <summary>
/// On a full disk each failed write frees just enough room for the next few. So a failure that comes back stands until the
/// writes have worked for a while, and the operator gets one alarm in place of one every few seconds.
/// </summary>
internal sealed class FailureDebounce
{
    private static readonly TimeSpan MendedAfter = TimeSpan.FromSeconds(20);

    private (string Cause, DateTimeOffset At)? last;
    private bool hasWorkedSince;
    private bool hasRelapsed;

    /// <summary>A write has failed so lately that only more writes can show whether the disk is mended.</summary>
    public bool IsRecent(DateTimeOffset now) => (now - last?.At)?.Duration() < MendedAfter;

    /// <summary>Returns the failure to report after a write, if any.</summary>
    public string? Steady(string? failure, DateTimeOffset now)
    {
        hasRelapsed = IsRecent(now) && (hasRelapsed || (hasWorkedSince && failure is not null));
        hasWorkedSince = failure is null;
        last = failure is null ? last : (failure, now);
        return failure ?? (hasRelapsed ? last?.Cause : null);
    }
}
