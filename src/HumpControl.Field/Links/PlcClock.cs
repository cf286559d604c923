namespace HumpControl.Field.Links;

/// <summary>What the PLC's clock shows now, carried on from its readings by the gateway's. It never goes back.</summary>
internal sealed class PlcClock(TimeProvider time)
{
    /// <summary>A reading may be a scan of the PLC old, or its reply late. One that is further behind has been set.</summary>
    private const double LongestLagMs = 50;

    /// <summary>The share of each lag that is put down to drift.</summary>
    private const double DriftGain = 0.05;

    private (double Ms, long At)? known;
    private long nowMs;

    /// <summary>The last reading, without wrapping.</summary>
    public long ReadMs { get; private set; }

    /// <param name="answeredAt">By then the clock showed at least this.</param>
    public void Note(long readMs, long answeredAt)
    {
        double lagMs = known is var (ms, at) ? ms + time.GetElapsedTime(at, answeredAt).TotalMilliseconds - readMs : 0;
        (ReadMs, known) = (readMs, (readMs + (lagMs is > 0 and < LongestLagMs ? lagMs * (1 - DriftGain) : 0), answeredAt));
    }

    /// <summary>It stands once its last reading is stale, since the PLC may have restarted.</summary>
    public long NowMs() => nowMs = known is var (ms, at)
        ? Math.Max(nowMs, Math.Min((long)Math.Round(ms + time.GetElapsedTime(at).TotalMilliseconds), ReadMs + IPolicy.StaleMs))
        : 0;
}
