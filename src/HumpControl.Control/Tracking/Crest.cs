using HumpControl.Control.Cuts;
using HumpControl.Control.Estimation;
using HumpControl.Control.Tick;

namespace HumpControl.Control.Tracking;

/// <summary>Follows the train that is being pushed, and each of its cuts until it has rolled clear.</summary>
internal sealed class Crest(Traffic traffic, Calibration calibration, ListCheck list)
{
    /// <summary>Cuts are planned for from this far before the crest: room for the locomotive to slow for any of them.</summary>
    private const double LookAheadM = 70;

    /// <summary>
    /// Until a counter has seen it, the train is taken to be just short of the crest, which is the cautious guess.
    /// </summary>
    public const double UnseenM = 5.5;

    /// <summary>
    /// A cut that no counter has seen by here has not really left: the train is not where it was thought to be.
    /// </summary>
    private const double UnseenTooFarM = 35;

    private const double ClearOfTrainM = 0.3;
    private const double BearingMpsPerRootS = 0.02;

    /// <summary>The error of an unseen cut's place, which rests on two overhangs that no counter has timed.</summary>
    private const double UnseenSdM = 0.7;

    /// <summary>A first count that is further than this from the estimate shows that the cut parted elsewhere.</summary>
    private const double MisplacedM = 1.5;

    /// <summary>What an unmeasured wagon's acceleration over the crest may differ by.</summary>
    private const double ShapeSdMps2 = 0.025;

    private int train;

    /// <summary>The front of the first cut that no counter has seen, were it still on the train.</summary>
    private double unseenM;

    /// <summary>Those before that cut.</summary>
    private int wagonsSeen;
    private bool isLocated;

    public bool HasTrain => train != 0;

    public int LastTrain { get; private set; }

    /// <summary>
    /// The train's place in its list is unknown after a restart, so none of its cuts is expected over the crest.
    /// </summary>
    public bool IsHeld { get; private set; }

    /// <summary>The train has been amended, and more of its cuts are still to be planned.</summary>
    public bool AwaitsPlan { get; private set; }

    public double PushingSpeedMps { get; private set; }

    /// <summary>The cut at the head of the train.</summary>
    public Cut? Foremost
    {
        get
        {
            foreach (Cut cut in traffic.Moving)
            {
                if (cut.IsPushed)
                {
                    return cut;
                }
            }

            return traffic.NextWaiting?.Train == train ? traffic.NextWaiting : null;
        }
    }

    /// <summary>How far the train must go to bring a cut to where it rolls away.</summary>
    public static double PushLeftM(Cut cut) => Math.Max(0, cut.Course.PartingM - cut.Progress.PushedM);

    /// <summary>Whether the cut's estimate is more than a guess.</summary>
    public bool Knows(Cut cut) => isLocated || !cut.IsPushed;

    /// <summary>How much nearer to the crest a pushed cut is if the unmeasured wagons before it are the shortest made.</summary>
    public double MayBeNearerM(Cut cut)
    {
        double nearerM = 0;
        foreach (Cut ahead in traffic.Moving[..traffic.Moving.IndexOf(cut)])
        {
            nearerM += ahead.Train == train && ahead.IsOnHump && !ahead.IsLost ? ahead.Consist.LengthDoubt().ShorterM : 0;
        }

        return nearerM;
    }

    /// <summary>The train's place is unknown until a counter finds it.</summary>
    public void Start(int started)
    {
        (train, LastTrain, unseenM, wagonsSeen, isLocated) = (started, started, 0.5 - UnseenM, 0, false);
        foreach (Cut cut in traffic.Moving)
        {
            Array.Clear(cut.IsPushed ? cut.Progress.LastTimed : []);
        }
    }

    public void Hold(int interrupted) => (train, LastTrain, IsHeld) = (interrupted, interrupted, true);

    public void EndHold(FieldOutputs commands)
    {
        IsHeld = false;
        Lose();
        EndIfEmpty(commands);
    }

    public void AwaitPlan(int amended, bool hasMore, FieldOutputs commands)
    {
        if (amended != train)
        {
            return;
        }

        AwaitsPlan = hasMore;
        if (Foremost is null)
        {
            // Other wagons are at its head now, and only a counter can tell where.
            Start(train);
            EndIfEmpty(commands);
        }
    }

    public void HearPlanReady(int planned) => AwaitsPlan &= planned != train;

    /// <summary>The train's place must be found again by a counter.</summary>
    public void Lose()
    {
        if (Foremost is not null)
        {
            Start(train);
        }
    }

