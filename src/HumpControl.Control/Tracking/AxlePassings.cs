using HumpControl.Control.Cuts;
using HumpControl.Control.Estimation;
using HumpControl.Control.Tick;

namespace HumpControl.Control.Tracking;

/// <summary>
/// Takes all that an axle's passing of a counter says: of the couplings, the radar, the cut's place and the wagon's dimensions.
/// </summary>
internal sealed class AxlePassings(
    Yard yard, Calibration calibration, Crest crest, CountLikelihood likelihood, Couplings couplings, Radars radars,
    WagonMeasuring measuring)
{
    /// <summary>Nothing brings a cut this far ahead of a sound estimate.</summary>
    private const double FarAheadM = 4;

    private const double FastestMps = 12;
    private const int JustNowMs = 2000;

    /// <summary>The filter cannot look back further than this.</summary>
    private const double LongestAgoS = 0.5;

    /// <summary>By counter: when its last two axles passed, whichever cuts they were of.</summary>
    private readonly (long? EarlierMs, long? LastMs)[] times = new (long?, long?)[yard.Counters.Length];

    /// <summary>For an axle of which only the order is known.</summary>
    public void Book(DueAxle? next)
    {
        if (next is not { } due)
        {
            return;
        }

        bool wasFound = due.Cut.Progress.IsSeen && crest.Knows(due.Cut);
        Book(due, null);
        if (!wasFound)
        {
            crest.Locate(due, due.OverrunM, agoS: 0);
        }
    }

    /// <summary>Its last counts may not have been of neighbouring axles.</summary>
    public void Forget(AxleCounter counter) => times[counter.Index] = default;

    /// <param name="isUpset">The estimate cannot explain this count, or the one that came with it.</param>
    /// <param name="isLast">No other count is judged with it and after it.</param>
    /// <returns>False if the axle came so early that it must be another's.</returns>
    public bool Take(in Match match, bool isUpset, bool isLast, long nowMs, FieldOutputs commands)
    {
        (DueAxle due, AxleMark mark, _) = match;
        (Cut cut, double agoS) = (due.Cut, (nowMs - mark.AtMs) / 1000.0);
        AxleMark? before = cut.Progress.LastTimed[due.Counter] is { } last && last.Axle == due.Axle - 1 ? last : null;
        bool wasFound = cut.Progress.IsSeen && crest.Knows(cut);
        BogiePassage? bogie = BogieOf(due, mark, before, agoS);
        Book(due, mark);
        if (!wasFound)
        {
            crest.Locate(due, due.LateM(mark), agoS);
            return true;
        }

        if (bogie is { } timed && couplings.Regroup(cut, timed, isUpset, commands))
        {
            return true;
        }

        double doubtM = 4 * cut.Filter.PlaceSdM + likelihood.SlackM(cut) + cut.Consist.OffsetDoubtM(due.Axle);
        bool isStranger = isUpset && !cut.IsDisputed && due.LateM(mark) < -FarAheadM - doubtM;
        if (isUpset && isLast)
        {
            cut.On(CutTrigger.IsContradicted);
        }

        if (bogie is { IsPatternKnown: true } known)
        {
            radars.Compare(cut, known, due.FrontM, commands);
        }

        if (!isUpset)
        {
            Confirm(due, mark, before, agoS, commands);
        }
        else if (bogie is { } passage)
        {
            Overrule(due, mark, passage);
        }

        return !isStranger;
    }

    private void Book(in DueAxle due, AxleMark? mark)
    {
        Progress progress = due.Cut.Progress;
        ref (long? EarlierMs, long? LastMs) passed = ref times[due.Cut.Route.Counters[due.Counter].Index];
        passed = (progress.AxlesCounted[due.Counter] == due.Axle ? passed.LastMs : null, mark?.AtMs);
        progress.SetCounted(due.Counter, due.Axle + 1, due.Cut.Consist.Axles);
        (progress.LastTimed[due.Counter], progress.SinceCountS, progress.OverdueS) = (mark, 0, 0);
        due.Cut.On(CutTrigger.IsAccountedFor);
    }

    /// <summary>Null unless the axle is a wheelbase behind one that the same counter timed.</summary>
    private BogiePassage? BogieOf(in DueAxle due, in AxleMark mark, AxleMark? before, double agoS)
    {
        ref readonly Dimension gap = ref due.Cut.Consist.GapBefore(due.Axle);
        if (gap.Spacing != Spacing.Wheelbase || mark.AtMs - before?.AtMs is not ({ } bogieMs and > 0))
        {
            return null;
        }

        (long? earlierMs, long? lastMs) = times[due.Cut.Route.Counters[due.Counter].Index];
        double speedMps = Math.Min(FastestMps, (gap.IsCertain ? gap.MeanM : gap.ExpectedM) * 1000 / bogieMs);
        return new BogiePassage(
            due.Counter, due.Axle, speedMps, gap.IsCertain, bogieMs / 1000.0, (lastMs - earlierMs) / 1000.0, agoS,
            due.LateM(mark))
        {
            AtMs = mark.AtMs,
            IsFrontCounted = due.Cut.Progress.FarthestCounter > due.Counter
                && mark.AtMs - due.Cut.Progress.LastTimed[due.Cut.Progress.FarthestCounter]?.AtMs < JustNowMs,
        };
    }

    private void Confirm(in DueAxle due, in AxleMark mark, AxleMark? before, double agoS, FieldOutputs commands)
    {
        Cut cut = due.Cut;
        if (before is { } last)
        {
            measuring.Measure(due, last, mark, commands);
        }

        if (cut.Consist.OffsetSdM(due.Axle) is { } offsetSdM && !cut.Progress.TouchesTrain && agoS < LongestAgoS)
        {
            Observe(due, offsetSdM, agoS);
        }

        if (before is not null && cut.Consist.IsInBogie(due.Axle))
        {
            cut.On(CutTrigger.IsConfirmed);
        }
    }

    private void Observe(in DueAxle due, double offsetSdM, double agoS)
    {
        Cut cut = due.Cut;
        bool isRuled = due.Axle < 4 && cut.Consist[0].Axles == 4 && cut.Consist.GapBefore(1).IsCertain;

        // Slack moves a wagon within its cut, and all its axles alike, so their readings are not independent.
        double sdM = calibration.CounterSdM(cut.SpeedMps) + likelihood.SlackM(cut) / 2 + (isRuled ? 0 : 2 * offsetSdM);
        double sds = isRuled && due.Axle >= 2
            ? cut.Filter.ObserveSecondBogie(
                due.Counter, due.FrontM, cut.Consist.AxleOffsetsM[2] - cut.Consist.FirstAxleM, sdM, agoS)
            : cut.Filter.ObserveCount(due.Counter, due.FrontM, sdM, agoS);
        if (isRuled && due.Axle == 3 && cut is { Consist.Count: 1, State: CutState.Rolling, Filter.WasJolted: false })
        {
            calibration.CounterNoise.ObserveScatter(sds);
        }
    }

    /// <summary>Two counts in a row are no accident: the cut is here, whatever the estimate said.</summary>
    private void Overrule(in DueAxle due, in AxleMark mark, in BogiePassage bogie)
    {
        Cut cut = due.Cut;
        if (cut.Progress.TouchesTrain)
        {
            crest.Locate(due, due.LateM(mark), bogie.AgoS);
            return;
        }

        if (cut.Consist.OffsetSdM(due.Axle - 1) is { } sdM)
        {
            cut.Filter.Put(due.FrontM + bogie.SpeedMps * bogie.AgoS, 0.3 + sdM, bogie.SpeedMps, 0.3);
        }

        cut.Filter.Jolt(bogie.SpeedMps, 0.3);
    }
}
