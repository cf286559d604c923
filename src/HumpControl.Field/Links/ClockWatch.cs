namespace HumpControl.Field.Links;

/// <summary>
/// Holds the PLC's clock against the gateway's, since every speed and place rests on it. One late reply, or a clock that is
/// set, spoils a single span. So two in a row must be out the same way.
/// </summary>
public sealed class ClockWatch(TimeProvider time)
{
    private const double SpanMs = 400, MostErrorShare = 0.2;

    /// <summary>For the PLC's own scan, and for the moment within a poll at which the clock is read.</summary>
    private const double SlackMs = 50;

    private (uint ClockMs, long At)? start;
    private int lastSide;

    /// <summary>Null unless the clock is known to be wrong.</summary>
    public string? Fault { get; private set; }

    /// <param name="at">When it was read, by the gateway's clock.</param>
    public void Note(uint clockMs, long at)
    {
        (uint fromMs, long from) = start ??= (clockMs, at);
        double passedMs = time.GetElapsedTime(from, at).TotalMilliseconds, aheadMs = (int)(clockMs - fromMs) - passedMs;
        if (passedMs < SpanMs)
        {
            return;
        }

        int side = Math.Abs(aheadMs) > SlackMs + MostErrorShare * passedMs ? Math.Sign(aheadMs) : 0;
        Fault = side == 0 ? null
            : side != lastSide ? Fault
            : side < 0 ? "the PLC's clock stands or runs slow: it must count milliseconds"
            : "the PLC's clock runs fast or jumps: check its unit and word order, and that the heartbeat is not written over it";
        (start, lastSide) = ((clockMs, at), side);
    }
}
