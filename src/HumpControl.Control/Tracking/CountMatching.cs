using HumpControl.Control.Cuts;
using HumpControl.Control.Estimation;
using HumpControl.Control.Faults;
using HumpControl.Control.Tick;

namespace HumpControl.Control.Tracking;

/// <summary>A count taken for an axle.</summary>
internal readonly record struct Match(DueAxle Due, AxleMark Mark, Fit Fit);

/// <summary>One account of a counter's last one or two counts.</summary>
/// <param name="First">Null for a false count, or if there is only one.</param>
/// <param name="Last">Null for a false count.</param>
/// <param name="BlamesCounter">The counter missed an axle, or added one.</param>
internal readonly record struct Explanation(Match? First, Match? Last, bool BlamesCounter, double Likelihood);

/// <summary>
/// Weighs the accounts of a counter's counts. Cuts cannot overtake on one line, so a count is the next axle due there, a
/// later one if the counter has missed some, or none at all.
/// </summary>
internal sealed class CountMatching(Traffic traffic, CountLikelihood likelihood, AlarmBoard board)
{
    private const double MissChance = 1e-3, FalseCountsPerM = 1e-4;

    /// <summary>A counter that has been outvoted is this many times likelier to err again.</summary>
    private const double FailedCounterFactor = 3;

    /// <summary>The chance that a bogie has more axles than is thought, and fewer.</summary>
    private const double MoreAxlesChance = 0.005, FewerAxlesChance = 0.02;

    /// <summary>The chance that a bogie stops, or its counter dies, between two of its axles.</summary>
    private const double HalfBogieChance = 0.003;

    /// <summary>Takes the chance of a rare cause back to about 1, once a count has paid for it.</summary>
    private const double AgainFactor = 100;

    private const int MostMissed = 2;

    /// <param name="skipped">How many due axles to pass over.</param>
    public DueAxle? Due(AxleCounter counter, int skipped = 0)
    {
        foreach (Cut cut in traffic.Moving)
        {
            int index = cut.Route.Counters.IndexOf(counter);
            int left = index < 0 || cut.State == CutState.Ended ? 0 : cut.Consist.Axles - cut.Progress.AxlesCounted[index];
            if (skipped < left)
            {
                return new DueAxle(cut, index, cut.Progress.AxlesCounted[index] + skipped);
            }

            skipped -= Math.Max(left, 0);
        }

        return null;
    }

    /// <summary>Notes where each cut was that a held count may be of.</summary>
    public void Hold(AxleCounter counter, long atMs, long nowMs)
    {
        for (int missed = 0; missed <= MostMissed && Due(counter, missed) is { } due; missed++)
        {
            due.Cut.Progress.Held[due.Counter] = due.MarkAt(atMs, nowMs);
        }
    }

    /// <summary>The likeliest account of one count, and the likelihood of the next best.</summary>
    /// <param name="isAlone">No other has followed it in the time that a bogie takes.</param>
    public (Explanation Best, double RunnerUp) Explain(AxleCounter counter, long atMs, long nowMs, bool isAlone)
    {
        (Explanation best, double runnerUp) = (new(null, null, BlamesCounter: true, FalseCountsPerM * FactorOf(counter)), 0);
        for (int missed = 0; missed <= MostMissed; missed++)
        {
            if (Try(counter, missed, null, atMs, nowMs) is { } match)
            {
                double chance = match.Fit.Density * ChanceOfMissing(counter, missed) * ChanceOfArriving(match.Due)
                    * (isAlone && match.Due.Cut.Consist.IsInBogie(match.Due.Axle + 1) ? HalfBogieChance : 1);
                runnerUp = Math.Max(runnerUp, Math.Min(chance, best.Likelihood));
                best = chance > best.Likelihood ? new Explanation(null, match, missed > 0, chance) : best;
            }
        }

        return (best, runnerUp);
    }

    /// <summary>The likeliest account of two counts in which at most one is false.</summary>
    public Explanation Explain(AxleCounter counter, long firstMs, long secondMs, long nowMs)
    {
        Explanation second = Explain(counter, secondMs, nowMs, isAlone: false).Best;
        double falseCount = FalseCountsPerM * FactorOf(counter);
        Explanation best =
            second with { BlamesCounter = true, Likelihood = second.Last is null ? 0 : second.Likelihood * falseCount };
        for (int missed = 0; missed <= MostMissed && Try(counter, missed, null, firstMs, nowMs) is { } first; missed++)
        {
            double chance = first.Fit.Density * ChanceOfMissing(counter, missed) * ChanceOfArriving(first.Due);
            best = chance * falseCount > best.Likelihood ? new Explanation(first, null, true, chance * falseCount) : best;
            for (int more = 0; more <= 1 && Try(counter, missed + 1 + more, first, secondMs, nowMs) is { } last; more++)
            {
                // What made the first count late makes the second late too.
                Fit fit = first.Fit.IsSound ? last.Fit : Again(last);
                double both = chance * fit.Density * ChanceOfMissing(counter, more);
                best = both > best.Likelihood ? new Explanation(first, last with { Fit = fit }, missed + more > 0, both) : best;
            }
        }

        return best;
    }

