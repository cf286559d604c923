using System.Threading.Channels;
using HumpControl.Control.Office;
using HumpControl.Service.Journal.Storage;
using HumpControl.Service.Scanning;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace HumpControl.Service.Journal.Writing;

/// <summary>Writes the feed's notes to the journal on a thread of its own, and raises the alarm for as long as it cannot.</summary>
internal sealed partial class JournalKeeper : BackgroundService
{
    private const string Source = "journal";

    /// <summary>They wait here only during one write, so this is reached only if the disk hangs for hours.</summary>
    private const int MostWaiting = 8192;

    /// <summary>Leaves the disk more than half of the second that a kill may cost.</summary>
    private static readonly TimeSpan WriteEvery = TimeSpan.FromSeconds(0.4);

    private static readonly TimeSpan HungAfter = TimeSpan.FromSeconds(5);

    private readonly Channel<Entry> waiting = Channel.CreateBounded<Entry>(MostWaiting);
    private readonly JournalRun run;
    private readonly Desk desk;
    private readonly TimeProvider time;
    private readonly IHostApplicationLifetime host;
    private readonly ILogger<JournalKeeper> log;
    private Gap? overflow;
    private string? trouble;

    public JournalKeeper(JournalRun run, Feed feed, Desk desk, TimeProvider time, IHostApplicationLifetime host, ILogger<JournalKeeper> log)
    {
        (this.run, this.desk, this.time, this.host, this.log) = (run, desk, time, host, log);
        feed.Noted += Take;
    }

    protected override Task ExecuteAsync(CancellationToken stoppingToken) =>
        Task.Factory.StartNew(() => Keep(stoppingToken), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    /// <summary>On the feed's thread.</summary>
    private void Take(DateTimeOffset at, Note note)
    {
        if (overflow is not null && waiting.Writer.TryWrite(new Entry(at, overflow)))
        {
            overflow = null;
        }

        if (!waiting.Writer.TryWrite(new Entry(at, note)))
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

        using Scribe scribe = new(run);
        using ITimer hung = time.CreateTimer(_ => Report("the disk does not answer"), null, Timeout.InfiniteTimeSpan, Timeout.InfiniteTimeSpan);
        for (bool isLast = false; !isLast;)
        {
            isLast = stopping.IsCancellationRequested;
            hung.Change(HungAfter, Timeout.InfiniteTimeSpan);
            string? failure = Write(scribe);
            hung.Change(Timeout.InfiniteTimeSpan, Timeout.InfiniteTimeSpan);
            Report(failure);
            stopping.WaitHandle.WaitOne(WriteEvery);
        }

        if (scribe.Backlog.Count > 0)
        {
            LogUnwritten(run.Settings.Path, scribe.Backlog.Count);
        }
    }

    /// <summary>Returns what is wrong, if anything is. No fault of the journal's may end the service that controls the hump.</summary>
    private string? Write(Scribe scribe)
    {
        try
        {
            DateTimeOffset now = time.GetUtcNow();
            while (waiting.Reader.TryRead(out Entry entry))
            {
                scribe.Backlog.Add(entry.At, entry.Note);
            }

            scribe.Write(now);
            return scribe.Detour is null ? null
                : $"{scribe.Detour}. It is left as it is, and entries go to {JournalFile.SpareOf(run.Settings.Path)}. "
                    + "Move one of the two away, and the other goes on as the journal";
        }
        catch (Exception failed)
        {
            return $"{JournalFile.CauseOf(failed, "written").TrimEnd('.')}. Entries are held in memory until it works again";
        }
    }

    private void Report(string? failure)
    {
        desk.Storage.Set(Source, failure is not null);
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
