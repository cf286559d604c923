using System.Net.Sockets;
using HumpControl.Service.Sharing;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Hosting.Systemd;

namespace HumpControl.Service.Hosting;

/// <summary>Feeds systemd's watchdog, which the hosting library leaves undone, but only while ticks keep finishing.</summary>
internal sealed class WatchdogFeed(TimeSpan limit, SharedOffice shared, ISystemdNotifier systemd, TimeProvider time)
    : BackgroundService
{
    private static readonly ServiceState Alive = new("WATCHDOG=1");

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        for (long fedAt = 0; !stoppingToken.IsCancellationRequested;)
        {
            if (shared.Scans > fedAt)
            {
                fedAt = shared.Scans;
                Feed();
            }

            await Task.Delay(limit / 4, time, stoppingToken).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private void Feed()
    {
        try
        {
            systemd.Notify(Alive);
        }
        catch (SocketException)
        {
            // systemd is briefly away while it is upgraded, which is no reason to stop controlling.
        }
    }
}
