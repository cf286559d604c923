using System.Threading.Channels;
using HumpControl.Office.Events;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace HumpControl.Service.Sharing;

/// <summary>
/// Passes what the scan has to tell on to the journal, the metrics and the console, so that none of them can hold it up.
/// </summary>
internal sealed partial class EventFeed : BackgroundService
{
    /// <summary>About twenty trains' worth.</summary>
    private const int MostEvents = 16_384;

    private const int ScansPerSnapshot = 5;

    private readonly Channel<(DateTimeOffset At, OfficeEvent OfficeEvent)> events =
        Channel.CreateBounded<(DateTimeOffset, OfficeEvent)>(new BoundedChannelOptions(MostEvents) { SingleReader = true });

    private readonly SharedOffice shared;
    private readonly TimeProvider time;
    private readonly ILogger<EventFeed> log;
    private volatile ScanSnapshot? latest;
    private volatile bool hasOverflowed;
    private int scansToSnapshot;

    public EventFeed(SharedOffice shared, TimeProvider time, ILogger<EventFeed> log)
    {
        (this.shared, this.time, this.log) = (shared, time, log);
        shared.Use(office => office).Published += Post;
    }

    /// <summary>
    /// With the time at which it was posted. A handler must be quick, and must not wait for a disk or a socket.
    /// </summary>
    public event Action<DateTimeOffset, OfficeEvent>? Published;

    /// <summary>Null before the first scan.</summary>
    public ScanSnapshot? Latest => latest;

    /// <summary>
    /// For any thread. It never waits: if the readers have fallen this far behind, the event is lost and the alarm is raised.
    /// </summary>
    public void Post(OfficeEvent officeEvent)
    {
        if (!events.Writer.TryWrite((time.GetUtcNow(), officeEvent)))
        {
            shared.Storage.Set(nameof(EventFeed), hasOverflowed = true);
        }
    }

    /// <summary>For the scan, after each tick.</summary>
    public void Show(FieldInputs field, FieldOutputs commands)
    {
        if (--scansToSnapshot <= 0 || commands.ShownMode != latest?.Commands.ShownMode)
        {
            (latest, scansToSnapshot) = (new ScanSnapshot(field.Copy(), commands.Copy()), ScansPerSnapshot);
        }
    }

    protected override Task ExecuteAsync(CancellationToken stoppingToken) =>
        Task.Factory.StartNew(
            () => Pass(stoppingToken), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    private void Pass(CancellationToken stopping)
    {
        using CancellationTokenRegistration ending = stopping.Register(() => events.Writer.TryComplete());
        foreach ((DateTimeOffset at, OfficeEvent officeEvent) in events.Reader.ReadAllAsync(CancellationToken.None)
            .ToBlockingEnumerable(CancellationToken.None))
        {
            foreach (Action<DateTimeOffset, OfficeEvent> reader in Delegate.EnumerateInvocationList(Published))
            {
                try
                {
                    reader(at, officeEvent);
                }
                catch (Exception failure)
                {
                    // A fault in what only shows or stores the humping must not stop the service that controls it.
                    LogReaderFailed(officeEvent.GetType().Name, failure);
                }
            }

            if (hasOverflowed && events.Reader.Count == 0)
            {
                shared.Storage.Set(nameof(EventFeed), hasOverflowed = false);
            }
        }
    }

    [LoggerMessage(LogLevel.Error, "An event of the kind {Kind} could not be taken in.")]
    private partial void LogReaderFailed(string kind, Exception failure);
}
