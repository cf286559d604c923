using HumpControl.Control.Cuts;
using HumpControl.Control.Faults;
using HumpControl.Control.Guarding;
using HumpControl.Control.Planning;
using HumpControl.Control.Tick;
using HumpControl.Control.Tracking;

namespace HumpControl.Control.Operating;

/// <summary>Starts the next train once it is planned, removes one that waits, and withdraws the one being humped.</summary>
internal sealed class TrainOrders(
    ModeMachine mode, Traffic traffic, Crest crest, TrainPlanner trains, InterruptedTrain interrupted, Guard guard)
{
    public bool IsStartWaiting { get; private set; }

    /// <summary>With no train to start, the order must not lie in wait for the next list.</summary>
    public Why Start()
    {
        Why refusal = crest.HasTrain || IsStartWaiting ? Why.AlreadyStarted : trains.Unhumped().IsEmpty ? Why.NoTrain : Why.None;
        IsStartWaiting |= refusal == Why.None;
        return refusal;
    }

    public void CancelStart() => IsStartWaiting = false;

    public void StartIfPlanned(FieldOutputs commands)
    {
        if (IsStartWaiting && !crest.HasTrain && traffic.NextWaiting is { } first && first.Train == trains.Unhumped()[0].Id
            && trains.IsPlanned(first.Train))
        {
            crest.Start(first.Train);
            commands.Report(new ControlEvent(EventKind.TrainStarted, first.Train, 0));
            IsStartWaiting = false;
        }
    }

    public Why Remove(int id, FieldOutputs commands)
    {
        if (id == crest.LastTrain || !trains.IsPlanned(id) || trains.Find(id) is not { } waiting)
        {
            return trains.IsPlanned(id) ? Why.NotWaiting : Why.StillPlanning;
        }

        // A start that waits for this train must not take the next.
        IsStartWaiting &= trains.Unhumped()[0] != waiting;
        trains.Remove(waiting);
        guard.Remove(waiting);
        commands.Report(new ControlEvent(EventKind.TrainHumped, id, 0));
        return Why.None;
    }

    public bool Withdraw(FieldInputs field, FieldOutputs commands)
    {
        bool isLeaving = crest.Foremost is { State: CutState.Pushed, Progress.TouchesTrain: false, SpeedMps: > 0 };
        if (!crest.HasTrain || mode.IsHumping || !FieldWatch.TrainStands(field) || isLeaving
            || !trains.IsPlanned(crest.LastTrain))
        {
            return false;
        }

        crest.Withdraw(commands);
        interrupted.End(field, commands);
        return true;
    }
}
