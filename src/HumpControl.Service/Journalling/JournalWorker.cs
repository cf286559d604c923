using System.Threading.Channels;
using HumpControl.Control.Carrying;
using HumpControl.Journal.Storage;
using HumpControl.Journal.Writing;
using HumpControl.Office.Events;
using HumpControl.Office.Orders;
using HumpControl.Office.Saved;
using HumpControl.Office.Trains;
using HumpControl.Recordings.Storage;
using HumpControl.Service.Restart;
using HumpControl.Service.Settings;
using HumpControl.Service.Sharing;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Channel = System.Threading.Channels.Channel;

namespace HumpControl.Service.Journalling;

/// <summary>
/// Writes the feed's events to the journal on a thread of its own, and raises the alarm for as long as it cannot.
/// </summary>
internal sealed partial class JournalWorker : BackgroundService
{
    private const string Source = "journal";

    /// <summary>They wait here only during one write, so this is reached only if the disk hangs for hours.</summary>
    private const int MostWaiting = 8192;

    /// <summary>Leaves the disk more than half of the second that a kill may cost.</summary>
    private static readonly TimeSpan WriteEvery = TimeSpan.FromSeconds(0.4);

    private static readonly TimeSpan HungAfter = TimeSpan.FromSeconds(5);

    private readonly Channel<Entry> waiting = Channel.CreateBounded<Entry>(MostWaiting);
    private readonly JournalRun run;
    private readonly SharedOffice shared;
    private readonly TimeProvider time;
    private readonly IHostApplicationLifetime host;
    private readonly ILogger<JournalWorker> log;
    private CarriedState? carried;
    private Gap? overflow;
    private string? trouble;

    public JournalWorker(
        RestoredState recalled, EventFeed feed, SharedOffice shared, TimeProvider time, IHostApplicationLifetime host,
        ILogger<JournalWorker> log)
    {
        (this.shared, this.time, this.host, this.log) = (shared, time, host, log);
        (ServiceSettings settings, int lastTrain, _, _) = recalled;
        RunKind kind = settings.Journal!.IsSimulated ? RunKind.Simulated : settings.IsShadow ? RunKind.Shadow : RunKind.Live;
        (run, carried) = (new JournalRun(settings.Journal, settings.Yard, kind, time.GetUtcNow(), lastTrain), settings.State);

        if (recalled.Gap is { } gap)
        {
            Take(run.Started, gap);
        }

        // The journal may not know the trains that the service starts with, as when it is a spare.
        foreach ((Train train, _, _) in shared.Use(office => office.Trains))
        {
            Take(run.Started, new TrainListed(0, train.Id, train.Revision, train.List));
        }

        feed.Published += Take;
    }

    protected override Task ExecuteAsync(CancellationToken stoppingToken) =>
        Task.Factory.StartNew(
            () => Keep(stoppingToken), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    /// <summary>On the feed's thread.</summary>
    private void Take(DateTimeOffset at, OfficeEvent officeEvent)
    {
        if (overflow is not null && waiting.Writer.TryWrite(new Entry(at, overflow)))
        {
            overflow = null;
        }

        if (!waiting.Writer.TryWrite(new Entry(at, officeEvent)))
        {
            overflow = new Gap(at, at, 1).Joined(overflow);
        }
    }

    private void Keep(CancellationToken stopping)
    {
        // A second service that cannot listen must leave the first one's journal alone.
        WaitHandle.WaitAny([host.ApplicationStarted.WaitHandle, stopping.WaitHandle]);
        if (!host.ApplicationStarted.IsCancellationRequested)
        {
            return;
        }

        using BacklogWriter output = new(run);
        FailureDebounce debounce = new();
        using ITimer hung = time.CreateTimer(_ => ReportHung(), null, Timeout.InfiniteTimeSpan, Timeout.InfiniteTimeSpan);
        for (bool isLast = false; !isLast;)
        {
            isLast = stopping.IsCancellationRequested;
            hung.Change(HungAfter, Timeout.InfiniteTimeSpan);
            string? failure = Write(output, evenIfIdle: isLast || debounce.IsRecent(time.GetUtcNow()));
            hung.Change(Timeout.InfiniteTimeSpan, Timeout.InfiniteTimeSpan);
            Report(debounce.Steady(failure, time.GetUtcNow()));
            stopping.WaitHandle.WaitOne(WriteEvery);
        }

        if (output.Backlog.Count > 0)
        {
            LogUnwritten(run.Settings.Path, output.Backlog.Count);
        }
    }

    /// <summary>
    /// Returns what is wrong, if anything is. No fault of the journal's may end the service that controls the hump.
    /// </summary>
    private string? Write(BacklogWriter output, bool evenIfIdle)
    {
        try
        {
            DateTimeOffset now = time.GetUtcNow();
            Gather(output);
            output.Write(now, evenIfIdle);
            (shared.Storage.JournalIsBehind, shared.Storage.UnwrittenEntries) = (false, 0);
            return output.Detour is null ? null
                : $"{output.Detour}. It is left as it is, and entries go to {JournalFile.SpareOf(run.Settings.Path)}. "
                    + "Move one of the two away, and the other goes on as the journal";
        }
        catch (Exception failed)
        {
            (shared.Storage.JournalIsBehind, shared.Storage.UnwrittenEntries) = (true, output.Backlog.Count);
            return $"{JournalFile.CauseOf(failed, "written").TrimEnd('.')}. Entries are held in memory until it works again";
        }
    }

    /// <summary>Of all the states that have come only the latest is kept, with the office as it is now.</summary>
    private void Gather(BacklogWriter output)
    {
        bool hasChanged = output.State is null;
        while (waiting.Reader.TryRead(out Entry entry))
        {
            hasChanged |= entry.OfficeEvent is StateCarried or TrainListed or OrderGiven;
            if (entry.OfficeEvent is StateCarried latest)
            {
                carried = latest.State;
            }
            else
            {
                output.Backlog.Add(entry.At, entry.OfficeEvent);
            }
        }

        if (hasChanged && run.Kind != RunKind.Simulated)
        {
            OfficeState office = shared.Use(office => office.Carry());
            output.State = new StoredState(carried is null ? null : StateJson.Write(carried), StateJson.Write(office));
        }
    }

    private void ReportHung()
    {
        (shared.Storage.JournalIsBehind, shared.Storage.UnwrittenEntries) = (true, waiting.Reader.Count + 1);
        Report("the disk does not answer");
    }

    private void Report(string? failure)
    {
        shared.Storage.Set(Source, failure is not null);
        if (Interlocked.Exchange(ref trouble, failure) == failure)
        {
            return;
        }

        if (failure is null)
        {
            LogMended(run.Settings.Path);
        }
        else
        {
            LogFailed(run.Settings.Path, failure);
        }
    }

    [LoggerMessage(LogLevel.Error, "The journal {Path}: {Cause}.")]
    private partial void LogFailed(string path, string cause);

    [LoggerMessage(LogLevel.Information, "The journal {Path} is being written again.")]
    private partial void LogMended(string path);

    [LoggerMessage(LogLevel.Error, "The service is stopping with {Entries} entries that the journal {Path} could not take.")]
    private partial void LogUnwritten(string path, int entries);
}
