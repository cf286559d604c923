using HumpControl.Control.Cuts;
using HumpControl.Control.Estimation;
using HumpControl.Control.Faults;
using HumpControl.Control.Tick;
using HumpControl.Physics.Layout;

namespace HumpControl.Control.Tracking;

/// <summary>
/// Gives each counted axle to its cut. Cuts cannot overtake on one line, so it is the earliest that is still due. A
/// count that comes where no axle should be is held until the next: together they tell an added axle from a missed
/// one, and both from a cut that is not where it was thought to be.
/// </summary>
internal sealed class Counters(Yard yard, Traffic traffic, Crest crest, Radars radars, Couplings couplings, AlarmBoard board)
{
    /// <summary>No wagon is faster than this, so a count that moves faster has restarted.</summary>
    private const double MostAxlesPerS = 6;

    private const double LongestHoldS = 10;
    private const double ShortestBogieGapM = 2.5;
    private const int MatchesToRecover = 12;

    private readonly Watch[] watches = new Watch[yard.Counters.Length];
    private bool hasCounts;

    public long LastCountMs { get; private set; } = long.MinValue / 2;

    /// <summary>The place of a counter that has seen axles no list explains, in the last update.</summary>
    public double? UnknownAtM { get; private set; }

    /// <summary>How far an axle's place may be from its estimate with nothing wrong.</summary>
    public double ToleranceM(Cut cut) => 0.4 + 4 * cut.Filter.PlaceSdM + yard.Condition.SlackM * (cut.Consist.Count - 1);

    public void Update(FieldInputs field, double durationS, FieldOutputs commands)
    {
        UnknownAtM = null;
        for (int index = 0; index < watches.Length; index++)
        {
            ref Watch watch = ref watches[index];
            int axles = hasCounts ? field.Counters[index].Count - watch.Count : 0;
            watch.Count = field.Counters[index].Count;
            if (axles != 0)
            {
                Take(yard.Counters[index], axles, field, durationS, commands);
            }
            else if (watch.Held is { } held && field.ClockMs - held.AtMs > 1000 * held.ForS)
            {
                watch.Held = null;
                Outvote(yard.Counters[index], commands);
            }
        }

        hasCounts = true;
    }

    /// <summary>Takes a counter's word as false about an axle that has surely passed it.</summary>
    public void WriteOff(Cut cut, int index, int counted, FieldOutputs commands)
    {
        cut.Progress.SetCounted(index, counted, cut.Consist.Axles);
        Outvote(cut.Route.Counters[index], commands);
    }

    public bool IsHolding(AxleCounter counter) => watches[counter.Index].Held is not null;

    public void Forget()
    {
        foreach (ref Watch watch in watches.AsSpan())
        {
            watch = new Watch { Count = watch.Count };
        }
    }

    /// <summary>How far the estimate had carried an axle past a counter some time ago.</summary>
    public static double OverrunM(Cut cut, int index, int axle, double agoS) =>
        axle >= cut.Consist.Axles
            ? double.NegativeInfinity
            : cut.FrontM - cut.SpeedMps * agoS - cut.Consist.AxleOffsetsM[axle] - cut.Route.Counters[index].AtM;

    private void Outvote(AxleCounter counter, FieldOutputs commands)
    {
        ref Watch watch = ref watches[counter.Index];
        (watch.Matches, watch.LastMs, watch.EarlierMs) = (0, null, null);
        board.Set(Alarm.CounterFailed, true, commands, counter.Index);
    }

    private void Take(AxleCounter counter, int axles, FieldInputs field, double durationS, FieldOutputs commands)
    {
        if (Math.Abs(axles) > 1.5 + MostAxlesPerS * durationS)
        {
            Outvote(counter, commands);
            return;
        }

        LastCountMs = field.ClockMs;
        if (board.Mode == Mode.Shunting)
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
            Count(counter, axles == 1 ? Math.Min(field.Counters[counter.Index].LastAxleMs, field.ClockMs) : null, field.ClockMs, commands);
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

        last?.Progress.IsLost = true;
        board.Raise(new ControlEvent(EventKind.Alarm, last?.Train ?? 0, last?.Number ?? 0) { Alarm = Alarm.CutRollingBack, Device = counter.Index }, commands);
    }

    private Cut? Due(AxleCounter counter, out int index)
    {
        foreach (Cut cut in traffic.Moving)
        {
            index = cut.Route.Counters.IndexOf(counter);
            if (index >= 0 && cut.Progress.AxlesCounted[index] < cut.Consist.Axles && cut.Stage != Stage.Ended)
            {
                return cut;
            }
        }

        index = -1;
        return null;
    }

