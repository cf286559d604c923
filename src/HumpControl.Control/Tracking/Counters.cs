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
internal sealed class Counters(
    Yard yard, Traffic traffic, Crest crest, AxlePattern pattern, Radars radars, Couplings couplings, AlarmBoard board)
{
    /// <summary>No wagon is faster than this, so a count that moves faster has restarted.</summary>
    private const double MostAxlesPerS = 6;

    private const double LongestHoldS = 10;
    private const double CloseFitM = 0.3, FarOutM = 2.5;
    private const int MatchesToRecover = 12;

    private readonly Watch[] watches = new Watch[yard.Counters.Length];
    private bool hasCounts;

    public long LastCountMs { get; set; } = long.MinValue / 2;

    /// <summary>The place of a counter that has seen axles no list explains, in the last update.</summary>
    public double? UnknownAtM { get; private set; }

    /// <param name="expectsStrangers">Unknown axles are about, so a count that fits no cut is no fault of its counter.</param>
    public void Update(FieldInputs field, double durationS, bool expectsStrangers, FieldOutputs commands)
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
                if (!expectsStrangers)
                {
                    Expire(yard.Counters[index], held, commands);
                }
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

    /// <summary>Null before its first reading, and while a count of it is in doubt.</summary>
    public int? CountOf(AxleCounter counter) =>
        hasCounts && !IsHolding(counter) && !board.Stands(Alarm.CounterFailed, counter.Index)
            ? watches[counter.Index].Count
            : null;

    public bool IsHolding(AxleCounter counter) => watches[counter.Index].Held is not null;

    public void Forget()
    {
        foreach (ref Watch watch in watches.AsSpan())
        {
            watch = new Watch { Count = watch.Count };
        }
    }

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
            Count(
                counter, axles == 1 ? Math.Min(field.Counters[counter.Index].LastAxleMs, field.ClockMs) : null,
                field.ClockMs, commands);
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
        board.Raise(new ControlEvent(EventKind.Alarm, last?.Train ?? 0, last?.Number ?? 0)
        {
            Alarm = Alarm.CutRollingBack,
            Device = counter.Index,
        }, commands);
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

    private void Count(AxleCounter counter, long? timedMs, long nowMs, FieldOutputs commands)
    {
        ref Watch watch = ref watches[counter.Index];
        (Hold? held, watch.Held) = (watch.Held, null);
        if (Due(counter, out int index) is not { } cut)
        {
            watch.Held = held is null ? new Hold(nowMs, false, LongestHoldS) : null;
            UnknownAtM = held is null ? UnknownAtM : counter.AtM;
            return;
        }

        int axle = cut.Progress.AxlesCounted[index];
        if (cut.Progress.IsLost || cut.Stage == Stage.InBowl || timedMs is not { } atMs)
        {
            Accept(cut, index, Math.Min(axle + (held is null ? 0 : 1), cut.Consist.Axles - 1), null, 0, commands);
            return;
        }

        var count = new TimedCount(cut, index, axle, atMs, (nowMs - atMs) / 1000.0);
        if (held is { } first)
        {
            JudgePair(count, first, commands);
        }
        else if (pattern.Fits(count, 0) || (axle % 2 == 1 && crest.Knows(cut) && pattern.IsBogie(cut, axle, atMs - watch.LastMs)))
        {
            Confirm(cut, index, axle, atMs, count.AgoS, commands);
        }
        else if (pattern.IsAnotherWagon(count, watch.LastMs, watch.EarlierMs))
        {
            UnknownAtM = counter.AtM;
        }
        else
        {
            // If the due axle was missed, the one after this comes within the cut's longest gap, unless this was its last.
            bool fitsNext = pattern.Fits(count, 1);
            double gapM = axle + 2 == cut.Consist.Axles ? cut.Consist.AxleGapM(axle + 1) : cut.Consist.LongestAxleGapM;
            watch.Held = new Hold(
                atMs, fitsNext, fitsNext ? Math.Min(LongestHoldS, 1.6 * gapM / Math.Max(cut.SpeedMps, 0.1)) : LongestHoldS);
        }
    }

    /// <summary>
    /// A held count and the next are an added axle and the due one, the two after a missed one, or the due one and its next.
    /// </summary>
    private void JudgePair(in TimedCount count, in Hold held, FieldOutputs commands)
    {
        (Cut cut, int index, int axle, long atMs, double agoS) = count;
        bool isBogie = axle % 2 == 0 && pattern.IsBogie(cut, axle + 1, atMs - held.AtMs);

        // A bogie is believed over an estimate, unless that is sound and fits another story closely.
        double closeM = !isBogie ? pattern.ToleranceM(cut) : cut.Progress is { IsSeen: true, IsDisputed: false } ? CloseFitM : 0;
        int? skipped = held.FitsNextAxle && pattern.Fits(count, 2, closeM) ? 2 : pattern.Fits(count, 0, closeM) ? 0 : null;
        if (skipped is { } by)
        {
            Outvote(cut.Route.Counters[index], commands);
            Confirm(cut, index, axle + by, atMs, agoS, commands);
        }
        else if (pattern.CouldBeAt(cut, index, axle + 1))
        {
            Overrule(cut, index, axle, held.AtMs, atMs, agoS, commands);
        }
        else
        {
            UnknownAtM = cut.Route.Counters[index].AtM;
        }
    }

    /// <summary>A held count that nothing followed was an added axle, or the one after a missed one.</summary>
    private void Expire(AxleCounter counter, in Hold held, FieldOutputs commands)
    {
        Outvote(counter, commands);
        if (held.FitsNextAxle && Due(counter, out int index) is { } cut)
        {
            cut.Progress.SetCounted(index, Math.Min(cut.Progress.AxlesCounted[index] + 2, cut.Consist.Axles), cut.Consist.Axles);
        }
    }

    /// <summary>Two counts in a row are no accident: the cut is here, whatever the estimate said.</summary>
    private void Overrule(Cut cut, int index, int axle, long firstMs, long secondMs, double agoS, FieldOutputs commands)
    {
        double speedMps = Math.Min(cut.Consist.AxleGapM(axle + 1) * 1000 / Math.Max(secondMs - firstMs, 1), 12);
        ref Watch watch = ref watches[cut.Route.Counters[index].Index];
        (watch.EarlierMs, watch.LastMs) = (watch.LastMs, firstMs);
        bool wasKnown = crest.Knows(cut);

        // A cut may be late for many reasons, but nothing brings it far ahead of a sound estimate, or off its place in the train.
        double overrunM = AxlePattern.OverrunM(cut, index, axle + 1, agoS), farM = FarOutM + pattern.ToleranceM(cut);
        bool isStranger = wasKnown && cut.Progress is { IsSeen: true, IsDisputed: false }
            && (overrunM < -farM || (cut.Stage == Stage.Pushed && overrunM > farM));
        cut.Progress.SetCounted(index, axle + 1, cut.Consist.Axles);
        if (!Accept(cut, index, axle + 1, secondMs, agoS, commands))
        {
            return;
        }

        if (isStranger)
        {
            UnknownAtM = cut.Route.Counters[index].AtM;
        }
        else if (wasKnown && !cut.Progress.TouchesTrain)
        {
            cut.Filter.Put(
                cut.Route.Counters[index].AtM + cut.Consist.AxleOffsetsM[axle + 1] + speedMps * agoS, 0.3, speedMps, 0.3);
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

    /// <summary>
    /// Books an axle. Returns false if the wagons turned out to be coupled otherwise, which has placed them anew.
    /// </summary>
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
            var passage = new BogiePassage(
                index, axle, cut.Consist.AxleGapM(axle) * 1000 / bogieMs, bogieMs / 1000.0, (lastMs - earlierMs) / 1000.0, agoS);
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
