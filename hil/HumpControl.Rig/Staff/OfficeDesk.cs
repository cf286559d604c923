using HumpControl.Control.Office;
using HumpControl.Control.Tick;

namespace HumpControl.Rig.Staff;

/// <summary>The desk of a policy in the same process.</summary>
public sealed class OfficeDesk(HumpOffice office) : IControlDesk
{
    public int Queue(HumpList list) => office.Queue(list) ?? throw new RigException("The policy takes no more hump lists.");

    public TrainPlan? PlanOf(int train) => office.PlanOf(train);

    public void Give(Order order)
    {
        if (!office.Give(order))
        {
            throw new RigException("The policy takes no more orders.");
        }
    }

    public CutRecord? CutOf(int train, int cut) => office.CutOf(train, cut);
}