    private void Count(AxleCounter counter, long? atMs, long nowMs, FieldOutputs commands)
    {
        ref Watch watch = ref watches[counter.Index];
        Cut? cut = Due(counter, out int index);
        int axle = cut?.Progress.AxlesCounted[index] ?? 0;
        double agoS = (nowMs - (atMs ?? nowMs)) / 1000.0;
        bool Matches(int which) => cut is not null && crest.Knows(cut) && Math.Abs(OverrunM(cut, index, which, agoS)) <= ToleranceM(cut);

        (Hold? held, watch.Held) = (watch.Held, null);
        if (cut is not null && (cut.Progress.IsLost || cut.Stage == Stage.InBowl || atMs is null))
        {
            Accept(cut, index, Math.Min(axle + (held is null ? 0 : 1), cut.Consist.Axles - 1), null, 0, commands);
        }
        else if (cut is not null && held is { FitsNextAxle: true } && Matches(axle + 2))
        {
            Outvote(counter, commands);
            Confirm(cut, index, axle + 2, atMs!.Value, agoS, commands);
        }
        else if (cut is not null && Matches(axle) && !IsBogie(cut, axle, held, atMs))
        {
            if (held is not null)
            {
                Outvote(counter, commands);
            }

            Confirm(cut, index, axle, atMs!.Value, agoS, commands);
        }
        else if (cut is not null && held is null && IsAnotherWagon(cut, index, axle, atMs!.Value))
        {
            UnknownAtM = counter.AtM;
        }
        else if (held is null)
        {
            // The longest gap between two axles is crossed in this time.
            double forS = cut is not null && Matches(axle + 1) ? Math.Min(LongestHoldS, cut.Consist.LongestAxleGapM * 1.3 / Math.Max(cut.SpeedMps, 0.1)) : LongestHoldS;
            watch.Held = new Hold(atMs ?? nowMs, Matches(axle + 1), forS);
        }
        else if (cut is null || !CouldBeAt(cut, index, axle + 1))
        {
            UnknownAtM = counter.AtM;
        }
        else
        {
            Overrule(cut, index, axle, held.Value.AtMs, atMs!.Value, agoS, commands);
        }
    }

    /// <summary>
    /// A cut that is exactly one wheelbase ahead of its estimate looks like an added axle. It is told apart by the held
    /// count lying just a bogie's length before this one, with the cut's place already in dispute.
    /// </summary>
    private static bool IsBogie(Cut cut, int axle, Hold? held, long? atMs) =>
        held is { } first && cut.Progress.IsDisputed && axle % 2 == 0
        && Math.Abs((atMs!.Value - first.AtMs) / 1000.0 * cut.SpeedMps - cut.Consist.AxleGapM(axle + 1)) < 0.4;

    /// <summary>
    /// At the first sound counter, a wagon whose bogies are spaced unlike the listed one's is not that wagon. The spacing
    /// comes from the counter's own times, and must fit neither the axle that is due nor, were that one missed, the next.
    /// </summary>
    private bool IsAnotherWagon(Cut cut, int index, int axle, long atMs)
    {
        ref Watch watch = ref watches[cut.Route.Counters[index].Index];
        if (!IsInnerBogie(cut, axle) || LastSoundBefore(cut, index) >= 0 || watch.LastMs - watch.EarlierMs is not { } bogieMs || bogieMs <= 0)
        {
            return false;
        }

        double speedMps = (cut.Consist.AxleGapM(axle - 1) * 1000 / bogieMs + Math.Max(cut.SpeedMps, crest.PushingSpeedMps)) / 2;
        double gapM = speedMps * (atMs - watch.LastMs!.Value) / 1000, listedM = cut.Consist.AxleGapM(axle);
        return gapM > ShortestBogieGapM && (gapM < 0.6 * listedM || gapM > 1.4 * (listedM + cut.Consist.AxleGapM(axle + 1)));
    }

    /// <summary>The axle leads a bogie that is not its wagon's first.</summary>
    public static bool IsInnerBogie(Cut cut, int axle) => axle % 2 == 0 && cut.Consist.WagonStartingAt(axle) is null;

    public int LastSoundBefore(Cut cut, int index)
    {
        do
        {
            index--;
        }
        while (index >= 0 && board.Stands(Alarm.CounterFailed, cut.Route.Counters[index].Index));

        return index;
    }

    /// <summary>An axle cannot reach a counter without having passed the last sound one before it.</summary>
    private bool CouldBeAt(Cut cut, int index, int axle)
    {
        int before = LastSoundBefore(cut, index);

        // One counter may have died unnoticed, if the one before it agrees, or the train is yet to be found.
        return axle < cut.Consist.Axles
            && (before < 0 || cut.Progress.AxlesCounted[before] > axle
                || (before == 0 ? !crest.Knows(cut) || cut.FrontM > 0 : cut.Progress.AxlesCounted[before - 1] > axle && cut.Progress.OverdueS > 0));
    }

