using HumpControl.Control.Carrying;
using HumpControl.Office.Alarms;
using HumpControl.Office.Cuts;
using HumpControl.Office.Events;
using HumpControl.Office.Orders;
using HumpControl.Office.Saved;
using HumpControl.Office.Tracks;
using HumpControl.Office.Trains;

namespace HumpControl.Office;

/// <summary>
/// Keeps the records around the tick: trains, orders, restrictions, each track's wagons and the alarms. Lists and orders wait
/// here for their scan, and plans and cuts are built up from the tick's events. It is for one thread at a time.
/// </summary>
public sealed class HumpOffice
{
    private readonly Yard yard;
    private readonly TimeProvider time;
    private readonly TrainQueue trains;
    private readonly List<int> learnt = [];
    private long clockMs;
    private Mode? mode;

    public HumpOffice(Yard yard, TimeProvider? time = null)
    {
        (this.yard, this.time) = (yard, time ??= TimeProvider.System);
        (Orders, Withdrawn) = (new OrderList(yard, Revisions), new WithdrawnWagons(time));
        trains = new TrainQueue(yard, Orders, train =>
        {
            Withdrawn.AccountFor(train.List.Wagons.Select(listed => listed.Number));
            Publish(new TrainListed(clockMs, train.Id, train.Revision, train.List));
        });
        Intake = new TrainIntake(yard, trains);
        Runs = new CutRunLog(trains.Of, Tracks, Publish);
        Inspections = new InspectionList(Tracks, time);
        Alarms = new AlarmList(time, (raised, stands) => Publish(new AlarmChanged(clockMs, raised, stands)));
        (History, TypedIn, Rulings) = (new OrderHistory(time, Publish), new TypedValues(time), new RememberedRulings(time));
    }

    /// <summary>Raised on whichever thread is using the office.</summary>
    public event Action<OfficeEvent>? Published;

    /// <summary>The PLC's clock at the last scan.</summary>
    public long ClockMs => clockMs;

    public TrainIntake Intake { get; }

    public OrderList Orders { get; }

    public Revisions Revisions { get; } = new();

    public WithdrawnWagons Withdrawn { get; }

    public AlarmList Alarms { get; }

    public TrackLists Tracks { get; } = new();

    public CutRunLog Runs { get; }

    public InspectionList Inspections { get; }

    public OrderHistory History { get; }

    public TypedValues TypedIn { get; }

    public RememberedRulings Rulings { get; }

    /// <summary>The lockouts and closures in force, the oldest first.</summary>
    public ImmutableArray<Restriction> Restrictions =>
        [.. Orders.Restrictions.Select(ticket => Restriction.Of(ticket, yard) with { Id = ticket.Restriction })];

    /// <summary>Returns the train's id, or null if too many lists are waiting.</summary>
    public int? Queue(HumpList list) => trains.Queue(list);

    /// <summary>Puts a changed list to the controller, which may still refuse it.</summary>
    /// <param name="revision">The one that it changes.</param>
    /// <param name="ticket">For <see cref="Order.Amend"/>. Unless a refusal is returned it is settled, perhaps at once.</param>
    /// <param name="joinedCut">The cut that it joins to the next, if it does.</param>
    public AmendmentRefusal Amend(int train, int revision, HumpList list, OrderTicket ticket, int? joinedCut = null) =>
        trains.Amend(train, revision, list, ticket, joinedCut);

    /// <inheritdoc cref="QueueOrder.MoveUp"/>
    public void MoveUp(int train, OrderTicket ticket) => new QueueOrder(trains, Intake, Orders).MoveUp(train, ticket);

    /// <inheritdoc cref="OrderList.Give"/>
    public bool Give(Order order, OrderDetail detail = default) => Orders.Give(new OrderTicket(order, detail));

    /// <summary>Before a tick: hands over at most one list and one order.</summary>
    public void Deliver(FieldInputs field, FieldOutputs lastCommands)
    {
        clockMs = field.ClockMs;
        trains.Deliver(field, lastCommands);
        if (field.Order == Order.RemoveTrain && trains.TakeBack(field.OrderDetail.Train))
        {
            // The controller has never had it.
            File([new(EventKind.TrainHumped, field.OrderDetail.Train, 0),
                new(EventKind.OrderDone, 0, 0) { Order = field.Order }]);
            (field.Order, field.OrderDetail) = (Order.None, default);
        }

        foreach (Route route in yard.Routes)
        {
            field.HoldsMarkedWagons[route.Index] = Tracks.HoldsMarkedWagons(route.Track);
        }
    }

