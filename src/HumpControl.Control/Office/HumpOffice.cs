using System.Collections.Immutable;
using HumpControl.Control.Tick;

namespace HumpControl.Control.Office;

/// <summary>
/// The paperwork around the tick: lists and orders wait here for their scan, and plans and cuts are read back from
/// the tick's events. It is for one thread at a time.
/// </summary>
public sealed class HumpOffice
{
    /// <summary>Older trains are forgotten, so that memory stays flat.</summary>
    public const int TrainsKept = 32;

    /// <summary>The most lists, and the most orders, that may wait for a scan.</summary>
    public const int MostWaiting = 16;

    private readonly Queue<Train> waitingTrains = new();
    private readonly Dictionary<int, TrainFile> files = [];
    private int lastTrain;
    private readonly List<int> learnt = [];
    private long clockMs;
    private Mode? mode;

    public HumpOffice()
    {
        Runs = new RunLog(files.GetValueOrDefault, Note);
        Alarms.Changed += (raised, stands) => Note(new AlarmChanged(clockMs, raised, stands));
    }

    /// <summary>Raised on whichever thread is using the office.</summary>
    public event Action<Note>? Noted;

    /// <summary>The PLC's clock at the last scan.</summary>
    public long ClockMs => clockMs;

    public OrderBook Orders { get; } = new();

    public AlarmList Alarms { get; } = new();

    public TrackLists Tracks { get; } = new();

    public RunLog Runs { get; }

    /// <summary>Returns the train's id, or null if too many lists are waiting.</summary>
    public int? Queue(HumpList list)
    {
        if (waitingTrains.Count == MostWaiting)
        {
            return null;
        }

        waitingTrains.Enqueue(new Train(++lastTrain, list));
        files[lastTrain] = new TrainFile(lastTrain, list);
        files.Remove(lastTrain - TrainsKept);
        Note(new TrainListed(clockMs, lastTrain, Revision: 1, list));
        return lastTrain;
    }

    /// <inheritdoc cref="OrderBook.Give"/>
    public bool Give(Order order, OrderDetail detail = default) => Orders.Give(new OrderSlip(order, detail));

    /// <summary>Before a tick: hands over at most one list and one order.</summary>
    public void Deliver(FieldInputs field, FieldOutputs lastCommands)
    {
        field.Train = lastCommands.AcceptsTrain && waitingTrains.TryDequeue(out Train? train) ? train : null;
        (field.Order, field.OrderDetail) = Orders.Next() is { } slip ? (slip.Order, slip.Detail) : default;
        clockMs = field.ClockMs;
    }

    /// <summary>After a tick.</summary>
    public void File(ReadOnlySpan<ControlEvent> events)
    {
        foreach (ref readonly ControlEvent happened in events)
        {
            TrainFile? file = files.GetValueOrDefault(happened.Train);
            file?.Add(happened);
            Orders.File(happened);
            Alarms.File(happened, clockMs);
            Act(happened, file);
        }
    }

    /// <summary>After a tick's events are filed, for whoever wants <see cref="Runs"/> and every note. A scan may be left out.</summary>
    public void Watch(FieldInputs field, FieldOutputs commands)
    {
        Runs.Watch(field, commands);
        foreach (int retarder in learnt)
        {
            Note(new RetarderLearnt(clockMs, commands.Yard.Retarders[retarder], commands.Beliefs.Retarders[retarder]));
        }

        learnt.Clear();
        if (mode != commands.ShownMode)
        {
            mode = commands.ShownMode;
            Note(new ModeChanged(clockMs, commands.ShownMode));
        }
    }

    /// <summary>Null for a train that is unknown or forgotten.</summary>
    public TrainPlan? PlanOf(int train) => files.GetValueOrDefault(train)?.Plan;

    public CutRecord? CutOf(int train, int cut) => files.GetValueOrDefault(train)?.CutOf(cut);

    /// <summary>The cuts of one train, or of every train still kept, in humping order.</summary>
    public ImmutableArray<CutRecord> Cuts(int? train = null) =>
        [.. files.Where(file => train is null || file.Key == train).OrderBy(file => file.Key).SelectMany(file => file.Value.Cuts)];

    /// <summary>A wagon in a track, or else in a kept list, as one that was set aside is. The latest train's comes first.</summary>
    public BowlWagon? FindWagon(string number) =>
        Tracks.Find(number)
        ?? files.OrderByDescending(file => file.Key)
            .SelectMany(file => file.Value.List.Wagons.Select(listed => new BowlWagon(file.Key, listed)))
            .FirstOrDefault(wagon => wagon.Listed.Number == number);

    private void Note(Note note) => Noted?.Invoke(note);

    private void Act(in ControlEvent happened, TrainFile? file)
    {
        switch (happened.Kind)
        {
            case EventKind.EnteredTrack:
                Enter(file?.List, happened);
                break;
            case EventKind.Alarm when happened.Alarm is Alarm.UnknownAxle or Alarm.RestartWithCutsRolling:
                Tracks.Doubt();
                break;
            case EventKind.WagonMass or EventKind.Grip or EventKind.Friction:
                Runs.File(happened);
                break;
            case EventKind.StrengthLearnt when !learnt.Contains(happened.Device):
                learnt.Add(happened.Device);
                break;
            case EventKind.PlanReady when file is not null:
                Note(new TrainPlanned(clockMs, file.Plan));
                break;
            case EventKind.TrainStarted:
                Note(new TrainStarted(clockMs, happened.Train));
                break;
            case EventKind.TrainHumped:
                Note(new TrainHumped(clockMs, happened.Train));
                break;
        }
    }

    private void Enter(HumpList? list, in ControlEvent entered)
    {
        if (list is null || entered.Wagon < 1 || entered.Wagon - 1 + entered.Wagons > list.Wagons.Length)
        {
            Tracks.Doubt();
            return;
        }

        for (int index = 0; index < entered.Wagons; index++)
        {
            Tracks.Put(new BowlWagon(entered.Train, list.Wagons[entered.Wagon - 1 + index]), entered.Track);
        }
    }
}
