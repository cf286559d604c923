using System.Collections.Immutable;
using HumpControl.Control.Carrying;
using HumpControl.Control.Tick;
using HumpControl.Office.Alarms;
using HumpControl.Office.Cuts;
using HumpControl.Office.Orders;
using HumpControl.Office.Saved;
using HumpControl.Office.Tracks;
using HumpControl.Office.Trains;
using HumpControl.Physics.Layout;

namespace HumpControl.Office;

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

    private readonly TrainQueue trains;
    private readonly List<int> learnt = [];
    private long clockMs;
    private Mode? mode;
    private Yard? yard;

    public HumpOffice()
    {
        trains = new TrainQueue(Orders, train => Note(new TrainListed(clockMs, train.Id, train.Revision, train.List)));
        Runs = new CutRunLog(trains.Of, Tracks, Note);
        Alarms.Changed += (raised, stands) => Note(new AlarmChanged(clockMs, raised, stands));
    }

    /// <summary>Raised on whichever thread is using the office.</summary>
    public event Action<Note>? Noted;

    /// <summary>The PLC's clock at the last scan.</summary>
    public long ClockMs => clockMs;

    /// <summary>The highest id that a train has had.</summary>
    public int LastTrain => trains.LastTrain;

    public OrderList Orders { get; } = new();

    public AlarmList Alarms { get; } = new();

    public TrackLists Tracks { get; } = new();

    public CutRunLog Runs { get; }

    public ImmutableArray<RememberedRuling> Rulings { get; set; } = [];

    /// <summary>Returns the train's id, or null if too many lists are waiting.</summary>
    public int? Queue(HumpList list) => trains.Queue(list);

    /// <summary>Puts a changed list to the controller, which may still refuse it.</summary>
    /// <param name="revision">The one that it changes.</param>
    /// <param name="slip">For <see cref="Order.Amend"/>. Unless a refusal is returned it is settled, perhaps at once.</param>
    public AmendmentRefusal Amend(int train, int revision, HumpList list, OrderTicket slip) =>
        trains.Amend(train, revision, list, slip);

    /// <inheritdoc cref="OrderList.Give"/>
    public bool Give(Order order, OrderDetail detail = default) => Orders.Give(new OrderTicket(order, detail));

    /// <summary>Before a tick: hands over at most one list and one order.</summary>
    public void Deliver(FieldInputs field, FieldOutputs lastCommands)
    {
        (clockMs, yard) = (field.ClockMs, lastCommands.Yard);
        trains.Deliver(field, lastCommands);
    }

    /// <summary>After a tick.</summary>
    public void File(ReadOnlySpan<ControlEvent> events)
    {
        foreach (ref readonly ControlEvent happened in events)
        {
            TrainRecord? file = trains.File(happened, yard);
            Orders.File(happened);
            Alarms.File(happened, clockMs);
            Act(happened, file);
        }
    }

    /// <summary>
    /// After a tick's events are filed, for whoever wants <see cref="Runs"/> and every note. A scan may be left out.
    /// </summary>
    public void Watch(FieldInputs field, FieldOutputs commands)
    {
        Runs.Watch(field, commands);
        foreach (int retarder in learnt)
        {
            if (!field.Retarders[retarder].Manual)
            {
                Note(new RetarderLearnt(clockMs, commands.Yard.Retarders[retarder], commands.YardStatus.Retarders[retarder]));
            }
        }

        learnt.Clear();
        if (mode != commands.ShownMode)
        {
            mode = commands.ShownMode;
            Note(new ModeChanged(clockMs, commands.ShownMode));
        }
    }

    /// <summary>Null for a train that is unknown or forgotten.</summary>
    public TrainPlan? PlanOf(int train) => trains.Of(train)?.Plan;

    /// <summary>With every amendment and retargeting so far. Null for a train that is unknown or forgotten.</summary>
    public Train? ListOf(int train) => trains.Of(train)?.Train;

    /// <summary>The trains that are kept, the oldest first.</summary>
    public ImmutableArray<(Train Train, TrainState State, int UncoupledWagons)> Trains =>
        [.. trains.Files.Select(file => (file.Train, file.State, file.UncoupledWagons))];

    public CutRecord? CutOf(int train, int cut) => trains.Of(train)?.CutOf(cut);

    /// <summary>Null until the braking of the cut that holds this wagon of the train is over.</summary>
    public CutOutcome? OutcomeOf(int train, int wagon) => trains.Of(train)?.Outcomes.GetValueOrDefault(wagon);

    /// <summary>The cuts of one train, or of every train still kept, in humping order.</summary>
    public ImmutableArray<CutRecord> Cuts(int? train = null) =>
        [.. trains.Files.Where(file => train is null || file.Train.Id == train).SelectMany(file => file.Cuts)];

    /// <summary>
    /// A wagon in a track, or else in a kept list, as one that was set aside is. The latest train's comes first.
    /// </summary>
    public BowlWagon? FindWagon(string number) =>
        Tracks.Find(number)
        ?? trains.Files.Reverse()
            .SelectMany(file => Enumerable.Range(1, file.List.Wagons.Length).Select(file.WagonAt))
            .FirstOrDefault(wagon => wagon.Listed.Number == number);

    public OfficeState Carry()
    {
        (int lastTrain, ImmutableArray<FiledTrain> unhumped) = trains.Carry();
        return new OfficeState(lastTrain, unhumped, Tracks.Carry()) { Rulings = Rulings };
    }

    /// <summary>
    /// Before the first scan, with the state that the controller is given. Call it after restoring the state file's orders.
    /// </summary>
    public void Restore(OfficeState? office, CarriedState? controller, Yard ofYard)
    {
        trains.Restore(office, controller, ofYard);
        Tracks.Restore(office?.Tracks ?? [], ofYard);
        Rulings = office?.Rulings ?? [];
        Orders.Adopt(controller?.Lockouts ?? [], controller?.ClosedTracks ?? [], ofYard);
        foreach ((Alarm alarm, int index) in controller?.Faults ?? [])
        {
            int track = alarm == Alarm.FreeLengthStale ? ofYard.Routes.ElementAtOrDefault(index)?.Track ?? 0 : 0;
            Alarms.File(new ControlEvent(EventKind.Alarm, 0, 0) { Alarm = alarm, Device = index, Track = track }, clockMs);
        }
    }

    private void Note(Note note) => Noted?.Invoke(note);

    private void Act(in ControlEvent happened, TrainRecord? file)
    {
        switch (happened.Kind)
        {
            case EventKind.EnteredTrack:
                Enter(file, happened);
                break;
            case EventKind.Alarm when TrackLists.AreDoubtedBy(happened.Alarm):
                Tracks.Doubt();
                break;
            case EventKind.WagonMass or EventKind.Grip or EventKind.Friction or EventKind.PlanLoss or EventKind.BowlShift:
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

    private void Enter(TrainRecord? file, in ControlEvent entered)
    {
        if (file is null || entered.Wagon < 1 || entered.Wagon - 1 + entered.Wagons > file.List.Wagons.Length)
        {
            Tracks.Doubt();
            return;
        }

        for (int index = 0; index < entered.Wagons; index++)
        {
            Tracks.Put(file.WagonAt(entered.Wagon + index), entered.Track);
        }

        if (yard?.RouteTo(entered.Track) is { } route)
        {
            Tracks.ForgetWhatCannotFit(route);
        }
    }
}
