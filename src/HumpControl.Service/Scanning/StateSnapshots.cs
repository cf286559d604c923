using HumpControl.Control;
using HumpControl.Office.Events;

namespace HumpControl.Service.Scanning;

/// <summary>Posts what a restart needs: at once after an order or a plan, and otherwise within a second of any change.</summary>
internal sealed class StateSnapshots(Action<OfficeEvent> post)
{
    private const int ScansBetween = 1000 / IPolicy.ScanMs;

    private int scansSince;
    private int cuts;
    private bool hasChanged;

    /// <summary>For the scan, after each tick.</summary>
    public void Take(IPolicy policy, FieldInputs field, FieldOutputs commands)
    {
        bool isUrgent = false;
        foreach (ref readonly ControlEvent happened in commands.Events)
        {
            isUrgent |= happened.Kind is EventKind.OrderDone or EventKind.PlanReady or EventKind.TrainStarted
                or EventKind.TrainHumped;
        }

        hasChanged |= !commands.Events.IsEmpty || cuts != commands.YardStatus.Cuts.Length;
        (cuts, scansSince) = (commands.YardStatus.Cuts.Length, Math.Min(scansSince + 1, ScansBetween));
        if (policy is Controller controller && (isUrgent || (hasChanged && scansSince == ScansBetween)))
        {
            post(new StateCarried(field.ClockMs, controller.Carry()));
            (scansSince, hasChanged) = (0, false);
        }
    }
}
