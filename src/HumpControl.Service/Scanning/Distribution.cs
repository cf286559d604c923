namespace HumpControl.Service.Scanning;

/// <summary>
/// Counts values into fixed buckets. One thread adds and any other reads; neither locks, and adding allocates nothing.
/// </summary>
/// <param name="bounds">Each bucket's highest value, rising. A last bucket takes all that is higher.</param>
internal sealed class Distribution(ImmutableArray<double> bounds)
{
    private readonly long[] counts = new long[bounds.Length + 1];
    private double sum;

    public ImmutableArray<double> Bounds => bounds;

    public double Sum => Volatile.Read(ref sum);

    /// <summary>A value that is not finite is left out, as it would spoil the sum for good.</summary>
    public void Add(double value)
    {
        if (!double.IsFinite(value))
        {
            return;
        }

        int bucket = 0;
        while (bucket < bounds.Length && value > bounds[bucket])
        {
            bucket++;
        }

        Volatile.Write(ref sum, sum + value);
        Interlocked.Increment(ref counts[bucket]);
    }

    /// <summary>How many values were at most each bound, and lastly how many there were in all.</summary>
    public long[] RunningCounts()
    {
        long[] running = new long[counts.Length];
        for (int bucket = 0; bucket < counts.Length; bucket++)
        {
            running[bucket] = (bucket == 0 ? 0 : running[bucket - 1]) + Interlocked.Read(ref counts[bucket]);
        }

        return running;
    }
}
