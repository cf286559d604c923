using System.Threading.Channels;
using HumpControl.Control.Faults;
using HumpControl.Office.Alarms;
using HumpControl.Office.Events;
using HumpControl.Service.Settings;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace HumpControl.Service.Sharing;

/// <summary>Logs each alarm as it comes and goes. A queue stands between, since a blocked log must not block the scan.</summary>
internal sealed partial class AlarmLog : BackgroundService
{
    private readonly Channel<AlarmChanged> changes = Channel.CreateBounded<AlarmChanged>(
        new BoundedChannelOptions(4 * AlarmList.MostStanding) { FullMode = BoundedChannelFullMode.DropOldest });

    private readonly ServiceSettings settings;
    private readonly ILogger<AlarmLog> log;

    public AlarmLog(ServiceSettings settings, SharedOffice shared, ILogger<AlarmLog> log)
    {
        (this.settings, this.log) = (settings, log);
        shared.Use(office => office.Published += officeEvent =>
        {
            if (officeEvent is AlarmChanged changed)
            {
                changes.Writer.TryWrite(changed);
            }
        });
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using CancellationTokenRegistration ending = stoppingToken.Register(() => changes.Writer.TryComplete());
        await foreach ((_, ControlEvent raised, bool stands) in changes.Reader.ReadAllAsync(CancellationToken.None))
        {
            string alarm = AlarmText.Describe(raised, settings.Yard);
            if (stands)
            {
                string? response = AlarmText.RowOf(raised.Alarm)?.Response;
                LogRaised(FaultTable.Stops(raised.Alarm) ? LogLevel.Error : LogLevel.Warning, alarm, response);
            }
            else
            {
                LogOver(alarm);
            }
        }
    }

    [LoggerMessage("Alarm: {Alarm}. {Response}")]
    private partial void LogRaised(LogLevel level, string alarm, string? response);

    [LoggerMessage(LogLevel.Information, "Alarm over: {Alarm}.")]
    private partial void LogOver(string alarm);
}