    public void Withdraw(FieldOutputs commands)
    {
        traffic.DropWaiting(train, fromWagon: 0);
        foreach (Cut cut in traffic.Moving)
        {
            if (cut.IsPushed)
            {
                Release(cut, CutTrigger.IsRemoved, commands);
            }
        }

        if (HasTrain)
        {
            End(commands);
        }
    }

    /// <summary>The rear of a parted cut may still be on the train.</summary>
    public void TakeBack(Cut rear)
    {
        if (rear.Train == train && rear.FrontM < rear.Course.PartingM + 1)
        {
            rear.On(CutTrigger.RejoinsTrain);
            rear.Progress.PushedM = rear.FrontM;
            if (!rear.Progress.IsSeen)
            {
                wagonsSeen = rear.FirstWagon;
                Touch(rear);
            }
        }
    }

    /// <summary>Each cut that no counter has seen stands behind the one before it, by that one's length as now known.</summary>
    public void Advance(double pushingSpeedMps, double durationS)
    {
        double pushedM = isLocated ? (PushingSpeedMps + pushingSpeedMps) / 2 * durationS : 0;
        (PushingSpeedMps, unseenM) = (pushingSpeedMps, unseenM + pushedM);
        (double rearM, int cutsPushed) = (unseenM, 0);
        foreach (Cut cut in traffic.Moving)
        {
            if (cut.Train != train || cut.State == CutState.Ended)
            {
                continue;
            }

            cutsPushed += cut.IsPushed ? 1 : 0;
            if (isLocated && cut.Progress.IsSeen)
            {
                cut.Progress.PushedM += pushedM;
                if (cut.FirstWagon + cut.Consist.Count >= wagonsSeen)
                {
                    wagonsSeen = cut.FirstWagon + cut.Consist.Count;
                    unseenM = rearM = cut.Progress.PushedM - cut.Consist.LengthM;
                }
            }
            else if (cut.IsPushed)
            {
                (cut.Progress.PushedM, rearM) = (rearM, rearM - cut.Consist.LengthM);
            }
        }

        while (traffic.NextWaiting is { } cut && cut.Train == train && !IsHeld && (cutsPushed++ < 2 || rearM > -LookAheadM))
        {
            traffic.AdmitNext();
            list.Expect(cut);
            cut.Filter.Start(cut.Route, calibration);
            cut.Course.Survey(cut, calibration);
            (cut.Progress.PushedM, rearM) = (rearM, rearM - cut.Consist.LengthM);
            Touch(cut);
        }
    }

    /// <summary>Moves a pushed cut: freely if it can outrun the train, and with the train if not.</summary>
    public void Push(Cut cut, double durationS, FieldOutputs commands)
    {
        Progress progress = cut.Progress;

        // Until it is at the crest it is still coupled, and a braking train holds it back.
        bool isUncoupled = isLocated && (progress.PushedM > 0 || (!progress.TouchesTrain && progress.IsSeen));
        if (isUncoupled)
        {
            cut.Filter.Advance(cut.Route, calibration, durationS);

            // While its slack runs out, the train may still be bearing on its last wagon.
            cut.Filter.Doubt(cut.Consist.Count > 1 ? BearingMpsPerRootS * Math.Sqrt(durationS) : 0);
        }

        if (!isUncoupled || (cut.SpeedMps <= PushingSpeedMps && cut.FrontM <= progress.PushedM + 0.01))
        {
            Touch(cut);
            return;
        }

        progress.FreeS += durationS;
        if (!progress.IsSeen && cut.FrontM > cut.Route.Counters[0].AtM + UnseenTooFarM)
        {
            Lose();
        }
        else if (progress.IsSeen && cut.FrontM > Math.Max(progress.PushedM + ClearOfTrainM, cut.Course.PartingM)
            && cut.Filter.AccelerationMps2 > 0)
        {
            Release(cut, CutTrigger.LeavesTrain, commands);
        }
    }

