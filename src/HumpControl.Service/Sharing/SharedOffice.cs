using System.Runtime.InteropServices;
using HumpControl.Field.Links;
using HumpControl.Office;
using HumpControl.Office.Orders;
using HumpControl.Office.Saved;
using HumpControl.Office.Trains;

namespace HumpControl.Service.Sharing;

/// <summary>
/// The office, shared between HTTP threads and the scan. In real time a scan that finds it in use leaves its events for
/// the next, though a stop gets through regardless. In lockstep the scan waits, so that a run repeats exactly.
/// </summary>
internal sealed class SharedOffice(HumpOffice office, Pace pace)
{
    private readonly Lock inUse = new();
    private readonly int scanWaitsMs = pace == Pace.Lockstep ? Timeout.Infinite : 0;
    private readonly List<ControlEvent> unfiled = [];
    private volatile bool stopWaiting;
    private volatile Mode mode = Mode.Stopped;
    private long scans;
    private int restoringScans;

    public Pace Pace => pace;

    /// <summary>As of the last tick.</summary>
    public Mode Mode => mode;

    /// <summary>The ticks that have finished.</summary>
    public long Scans => Interlocked.Read(ref scans);

    public StorageHealth Storage { get; } = new();

    /// <summary>For any thread but the scan's.</summary>
    public T Use<T>(Func<HumpOffice, T> work)
    {
        lock (inUse)
        {
            return work(office);
        }
    }

    /// <inheritdoc cref="Use{T}"/>
    public void Use(Action<HumpOffice> work)
    {
        lock (inUse)
        {
            work(office);
        }
    }

    /// <summary>Null for a train that is unknown or forgotten.</summary>
    public (Train Train, TrainState State, int UncoupledWagons)? TrainOf(int id) =>
        Use(office => office.Trains.FirstOrDefault(kept => kept.Train.Id == id)) is { Train: not null } found ? found : null;

    /// <inheritdoc cref="OrderList.Give"/>
    public bool Give(OrderTicket ticket)
    {
        lock (inUse)
        {
            stopWaiting |= ticket.Order == Order.Stop;
            return office.Orders.Give(ticket);
        }
    }

    /// <summary>
    /// Before the first scan. The scans that hand these over do wait for the office, because the controller takes a few
    /// scans without one to mean that there are no more.
    /// </summary>
    public void Restore(OrderTicket restriction)
    {
        office.Orders.Restore(restriction);
        restoringScans++;
    }

    public void Deliver(FieldInputs field, FieldOutputs lastCommands)
    {
        field.StorageFailed = Storage.HasFailed;
        if (!inUse.TryEnter(restoringScans > 0 ? Timeout.Infinite : scanWaitsMs))
        {
            // The office delivers this stop again later, still ahead of any order given after it.
            (field.Train, field.Order) = (null, stopWaiting ? Order.Stop : Order.None);
            return;
        }

        try
        {
            CatchUp();
            office.Deliver(field, lastCommands);
            stopWaiting = false;
            restoringScans -= restoringScans > 0 && field.Order != Order.Stop ? 1 : 0;
        }
        finally
        {
            inUse.Exit();
        }
    }

    /// <summary>After a tick.</summary>
    public void File(FieldInputs field, FieldOutputs commands)
    {
        mode = commands.ShownMode;
        Interlocked.Increment(ref scans);
        unfiled.AddRange(commands.Events);
        if (!inUse.TryEnter(scanWaitsMs))
        {
            return;
        }

        try
        {
            CatchUp();
            office.Watch(field, commands);
        }
        finally
        {
            inUse.Exit();
        }
    }

    /// <summary>For the scan. Null if the office is in use.</summary>
    public OfficeState? TryCarry()
    {
        if (!inUse.TryEnter(scanWaitsMs))
        {
            return null;
        }

        try
        {
            CatchUp();
            return office.Carry();
        }
        finally
        {
            inUse.Exit();
        }
    }

    private void CatchUp()
    {
        office.File(CollectionsMarshal.AsSpan(unfiled));
        unfiled.Clear();
    }
}
