using HumpControl.Rig.Truth;
using HumpControl.Rig.World;

namespace HumpControl.Rig.Faults;

/// <summary>Takes a run's faults, listed or drawn, from waiting to judged.</summary>
internal sealed class FaultInjector(
    FaultContext context, IReadOnlyList<Injection> injections, CampaignSettings? drawing, int warmUp,
    Action<FaultResult> judged)
{
    private readonly Campaign? campaign = drawing is null ? null : new Campaign(context, drawing);
    private readonly bool hasNone = injections.Count == 0 && drawing is null;
    private readonly List<Fault> waiting = [];
    private readonly List<FaultRecord> records = [];
    private readonly FaultTally tally = new();
    private bool isListWrong;

    public ServiceTrouble Service => context.Service;

    /// <summary>The run has no faults, or is still warming up.</summary>
    public bool IsIdle => hasNone || context.Train.Number <= warmUp;

    public bool CampaignIsOver => campaign?.IsOver == true;

    /// <summary>Over the faults judged so far; null if the run has none.</summary>
    public FaultScore? Score => hasNone ? null : tally.Total;

    private long ClockMs => context.Hump.ClockMs;

    /// <summary>Returns the train with any no-hump wagons that are to be injected marked in its list.</summary>
    public TrueTrain BeginTrain(TrueTrain train)
    {
        Injection[] drawn = train.Number > warmUp && campaign?.BeginTrain(train) is { } first ? [first] : [];
        foreach (Injection injection in injections.Where(listed => listed.Train == train.Number - warmUp).Concat(drawn))
        {
            waiting.Add(injection.Kind.Create(injection, context));
            if (injection.Kind == FaultKind.NoHump)
            {
                ListedWagon barred = train.List.Wagons[injection.Wagon - 1] with { Handling = Handling.NoHump };
                train = train with { List = train.List with { Wagons = train.List.Wagons.SetItem(injection.Wagon - 1, barred) } };
            }
        }

        return context.Train = train;
    }

    /// <summary>Call it after the yard has moved, and before its readings go into the registers.</summary>
    /// <param name="stopShown">The PLC's signal during that movement.</param>
    /// <param name="stopped">The operator is attending to a stop.</param>
    public void Act(bool stopShown, bool stopped)
    {
        if (IsIdle)
        {
            return;
        }

        // A violation is put down to the latest fault, even a mended one: it may have misled the policy for longer.
        StabilityWatch.Look(context, violation => records.LastOrDefault()?.Blame(violation));
        records.ForEach(record => record.Signal(stopShown, ClockMs - IPolicy.ScanMs));
        if (campaign is not null)
        {
            Draw(campaign, stopShown || stopped);
        }

        waiting.RemoveAll(TakesHold);
        foreach (FaultRecord record in records.Where(record => !record.IsMended))
        {
            if (record.Fault.IsOver(stopped))
            {
                record.Mend(ClockMs);
            }
            else
            {
                record.Act(context.Hump.Traffic, ClockMs);
            }
        }
    }

    /// <summary>Returns the train without the wagons at these places, from 1.</summary>
    public TrueTrain SetAside(TrueTrain train, IReadOnlySet<int> places)
    {
        foreach (Fault fault in waiting.Concat(records.Select(record => record.Fault)))
        {
            int place = fault.VictimWagon;
            fault.VictimWagon = places.Contains(place) ? 0 : place - places.Count(each => each < place);
        }

        return context.Train = train.Without(places);
    }

    /// <summary>Returns whether it could have been prevented; null if no fault explains it.</summary>
    public bool? Blame(Accident accident, AccidentJudge judge)
    {
        // Of two, the first that called for a stop should have prevented it. If neither did, it is put down to the later.
        List<FaultRecord> causes = records.FindAll(record => record.Explains(accident));
        return (causes.Find(record => record.Fault.Injection.Kind.Stops) ?? causes.LastOrDefault())?.Blame(accident, judge);
    }

    /// <summary>True once after the policy has said that the train is not as its list has it.</summary>
    public bool TakeNewsOfWrongList()
    {
        (bool was, isListWrong) = (isListWrong, false);
        return was;
    }

    public void Hear(in ControlEvent alarm)
    {
        isListWrong |= alarm.Alarm is Alarm.UnknownAxle or Alarm.MissingWagon;
        foreach (FaultRecord record in records)
        {
            record.Hear(alarm, ClockMs);
        }
    }

    /// <summary>The operator's repairs at the end of a stop.</summary>
    public void Mend() => records.FindAll(record => record.Fault.IsMendable).ForEach(record => record.Mend(ClockMs));

    public void EndTrain()
    {
        waiting.Clear();
        records.ForEach(record => record.Mend(ClockMs));
    }

    public void EndRun() => Judge(_ => true);

    private void Draw(Campaign from, bool stopped)
    {
        // The kind stays due, and is aimed again.
        waiting.RemoveAll(fault => fault.Injection.Kind != FaultKind.NoHump
            && ((stopped && (from.AtOnce == 1 || context.Hump.IsStill)) || fault.HasWaitedTooLong));
        Fault[] atWork = [.. waiting, .. records.Where(record => !HasPassed(record)).Select(record => record.Fault)];

        // A second fault may come while the cuts of a stop are still rolling.
        bool mayCome = atWork.Length < from.AtOnce && (!stopped || (atWork is not [] && !context.Hump.IsStill));
        if (mayCome && from.Next([.. atWork.Select(fault => fault.Injection)]) is { } next)
        {
            waiting.Add(next.Kind.Create(next, context));
        }
    }

    private bool TakesHold(Fault fault)
    {
        int? cut = fault.Victim?.Cuts.Find(each => each.Holds(fault.VictimWagon))?.Planned.Cut;
        if (cut is null || !fault.TryBegin())
        {
            return false;
        }

        Judge(record => record.HasEnded(context.Hump.Traffic, ClockMs));
        List<FaultRecord> others = records.FindAll(record => !record.IsMended);
        others.ForEach(record => record.Overlapped = true);
        records.Add(new FaultRecord(fault, context.Train.Number, cut.Value, ClockMs) { Overlapped = others.Count > 0 });
        campaign?.TookHold(fault.Injection.Kind);
        return true;
    }

    private bool HasPassed(FaultRecord record) => record.HasPassed(context.Hump.Traffic, ClockMs);

    private void Judge(Predicate<FaultRecord> isDone)
    {
        foreach (FaultRecord record in records.FindAll(isDone))
        {
            FaultResult result = record.Result(ClockMs);
            records.Remove(record);
            tally.Add(result);
            judged(result);
        }
    }
}
