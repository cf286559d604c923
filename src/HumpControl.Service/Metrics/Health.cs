using HumpControl.Field.Links;
using HumpControl.Service.Scanning;
using HumpControl.Service.Sharing;
using Microsoft.Extensions.Hosting;

namespace HumpControl.Service.Metrics;

/// <summary>
/// Whether the service should be restarted, and whether it can hump. A stopped hump is the operator's business, not health.
/// </summary>
internal sealed class Health(ScanMeter scan, SharedOffice shared, IHostApplicationLifetime host)
{
    /// <summary>Longer than the first scan waits for its registers.</summary>
    public static readonly TimeSpan LongestSilence = TimeSpan.FromSeconds(5);

    /// <summary>Null if it is live. A lost link is no reason for a restart, and a scan in lockstep may wait for ever.</summary>
    public string? WhyNotLive => shared.Pace == Pace.RealTime && scan.SinceLastScan > LongestSilence
        ? $"No scan has finished for more than {LongestSilence.TotalSeconds} s."
        : null;

    /// <summary>Null if it is ready.</summary>
    public string? WhyNotReady =>
        host.ApplicationStopping.IsCancellationRequested ? "The service is stopping."
        : shared.Scans == 0 ? "No scan has finished yet."
        : shared.Pace == Pace.Lockstep ? scan.Links.All(link => link.IsUp) ? null : "A link is down."
        : scan.InputAgeMs + scan.SinceLastScan.TotalMilliseconds > IPolicy.StaleMs ? "The inputs are stale."
        : null;
}
