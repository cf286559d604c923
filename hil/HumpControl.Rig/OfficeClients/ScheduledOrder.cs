namespace HumpControl.Rig.OfficeClients;

/// <summary>
/// An order that the operator gives before he queues a train. <see cref="Order.Shunt"/> also sends a locomotive into
/// the detail's track and back, and then resumes.
/// </summary>
/// <param name="BeforeTrain">From 1 in the run.</param>
public sealed record ScheduledOrder(int BeforeTrain, Order Order, OrderDetail Detail);
