using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using HumpControl.Control.Ceilings;
using HumpControl.Control.Cuts;
using HumpControl.Control.Estimation;
using HumpControl.Control.Speeds;
using HumpControl.Control.Tick;
using HumpControl.Control.Tracking;

namespace HumpControl.Control.Planning;

/// <summary>
/// Turns a hump list into cuts before the train is pushed. Each group of wagons for one track is tried as a cut, and
/// split for as long as it is too long or its ceilings leave too little braking.
/// </summary>
internal sealed class TrainPlanner(
    Yard yard, ControlSettings settings, BufferSizes sizes, Traffic traffic, Crest crest, Calibration calibration,
    CeilingScheduler ceilings, Weighing weighing, HoldForecast holds)
{
    // A cut is kept whole only if it could be braked as a good runner, on weakish shoes, with one wagon greasy.
    private const double DoubtfulFriction = 0.95;
    private const double GoodRunnerSds = 1;

    private readonly Rollout rollout = new(sizes);
    private readonly List<Train> unhumped = new(Traffic.MostCuts);
    private Train? train;
    private Cut? trial;
    private int nextWagon;
    private int cutsPlanned;
    private SplitReason split;
    private bool isKeptWhole;

    public bool AcceptsTrain => train is null && traffic.HasRoomFor(HumpList.MaxWagons);

    public bool IsPlanning => train is not null;

    /// <summary>The last train whose list was taken.</summary>
    public int LastTrain { get; private set; }

    public bool IsPlanned(int id) => train?.Id != id;

    /// <summary>The lists of the train being humped, and of those that wait.</summary>
    public ReadOnlySpan<Train> Unhumped()
    {
        while (unhumped.Count > 0 && unhumped[0].Id < crest.LastTrain + (crest.HasTrain ? 0 : 1))
        {
            unhumped.RemoveAt(0);
        }

        return CollectionsMarshal.AsSpan(unhumped);
    }

    public Train? Find(int id)
    {
        foreach (Train each in Unhumped())
        {
            if (each.Id == id)
            {
                return each;
            }
        }

        return null;
    }

    /// <summary>How many of a train's wagons are planned, and in how many cuts if there are more to come.</summary>
    public (int Wagons, int Cuts) Progress(Train of) => IsPlanned(of.Id) ? (of.List.Wagons.Length, 0) : (nextWagon, cutsPlanned);

    public void Take(Train? listed)
    {
        if (listed is not null)
        {
            Restore(AcceptsTrain ? listed : throw new InvalidOperationException("A list came unasked."), 0, 0);
        }
    }

    /// <summary>Takes a train whose first wagons are planned already.</summary>
    public void Restore(Train listed, int plannedWagons, int plannedCuts)
    {
        _ = Unhumped();
        unhumped.Add(listed);
        LastTrain = listed.Id;
        PlanFrom(listed, plannedWagons, plannedCuts);
    }

    /// <summary>For one that is planned and waits.</summary>
    public void Remove(Train waiting)
    {
        unhumped.Remove(waiting);
        traffic.DropWaiting(waiting.Id, fromWagon: 0);
    }

    public void CountFrom(int lastTrain) => LastTrain = Math.Max(LastTrain, lastTrain);

    public void PlanAgain(Train amended, int fromWagon, int cutsKept, FieldOutputs commands)
    {
        for (int index = 0; index < unhumped.Count; index++)
        {
            unhumped[index] = unhumped[index].Id == amended.Id ? amended : unhumped[index];
        }

        PlanFrom(amended, fromWagon, cutsKept);
        if (!IsPlanning)
        {
            commands.Report(new ControlEvent(EventKind.PlanReady, amended.Id, 0));
        }
    }

    public void Continue(FieldOutputs commands)
    {
        if (train is null)
        {
            return;
        }

        Cut cut = trial ??= FormGroup(train);
        if (MustSplit(cut, commands) is not { } mustSplit)
        {
            return;
        }

        bool isHumped = cut.Handling != Handling.NoHump;
        if (mustSplit && !isKeptWhole)
        {
            cut.Form(train, cut.Number, nextWagon, SplitPlace(cut.Consist));
            weighing.Foresee(cut);
            split = SplitReason.NoStableBraking;
            return;
        }

        Accept(cut, commands);
        if (isHumped && rollout.SlowestExitMps(cut, yard) is var slowestMps && slowestMps > yard.Limits.CouplingSpeedMps)
        {
            commands.Report(cut.Event(Alarm.NoSafeCoupling) with { Value = slowestMps });
        }

        if (cut.EndsTrain)
        {
            commands.Report(new ControlEvent(EventKind.PlanReady, train.Id, 0));
            crest.HearPlanReady(train.Id);
            train = null;
        }
    }

    public Cut FormTrial(Train listed, int number, int firstWagon, int wagons, Route? retargeted = null)
    {
        Cut cut = traffic.TakeSpare();
        cut.Form(listed, number, firstWagon, wagons);
        cut.Route = retargeted ?? cut.Route;
        weighing.Foresee(cut);
        return cut;
    }

    /// <summary>Null until the search for its ceilings is over, which takes many ticks.</summary>
    public bool? MustSplit(Cut cut, FieldOutputs commands)
    {
        if (!ceilings.Search(cut, commands))
        {
            return null;
        }

        cut.Filter.Start(cut.Route, calibration);
        cut.Course.Survey(cut, calibration);
        return cut.Handling != Handling.NoHump && cut.Consist.Count > 1
            && (ceilings.IsUnsafeUnbraked || DoubtfulExitMps(cut) > yard.Limits.CouplingSpeedMps);
    }

    private void PlanFrom(Train listed, int wagon, int cuts)
    {
        if (wagon < listed.List.Wagons.Length)
        {
            (train, nextWagon, cutsPlanned) = (listed, wagon, cuts);
        }
    }

    /// <summary>
    /// The wagons to keep in front: about half, and where light meets heavy, since that is where blows do harm.
    /// </summary>
    private static int SplitPlace(Consist consist)
    {
        int best = 1;
        double bestScore = double.NegativeInfinity;
        for (int place = 1; place < consist.Count; place++)
        {
            double ratio = consist[place - 1].WheelLoadN / consist[place].WheelLoadN;
            double score = 0.3 * (1 - Math.Min(ratio, 1 / ratio)) - Math.Abs(place / (double)consist.Count - 0.5);
            (best, bestScore) = score > bestScore ? (place, score) : (best, bestScore);
        }

        return best;
    }

    /// <summary>The rest of the group, or its first even share if it is too long.</summary>
    private Cut FormGroup(Train listed)
    {
        // In shadow mode others uncouple the train, so a cut that the list names rolls as it is named.
        int wagons = listed.List.GroupLength(nextWagon);
        isKeptWhole = settings.IsShadow && listed.List.Wagons[nextWagon].Cut is not null && wagons <= sizes.Wagons;
        int shares = isKeptWhole ? 1 : (wagons + yard.MaxCutWagons - 1) / yard.MaxCutWagons;
        split = shares > 1 ? SplitReason.TooLong : listed.List.Wagons[nextWagon + wagons - 1].SplitBehind;
        return FormTrial(listed, cutsPlanned + 1, nextWagon, (wagons + shares - 1) / shares);
    }

    private void Accept(Cut cut, FieldOutputs commands)
    {
        commands.Report(cut.Event(EventKind.CutPlanned) with
        {
            Wagon = nextWagon + 1,
            Wagons = cut.Consist.Count,
            Track = cut.Route.Track,
            Split = split,
        });
        cut.Ceilings.Report(cut.Event(EventKind.Ceiling), cut.Route, cut.Consist.Count, commands);
        cut.Split = split;
        traffic.Queue(cut);
        holds.Foresee(cut, train!.List, commands);
        (trial, cutsPlanned, nextWagon) = (null, cutsPlanned + 1, nextWagon + cut.Consist.Count);
    }

    private double DoubtfulExitMps(Cut cut) =>
        rollout.SlowestExitMps(cut, yard, DoubtfulFriction * FrictionMargin.GripWithOneGreasy(cut.Consist), GoodRunnerSds);
}
