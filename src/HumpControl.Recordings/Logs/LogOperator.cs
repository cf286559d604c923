namespace HumpControl.Recordings.Logs;

/// <summary>
/// The operator that an imported log lacks. It gives the lists in order, starts each train once the one before is humped,
/// and orders a resumption after every stop, since the real yard did not stop.
/// </summary>
internal sealed class LogOperator(IReadOnlyList<HumpList> lists)
{
    private const int ScansBetweenOrders = 1000 / IPolicy.ScanMs;

    private readonly Dictionary<Alarm, int> alarms = [];
    private int listed;
    private int planned;
    private int started;
    private int scansToOrder;
    private Order lastOrder;

    public int TrainsHumped { get; private set; }

    /// <summary>Those that were seen to enter a track.</summary>
    public int Wagons { get; private set; }

    public IReadOnlyDictionary<Alarm, int> Alarms => alarms;

    /// <summary>The first train may now come.</summary>
    public bool IsReady => started > 0 || lists.Count == 0;

    /// <summary>Before a tick.</summary>
    public void Deliver(FieldInputs field, FieldOutputs lastCommands)
    {
        // One list ahead, so that a train that follows closely is planned in time.
        bool isDue = lastCommands.AcceptsTrain && listed < Math.Min(lists.Count, started + 1);
        field.Train = isDue ? new Train(++listed, lists[listed - 1]) : null;
        field.Order = --scansToOrder > 0 ? Order.None
            : planned > started && started == TrainsHumped && lastOrder != Order.Start ? Order.Start
            : lastCommands.Stop ? Order.Resume
            : Order.None;
        lastOrder = scansToOrder > 0 ? lastOrder : field.Order;
        scansToOrder = field.Order == Order.None ? Math.Max(scansToOrder, 0) : ScansBetweenOrders;
    }

    /// <summary>After a tick.</summary>
    public void File(FieldOutputs commands)
    {
        foreach (ref readonly ControlEvent happened in commands.Events)
        {
            planned = happened.Kind == EventKind.PlanReady ? happened.Train : planned;
            started = happened.Kind == EventKind.TrainStarted ? happened.Train : started;
            TrainsHumped += happened.Kind == EventKind.TrainHumped ? 1 : 0;
            Wagons += happened.Kind == EventKind.EnteredTrack ? happened.Wagons : 0;
            if (happened.Kind == EventKind.Alarm)
            {
                alarms[happened.Alarm] = alarms.GetValueOrDefault(happened.Alarm) + 1;
            }
        }
    }
}
