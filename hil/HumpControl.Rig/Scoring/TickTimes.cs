using System.Diagnostics;
using System.Runtime.InteropServices;

namespace HumpControl.Rig.Scoring;

/// <summary>
/// How long ticks take, and the decisions that their prediction budgets add up to, in a fixed amount of memory.
/// </summary>
public sealed class TickTimes
{
    private readonly Histogram ticks = new();
    private readonly Histogram decisions = new();
    private readonly Dictionary<BudgetUse, long> openDecisions = [];
    private int newestTrain;

    /// <param name="elapsed">In <see cref="Stopwatch"/> timestamp units.</param>
    public void Add(long elapsed, BudgetUse budget)
    {
        ticks.Add(elapsed);
        if (budget.Train > newestTrain)
        {
            CloseDecisions();
            newestTrain = budget.Train;
        }

        if (budget.Train != 0)
        {
            CollectionsMarshal.GetValueRefOrAddDefault(openDecisions, budget, out _) += elapsed;
        }
    }

    /// <summary>Fills in the two percentiles, once the run is over.</summary>
    public Score Complete(Score score)
    {
        CloseDecisions();
        return score with { TickP99Ms = ticks.P99Ms(), DecisionP99Ms = decisions.P99Ms() };
    }

    private void CloseDecisions()
    {
        foreach (long elapsed in openDecisions.Values)
        {
            decisions.Add(elapsed);
        }

        openDecisions.Clear();
    }

    /// <summary>A bucket is a float's exponent and first five fraction bits, so it is at most 3% wide.</summary>
    private sealed class Histogram
    {
        private const int DroppedBits = 18;

        private readonly long[] counts = new long[1 << (31 - DroppedBits)];
        private long total;

        public void Add(long elapsed)
        {
            counts[BitConverter.SingleToInt32Bits(Math.Max(elapsed, 0)) >> DroppedBits]++;
            total++;
        }

        /// <summary>The upper edge of the bucket that holds the 99th percentile.</summary>
        public double P99Ms()
        {
            int bucket = 0;
            for (long seen = 0; seen * 100 < total * 99; bucket++)
            {
                seen += counts[bucket];
            }

            return BitConverter.Int32BitsToSingle(bucket << DroppedBits) * 1000.0 / Stopwatch.Frequency;
        }
    }
}
