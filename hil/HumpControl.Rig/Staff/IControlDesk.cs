using HumpControl.Control.Office;
using HumpControl.Control.Tick;

namespace HumpControl.Rig.Staff;

/// <summary>How the yard's staff reach the controller. The rig calls it only between scans, while its clock stands.</summary>
public interface IControlDesk
{
    /// <summary>Returns the train's id.</summary>
    int Queue(HumpList list);

    TrainPlan? PlanOf(int train);

    void Give(Order order);

    /// <exception cref="RigException">The order has details, and this desk has no way to pass them on.</exception>
    void Give(Order order, OrderDetail detail) =>
        Give(detail == default ? order : throw new RigException($"This desk cannot give the order {order} with its details."));

    /// <param name="cut">From 1.</param>
    CutRecord? CutOf(int train, int cut);
}
