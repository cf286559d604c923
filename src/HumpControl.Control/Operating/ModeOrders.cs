using HumpControl.Control.Faults;
using HumpControl.Control.Tick;
using HumpControl.Control.Tracking;

namespace HumpControl.Control.Operating;

/// <summary>Stop, shunt and resume, and what must be true of the hump before each changes the mode.</summary>
internal sealed class ModeOrders(
    ModeMachine mode, AlarmBoard board, Tracker tracker, Shunting shunting, InterruptedTrain interrupted)
{
    public void Stop() => mode.On(ModeTrigger.Stop);

    public bool Shunt(FieldInputs field)
    {
        if (mode.IsShunting)
        {
            // Ordered again with all quiet, it is the operator's word that a miscount or a restart has left no axle on the hump.
            if (tracker.IsQuiet(field) && !FieldWatch.IsStale(field))
            {
                shunting.CountAfresh(field);
            }
        }
        else if (IsSettled(field) && shunting.MayBegin(field))
        {
            interrupted.BeginShunting(field);
            shunting.Begin(field);
            mode.On(ModeTrigger.Shunt);
        }

        return mode.IsShunting;
    }

    public bool Resume(FieldInputs field, FieldOutputs commands)
    {
        if (!mode.IsHumping && (mode.IsShunting ? shunting.MayEnd(field) : IsSettled(field)) && InTheWay(field) == Alarm.None)
        {
            tracker.ForgetDoubts(commands);
            interrupted.End(field, commands);
            if (mode.IsShunting)
            {
                shunting.End(commands);
            }

            mode.On(ModeTrigger.Resume);
        }

        return mode.IsHumping;
    }

    /// <summary>The fault for which a resume is refused, if there is one.</summary>
    public Alarm InTheWay(FieldInputs field) =>
        board.StandingStop is var standing and not Alarm.None
            ? standing
            : interrupted.IsInTheWay(field) ? Alarm.UnknownAxle : Alarm.None;

    private bool IsSettled(FieldInputs field) => !tracker.HasDoubts || tracker.IsQuiet(field);
}