    /// <summary>Sets the train's place by the first count of each cut, so that errors don't add up along it.</summary>
    /// <param name="lateM">How far the estimate had carried the axle past its counter.</param>
    public void Locate(in DueAxle due, double lateM, double agoS)
    {
        (Cut cut, Progress progress) = (due.Cut, due.Cut.Progress);
        if (cut.Train != train)
        {
            return;
        }

        double sdM = calibration.CounterSdM(cut.SpeedMps) + 3 * due.CounterSdM + cut.Consist.OffsetDoubtM(due.Axle);
        double beforeM = progress.PushedM;
        Estimate? radarMps = progress.SinceRadarS < 0.3 ? new Estimate(cut.SpeedMps, 0.03 + cut.Filter.SpeedSdMps) : null;
        if (due.FrontM > cut.Course.PartingM && (!isLocated || (due.Axle == 0 && Math.Abs(lateM) > MisplacedM)))
        {
            (double speedMps, double rolledS) =
                cut.Course.Coast(cut.Course.PartingM, due.FrontM, PushingSpeedMps, cut.Filter.ResistanceNPerKn.Mean);
            (progress.PushedM, progress.FreeS) = (cut.Course.PartingM + PushingSpeedMps * (rolledS + agoS), rolledS + agoS);
            cut.Filter.Put(due.FrontM + speedMps * agoS, sdM + 0.1 * agoS, speedMps, 0.05 + 0.02 * rolledS);
        }
        else if (progress.TouchesTrain || !isLocated)
        {
            progress.PushedM = due.FrontM + PushingSpeedMps * agoS;
            Touch(cut);
        }
        else
        {
            // It parted as expected, only sooner or later. The longer it has rolled, the more its unknown shape has told.
            double lateS = lateM / Math.Max(cut.SpeedMps, 0.5), gainMps = -cut.Filter.AccelerationMps2 * lateS;
            progress.PushedM -= lateS * PushingSpeedMps;
            double sdMps = 0.02 + ShapeSdMps2 * progress.FreeS / cut.Consist.Count + Math.Abs(gainMps) / 2;
            cut.Filter.Put(cut.FrontM - lateM, sdM, Math.Max(0, cut.SpeedMps + gainMps), sdMps);
        }

        if (radarMps is { } seenMps && !progress.TouchesTrain)
        {
            // A radar saw it first. That speed stands, but what was learnt from it at a guessed place does not.
            cut.Filter.Relearn(cut.Route, calibration);
            cut.Filter.Put(cut.FrontM, sdM + 0.1 * agoS, seenMps.Mean, seenMps.Sd);
        }

        if (isLocated && due is { Counter: 0, Axle: 0 })
        {
            ShareCoupling(cut, beforeM - progress.PushedM);
        }

        isLocated = true;
    }

    /// <summary>Changes a cut's state by what may take it off the train, and ends the train if it was the last.</summary>
    public void Release(Cut cut, CutTrigger trigger, FieldOutputs commands)
    {
        cut.On(trigger);
        EndIfEmpty(commands);
    }

    /// <summary>A cut that comes later than the one before it promised has longer overhangs between them.</summary>
    private void ShareCoupling(Cut cut, double longerM)
    {
        if (Math.Abs(longerM) < PlausibleWagon.MostOverhangM - PlausibleWagon.LeastOverhangM
            && traffic.CoupledBefore(cut) is { } ahead
            && ahead.Consist.IsMeasured(ahead.Consist.Count - 1))
        {
            ahead.Consist.DimensionsOf(ahead.Consist.Count - 1).LikelyOverhangM += longerM / 3;
            cut.Consist.DimensionsOf(0).LikelyOverhangM += longerM / 2;
            ahead.Reshape();
            cut.Reshape();
        }
    }

    private void Touch(Cut cut)
    {
        cut.Progress.FreeS = 0;
        double seenSdM = 0.02 * cut.Consist.Count + calibration.CounterNoise.Mean + 3 * new DueAxle(cut, 0, 0).CounterSdM;
        cut.Filter.Put(cut.Progress.PushedM, cut.Progress.IsSeen ? seenSdM : UnseenSdM, PushingSpeedMps, 0.01);
    }

    /// <summary>Wagons that the first counter has not seen may have parted from their cut, and be on the train still.</summary>
    public void EndIfEmpty(FieldOutputs commands)
    {
        bool isEmpty = HasTrain && !IsHeld && !AwaitsPlan && Foremost is null;
        foreach (Cut cut in isEmpty ? traffic.Moving : [])
        {
            isEmpty &= cut.Train != train || !cut.IsRolling || cut.IsLost
                || cut.Progress.AxlesCounted[0] > cut.Consist.FirstAxleOf(cut.Consist.Count - 1);
        }

        if (isEmpty)
        {
            End(commands);
        }
    }

    private void End(FieldOutputs commands)
    {
        commands.Report(new ControlEvent(EventKind.TrainHumped, train, 0));
        train = 0;
    }
}
