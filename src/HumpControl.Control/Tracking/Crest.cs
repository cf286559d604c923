using HumpControl.Control.Cuts;
using HumpControl.Control.Estimation;
using HumpControl.Control.Tick;

namespace HumpControl.Control.Tracking;

/// <summary>Follows the train that is being pushed, and each of its cuts until it has rolled clear.</summary>
internal sealed class Crest(Traffic traffic, Experience experience)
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

    private int train;
    private double trainFrontM;
    private bool isLocated;
    private int cutsPushed;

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
                if (cut.Stage == Stage.Pushed)
                {
                    return cut;
                }
            }

            return traffic.NextWaiting?.Train == train ? traffic.NextWaiting : null;
        }
    }

    /// <summary>How far the train must go to bring a cut to where it rolls away.</summary>
    public double PushLeftM(Cut cut) => Math.Max(0, cut.Course.PartingM - (trainFrontM - cut.TrainOffsetM));

    /// <summary>Whether the cut's estimate is more than a guess.</summary>
    public bool Knows(Cut cut) => isLocated || cut.Stage != Stage.Pushed;

    public void Start(Cut first) => Start(first.Train, first.TrainOffsetM);

    public void Hold(int interrupted) => (train, LastTrain, IsHeld) = (interrupted, interrupted, true);

    public void Release(FieldOutputs commands)
    {
        IsHeld = false;
        Lose();
        if (HasTrain)
        {
            EndIfEmpty(commands);
        }
    }

    /// <summary>For a pushed cut that an amendment replaces.</summary>
    public void TakeOff(Cut cut) => (cut.Stage, cutsPushed) = (Stage.Ended, cutsPushed - 1);

    /// <param name="keptM">The length of the wagons before the first that is planned again.</param>
    public void AwaitPlan(int amended, double keptM, bool hasMore, FieldOutputs commands)
    {
        if (amended != train)
        {
            return;
        }

        AwaitsPlan = hasMore;
        if (Foremost is null)
        {
            // Other wagons are at its head now, and only a counter can tell where.
            Start(train, keptM);
            EndIfEmpty(commands);
        }
    }

    public void HearPlanReady(int planned) => AwaitsPlan &= planned != train;

    /// <summary>The train's place must be found again by a counter.</summary>
    public void Lose()
    {
        if (Foremost is { } first)
        {
            Start(first);
        }
    }

    public void Withdraw(FieldOutputs commands)
    {
        while (traffic.NextWaiting?.Train == train)
        {
            traffic.DropWaiting(0);
        }

        foreach (Cut cut in traffic.Moving)
        {
            if (cut.Stage == Stage.Pushed)
            {
                Part(cut, Stage.Ended, commands);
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
            (rear.Stage, cutsPushed) = (Stage.Pushed, cutsPushed + 1);
        }
    }

    public void Advance(double pushingSpeedMps, double durationS)
    {
        trainFrontM += isLocated ? (PushingSpeedMps + pushingSpeedMps) / 2 * durationS : 0;
        PushingSpeedMps = pushingSpeedMps;
        while (traffic.NextWaiting is { } cut && cut.Train == train && !IsHeld
            && (cutsPushed < 2 || trainFrontM - cut.TrainOffsetM > -LookAheadM))
        {
            traffic.AdmitNext();
            cutsPushed++;
            cut.Filter.Start(cut.Route, experience);
            cut.Course.Survey(cut, experience);
            Touch(cut);
        }
    }

    /// <summary>Moves a pushed cut: freely if it can outrun the train, and with the train if not.</summary>
    public void Push(Cut cut, double durationS, FieldOutputs commands)
    {
        double pushedM = trainFrontM - cut.TrainOffsetM;

        // Until it is at the crest it is still coupled, and a braking train holds it back.
        bool isUncoupled = isLocated && (pushedM > 0 || !cut.Progress.TouchesTrain);
        if (isUncoupled)
        {
            cut.Filter.Advance(cut.Route, experience, durationS);

            // While its slack runs out, the train may still be bearing on its last wagon.
            cut.Filter.Doubt(cut.Consist.Count > 1 ? BearingMpsPerRootS * Math.Sqrt(durationS) : 0);
        }

        cut.Progress.TouchesTrain = !isUncoupled || (cut.SpeedMps <= PushingSpeedMps && cut.FrontM <= pushedM + 0.01);
        if (cut.Progress.TouchesTrain)
        {
            Touch(cut);
        }
        else if (!cut.Progress.IsSeen && cut.FrontM > cut.Route.Counters[0].AtM + UnseenTooFarM)
        {
            Lose();
        }
        else if (cut.Progress.IsSeen && cut.FrontM > Math.Max(pushedM + ClearOfTrainM, cut.Course.PartingM)
            && cut.Filter.AccelerationMps2 > 0)
        {
            Part(cut, Stage.Rolling, commands);
        }
    }

    /// <summary>Sets the train's place by the first count of each cut, so that errors don't add up along it.</summary>
    public void Locate(Cut cut, double frontM, double agoS)
    {
        if (cut.Train != train)
        {
            return;
        }

        if (!isLocated && frontM > cut.Course.PartingM)
        {
            (double speedMps, double rolledS) =
                cut.Course.Coast(cut.Course.PartingM, frontM, PushingSpeedMps, cut.Filter.ResistanceNPerKn.Mean);
            trainFrontM = cut.TrainOffsetM + cut.Course.PartingM + PushingSpeedMps * (rolledS + agoS);
            cut.Filter.Put(frontM + speedMps * agoS, 0.1, speedMps, 0.15);
            cut.Progress.TouchesTrain = false;
        }
        else if (cut.Progress.TouchesTrain)
        {
            trainFrontM = cut.TrainOffsetM + frontM + PushingSpeedMps * agoS;
            Touch(cut);
        }
        else
        {
            double earlyS = (frontM - cut.FrontM) / Math.Max(cut.SpeedMps, 0.5) + agoS;
            trainFrontM += Math.Clamp(earlyS * PushingSpeedMps, -2, 2);
        }

        isLocated = true;
    }

    private void Touch(Cut cut)
    {
        // Bunched couplers make the train shorter than its list, by an amount that only a counter can tell.
        double placeSdM = cut.Progress.IsSeen ? 0.02 * cut.Consist.Count : 0.3;
        cut.Filter.Put(trainFrontM - cut.TrainOffsetM, placeSdM, PushingSpeedMps, 0.01);
    }

    /// <summary>Moves a cut on to a later stage, whether or not it is still on the train.</summary>
    public void Part(Cut cut, Stage stage, FieldOutputs commands)
    {
        (bool wasPushed, cut.Stage) = (cut.Stage == Stage.Pushed, stage);
        if (wasPushed)
        {
            cutsPushed--;
            EndIfEmpty(commands);
        }
    }

    private void Start(int started, double offsetM) =>
        (train, LastTrain, trainFrontM, isLocated) = (started, started, offsetM + 0.5 - UnseenM, false);

    private void EndIfEmpty(FieldOutputs commands)
    {
        if (cutsPushed == 0 && traffic.NextWaiting?.Train != train && !AwaitsPlan)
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