    /// <summary>After a tick.</summary>
    public void File(ReadOnlySpan<ControlEvent> events)
    {
        foreach (ref readonly ControlEvent happened in events)
        {
            TrainRecord? kept = trains.File(happened);
            Orders.File(happened);
            Alarms.File(happened, clockMs);
            Act(happened, kept);
        }
    }

    /// <summary>
    /// After a tick's events are filed, for whoever wants <see cref="Runs"/> and every event. A scan may be left out.
    /// </summary>
    public void Watch(FieldInputs field, FieldOutputs commands)
    {
        Runs.Watch(field, commands);
        foreach (int retarder in learnt)
        {
            if (!field.Retarders[retarder].Manual)
            {
                Publish(new RetarderLearnt(clockMs, commands.Yard.Retarders[retarder], commands.YardStatus.Retarders[retarder]));
            }
        }

        learnt.Clear();
        if (mode != commands.ShownMode)
        {
            mode = commands.ShownMode;
            Publish(new ModeChanged(clockMs, commands.ShownMode));
        }
    }

    /// <summary>Null for a train that is unknown or forgotten.</summary>
    public TrainPlan? PlanOf(int train) => trains.Of(train)?.Plan;

    /// <inheritdoc cref="TrainRecord.PlannedSoFar"/>
    public ImmutableArray<(PlannedCut Cut, bool IsChanged)> PlannedSoFar(int train) =>
        trains.Of(train) is { } kept ? [.. kept.PlannedSoFar.Select(cut => (cut, kept.IsChanged(cut)))] : [];

    /// <summary>Null unless it has left the queue without being humped to its end.</summary>
    public Ending? EndingOf(int train) => trains.Of(train)?.Ending;

    /// <summary>A no-hump wagon at the head of its train is set aside by shunting, and so may be anywhere.</summary>
    public bool IsOnTrain(BowlWagon wagon) =>
        Tracks.TrackOf(wagon) is null && trains.Of(wagon.Train) is { State: not TrainState.Humped } kept
        && kept.List.Wagons.Skip(kept.UncoupledWagons)
            .SkipWhile(listed => kept.State == TrainState.Humping && listed.Handling == Handling.NoHump)
            .Any(listed => listed.Number == wagon.Listed.Number);

    /// <summary>With every amendment and retargeting so far. Null for a train that is unknown or forgotten.</summary>
    public Train? ListOf(int train) => trains.Of(train)?.Train;

    /// <summary>The trains that are kept, the oldest first.</summary>
    public ImmutableArray<(Train Train, TrainState State, int UncoupledWagons)> Trains =>
        [.. trains.Records.Select(kept => (kept.Train, kept.State, kept.UncoupledWagons))];

    public CutRecord? CutOf(int train, int cut) => trains.Of(train)?.CutOf(cut);

    /// <summary>Null until the braking of the cut that holds this wagon of the train is over.</summary>
    public CutOutcome? OutcomeOf(int train, int wagon) => trains.Of(train)?.Outcomes.GetValueOrDefault(wagon);

    /// <summary>The cuts of one train, or of every train still kept, in humping order.</summary>
    public ImmutableArray<CutRecord> Cuts(int? train = null) =>
        [.. trains.Records.Where(kept => train is null || kept.Train.Id == train).SelectMany(kept => kept.Cuts)];

    /// <summary>
    /// A wagon in a track, or else in a kept list, as one that was set aside is. The latest train's comes first.
    /// </summary>
    public BowlWagon? FindWagon(string number) =>
        Tracks.Find(number)
        ?? trains.Records.Reverse()
            .SelectMany(kept => Enumerable.Range(1, kept.List.Wagons.Length).Select(kept.WagonAt))
            .FirstOrDefault(wagon => wagon.Listed.Number == number);

    /// <summary>By the wagon's place in the train, from 1, for those that have left it.</summary>
    public ImmutableDictionary<int, Destination> DestinationsOf(int train) =>
        trains.Of(train)?.Destinations.ToImmutableDictionary() ?? [];

    /// <summary>For the journal, and for a recording's header.</summary>
    public OfficeState Carry() => new(trains.LastTrain, trains.Carry(), Tracks.Carry()) { Rulings = Rulings.All };