    /// <summary>
    /// The axles in a bogie, if a count at a wagon's first sight is best explained by other bogies than were expected. The
    /// first bogie tells: it ends at the first long gap. A third must be as far from the second as that is from the first.
    /// </summary>
    public static int? OtherBogie(in DueAxle due, long atMs, long nowMs, double otherwise)
    {
        (Cut cut, int index, int axle) = due;
        (int wagon, int place) = cut.Consist.WagonOf(axle);
        int expected = cut.Consist[wagon].Geometry.AxlesPerBogie;
        if (cut.Progress.LastTimed[index] is not { } last || last.Axle != axle - 1)
        {
            return null;
        }

        if (cut.Consist.IsMeasured(wagon) || place < 2 || place > expected)
        {
            return due.BeginsUnseenBogie && FewerAxlesChance / cut.Consist.AxleGapM(axle) > otherwise ? expected : null;
        }

        AxleMark mark = due.MarkAt(atMs, nowMs);
        if (place < expected)
        {
            return FewerAxlesChance * CountLikelihood.OfAny(Spacing.BetweenBogies, last, mark) > otherwise ? place : null;
        }

        double asMiddle = place == 2 ? CountLikelihood.OfAny(Spacing.Middle, last, mark) : 0;
        double asOuter = place < WagonGeometry.MostAxlesPerBogie ? CountLikelihood.OfAny(Spacing.Wheelbase, last, mark) : 0;
        bool isShort = mark.Odometer.RolledM - last.Odometer.RolledM < 0.87 * cut.Consist.AxleGapM(axle - 1);
        return MoreAxlesChance * Math.Max(asMiddle, asOuter) <= otherwise ? null : place == 2 && !isShort ? 3 : 4;
    }

    /// <summary>Two counts are too far apart for the bogie that the due axle begins, and so are of a slower cut behind.</summary>
    public static bool IsTooSlow(in DueAxle due, long firstMs, long secondMs, long nowMs)
    {
        (Odometer first, Odometer second) = (due.MarkAt(firstMs, nowMs).Odometer, due.MarkAt(secondMs, nowMs).Odometer);
        return second.RolledM - first.RolledM > 1.2 * due.Cut.Consist.AxleGapM(due.Axle + 1) + second.DriftM - first.DriftM;
    }

    private static Fit Again(in Match last) => last.Fit with
    {
        Upset = last.Fit.Upset * (CountLikelihood.IsInQuestion(last.Due.Cut) ? 1 : AgainFactor),
        Parted = last.Fit.Parted * AgainFactor,
    };

    private double FactorOf(AxleCounter counter) => board.Stands(Alarm.CounterFailed, counter.Index) ? FailedCounterFactor : 1;

    private double ChanceOfMissing(AxleCounter counter, int axles) =>
        axles == 0 ? 1 : MissChance * FactorOf(counter) * (axles == 1 ? 1 : 0.01);

    /// <summary>An axle comes to a counter over those before it, and each that has not seen it must have died.</summary>
    private double ChanceOfArriving(in DueAxle due)
    {
        double chance = 1;
        for (int earlier = due.Cut.Progress.OpenCounter; earlier < due.Counter; earlier++)
        {
            bool hasMissed = due.Cut.Progress.AxlesCounted[earlier] <= due.Axle
                && !board.Stands(Alarm.CounterFailed, due.Cut.Route.Counters[earlier].Index);
            chance *= hasMissed ? 10 * MissChance : 1;
        }

        return chance;
    }

    private Match? Try(AxleCounter counter, int skipped, Match? after, long atMs, long nowMs)
    {
        if (Due(counter, skipped) is not { } due)
        {
            return null;
        }

        AxleMark mark = due.MarkAt(atMs, nowMs);
        AxleMark? before = after is { } first && first.Due.Cut == due.Cut ? first.Mark : due.Cut.Progress.LastTimed[due.Counter];
        return new Match(due, mark, likelihood.Of(due, mark, before));
    }
}
