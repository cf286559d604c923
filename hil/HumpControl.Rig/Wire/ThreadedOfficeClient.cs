using System.Collections.Concurrent;
using HumpControl.Office.Trains;
using HumpControl.Rig.OfficeClients;
using HumpControl.Rig.Truth;

namespace HumpControl.Rig.Wire;

/// <summary>
/// Reaches a service in real time. The yard cannot wait for a reply, so a thread of its own passes on the lists and orders,
/// keeps trying while the service is down, and fetches the present train's plan and cuts.
/// </summary>
public sealed class ThreadedOfficeClient : IOfficeClient, IDisposable
{
    private static readonly TimeSpan BetweenVisits = TimeSpan.FromMilliseconds(200);

    private readonly HttpOfficeClient service;
    private readonly ConcurrentQueue<(Order Order, OrderDetail Detail)> orders = new();
    private readonly CancellationTokenSource closing = new();
    private readonly Thread messenger;
    private volatile KnownTrain? present;
    private volatile Exception? failure;
    private int restarts;

    public ThreadedOfficeClient(HttpOfficeClient service)
    {
        this.service = service;
        messenger = new Thread(Run) { Name = "Staff", IsBackground = true };
        messenger.Start();
    }

    /// <summary>The number is this client's own, since a service that restarts counts from 1 again.</summary>
    public int Queue(HumpList list) => (present = new KnownTrain((present?.Number ?? 0) + 1, list)).Number;

    public TrainPlan? PlanOf(int train) => failure is null ? Of(train)?.Plan : throw new RigException(failure.Message);

    public void Give(Order order) => Give(order, default);

    public void Give(Order order, OrderDetail detail)
    {
        if (order == Order.Start && present is { } train)
        {
            train.IsStarted = true;
        }

        orders.Enqueue((order, detail));
    }

    public CutRecord? CutOf(int train, int cut) => Of(train)?.Cuts.FirstOrDefault(record => record.Cut == cut);

    public void Dispose()
    {
        closing.Cancel();
        messenger.Join();
        closing.Dispose();
    }

    /// <summary>True once each time that the service has lost the present train.</summary>
    /// <exception cref="RigException">The service has refused a request.</exception>
    internal bool TakeNewsOfRestart() =>
        failure is null ? Interlocked.Exchange(ref restarts, 0) > 0 : throw new RigException(failure.Message);

    private KnownTrain? Of(int train) => present is { } known && known.Number == train ? known : null;

    private void Run()
    {
        do
        {
            try
            {
                Visit(present);
            }
            catch (RigException failed)
            {
                failure = service.Answered ? failed : failure;
            }
        }
        while (!closing.Token.WaitHandle.WaitOne(BetweenVisits));
    }

    private void Visit(KnownTrain? train)
    {
        if (train is { IsLost: false })
        {
            Follow(train);
        }

        while (orders.TryPeek(out (Order Order, OrderDetail Detail) next))
        {
            // The staff know the train by this client's number.
            service.Give(next.Order, next.Order == Order.Retarget
                ? next.Detail with { Train = train?.Id ?? next.Detail.Train }
                : next.Detail);
            orders.TryDequeue(out _);
        }
    }

    private void Follow(KnownTrain train)
    {
        train.Id ??= QueueAsNext(train.List, isFirst: train.Number == 1);
        train.Plan = service.PlanOf(train.Id.Value);
        if (train.Plan is not null)
        {
            train.Cuts = service.CutsOf(train.Id.Value);
            return;
        }

        // A train that has not moved is queued again. For any other the staff stop, clear the hump, and list what is left.
        (train.Id, train.IsLost) = (null, train.IsStarted);
        orders.Clear();
        orders.Enqueue((Order.Stop, default));
        Interlocked.Increment(ref restarts);
    }

    /// <summary>
    /// The next start would go to an older list, and the controller would brake these wagons as if they were those.
    /// </summary>
    private int QueueAsNext(HumpList list, bool isFirst)
    {
        int id = service.Queue(list);
        bool IsInTheWay(TrainStatus train) =>
            train.Id < id && (train.State == TrainState.Waiting || (isFirst && train.State == TrainState.Humping));
        return service.Trains().FirstOrDefault(IsInTheWay) is { } older
            ? throw new RigException(
                $"Hump list {older.Id} is next, but it was queued by someone else and the simulated yard has no such train. "
                + "If it is an earlier rig's, stop the service and delete the site's state file and journal.")
            : id;
    }

    private sealed class KnownTrain(int number, HumpList list)
    {
        public int Number => number;

        public HumpList List => list;

        /// <summary>The service's, once it has the list.</summary>
        public int? Id { get; set; }

        public bool IsStarted { get; set; }

        public bool IsLost { get; set; }

        public TrainPlan? Plan { get; set; }

        public ImmutableArray<CutRecord> Cuts { get; set; } = [];
    }
}
