using HumpControl.Field.Links;
using HumpControl.Service.Settings;
using Microsoft.Extensions.Logging;

namespace HumpControl.Service.Scanning;

/// <summary>Takes up the field for the scan and leaves it again, and logs what happens on its links.</summary>
internal sealed partial class FieldConnection(ServiceSettings settings, ScanMeter meter, TimeProvider time, ILogger log)
{
    /// <summary>Null in lockstep.</summary>
    public Lateness? Lateness { get; private set; }

    public IField Open(HeldCommands? held)
    {
        Link[] links =
        [
            .. settings.Links.Zip(
                meter.Links, (access, health) => new Link(access, fault => Report(access.Name, fault)) { Health = health }),
        ];
        IField field = settings.Pace == Pace.Lockstep
            ? new LockstepField(settings.Map, links, held)
            : new RealTimeField(settings.Map, links, time, held);
        Lateness = (field as RealTimeField)?.Lateness;
        return settings.IsShadow ? new ShadowField(field) : field;
    }

    /// <summary>Does at once what the PLC's watchdog would do half a second after the last heartbeat.</summary>
    public void Leave(IField field, FieldOutputs commands, bool mayWrite)
    {
        commands.BeginTick();
        (commands.Stop, commands.Mode, commands.AdvisedSpeedMps) = (true, Mode.Stopped, 0);
        commands.FallbackSteps.CopyTo(commands.Steps, 0);
        if (!mayWrite || !field.WriteLast(commands))
        {
            LogStopNotTaken();
        }

        if (Lateness is { } lateness)
        {
            double p99Ms = lateness.QuantileMs(0.99);
            LogLateness(lateness.Scans, lateness.Overruns, p99Ms, lateness.WorstMs);
        }
    }

    private void Report(string link, Exception? fault)
    {
        if (fault is null)
        {
            LogLinkRestored(link);
        }
        else
        {
            LogLinkFailed(link, fault.Message);
        }
    }

    [LoggerMessage(LogLevel.Warning, "Link {Link} failed, and will be tried until it works: {Cause}")]
    private partial void LogLinkFailed(string link, string cause);

    [LoggerMessage(LogLevel.Information, "Link {Link} works again.")]
    private partial void LogLinkRestored(string link);

    [LoggerMessage(LogLevel.Warning,
        "The PLC did not take the last commands. Its watchdog must show stop and hold the fallback steps.")]
    private partial void LogStopNotTaken();

    [LoggerMessage(LogLevel.Information,
        "Scans: {Scans}; overruns: {Overruns}; lateness p99: {P99Ms:0.0} ms; worst: {WorstMs:0.0} ms.")]
    private partial void LogLateness(long scans, long overruns, double p99Ms, double worstMs);
}
