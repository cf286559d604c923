using HumpControl.Rig.OfficeClients;
using HumpControl.Rig.Truth;
using HumpControl.Rig.World;

namespace HumpControl.Rig.Faults;

/// <summary>All that a fault can lay hands on.</summary>
internal sealed record FaultContext(TrueSite Site, Hump Hump, StaffOrders Orders, Equipment Without, Device? Dead)
{
    public ServiceTrouble Service { get; } = new();

    /// <summary>The last train that was given a wagon too many or too few. A second such fault could undo the first.</summary>
    public int WronglyListedTrain { get; set; }

    public TrueTrain Train
    {
        get => field ?? throw new InvalidOperationException("No train has begun.");
        set;
    }

    public IEnumerable<AxleCounter> WorkingCounters(Route route) => route.Counters.Where(counter => counter != Dead);

    /// <summary>Where they really stand.</summary>
    public IEnumerable<double> WorkingCountersAtM(Route route) =>
        WorkingCounters(route).Select(counter => Site.Sensors.CounterAtM[counter.Index]);
}
