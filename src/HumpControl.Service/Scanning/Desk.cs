using System.Runtime.InteropServices;
using HumpControl.Control.Office;
using HumpControl.Control.Tick;
using HumpControl.Field.Links;

namespace HumpControl.Service.Scanning;

/// <summary>
/// The office, shared between HTTP threads and the scan. In real time a scan that finds it in use leaves its paperwork for
/// the next, though a stop gets through regardless. In lockstep the scan waits, so that a run repeats exactly.
/// </summary>
internal sealed class Desk(Pace pace)
{
    private readonly HumpOffice office = new();
    private readonly Lock inUse = new();
    private readonly int scanWaitsMs = pace == Pace.Lockstep ? Timeout.Infinite : 0;
    private readonly List<ControlEvent> unfiled = [];
    private volatile bool stopWaiting;

    /// <summary>For any thread but the scan's.</summary>
    public T Use<T>(Func<HumpOffice, T> work)
    {
        lock (inUse)
        {
            return work(office);
        }
    }

    /// <inheritdoc cref="HumpOffice.Give"/>
    public bool Give(Order order)
    {
        lock (inUse)
        {
            stopWaiting |= order == Order.Stop;
            return office.Give(order);
        }
    }

    public void Deliver(FieldInputs field, FieldOutputs lastCommands)
    {
        if (!inUse.TryEnter(scanWaitsMs))
        {
            // The office delivers this stop again later, still ahead of any order given after it.
            (field.Train, field.Order) = (null, stopWaiting ? Order.Stop : Order.None);
            return;
        }

        try
        {
            office.Deliver(field, lastCommands);
            stopWaiting = false;
        }
        finally
        {
            inUse.Exit();
        }
    }

    public void File(ReadOnlySpan<ControlEvent> events)
    {
        unfiled.AddRange(events);
        if (unfiled.Count == 0 || !inUse.TryEnter(scanWaitsMs))
        {
            return;
        }

        try
        {
            office.File(CollectionsMarshal.AsSpan(unfiled));
            unfiled.Clear();
        }
        finally
        {
            inUse.Exit();
        }
    }
}
