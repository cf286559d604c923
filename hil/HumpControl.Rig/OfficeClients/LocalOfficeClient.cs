using HumpControl.Office;
using HumpControl.Office.Trains;
using HumpControl.Rig.Truth;

namespace HumpControl.Rig.OfficeClients;

/// <summary>Reaches the office of a policy in the same process.</summary>
internal sealed class LocalOfficeClient(HumpOffice office) : IOfficeClient
{
    /// <summary>A service that restarts has a new one.</summary>
    public HumpOffice Office { get; set; } = office;

    public int Queue(HumpList list) => Office.Queue(list) ?? throw new RigException("The policy takes no more hump lists.");

    public TrainPlan? PlanOf(int train) => Office.PlanOf(train);

    public IReadOnlyList<TrainStatus> Trains() =>
        [.. Office.Trains.Select(each => new TrainStatus(each.Train.Id, each.Train.Revision, each.State))];

    public Train? ListOf(int train, Yard yard) => Office.ListOf(train);

    public void Give(Order order) => Give(order, default);

    public void Give(Order order, OrderDetail detail)
    {
        if (!Office.Give(order, detail))
        {
            throw new RigException("The policy takes no more orders.");
        }
    }

    public CutRecord? CutOf(int train, int cut) => Office.CutOf(train, cut);
}