    /// <summary>Two counts in a row are no accident: the cut is here, whatever the estimate said.</summary>
    private void Overrule(Cut cut, int index, int axle, long firstMs, long secondMs, double agoS, FieldOutputs commands)
    {
        double speedMps = Math.Min(cut.Consist.AxleGapM(axle + 1) * 1000 / Math.Max(secondMs - firstMs, 1), 12);
        ref Watch watch = ref watches[cut.Route.Counters[index].Index];
        (watch.EarlierMs, watch.LastMs) = (watch.LastMs, firstMs);
        bool wasKnown = crest.Knows(cut), wasOnTrain = wasKnown && cut is { Stage: Stage.Pushed, Progress: { IsSeen: true, IsDisputed: false } };
        cut.Progress.SetCounted(index, axle + 1, cut.Consist.Axles);
        if (!Accept(cut, index, axle + 1, secondMs, agoS, commands))
        {
            return;
        }

        if (wasOnTrain)
        {
            // The train's place is known to the centimetre, so these are not its axles.
            UnknownAtM = cut.Route.Counters[index].AtM;
        }
        else if (wasKnown && !cut.Progress.TouchesTrain)
        {
            cut.Filter.Put(cut.Route.Counters[index].AtM + cut.Consist.AxleOffsetsM[axle + 1] + speedMps * agoS, 0.3, speedMps, 0.3);
            cut.Filter.Jolt(speedMps, 0.3);
            cut.Progress.IsDisputed = true;
        }
    }

    private void Confirm(Cut cut, int index, int axle, long atMs, double agoS, FieldOutputs commands)
    {
        AxleCounter counter = cut.Route.Counters[index];
        if (++watches[counter.Index].Matches >= MatchesToRecover)
        {
            board.Set(Alarm.CounterFailed, false, commands, counter.Index);
        }

        if (Accept(cut, index, axle, atMs, agoS, commands))
        {
            // Slack moves a wagon within its cut, and all its axles alike, so their readings are not independent.
            double slackSdM = yard.Condition.SlackM * (cut.Consist.Count - 1) / 2;
            cut.Filter.ObservePlace(counter.AtM + cut.Consist.AxleOffsetsM[axle], Priors.CounterSdM + slackSdM, agoS);
            cut.Progress.IsDisputed &= axle % 2 == 0;
        }
    }

    /// <summary>Books an axle. Returns false if the wagons turned out to be coupled otherwise, which has placed them anew.</summary>
    private bool Accept(Cut cut, int index, int axle, long? atMs, double agoS, FieldOutputs commands)
    {
        Progress progress = cut.Progress;
        AxleCounter counter = cut.Route.Counters[index];
        progress.SetCounted(index, axle + 1, cut.Consist.Axles);
        (progress.OverdueS, progress.SinceCountS) = (0, 0);
        for (int earlier = progress.OpenCounter; earlier < index; earlier++)
        {
            if (progress.AxlesCounted[earlier] <= axle && !progress.IsLost)
            {
                WriteOff(cut, earlier, axle + 1, commands);
            }
        }

        ref Watch watch = ref watches[counter.Index];
        (long? earlierMs, long? lastMs) = (watch.EarlierMs, watch.LastMs);
        (watch.EarlierMs, watch.LastMs) = (lastMs, atMs);
        double frontM = counter.AtM + cut.Consist.AxleOffsetsM[axle];
        if (axle % 2 == 1 && atMs - lastMs is { } bogieMs and > 0)
        {
            var passage = new BogiePassage(index, axle, cut.Consist.AxleGapM(axle) * 1000 / bogieMs, bogieMs / 1000.0, (lastMs - earlierMs) / 1000.0, agoS);
            if (couplings.Regroup(cut, passage, commands))
            {
                return false;
            }

            radars.Compare(cut, passage, frontM, commands);
        }

        if (!progress.IsSeen || !crest.Knows(cut))
        {
            crest.Locate(cut, frontM, agoS);
            progress.IsSeen = true;
        }

        return true;
    }

    /// <param name="FitsNextAxle">It came where the axle after the one that is due should be.</param>
    private readonly record struct Hold(long AtMs, bool FitsNextAxle, double ForS);

    private struct Watch
    {
        public int Count;
        public int Matches;
        public Hold? Held;

        // When the last two accepted axles passed, if they did so with nothing doubtful between.
        public long? LastMs;
        public long? EarlierMs;
    }
}
