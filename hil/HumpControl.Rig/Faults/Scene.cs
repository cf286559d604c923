using HumpControl.Physics.Layout;
using HumpControl.Rig.Staff;
using HumpControl.Rig.Truth;
using HumpControl.Rig.World;

namespace HumpControl.Rig.Faults;

/// <summary>All that a fault can lay hands on.</summary>
internal sealed record Scene(TrueSite Site, RigSettings Settings, Hump Hump, OrderBook Orders)
{
    public ServiceTrouble Service { get; } = new();

    public TrueTrain Train
    {
        get => field ?? throw new InvalidOperationException("No train has begun.");
        set;
    }

    public IEnumerable<AxleCounter> WorkingCounters(Route route) => route.Counters.Where(counter => counter != Settings.Dead);
}
