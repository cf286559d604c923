using HumpControl.Field.Registers;
using HumpControl.Office;
using HumpControl.Office.Trains;
using HumpControl.Rig.OfficeClients;

namespace HumpControl.Rig.Wire;

/// <summary>A policy that works the yard from its own cabin, as an operator does while the service only watches.</summary>
public sealed class Levers
{
    private readonly IPolicy policy;
    private readonly HumpOffice office;
    private readonly ControllerSide wiring;
    private readonly FieldInputs field;
    private readonly FieldOutputs commands;

    /// <param name="watcher">It is given the same lists and orders.</param>
    public Levers(Yard yard, RegisterMap map, IPolicy policy, IOfficeClient watcher)
    {
        office = new HumpOffice(yard);
        (this.policy, wiring, field, commands) = (policy, new ControllerSide(map), new FieldInputs(yard), new FieldOutputs(yard));
        OfficeClient = new BothOffices(new LocalOfficeClient(office), watcher);
    }

    internal IOfficeClient OfficeClient { get; }

    internal void Work(RegisterImage image)
    {
        wiring.Read(image, field);
        office.Deliver(field, commands);
        policy.Tick(field, commands);
        wiring.Write(commands, image);
        office.File(commands.Events);
    }

    /// <summary>Both offices number their trains from 1.</summary>
    private sealed class BothOffices(IOfficeClient cabin, IOfficeClient watcher) : IOfficeClient
    {
        public int Queue(HumpList list)
        {
            watcher.Queue(list);
            return cabin.Queue(list);
        }

        public TrainPlan? PlanOf(int train) => watcher.PlanOf(train) is { Ready: true } ? cabin.PlanOf(train) : null;

        public void Give(Order order) => Give(order, default);

        public void Give(Order order, OrderDetail detail)
        {
            // The watcher's own stops reach no signal, so the staff end them before each train.
            if (order == Order.Start)
            {
                watcher.Give(Order.Resume);
            }

            watcher.Give(order, detail);
            cabin.Give(order, detail);
        }

        public CutRecord? CutOf(int train, int cut) => cabin.CutOf(train, cut);
    }
}
