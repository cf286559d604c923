using HumpControl.Office;
using HumpControl.Office.Cuts;
using HumpControl.Office.Events;
using HumpControl.Office.Orders;
using HumpControl.Office.Tracks;
using HumpControl.Office.Trains;
using HumpControl.Service.Settings;
using HumpControl.Service.Sharing;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace HumpControl.Service.Restart;

/// <summary>Keeps the state file up to date on a thread of its own, and tries again for as long as it cannot.</summary>
internal sealed partial class StateSaver(
    ServiceSettings settings, SharedOffice shared, EventFeed feed, StartCheck start, SavedShift before, TimeProvider time,
    IHostApplicationLifetime host, ILogger<StateSaver> log)
    : BackgroundService
{
    private static readonly TimeSpan BetweenLooks = TimeSpan.FromSeconds(1);

    /// <summary>While the journal cannot say when the hump was last seen, this file does.</summary>
    private static readonly TimeSpan RedateAfter = TimeSpan.FromMinutes(1);

    private readonly AutoResetEvent woken = new(false);
    private TaskCompletionSource<bool> next = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private long tracksChangedMs = before.TracksChangedAt.ToUnixTimeMilliseconds();
    private (byte[] Json, DateTimeOffset At, bool JournalIsBehind)? saved;

    /// <summary>True once all that is now in force is on disk, and false if it cannot be.</summary>
    public Task<bool> SaveAsync()
    {
        Task<bool> written = settings.StateFile is null ? Task.FromResult(false) : Volatile.Read(ref next).Task;
        woken.Set();
        return written;
    }

    /// <summary>The scan starts later, so no event is missed.</summary>
    public override Task StartAsync(CancellationToken cancellationToken)
    {
        feed.Published += Follow;
        return base.StartAsync(cancellationToken);
    }

    protected override Task ExecuteAsync(CancellationToken stoppingToken) => settings.StateFile is not { } path
        ? Task.CompletedTask
        : Task.Factory.StartNew(
            () => Keep(path, stoppingToken), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    private void Follow(DateTimeOffset at, OfficeEvent officeEvent)
    {
        if (officeEvent is TrainStarted or TrainHumped or CutEnded
            || (officeEvent is AlarmChanged changed && TrackLists.AreDoubtedBy(changed.Raised.Alarm)))
        {
            Volatile.Write(ref tracksChangedMs, at.ToUnixTimeMilliseconds());
        }

        if (officeEvent is ModeChanged or AlarmChanged or TrainListed or TrainStarted or TrainHumped or OrderGiven)
        {
            woken.Set();
        }
    }

    private void Keep(string path, CancellationToken stopping)
    {
        // A service that cannot listen has seen nothing of the hump, and must not date the file.
        WaitHandle.WaitAny([host.ApplicationStarted.WaitHandle, stopping.WaitHandle]);
        for (bool isLast = !host.ApplicationStarted.IsCancellationRequested; !isLast;)
        {
            bool isWoken = WaitHandle.WaitAny([woken, stopping.WaitHandle], BetweenLooks) != WaitHandle.WaitTimeout;
            isLast = stopping.IsCancellationRequested;
            if (isWoken || isLast || saved is not { JournalIsBehind: false } || shared.Storage.JournalIsBehind)
            {
                Interlocked.Exchange(ref next, new(TaskCreationOptions.RunContinuationsAsynchronously)).SetResult(Save(path));
            }
        }
    }

    private bool Save(string path)
    {
        (SavedState state, DateTimeOffset now) = (shared.Use(InForce), time.GetUtcNow());
        byte[] json = StateFile.ToJson(state, settings.Yard);
        bool ages = state.Shift is { JournalIsBehind: true } and not { Trains: [], TypedIn: [] };
        if (saved is { } last && last.Json.AsSpan().SequenceEqual(json) && !(ages && (now - last.At).Duration() >= RedateAfter))
        {
            return true;
        }

        try
        {
            saved = null;
            SavedShift dated = state.Shift with { At = now, UnwrittenEntries = shared.Storage.UnwrittenEntries };
            StateFile.Save(path, settings.Yard, state with { Shift = dated });
            saved = (json, now, state.Shift.JournalIsBehind);
            shared.Storage.Set(nameof(StateFile), failed: false);
        }
        catch (Exception failed) when (PrivateFile.IsFailure(failed))
        {
            MarkOutdated(path, state.Shift.LastTrain);
            if (shared.Storage.Set(nameof(StateFile), failed: true))
            {
                LogNotSaved(path, failed.Message);
            }
        }

        return saved is not null;
    }

    private static void MarkOutdated(string path, int lastTrain)
    {
        try
        {
            StateFile.MarkOutdated(path, lastTrain);
        }
        catch (Exception failed) when (PrivateFile.IsFailure(failed))
        {
            // The next start still finds out from the PLC, or by failing to write the file itself.
        }
    }

    private SavedState InForce(HumpOffice office) => new(office.Orders.Restrictions, office.SaveShift() with
    {
        Mode = start.ToSave.Mode,
        WasShutDown = start.ToSave.WasShutDown,
        Doubt = start.Doubt,
        JournalIsBehind = shared.Storage.JournalIsBehind,
        TracksChangedAt = DateTimeOffset.FromUnixTimeMilliseconds(Volatile.Read(ref tracksChangedMs)),
    });

    [LoggerMessage(LogLevel.Error, "{Path} cannot be written, so a restart would come up stopped and in doubt: {Cause}")]
    private partial void LogNotSaved(string path, string cause);
}
