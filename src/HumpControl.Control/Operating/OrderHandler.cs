using HumpControl.Control.Planning;
using HumpControl.Control.Tick;

namespace HumpControl.Control.Operating;

/// <summary>Gives each of the operator's orders to the part that it is for, and reports whether it was done.</summary>
internal sealed class OrderHandler(
    ModeOrders modes, TrainOrders trains, YardOrders yard, Amendments amendments, HoldForecast holds, JoinTrial joins)
{
    public void Obey(FieldInputs field, FieldOutputs commands)
    {
        if (field.Order != Order.None)
        {
            OrderResult result = CarryOut(field, commands);
            commands.Report(new ControlEvent(result.IsDone ? EventKind.OrderDone : EventKind.OrderRefused, 0, 0)
            {
                Order = field.Order,
                Alarm = result.Cause,
                Why = result.Why,
                Value = result.FreeLengthM,
            });
        }

        trains.StartIfPlanned(commands);
    }

    private OrderResult CarryOut(FieldInputs field, FieldOutputs commands) => field.Order switch
    {
        Order.Start => trains.Start(),
        Order.Stop => Stop(),
        Order.Resume => modes.Resume(field, commands),
        Order.Shunt => modes.Shunt(field),
        Order.Withdraw => trains.Withdraw(field, commands),
        Order.RemoveTrain => trains.Remove(field.OrderDetail.Train, commands),
        Order.LetGo => holds.LetGo(field.OrderDetail, commands),
        Order.TryJoin => joins.Begin(field.OrderDetail),
        Order.Amend => amendments.Take(field, commands),
        Order.Retarget => amendments.Retarget(field.OrderDetail, commands),
        _ => yard.CarryOut(field.Order, field.OrderDetail, commands.YardStatus),
    };

    private bool Stop()
    {
        modes.Stop();
        trains.CancelStart();
        return true;
    }
}
