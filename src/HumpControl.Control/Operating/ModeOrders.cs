using HumpControl.Control.Faults;
using HumpControl.Control.Speeds;
using HumpControl.Control.Tick;
using HumpControl.Control.Tracking;

namespace HumpControl.Control.Operating;

/// <summary>Stop, shunt and resume, and what must be true of the hump before each changes the mode.</summary>
internal sealed class ModeOrders(
    ModeMachine mode, AlarmBoard board, Tracker tracker, Shunting shunting, InterruptedTrain interrupted, HazardForecast forecast)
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

    public OrderResult Resume(FieldInputs field, FieldOutputs commands)
    {
        if (mode.IsHumping)
        {
            return true;
        }

        if (InTheWay(field, commands) is var cause and not Alarm.None)
        {
            return cause;
        }

        Why refusal = mode.IsShunting ? shunting.AgainstEnding(field) : IsSettled(field) ? Why.None : Why.CutUnaccountedFor;
        if (refusal == Why.None)
        {
            tracker.ForgetDoubts(commands);
            interrupted.End(field, commands);
            if (mode.IsShunting)
            {
                shunting.End(commands);
            }

            mode.On(ModeTrigger.Resume);
        }

        return refusal;
    }

    private Alarm InTheWay(FieldInputs field, FieldOutputs commands)
    {
        // Nobody has seen an alarm of this very scan.
        foreach (ref readonly ControlEvent happened in commands.Events)
        {
            if (happened.Kind == EventKind.Alarm && FaultTable.Stops(happened.Alarm) && board.StandingStop == Alarm.None)
            {
                return happened.Alarm;
            }
        }

        // The end of shunting, or of a doubt, may itself take a no-hump cut away or make room in a track.
        Alarm obstacle = forecast.StandingObstacle();
        return board.StandingStop is var standing and not Alarm.None ? standing
            : interrupted.IsInTheWay(field) ? Alarm.UnknownAxle
            : (mode.IsShunting || tracker.HasDoubts) && obstacle is not (Alarm.TrackClosed or Alarm.CutHeld) ? Alarm.None
            : obstacle;
    }

    private bool IsSettled(FieldInputs field) => !tracker.HasDoubts || tracker.IsQuiet(field);
}
