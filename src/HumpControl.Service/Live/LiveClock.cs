using HumpControl.Service.Settings;
using HumpControl.Service.Sharing;

namespace HumpControl.Service.Live;

/// <summary>Dates the picture. It watches the scan from outside, so that it goes on when the scan does not.</summary>
internal sealed class LiveClock(SharedOffice shared, EventFeed feed, YardPlan plan, ServiceSettings settings, TimeProvider time)
{
    private readonly long startedAt = time.GetTimestamp();
    private volatile ScanCount last = new(0, 0);

    private long UptimeMs => (long)time.GetElapsedTime(startedAt).TotalMilliseconds;

    /// <summary>The scan's age is as exact as this is called often.</summary>
    public void Look() => last = shared.Scans is var scans && scans != last.Scans ? new ScanCount(scans, UptimeMs) : last;

    public LiveFrame Frame()
    {
        (ScanCount seen, long uptimeMs) = (last, UptimeMs);
        return new LiveFrame(
            time.GetUtcNow().UtcDateTime, uptimeMs, shared.Scans == seen.Scans ? uptimeMs - seen.AtMs : 0, plan.Stamp,
            settings.IsShadow, feed.Latest is { } picture ? LivePicture.Of(picture) : null);
    }

    private sealed record ScanCount(long Scans, long AtMs);
}
