using HumpControl.Control.Cuts;
using HumpControl.Control.Estimation;
using HumpControl.Control.Faults;
using HumpControl.Control.Guarding;
using HumpControl.Control.Tick;
using HumpControl.Control.Tracking;

namespace HumpControl.Control.Planning;

/// <summary>
/// Takes a changed list in place of a train's old one. The cuts before the first changed wagon stand, and the rest are planned
/// again. Cuts near the crest may change only while the train is stopped, and none that is uncoupled.
/// </summary>
internal sealed class Amendments(
    Traffic traffic, Crest crest, TrainPlanner trains, Guard guard, Calibration calibration, ModeMachine mode)
{
    public bool Take(FieldInputs field, FieldOutputs commands)
    {
        if (field.Train is not { } amended || trains.IsPlanning || trains.Find(amended.Id) is not { } old
            || amended.Revision <= old.Revision || (crest.IsHeld && crest.LastTrain == old.Id))
        {
            return false;
        }

        int changed = amended.List.FirstDifference(old.List, ignoringTracks: true);
        (Cut? first, Cut? kept) = Split(amended, changed);

        // Wagons added at the rear follow a cut that must still be on the train.
        Cut? touched = first ?? kept;
        if (touched is null || touched.FirstWagon > changed || !MayChange(touched, field)
            || !traffic.HasRoomFor(amended.List.Wagons.Length - touched.FirstWagon, insteadOfFrom: first))
        {
            return false;
        }

        (int fromWagon, int cutsKept) = first is null ? (changed, touched.Number) : (first.FirstWagon, first.Number - 1);
        Drop(old.Id, fromWagon);
        kept?.EndsTrain = fromWagon == amended.List.Wagons.Length;
        guard.Amend(amended);
        commands.Report(new ControlEvent(EventKind.PlanWithdrawn, old.Id, cutsKept + 1));
        trains.PlanAgain(amended, fromWagon, cutsKept, commands);
        crest.AwaitPlan(old.Id, hasMore: trains.IsPlanning, commands);
        return true;
    }

    /// <summary>Sends one cut to another track, unless it has reached the first counter.</summary>
    public bool Retarget(in OrderDetail order, FieldOutputs commands)
    {
        if (commands.Yard.RouteTo(order.Track) is not { } route
            || traffic.Find(order.Train, order.Cut) is not { Progress.IsSeen: false } cut)
        {
            return false;
        }

        cut.Route = route;
        cut.ForgetForesight();
        cut.SetRaised(Alarm.BrakingShort, false);
        TellGuardOfTrack(cut);
        cut.Replan(calibration);
        if (cut.IsPushed)
        {
            cut.Filter.Divert(double.NegativeInfinity, route, calibration);
        }

        commands.Report(cut.Event(EventKind.Retargeted) with { Track = route.Track });
        return true;
    }

    /// <summary>For a cut that an order has sent to another track than its list's.</summary>
    public void TellGuardOfTrack(Cut cut)
    {
        for (int wagon = cut.FirstWagon; wagon < cut.FirstWagon + cut.Consist.Count; wagon++)
        {
            guard.Correct(cut.Train, wagon, route: cut.Route);
        }
    }

    /// <summary>
    /// The first cut still on the train that reaches a changed wagon or has a new track, and the last one before it.
    /// </summary>
    private (Cut? First, Cut? Kept) Split(Train amended, int changed)
    {
        (Cut? first, Cut? kept) = (null, null);
        Look(traffic.Moving);
        Look(traffic.Waiting);
        return (first, kept);

        void Look(ReadOnlySpan<Cut> cuts)
        {
            foreach (Cut cut in cuts)
            {
                if (first is null && cut.Train == amended.Id && cut.IsOnTrain)
                {
                    (first, kept) = cut.FirstWagon + cut.Consist.Count > changed || IsRetargeted(cut, amended.List)
                        ? (cut, kept)
                        : (null, cut);
                }
            }
        }
    }

    private static bool IsRetargeted(Cut cut, HumpList list)
    {
        bool isRetargeted = false;
        foreach (ListedWagon listed in list.Wagons.AsSpan(cut.FirstWagon, cut.Consist.Count))
        {
            // One that has been counted may have taken a wrong switch, or another track's wagons with it.
            isRetargeted |= listed.Route != cut.Route && !cut.Progress.IsSeen;
        }

        return isRetargeted;
    }

    private bool MayChange(Cut cut, FieldInputs field) =>
        cut.State == CutState.Waiting
        || (!mode.IsHumping && FieldWatch.TrainStands(field) && !FieldWatch.IsStale(field)
            && cut.Progress is { IsSeen: false, TouchesTrain: true } && cut.FrontM <= 0);

    private void Drop(int train, int fromWagon)
    {
        foreach (Cut cut in traffic.Moving)
        {
            if (cut.Train == train && cut.IsPushed && cut.FirstWagon >= fromWagon)
            {
                cut.On(CutTrigger.IsRemoved);
            }
        }

        traffic.RemoveEnded();
        traffic.DropWaiting(train, fromWagon);
    }
}
