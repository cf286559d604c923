using HumpControl.Field.Registers;

namespace HumpControl.Field.Links;

/// <summary>
/// Tells the controller how old its readings are, from when each poll was last made. It allocates nothing.
/// </summary>
internal sealed class ReadingAges
{
    /// <summary>For the weather and the free lengths, which change slowly.</summary>
    public const int SlowStaleMs = 2000;

    private readonly TimeProvider time;
    private readonly long[] polledAt;
    private readonly long[] polledBefore;
    private readonly int[] agesMs;
    private readonly int[] vital;
    private readonly int[][] radarLinks;
    private readonly int[] radars;
    private readonly int[] retarders;
    private readonly int[] scale;
    private readonly int[] weather;
    private readonly (int Track, int Poll)[] gauges;
    private readonly (int Counter, int Poll, int Count)[] untimedCounters;

    /// <summary>A poll that was never answered is as old as this object.</summary>
    public ReadingAges(RegisterMap map, RegisterLayout layout, TimeProvider time)
    {
        int Of(Point point) => layout.PollOf(point).Index;
        int[] OfAll(IEnumerable<Point?> points) => [.. points.OfType<Point>().Select(Of).Distinct()];

        this.time = time;
        polledAt = [.. Enumerable.Repeat(time.GetTimestamp(), layout.Polls.Length)];
        (polledBefore, agesMs) = ([.. polledAt], new int[polledAt.Length]);
        (vital, radars) = (OfAll(map.VitalInputs), [.. map.RadarMps.Select(Of)]);
        radarLinks = [.. map.RadarMps.Select(radar => radar.Link).Distinct()
            .Select(link => OfAll(map.Inputs.Where(point => point.Link == link)))];
        retarders = OfAll(map.Retarders.Select(each => each.StepInForce));
        scale = OfAll([map.Scale?.Count, map.Scale?.AxleLoadKg]);
        weather = OfAll([map.Weather?.WindMps, map.Weather?.WindFromDeg, map.Weather?.TemperatureC]);
        gauges =
            [.. map.FreeLengthM.Index().Where(gauge => gauge.Item is not null).Select(gauge => (gauge.Index, Of(gauge.Item!)))];
        untimedCounters = [.. map.Counters.Index().Where(each => each.Item.LastAxleMs is null)
            .Select(each => (each.Index, Of(each.Item.Count), 0))];
    }

    public void Polled(Poll poll, long stamp) =>
        (polledBefore[poll.Index], polledAt[poll.Index]) = (polledAt[poll.Index], stamp);

    /// <summary>For readings just decoded from the polls' newest snapshots.</summary>
    /// <param name="readClockMs">The clock's own last reading, which dates those that came with it exactly.</param>
    public void Apply(FieldInputs field, long readClockMs)
    {
        long now = time.GetTimestamp();
        for (int poll = 0; poll < agesMs.Length; poll++)
        {
            agesMs[poll] = MsBetween(polledAt[poll], now);
        }

        (field.AgeMs, field.RetarderAgeMs) = (OldestMs(vital), OldestMs(retarders));
        foreach (int[] link in radarLinks)
        {
            field.AgeMs = Math.Max(field.AgeMs, NewestMs(link));
        }

        for (int radar = 0; radar < radars.Length; radar++)
        {
            int poll = radars[radar];
            field.RadarMps[radar] = agesMs[poll] > IPolicy.StaleMs ? double.NaN : field.RadarMps[radar];
            field.RadarAgeMs[radar] =
                double.IsNaN(field.RadarMps[radar]) ? 0 : poll == 0 ? (int)(field.ClockMs - readClockMs) : agesMs[poll];
        }

        foreach ((int track, int poll) in gauges)
        {
            field.FreeLengthM[track] = agesMs[poll] >= SlowStaleMs ? double.NaN : field.FreeLengthM[track];
        }

        field.Scale = field.Scale with { IsStale = field.Scale.IsStale || OldestMs(scale) > IPolicy.StaleMs };
        field.WeatherIsStale |= OldestMs(weather) >= SlowStaleMs;
        DateAxles(field, now);
    }

    /// <summary>An axle at a counter without a clock passed between two polls, and midway is the best guess.</summary>
    private void DateAxles(FieldInputs field, long now)
    {
        foreach (ref (int Counter, int Poll, int Count) each in untimedCounters.AsSpan())
        {
            if (field.Counters[each.Counter].Count != each.Count)
            {
                long midway = polledAt[each.Poll] - (polledAt[each.Poll] - polledBefore[each.Poll]) / 2;
                each.Count = field.Counters[each.Counter].Count;
                field.Counters[each.Counter] = new CounterReading(each.Count, field.ClockMs - MsBetween(midway, now));
            }
        }
    }

    private int MsBetween(long from, long to) =>
        (int)Math.Clamp(time.GetElapsedTime(from, to).TotalMilliseconds, 0, int.MaxValue);

    private int OldestMs(int[] polls)
    {
        int oldestMs = 0;
        foreach (int poll in polls)
        {
            oldestMs = Math.Max(oldestMs, agesMs[poll]);
        }

        return oldestMs;
    }

    private int NewestMs(int[] polls)
    {
        int newestMs = int.MaxValue;
        foreach (int poll in polls)
        {
            newestMs = Math.Min(newestMs, agesMs[poll]);
        }

        return newestMs;
    }
}
