using System.Collections.Immutable;
using HumpControl.Control.Office;
using HumpControl.Service.Settings;
using HumpControl.Service.Sharing;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace HumpControl.Service.Shift;

/// <summary>Keeps the state file up to date, away from the scan's thread, and tries again for as long as it cannot.</summary>
internal sealed partial class StateKeeper(ServiceSettings settings, Desk desk, TimeProvider time, ILogger<StateKeeper> log)
    : BackgroundService
{
    private static readonly TimeSpan RetryAfter = TimeSpan.FromSeconds(1);

    private readonly Lock writing = new();

    /// <summary>Null at first: writing the file once at the start shows a bad disk before a lockout depends on it.</summary>
    private ImmutableArray<OrderSlip>? saved;

    /// <summary>True if the restrictions now in force are on disk.</summary>
    public bool Save()
    {
        if (settings.StateFile is not { } path)
        {
            return false;
        }

        lock (writing)
        {
            ImmutableArray<OrderSlip> inForce = desk.Use(office => office.Orders.Restrictions);
            try
            {
                if (saved != inForce)
                {
                    saved = null;
                    StateFile.Save(path, settings.Yard, inForce);
                }

                saved = inForce;
                desk.Storage.Set(nameof(StateFile), failed: false);
            }
            catch (Exception failed) when (failed is IOException or UnauthorizedAccessException)
            {
                if (desk.Storage.Set(nameof(StateFile), failed: true))
                {
                    LogNotSaved(path, failed.Message);
                }
            }

            return !desk.Storage.Fails(nameof(StateFile));
        }
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        // A second service that cannot listen must leave the first one's file alone, so this waits for the scan to run.
        while (!stoppingToken.IsCancellationRequested)
        {
            await Task.Delay(RetryAfter, time, stoppingToken).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            if (desk.Scans > 0)
            {
                Save();
            }
        }
    }

    [LoggerMessage(
        LogLevel.Error, "{Path} cannot be written, so a restart would not know the latest lockouts and closures: {Cause}")]
    private partial void LogNotSaved(string path, string cause);
}