    /// <summary>The office's part of the state file.</summary>
    public SavedShift SaveShift() => new()
    {
        LastTrain = trains.LastTrain,
        LastAlarm = Alarms.LastId,
        Alarms = [.. Alarms.Carry().Select(alarm => SavedAlarm.Of(alarm, yard))],
        TypedIn = TypedIn.InForce,
        Rulings = Rulings.All,
        Orders = History.Recent,
        Inspections = Inspections.Open,
        LastInspection = Inspections.LastId,
        Revision = Revisions.Current,
        RestrictionIds = [.. Orders.Restrictions.Select(ticket => ticket.Restriction ?? 0)],
        Withdrawn = Withdrawn.All,
        Trains =
        [
            .. trains.Records.Where(kept => kept.State != TrainState.Humped)
                .Select(kept => new SavedTrain(CarriedList.Of(kept.Train), kept.State == TrainState.Humping)),
        ],
        Loads = Intake.Loads,
        Keys = Intake.Keys,
    };

    /// <summary>All but its trains and rulings, which come by <see cref="Restore"/>.</summary>
    public void RestoreShift(SavedShift shift)
    {
        Alarms.Restore(shift.Alarms.Select(alarm => alarm.In(yard)).OfType<StandingAlarm>(), shift.LastAlarm);
        Intake.Restore(shift.Loads, shift.Keys);
        TypedIn.Restore(shift.TypedIn);
        (History.Recent, Withdrawn.All) = (shift.Orders, shift.Withdrawn);
        Revisions.Restore(shift.Revision, time.GetUtcNow());
        (Inspections.Open, Inspections.LastId) = (shift.Inspections, shift.LastInspection);
    }

    /// <summary>
    /// Before the first scan, with the state that the controller is given. Call it after restoring the state file's orders.
    /// </summary>
    public void Restore(OfficeState? office, CarriedState? controller)
    {
        trains.Restore(office, controller);
        Tracks.Restore(office?.Tracks ?? [], yard);
        trains.Records.ToList().ForEach(train => train.RestoreDestinations(Tracks));
        Rulings.All = office?.Rulings ?? [];
        Orders.Adopt(controller?.Lockouts ?? [], controller?.ClosedTracks ?? []);
        foreach ((Alarm alarm, int index) in controller?.Faults ?? [])
        {
            bool isOfTrack = alarm is Alarm.FreeLengthStale or Alarm.RunningOut or Alarm.RunningBack;
            int track = isOfTrack ? yard.Routes.ElementAtOrDefault(index)?.Track ?? 0 : 0;
            Alarms.File(new ControlEvent(EventKind.Alarm, 0, 0) { Alarm = alarm, Device = index, Track = track }, clockMs);
        }
    }

    private void Publish(OfficeEvent officeEvent)
    {
        if (officeEvent is CutEnded ended)
        {
            Inspections.Consider(ended.Report);
        }

        Published?.Invoke(officeEvent);
    }

    private void Act(in ControlEvent happened, TrainRecord? kept)
    {
        switch (happened.Kind)
        {
            case EventKind.EnteredTrack:
                TypedIn.Outdate(happened.Track);
                Enter(kept, happened);
                break;
            case EventKind.Alarm when TrackLists.AreDoubtedBy(happened.Alarm):
                Tracks.Doubt();
                break;
            case EventKind.Estimate:
                Runs.File(happened);
                break;
            case EventKind.StrengthLearnt when !learnt.Contains(happened.Device):
                learnt.Add(happened.Device);
                break;
            case EventKind.PlanReady when kept is not null:
                Publish(new TrainPlanned(clockMs, kept.Plan));
                break;
            case EventKind.TrainStarted:
                Tracks.Remove(kept is null ? [] : Intake.StillDrawn(kept.Train));
                Publish(new TrainStarted(clockMs, happened.Train));
                break;
            case EventKind.TrainHumped:
                End(kept, Orders.InHand?.Order);
                Publish(new TrainHumped(clockMs, happened.Train));
                break;
        }
    }

    private void End(TrainRecord? kept, Order? by)
    {
        kept?.Ending = by switch
        {
            Order.Withdraw when kept.UncoupledWagons < kept.List.Wagons.Length => Ending.Withdrawn,
            Order.RemoveTrain when Orders.InHand?.Detail.Train == kept.Train.Id => Ending.Removed,
            _ => null,
        };
        if (kept?.Ending == Ending.Withdrawn)
        {
            Withdrawn.Add(kept);
        }
    }

    private void Enter(TrainRecord? kept, in ControlEvent entered)
    {
        if (kept is null || entered.Wagon < 1 || entered.Wagon - 1 + entered.Wagons > kept.List.Wagons.Length)
        {
            Tracks.Doubt();
            return;
        }

        for (int index = 0; index < entered.Wagons; index++)
        {
            Tracks.Put(kept.WagonAt(entered.Wagon + index), entered.Track);
        }

        if (yard.RouteTo(entered.Track) is { } route)
        {
            Tracks.ForgetWhatCannotFit(route);
        }
    }
}
