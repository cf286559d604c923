namespace HumpControl.Field.Links;

/// <summary>How late the scans began, to 0.1 ms, in memory that does not grow.</summary>
public sealed class Lateness
{
    private const double BucketMs = 0.1;

    private readonly long[] buckets = new long[(int)(ScanTimer.LongestCatchUp.TotalMilliseconds / BucketMs) + 1];

    public long Scans { get; private set; }

    /// <summary>Scans that began a whole scan late.</summary>
    public long Overruns { get; private set; }

    public double WorstMs { get; private set; }

    public double LastMs { get; private set; }

    /// <summary>The lateness that this share of the scans stayed under.</summary>
    public double QuantileMs(double share)
    {
        long counted = 0;
        int bucket = Array.FindIndex(buckets, scans => (counted += scans) >= share * Scans);
        return bucket == buckets.Length - 1 ? WorstMs : Math.Min(WorstMs, (bucket + 1) * BucketMs);
    }

    internal void Add(TimeSpan late)
    {
        double lateMs = LastMs = late.TotalMilliseconds;
        buckets[(int)Math.Min(lateMs / BucketMs, buckets.Length - 1)]++;
        (Scans, Overruns, WorstMs) = (Scans + 1, Overruns + (lateMs >= IPolicy.ScanMs ? 1 : 0), Math.Max(WorstMs, lateMs));
    }
}
