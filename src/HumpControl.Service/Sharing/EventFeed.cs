using System.Threading.Channels;
using HumpControl.Control.Tick;
using HumpControl.Office;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace HumpControl.Service.Sharing;

/// <summary>
/// Passes what the scan has to tell on to the journal, the metrics and the console, so that none of them can hold it up.
/// </summary>
internal sealed partial class EventFeed : BackgroundService
{
    /// <summary>About twenty trains' worth.</summary>
    private const int MostNotes = 16_384;

    private const int ScansPerPicture = 5;

    private readonly Channel<(DateTimeOffset At, Note Note)> notes =
        Channel.CreateBounded<(DateTimeOffset, Note)>(new BoundedChannelOptions(MostNotes) { SingleReader = true });

    private readonly SharedOffice shared;
    private readonly TimeProvider time;
    private readonly ILogger<EventFeed> log;
    private volatile Picture? latest;
    private volatile bool hasOverflowed;
    private int scansToPicture;

    public EventFeed(SharedOffice shared, TimeProvider time, ILogger<EventFeed> log)
    {
        (this.shared, this.time, this.log) = (shared, time, log);
        shared.Use(office => office).Noted += Post;
    }

    /// <summary>
    /// With the time at which it was posted. A handler must be quick, and must not wait for a disk or a socket.
    /// </summary>
    public event Action<DateTimeOffset, Note>? Noted;

    /// <summary>Null before the first scan.</summary>
    public Picture? Latest => latest;

    /// <summary>
    /// For any thread. It never waits: if the readers have fallen this far behind, the note is lost and the alarm is raised.
    /// </summary>
    public void Post(Note note)
    {
        if (!notes.Writer.TryWrite((time.GetUtcNow(), note)))
        {
            shared.Storage.Set(nameof(EventFeed), hasOverflowed = true);
        }
    }

    /// <summary>For the scan, after each tick.</summary>
    public void Show(FieldInputs field, FieldOutputs commands)
    {
        if (--scansToPicture <= 0 || commands.ShownMode != latest?.Mode)
        {
            (latest, scansToPicture) = (Picture.Of(field, commands), ScansPerPicture);
        }
    }

    protected override Task ExecuteAsync(CancellationToken stoppingToken) =>
        Task.Factory.StartNew(
            () => Pass(stoppingToken), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    private void Pass(CancellationToken stopping)
    {
        using CancellationTokenRegistration ending = stopping.Register(() => notes.Writer.TryComplete());
        foreach ((DateTimeOffset at, Note note) in notes.Reader.ReadAllAsync(CancellationToken.None)
            .ToBlockingEnumerable(CancellationToken.None))
        {
            foreach (Action<DateTimeOffset, Note> reader in Delegate.EnumerateInvocationList(Noted))
            {
                try
                {
                    reader(at, note);
                }
                catch (Exception failure)
                {
                    // A fault in what only shows or stores the humping must not stop the service that controls it.
                    LogReaderFailed(note.GetType().Name, failure);
                }
            }

            if (hasOverflowed && notes.Reader.Count == 0)
            {
                shared.Storage.Set(nameof(EventFeed), hasOverflowed = false);
            }
        }
    }

    [LoggerMessage(LogLevel.Error, "A note of the kind {Note} could not be taken in.")]
    private partial void LogReaderFailed(string note, Exception failure);
}
