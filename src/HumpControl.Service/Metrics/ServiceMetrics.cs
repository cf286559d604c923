using System.Reflection;
using HumpControl.Field.Links;
using HumpControl.Service.Scanning;
using HumpControl.Service.Settings;
using HumpControl.Service.Sharing;

namespace HumpControl.Service.Metrics;

/// <summary>The program itself: its scan, its links and its process.</summary>
internal sealed class ServiceMetrics(MetricRegistry served)
{
    public void AddService(ServiceSettings settings, Health health, TimeProvider time)
    {
        string version =
            typeof(HumpService).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()?.InformationalVersion ?? "";
        double startedS = time.GetUtcNow().ToUnixTimeMilliseconds() / 1000.0;
        served.Gauge(
            "hump_service_info", "Always 1; the labels say what is running.",
            Series.Of([settings], each => [("yard", each.Yard.Name), ("version", version), ("pace", each.Pace)]), _ => 1);
        served.Flag("hump_service_shadow", "1 in shadow mode, where no command is written.", () => settings.IsShadow);
        served.Flag("hump_service_ready", "1 while /health/ready answers 200.", () => health.WhyNotReady is null);
        served.Gauge("hump_service_start_time_seconds", "When the service started, since the Unix epoch.", () => startedS);
        served.Gauge("hump_process_resident_memory_bytes", "The process's working set.", () => Environment.WorkingSet);
        served.Counter(
            "hump_process_cpu_seconds_total", "The process's processor time.", () => Environment.CpuUsage.TotalTime.TotalSeconds);
        served.Counter("hump_process_gc_pause_seconds_total", "Time for which garbage collections have paused every thread.",
            () => GC.GetTotalPauseDuration().TotalSeconds);
    }

    public void AddScan(ScanMeter scan, SharedOffice shared)
    {
        served.Counter("hump_scans_total", "Scans that have finished; 50 a second in real time.", () => shared.Scans);
        served.Counter("hump_scan_overruns_total", "Scans that began a whole scan late.", () => scan.Overruns);
        served.Histogram("hump_scan_duration_seconds", "From reading the inputs until the commands are ready.", scan.DurationS);
        served.Histogram(
            "hump_scan_lateness_seconds", "How long after its deadline each scan began; 0 in lockstep.", scan.LatenessS);
        served.Gauge(
            "hump_input_age_seconds", "The age of the oldest vital reading in the last scan.", () => scan.InputAgeMs / 1000.0);
    }

    public void AddLinks(ImmutableArray<LinkHealth> links)
    {
        ImmutableArray<Series<LinkHealth>> all = Series.Of(links, link => [("link", link.Name)]);
        served.Flag(
            "hump_link_up", "1 if the link has answered and no fault stands on any of its units.", all, link => link.IsUp);
        served.Gauge("hump_link_age_seconds", "Since the link last answered.", all, link => link.Age.TotalSeconds);
        served.Counter("hump_link_transfers_total", "Polls of a unit, and writes of the commands, that worked.", all,
            link => link.Transfers);
        served.Counter(
            "hump_link_errors_total", "Polls, writes and connections that failed.",
            Series.Of(
                links.SelectMany(link => new[] { (Link: link, IsTimeout: true), (Link: link, IsTimeout: false) }),
                each => [("link", each.Link.Name), ("cause", each.IsTimeout ? "timeout" : "other")]),
            each => each.IsTimeout ? each.Link.Timeouts : each.Link.OtherErrors);
    }
}
