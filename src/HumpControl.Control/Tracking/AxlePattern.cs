using HumpControl.Control.Cuts;
using HumpControl.Control.Estimation;
using HumpControl.Control.Faults;
using HumpControl.Control.Tick;
using HumpControl.Physics.Layout;

namespace HumpControl.Control.Tracking;

/// <summary>A count, with the cut and axle that were due.</summary>
/// <param name="Index">The counter's place on the cut's route.</param>
internal readonly record struct TimedCount(Cut Cut, int Index, int Axle, long AtMs, double AgoS);

/// <summary>What a cut's axle spacing and estimated place say about a count.</summary>
internal sealed class AxlePattern(Yard yard, Crest crest, AlarmBoard board)
{
    private const double ShortestBogieGapM = 2.5;

    /// <summary>
    /// How far an axle's place may be from its estimate with nothing wrong. Within half a bogie, no other axle is nearer.
    /// </summary>
    public double ToleranceM(Cut cut) =>
        Math.Max(cut.Consist.AxleGapM(1) / 2, 0.4 + 4 * cut.Filter.PlaceSdM + yard.Condition.SlackM * (cut.Consist.Count - 1));

    /// <summary>How far the estimate had carried an axle past a counter some time ago.</summary>
    public static double OverrunM(Cut cut, int index, int axle, double agoS) =>
        axle >= cut.Consist.Axles
            ? double.NegativeInfinity
            : cut.FrontM - cut.SpeedMps * agoS - cut.Consist.AxleOffsetsM[axle] - cut.Route.Counters[index].AtM;

    /// <summary>Whether the count came where the due axle, or one so many after it, should be.</summary>
    public bool Fits(in TimedCount count, int skipped, double? withinM = null) =>
        crest.Knows(count.Cut)
            && Math.Abs(OverrunM(count.Cut, count.Index, count.Axle + skipped, count.AgoS)) <= (withinM ?? ToleranceM(count.Cut));

    /// <summary>
    /// Whether two counts this far apart can be one bogie, at the cut's speed or, if it has come apart, the train's.
    /// </summary>
    public bool IsBogie(Cut cut, int secondAxle, long? apartMs)
    {
        double? speedMps = cut.Consist.AxleGapM(secondAxle) * 1000 / apartMs;
        double slowestMps = cut.RearM < cut.Course.PartingM ? Math.Min(cut.SpeedMps, crest.PushingSpeedMps) : cut.SpeedMps;
        return speedMps > 0.8 * slowestMps && speedMps < 1.6 * cut.SpeedMps;
    }

    /// <summary>
    /// At the first sound counter, a wagon whose bogies are spaced unlike the listed one's is not that wagon. The spacing
    /// comes from the counter's own times, and must fit neither the axle that is due nor, were that one missed, the next.
    /// </summary>
    public bool IsAnotherWagon(in TimedCount count, long? lastMs, long? earlierMs)
    {
        (Cut cut, int index, int axle, long atMs, _) = count;
        if (!IsInnerBogie(cut, axle) || LastSoundBefore(cut, index) >= 0 || lastMs - earlierMs is not { } bogieMs || bogieMs <= 0)
        {
            return false;
        }

        double speedMps = (cut.Consist.AxleGapM(axle - 1) * 1000 / bogieMs + Math.Max(cut.SpeedMps, crest.PushingSpeedMps)) / 2;
        double gapM = speedMps * (atMs - lastMs!.Value) / 1000, listedM = cut.Consist.AxleGapM(axle);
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
    public bool CouldBeAt(Cut cut, int index, int axle)
    {
        int before = LastSoundBefore(cut, index);

        // One counter may have died unnoticed, if the one before it agrees, or the train is yet to be found.
        return axle < cut.Consist.Axles
            && (before < 0 || cut.Progress.AxlesCounted[before] > axle
                || (before == 0
                    ? !crest.Knows(cut) || cut.FrontM > 0
                    : cut.Progress.AxlesCounted[before - 1] > axle && cut.Progress.OverdueS > 0));
    }
}
