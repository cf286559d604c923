using HumpControl.Control.Cuts;
using HumpControl.Control.Tick;

namespace HumpControl.Control.Planning;

/// <summary>Puts two neighbouring cuts to the planner's own test as one, before any list is changed to join them.</summary>
internal sealed class JoinTrial(Yard yard, Traffic traffic, TrainPlanner trains)
{
    private Cut? trial;

    public bool IsRunning => trial is not null;

    public OrderResult Begin(in OrderDetail order)
    {
        if (IsRunning || trains.IsPlanning || !traffic.HasRoomFor(1))
        {
            return Why.StillPlanning;
        }

        if (trains.Find(order.Train) is not { } train || traffic.Find(order.Train, order.Cut) is not { IsOnTrain: true } ahead
            || traffic.Find(order.Train, order.Cut + 1) is not { } behind
            || ahead.Consist.Count + behind.Consist.Count > yard.MaxCutWagons)
        {
            return false;
        }

        trial = trains.FormTrial(train, order.Cut, ahead.FirstWagon, ahead.Consist.Count + behind.Consist.Count, ahead.Route);
        return true;
    }

    public void Continue(FieldOutputs commands)
    {
        if (trial is not null && trains.MustSplit(trial, commands) is { } mustSplit)
        {
            commands.Report(
                trial.Event(EventKind.JoinTried) with { Split = mustSplit ? SplitReason.NoStableBraking : SplitReason.None });
            traffic.GiveBack(trial);
            trial = null;
        }
    }
}
