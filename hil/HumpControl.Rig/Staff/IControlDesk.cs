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

    /// <param name="cut">From 1.</param>
    CutRecord? CutOf(int train, int cut);
}
