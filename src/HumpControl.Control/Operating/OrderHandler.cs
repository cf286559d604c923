using HumpControl.Control.Cuts;
using HumpControl.Control.Estimation;
using HumpControl.Control.Faults;
using HumpControl.Control.Planning;
using HumpControl.Control.Tick;
using HumpControl.Control.Tracking;
using HumpControl.Physics.Layout;

namespace HumpControl.Control.Operating;

/// <summary>Carries out the operator's orders, or refuses them. Anything can stop the humping; only these start it.</summary>
internal sealed class OrderHandler(
    Yard yard, Traffic traffic, Crest crest, Tracker tracker, Bowl bowl, TrainPlanner trains, Amendments amendments,
    InterruptedTrain interrupted, Calibration calibration, Restrictions restrictions, AlarmBoard board)
{
    private readonly AxleBalance balance = new(yard, board);
    private bool isStartWaiting;

    public bool IsStartWaiting => isStartWaiting;

    public void Obey(FieldInputs field, FieldOutputs commands)
    {
        restrictions.Scan(isRestriction: field.Order is Order.LockOut or Order.CloseTrack);
        if (field.Order != Order.None)
        {
            bool isDone = CarryOut(field, commands);
            commands.Report(new ControlEvent(isDone ? EventKind.OrderDone : EventKind.OrderRefused, 0, 0)
            {
                Order = field.Order,
                Alarm = !isDone && field.Order == Order.Resume ? InTheWay(field) : Alarm.None,
            });
        }

        if (isStartWaiting && !crest.HasTrain && traffic.NextWaiting is { } first && first.Train == trains.Unhumped()[0].Id
            && trains.IsPlanned(first.Train))
        {
            crest.Start(first.Train);
            commands.Report(new ControlEvent(EventKind.TrainStarted, first.Train, 0));
            isStartWaiting = false;
        }
    }

    private bool CarryOut(FieldInputs field, FieldOutputs commands)
    {
        OrderDetail detail = field.OrderDetail;
        Route? route = yard.RouteTo(detail.Track);
        switch (field.Order)
        {
            case Order.Start:
                // With no train to start, it must not lie in wait for the next list.
                return isStartWaiting = trains.Unhumped().Length > (crest.HasTrain ? 1 : 0);
            case Order.Stop:
                (board.Mode, isStartWaiting) = (board.Mode == Mode.Shunting ? Mode.Shunting : Mode.Stopped, false);
                return true;
            case Order.Resume:
                return Resume(field, commands);
            case Order.Shunt:
                return Shunt(field);
            case Order.Withdraw:
                return Withdraw(field, commands);
            case Order.Amend:
                return amendments.Take(field, commands);
            case Order.LockOut or Order.ReturnToService when (uint)detail.Retarder < yard.Retarders.Length:
                restrictions.SetLockout(detail.Retarder, field.Order == Order.LockOut, detail.NobodyWorksThere);
                return true;
            case Order.CloseTrack or Order.OpenTrack when route is not null:
                restrictions.SetClosure(route, field.Order == Order.CloseTrack);
                return true;
            case Order.Retarget when route is not null:
                return Retarget(traffic.Find(detail.Train, detail.Cut), route, commands);
            case Order.SetFreeLength when route is not null && detail.FreeLengthM >= 0:
                bowl.SetFreeLength(route, detail.FreeLengthM);
                return true;
            case Order.SetWeather
                when detail.Weather is
                { WindMps: >= 0 and <= 60, TemperatureC: >= -70 and <= 60, WindFromDeg: >= -360 and <= 360 }:
                calibration.Wind.TypeIn(detail.Weather);
                return true;
            default:
                return false;
        }
    }

    private Alarm InTheWay(FieldInputs field) =>
        board.StandingStop is var standing and not Alarm.None
            ? standing
            : interrupted.IsInTheWay(field) ? Alarm.UnknownAxle : Alarm.None;

    private bool Resume(FieldInputs field, FieldOutputs commands)
    {
        if (board.Mode == Mode.Humping)
        {
            return true;
        }

        bool isClear = board.Mode == Mode.Shunting
            ? balance.ShowsClear(field) && FieldWatch.TrainStands(field)
            : !tracker.HasDoubts || tracker.IsQuiet(field);
        if (!isClear || InTheWay(field) != Alarm.None)
        {
            return false;
        }

        tracker.ForgetDoubts(commands);
        interrupted.End(field, commands);
        if (board.Mode == Mode.Shunting)
        {
            if (crest.Foremost is { IsPushed: true, Handling: Handling.NoHump } setAside)
            {
                crest.Release(setAside, CutTrigger.IsRemoved, commands);
            }

            crest.Lose();
        }

        board.Mode = Mode.Humping;
        return true;
    }

    private bool Shunt(FieldInputs field)
    {
        if (board.Mode == Mode.Shunting)
        {
            // Ordered again with all quiet, it is the operator's word that a miscount or a restart has left no axle on the hump.
            if (tracker.IsQuiet(field) && !FieldWatch.IsStale(field))
            {
                balance.Open(field);
            }

            return true;
        }

        bool isAtRest = FieldWatch.TrainStands(field) && !FieldWatch.IsStale(field)
            && (!tracker.HasDoubts || tracker.IsQuiet(field));
        foreach (Cut cut in traffic.Moving)
        {
            isAtRest &= cut.IsPushed
                ? cut.Progress is { IsSeen: false, TouchesTrain: true }
                : cut.IsInDoubt;
        }

        if (isAtRest)
        {
            balance.Open(field);
            interrupted.BeginShunting(field);
            bowl.Forget();
            board.Mode = Mode.Shunting;
        }

        return isAtRest;
    }

    private bool Withdraw(FieldInputs field, FieldOutputs commands)
    {
        bool isLeaving =
            crest.Foremost is { State: CutState.Pushed, Progress.TouchesTrain: false, SpeedMps: > 0 };
        if (!crest.HasTrain || board.Mode == Mode.Humping || !FieldWatch.TrainStands(field) || isLeaving
            || !trains.IsPlanned(crest.LastTrain))
        {
            return false;
        }

        crest.Withdraw(commands);
        interrupted.End(field, commands);
        return true;
    }

    private bool Retarget(Cut? cut, Route route, FieldOutputs commands)
    {
        if (cut is null || cut.Progress.IsSeen)
        {
            return false;
        }

        cut.Route = route;
        cut.SetRaised(Alarm.BrakingShort, false);
        amendments.TellGuardOfTrack(cut);
        cut.Replan(calibration);
        cut.Filter.ExpectFrom(double.NegativeInfinity, route, calibration);
        commands.Report(cut.Event(EventKind.Retargeted) with { Track = route.Track });
        return true;
    }
}
