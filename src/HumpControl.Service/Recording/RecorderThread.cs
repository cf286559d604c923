using System.Diagnostics;
using HumpControl.Recordings.Storage;
using Microsoft.Extensions.Logging;

namespace HumpControl.Service.Recording;

/// <summary>
/// The thread that empties the queue into files. It touches nothing on disk before the first file is asked for.
/// </summary>
internal sealed partial class RecorderThread : IDisposable
{
    private static readonly TimeSpan BetweenLooks = TimeSpan.FromMilliseconds(50);

    /// <summary>A kill may cost the last second. This leaves most of it for a busy machine.</summary>
    private static readonly TimeSpan BetweenBlocks = TimeSpan.FromMilliseconds(300);

    private readonly RecorderSettings settings;
    private readonly TickQueue queue;
    private readonly ILogger log;
    private readonly RecordingFolder folder;
    private readonly SemaphoreSlim hurried = new(0);
    private readonly Thread thread;
    private RecordingFile? file;
    private Task closing = Task.CompletedTask;
    private Task tidying = Task.CompletedTask;
    private long flushedAt;
    private int fileNumber;
    private volatile int begunFile;
    private volatile int failedFile;
    private volatile string? lastCause;

    public RecorderThread(RecorderSettings settings, TickQueue queue, ILogger log)
    {
        (this.settings, this.queue, this.log, folder) = (settings, queue, log, new RecordingFolder(settings.Place));
        thread = new Thread(Run) { Name = "Recorder", IsBackground = true };
        thread.Start();
    }

    /// <summary>The last file whose header has been written.</summary>
    public int BegunFile => begunFile;

    /// <summary>The last file that could not be begun, or not be written to its end.</summary>
    public int FailedFile => failedFile;

    /// <summary>Why that was.</summary>
    public string? Failure { get; private set; }

    /// <summary>Syncing the ticks of an idle hump would write a page of the disk for every few bytes, all day.</summary>
    public bool IsHumpIdle { get => Volatile.Read(ref field); set => Volatile.Write(ref field, value); }

    public bool IsWorking => thread.IsAlive;

    public void Hurry() => hurried.Release();

    /// <summary>Writes what is queued and ends the file, unless the disk takes longer than <paramref name="patience"/>.</summary>
    public void Finish(string cause, TimeSpan patience)
    {
        lastCause ??= cause;
        Hurry();
        thread.Join(patience);
    }

    public void Dispose() => Finish("it was stopped", TimeSpan.Zero);

    private void Run()
    {
        for (string? ending = null; ending is null;)
        {
            hurried.Wait(BetweenLooks);
            ending = lastCause;
            try
            {
                Drain(ending);
            }
            catch (Exception failure)
            {
                // Whatever it is, control must go on. .NET reports a file size limit as an argument out of range, for one.
                Abandon(failure);
                ending = null;
            }
        }
    }

    private void Drain(string? ending)
    {
        while (queue.Oldest is { } entry)
        {
            try
            {
                Write(entry);
            }
            finally
            {
                queue.Take();
            }

            FlushIfDue();
        }

        FlushIfDue();
        if (ending is not null)
        {
            End(ending);
            tidying.Wait();
        }

        if (ending is not null || closing.IsCompleted)
        {
            (Task closed, closing) = (closing, Task.CompletedTask);
            closed.GetAwaiter().GetResult();
        }
    }

    private void Write(Entry entry)
    {
        if (entry.Opening is { } opening)
        {
            Begin(opening);
        }
        else if (entry.EndCause is { } cause)
        {
            End(cause);
        }
        else
        {
            file?.Writer.Append(entry.Values, entry.Train, entry.At);
        }
    }

    private void FlushIfDue()
    {
        if (file is { Writer.HasPendingTicks: true } && Stopwatch.GetElapsedTime(flushedAt) >= BetweenBlocks)
        {
            flushedAt = Stopwatch.GetTimestamp();
            file.Flush(syncs: !IsHumpIdle);
        }
    }

    private void Begin(Opening opening)
    {
        fileNumber = opening.File;
        string path = folder.NewPath(opening.Header.StartedAt);
        tidying = tidying.IsCompleted ? Task.Run(() => Tidy(opening.Header.StartedAt, path)) : tidying;
        RecordingHeader header =
            opening.Office is null ? opening.Header : opening.Header with { Office = StateJson.Write(opening.Office) };
        file = new RecordingFile(path, header, settings.Yard, settings.Map);
        if (failedFile > 0 && failedFile >= begunFile)
        {
            LogResumed(settings.Place.Folder);
        }

        begunFile = fileNumber;
    }

    private void End(string cause)
    {
        closing = file is null ? closing : Task.WhenAll(closing, file.End(cause));
        file = null;
    }

    /// <summary>On another thread, since a large folder takes longer than the new file's first ticks may wait.</summary>
    private void Tidy(DateTimeOffset now, string newPath)
    {
        try
        {
            folder.Tidy(now, newPath, new DriveInfo(settings.Place.Folder).AvailableFreeSpace);
        }
        catch (Exception failed) when (failed is IOException or UnauthorizedAccessException or ArgumentException)
        {
            LogNotDeleted(failed.Message);
        }
    }

    private void Abandon(Exception failure)
    {
        file?.Dispose();
        if (failedFile == 0 || failedFile < begunFile)
        {
            LogNotRecorded(settings.Place.Folder, failure.Message);
        }

        (file, Failure) = (null, failure.Message);
        failedFile = fileNumber;
    }

    [LoggerMessage(LogLevel.Error, "Recording in {Folder} has stopped, and is tried again whenever the hump is at rest: {Cause}")]
    private partial void LogNotRecorded(string folder, string cause);

    [LoggerMessage(LogLevel.Information, "Recording in {Folder} has begun again.")]
    private partial void LogResumed(string folder);

    [LoggerMessage(LogLevel.Warning, "An old recording cannot be deleted: {Cause}")]
    private partial void LogNotDeleted(string cause);
}
