namespace HumpControl.Recordings.Logs;

/// <summary>
/// Turns a log's counter rows into counts. They are running totals, or else pulses: 1 for an axle, -1 for one going back.
/// </summary>
internal sealed class AxleCounts
{
    /// <summary>A bogie's two axles pass within this.</summary>
    private const int BogieMs = 3000;

    private readonly bool arePulses;
    private readonly long[] totals;

    /// <summary>Sets each counter to what it read before its first row.</summary>
    public AxleCounts(IEnumerable<LogReading> readings, FieldInputs field)
    {
        LogReading[] counts = [.. readings.Where(reading => reading.Channel.Signal == "count")];
        (arePulses, totals) = (counts.All(count => count.Value is >= -1 and <= 1), new long[field.Counters.Length]);
        foreach (IGrouping<int, LogReading> counter in counts.Where(_ => !arePulses).GroupBy(count => count.Channel.Index))
        {
            // A log of changes first shows a counter when an axle passes it; a log of snapshots shows it standing.
            bool isAxle = counter.Take(2).ToArray() is [{ Value: not 0 } first, var second]
                && second.Value == first.Value + 1 && second.AtMs - first.AtMs <= BogieMs;
            totals[counter.Key] = counter.First().Value - (isAxle ? 1 : 0);
            field.Counters[counter.Key] = new CounterReading((int)totals[counter.Key], 0);
        }
    }

    public void Take(in LogReading reading, long clockMs, FieldInputs field)
    {
        // Totals are often of 16 bits, and wrap.
        int index = reading.Channel.Index, axles = (short)(arePulses ? reading.Value : reading.Value - totals[index]);
        totals[index] = reading.Value;
        if (axles != 0)
        {
            field.Counters[index] = new CounterReading(field.Counters[index].Count + axles, clockMs);
        }
    }
}
