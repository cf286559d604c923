using HumpControl.Control;
using HumpControl.Field.Links;
using HumpControl.Office.Saved;
using HumpControl.Recordings.Storage;
using Microsoft.Extensions.Logging;

namespace HumpControl.Service.Recording;

/// <summary>
/// The controller, recorded, a file a train. Each file has a controller of its own that was started from the bytes in its
/// header, so a replay cannot lack anything that the live one knew. In real time a tick never waits for the disk.
/// </summary>
public sealed partial class Recorder : IPolicy, IDisposable
{
    private const string Source = "the recording's header";

    /// <summary>For an end, a start, its first tick, and the end that an overflow needs.</summary>
    private const int RoomForNewFile = 4;

    private readonly RecorderSettings settings;
    private readonly ILogger log;
    private readonly ImmutableArray<Channel> channels;
    private readonly TickQueue queue;
    private readonly RecorderThread output;
    private readonly FileRotation breaks = new();
    private Task<Controller> spare;
    private Opening? due;
    private int file;
    private int overflowedFile;
    private bool isOpen;

    /// <exception cref="Files.InputException">The header's state cannot be read.</exception>
    /// <param name="before">One with the header's settings that will never tick again, and whose memory is used.</param>
    public Recorder(RecorderSettings settings, ILogger log, Controller? before = null)
    {
        Controller = before ?? new Controller(settings.Yard, settings.Header.Control);
        (this.settings, this.log, channels) = (settings, log, Channel.AllOf(settings.Yard));
        (queue, spare) = (new TickQueue(channels.Length), BuildAhead());
        Rehearse();
        Controller = TakeOver(settings.Header.State, null);
        output = new RecorderThread(settings, queue, log);
    }

    /// <summary>The one that runs the next tick, unless that begins a file.</summary>
    public Controller Controller { get; private set; }

    /// <summary>A file has ended early, and no new one has begun.</summary>
    public bool HasFailed => Math.Max(overflowedFile, output.FailedFile) is > 0 and int lost && lost >= output.BegunFile;

    /// <summary>Why the disk last failed, if it ever has.</summary>
    public string? Failure => output.Failure;

    private bool Waits => settings.Header.Pace == Pace.Lockstep;

    public void Tick(FieldInputs field, FieldOutputs commands)
    {
        isOpen &= output.FailedFile < file;
        if (due is null && Controller.IsAtRest && breaks.Due(field, isOpen) is { } cause
            && (Waits || spare.IsCompleted) && HasRoom(RoomForNewFile) && settings.CarryOffice() is { } office)
        {
            End(cause);
            Controller = TakeOver(StateJson.Write(Controller.Carry()), office);
        }

        if (due is not null)
        {
            (queue.Next.Opening, due, isOpen) =
                (due with { Header = due.Header with { StartedAt = settings.Now() } }, null, true);
            queue.Add();
        }

        try
        {
            Controller.Tick(field, commands);
            breaks.Watch(commands);
            output.IsHumpIdle = commands.YardStatus.Cuts.IsEmpty;
        }
        finally
        {
            // The inputs of a tick that throws are the ones most worth having.
            Append(field, commands);
        }
    }

    /// <summary>For a simulated restart: the next tick begins a file, with a controller that knows nothing.</summary>
    public void Restart()
    {
        if (due is null)
        {
            HasRoom(RoomForNewFile);
            End("the service was restarted");
            Controller = TakeOver(null, null);
        }
    }

    /// <summary>Ends the last file. It may be called while a tick hangs.</summary>
    public void Finish(string cause, TimeSpan patience) => output.Finish(cause, patience);

    public void Dispose() => output.Dispose();

    private Task<Controller> BuildAhead() => Task.Run(Controller.Successor);

    /// <summary>
    /// The first use of the serializer and the coder takes tenths of a second, which no scan and no first block can spare.
    /// </summary>
    private void Rehearse()
    {
        Controller understudy = Controller.Successor();
        understudy.Restore(StateJson.Read(StateJson.Write(understudy.Carry()), Source));
        RecordingWriter writer = new(Stream.Null, settings.Header, settings.Yard, settings.Map);
        writer.Append(new FieldInputs(settings.Yard), new FieldOutputs(settings.Yard), default);
        writer.End("");
    }

    private Controller TakeOver(byte[]? state, OfficeState? office)
    {
        Controller next = spare.GetAwaiter().GetResult();
        if (state is not null)
        {
            next.Restore(StateJson.Read(state, Source));
        }

        (due, spare) = (new Opening(++file, settings.Header with { State = state }, office), BuildAhead());
        breaks.Begin();
        return next;
    }

    private void Append(FieldInputs field, FieldOutputs commands)
    {
        if (!isOpen)
        {
            return;
        }

        if (HasRoom(2))
        {
            Entry entry = queue.Next;
            Channel.GetAll(channels, field, commands, entry.Values);
            (entry.Train, entry.At) = (field.Train, settings.Now());
            queue.Add();
            return;
        }

        End("the disk fell too far behind");
        overflowedFile = file;
        LogOverflow(settings.Place.Folder);
    }

    /// <summary>An open file always has room for its end.</summary>
    private void End(string cause)
    {
        if (isOpen)
        {
            (queue.Next.EndCause, isOpen) = (cause, false);
            queue.Add();
        }
    }

    private bool HasRoom(int entries)
    {
        while (Waits && queue.Room < entries && output.IsWorking)
        {
            output.Hurry();
            Thread.Sleep(1);
        }

        return queue.Room >= entries;
    }

    [LoggerMessage(
        LogLevel.Error, "Recording in {Folder} has fallen too far behind. A new file begins when the hump is at rest.")]
    private partial void LogOverflow(string folder);
}
