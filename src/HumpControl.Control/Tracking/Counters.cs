using HumpControl.Control.Cuts;
using HumpControl.Control.Faults;
using HumpControl.Control.Tick;

namespace HumpControl.Control.Tracking;

/// <summary>
/// Reads the counters, and gives each count to its axle. A count that has no one clear account is held until the next, and the
/// two are judged together, so that one surprise costs one doubt.
/// </summary>
internal sealed class Counters(
    Yard yard, Traffic traffic, CountMatching matching, AxlePassings passings, WagonMeasuring measuring, AlarmBoard board,
    ModeMachine mode)
{
    /// <summary>No wagon is faster than this, so a count that moves faster has restarted.</summary>
    private const double MostAxlesPerS = 6;

    /// <summary>A count is taken at once if its best account is this many times likelier than the next.</summary>
    private const double ClearOdds = 20, PairOdds = 3;

    /// <summary>Two counts that no account makes likelier than this are axles that no list has.</summary>
    private const double StrangerLikelihood = 1e-10;

    /// <summary>A held count waits while its cut rolls this far, which any bogie passes in, but no longer than this.</summary>
    private const double HoldM = 9, LongestHoldS = 10;

    private const int MatchesToRecover = 12;

    private readonly Watch[] watches = new Watch[yard.Counters.Length];
    private bool hasCounts;

    public long LastCountMs { get; set; } = long.MinValue / 2;

    /// <summary>An axle that has passed within this time may not be in the readings yet.</summary>
    public double AgeS { get; private set; }

    /// <summary>A counter that has seen axles which no list explains, in the last update.</summary>
    public AxleCounter? SawStrangers { get; private set; }

    /// <param name="expectsStrangers">Unknown axles are about, so a count that fits no cut is no fault of its counter.</param>
    public void Update(FieldInputs field, double unreadS, bool expectsStrangers, FieldOutputs commands)
    {
        (SawStrangers, AgeS) = (null, field.AgeMs / 1000.0);
        foreach (AxleCounter counter in yard.Counters)
        {
            ref Watch watch = ref watches[counter.Index];
            int axles = hasCounts ? field.Counters[counter.Index].Count - watch.Count : 0;
            watch.Count = field.Counters[counter.Index].Count;
            if (axles != 0)
            {
                Take(counter, axles, field, unreadS, commands);
            }
            else if (watch.HeldMs is { } heldMs && field.ClockMs - field.AgeMs > watch.HeldUntilMs)
            {
                watch.HeldMs = null;
                Explanation alone = matching.Explain(counter, heldMs, field.ClockMs, isAlone: true).Best;
                Adopt(counter, alone with { BlamesCounter = alone.BlamesCounter && !expectsStrangers }, field.ClockMs, commands);
            }
        }

        hasCounts = true;
    }

    /// <summary>Takes a counter's word as false about an axle that has surely passed it.</summary>
    public void WriteOff(in DueAxle due, FieldOutputs commands)
    {
        due.Cut.Progress.SetCounted(due.Counter, due.Axle + 1, due.Cut.Consist.Axles);
        Outvote(due.Cut.Route.Counters[due.Counter], due, commands);
    }

    /// <summary>Null before its first reading, and while a count of it is in doubt.</summary>
    public int? CountOf(AxleCounter counter) =>
        hasCounts && !IsHolding(counter) && !HasFailed(counter) ? watches[counter.Index].Count : null;

    /// <summary>Names the cut and the wagon that a counter waits for, if they are anywhere near it.</summary>
    public ControlEvent? AboutDue(AxleCounter counter) =>
        matching.Due(counter) is { Cut.Progress.IsSeen: true } due ? due.Cut.AboutAxle(due.Axle) : null;

    public bool IsHolding(AxleCounter counter) => watches[counter.Index].HeldMs is not null;

    public bool HasFailed(AxleCounter counter) => board.Stands(Alarm.CounterFailed, counter.Index);

    public void Forget()
    {
        foreach (ref Watch watch in watches.AsSpan())
        {
            watch = new Watch { Count = watch.Count };
        }
    }

    private void Outvote(AxleCounter counter, DueAxle? at, FieldOutputs commands)
    {
        watches[counter.Index].Matches = 0;
        passings.Forget(counter);
        board.Set(Alarm.CounterFailed, true, commands, counter.Index, about: at?.Cut.AboutAxle(at.Value.Axle));
    }

    private void Take(AxleCounter counter, int axles, FieldInputs field, double unreadS, FieldOutputs commands)
    {
        if (Math.Abs(axles) > 1.5 + MostAxlesPerS * unreadS)
        {
            Outvote(counter, null, commands);
            return;
        }

        LastCountMs = field.ClockMs;
        if (mode.IsShunting)
        {
            return;
        }

        if (axles < 0)
        {
            RollBack(counter, commands);
        }

        for (; axles > 0; axles--)
        {
            // Only the last axle of a scan has its time.
            long? atMs = axles == 1 ? Math.Min(field.Counters[counter.Index].LastAxleMs, field.ClockMs) : null;
            Count(counter, atMs, field.ClockMs, commands);
        }
    }

    private void RollBack(AxleCounter counter, FieldOutputs commands)
    {
        Cut? last = null;
        foreach (Cut cut in traffic.Moving)
        {
            int index = cut.Route.Counters.IndexOf(counter);
            last = index >= 0 && cut.Progress.AxlesCounted[index] > 0 && cut.IsOnHump ? cut : last;
        }

        last?.On(CutTrigger.Vanishes);
        ControlEvent about = last?.Event(EventKind.Alarm) ?? new ControlEvent(EventKind.Alarm, 0, 0);
        board.Raise(about with { Alarm = Alarm.CutRollingBack, Device = counter.Index }, commands);
    }

    private void Count(AxleCounter counter, long? timedMs, long nowMs, FieldOutputs commands)
    {
        ref Watch watch = ref watches[counter.Index];
        (long? heldMs, watch.HeldMs) = (watch.HeldMs, null);
        DueAxle? next = matching.Due(counter);
        if (next is { } due && (timedMs is null || due.Cut.IsLost || due.Cut.IsInBowl))
        {
            // With no time, or no estimate to hold it against, there is only the order to go by.
            passings.Book(due with { Axle = Math.Min(due.Axle + (heldMs is null ? 0 : 1), due.Cut.Consist.Axles - 1) });
            return;
        }

        long atMs = timedMs ?? nowMs;
        if (heldMs is { } firstMs)
        {
            if (next is { BeginsUnseenBogie: true } third && CountMatching.IsTooSlow(third, firstMs, atMs, nowMs))
            {
                measuring.ChangeBogies(third, axlesPerBogie: 2, commands);
            }

            Explanation pair = matching.Explain(counter, firstMs, atMs, nowMs);
            SawStrangers = pair.Likelihood < StrangerLikelihood ? counter : SawStrangers;
            Adopt(counter, pair.Likelihood < StrangerLikelihood ? default : pair, nowMs, commands);
            return;
        }

        (Explanation best, double runnerUp) = matching.Explain(counter, atMs, nowMs, isAlone: false);
        if (next is { } first && CountMatching.OtherBogie(first, atMs, nowMs, best.Likelihood) is { } axlesPerBogie)
        {
            measuring.ChangeBogies(first, axlesPerBogie, commands);
            (best, runnerUp) = matching.Explain(counter, atMs, nowMs, isAlone: false);
        }

        // A count that ends a bogie has its witness already, in the count before it. One that begins a third bogie needs one,
        // since the next cut's first axle often comes just there.
        if (best is { BlamesCounter: false, Last: { Due.BeginsUnseenBogie: false } match }
            && (match.Due.EndsTimedPair
                ? best.Likelihood > PairOdds * runnerUp
                : match.Fit.IsSound && best.Likelihood > ClearOdds * runnerUp))
        {
            Adopt(counter, best, nowMs, commands);
            return;
        }

        matching.Hold(counter, atMs, nowMs);
        double holdS = Math.Min(LongestHoldS, HoldM / Math.Max(best.Last?.Due.Cut.SpeedMps ?? 0, 0.1));
        (watch.HeldMs, watch.HeldUntilMs) = (atMs, atMs + (long)(1000 * holdS));
    }

    private void Adopt(AxleCounter counter, in Explanation account, long nowMs, FieldOutputs commands)
    {
        DueAxle? atCounter = matching.Due(counter);
        if (account.BlamesCounter)
        {
            Outvote(counter, (account.First ?? account.Last)?.Due, commands);
        }
        else if (account.Last is { Fit.IsSound: true } && ++watches[counter.Index].Matches >= MatchesToRecover)
        {
            board.Set(Alarm.CounterFailed, false, commands, counter.Index);
        }

        bool isUpset = account.First?.Fit.IsSound == false || account.Last?.Fit.IsSound == false, isOwn = true;
        bool mayBeEarly = atCounter is { Cut.Progress.RestsOnRadar: true };
        foreach (Match? each in (ReadOnlySpan<Match?>)[account.First, account.Last])
        {
            if (each is { Due: var stale } && (stale.Cut.State == CutState.Ended || stale.Axle >= stale.Cut.Consist.Axles))
            {
                // The first count has shown the wagons to be coupled otherwise, and the second is of a new cut.
                passings.Book(matching.Due(counter));
            }
            else if (each is { } match)
            {
                WriteOffSkipped(counter, match.Due, commands);
                bool isLast = match.Mark.AtMs >= (account.Last ?? match).Mark.AtMs;
                isOwn = passings.Take(match, isUpset, isLast, nowMs, commands);
            }
        }

        // A cut that is stopping on a counter looks the same as a counter that errs, unless a radar sees the cut roll on.
        if (account.BlamesCounter && atCounter is { OverrunM: > 0, Cut: { Progress.SinceRadarS: > 0.5 } unseen })
        {
            unseen.On(CutTrigger.IsContradicted);
        }

        SawStrangers = isOwn || mayBeEarly ? SawStrangers : counter;
    }

    /// <summary>The axle has passed the counters before this one, and the axles before it have passed this one.</summary>
    private void WriteOffSkipped(AxleCounter counter, in DueAxle taken, FieldOutputs commands)
    {
        for (int earlier = taken.Cut.Progress.OpenCounter; earlier < taken.Counter; earlier++)
        {
            if (taken.Cut.Progress.AxlesCounted[earlier] <= taken.Axle && !IsHolding(taken.Cut.Route.Counters[earlier]))
            {
                WriteOff(taken with { Counter = earlier }, commands);
            }
        }

        while (matching.Due(counter) is { } skipped && skipped.Cut != taken.Cut)
        {
            WriteOff(skipped, commands);
        }
    }

    private struct Watch
    {
        public int Count;
        public int Matches;

        // When a count came that is not yet explained, and when it will be judged alone.
        public long? HeldMs;
        public long HeldUntilMs;
    }
}
