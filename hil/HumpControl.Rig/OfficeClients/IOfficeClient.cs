using HumpControl.Office.Trains;
using HumpControl.Rig.Truth;

namespace HumpControl.Rig.OfficeClients;

public sealed record TrainStatus(int Id, int Revision, TrainState State);

/// <summary>How the yard's staff reach the controller. The rig calls it only between scans, while its clock stands.</summary>
public interface IOfficeClient
{
    /// <summary>Returns the train's id.</summary>
    int Queue(HumpList list);

    TrainPlan? PlanOf(int train);

    /// <summary>The oldest first, whoever queued them. Empty for a client that cannot follow other people's lists.</summary>
    IReadOnlyList<TrainStatus> Trains() => [];

    /// <summary>As amended so far.</summary>
    Train? ListOf(int train, Yard yard) => null;

    void Give(Order order);

    /// <exception cref="RigException">The order has details, and this client has no way to pass them on.</exception>
    void Give(Order order, OrderDetail detail) =>
        Give(detail == default ? order : throw new RigException($"This client cannot give the order {order} with its details."));

    /// <param name="cut">From 1.</param>
    CutRecord? CutOf(int train, int cut);
}
