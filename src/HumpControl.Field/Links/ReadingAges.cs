using HumpControl.Field.Registers;

namespace HumpControl.Field.Links;

/// <summary>
/// Tells the controller how old its readings are, from when each station was last polled. It allocates nothing.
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
    private readonly int[] scale;
    private readonly int[] weather;
    private readonly (int Track, int Station)[] gauges;
    private readonly (int Counter, int Station, int Count)[] untimedCounters;

    /// <summary>A station that was never polled is as old as this object.</summary>
    public ReadingAges(RegisterMap map, RegisterLayout layout, TimeProvider time)
    {
        int Of(Point point) => layout.StationOf(point).Index;
        int[] OfAll(IEnumerable<Point?> points) => [.. points.OfType<Point>().Select(Of).Distinct()];

        this.time = time;
        polledAt = [.. Enumerable.Repeat(time.GetTimestamp(), layout.Stations.Length)];
        (polledBefore, agesMs) = ([.. polledAt], new int[polledAt.Length]);
        (vital, radars) = (OfAll(map.VitalInputs), [.. map.RadarMps.Select(Of)]);
        radarLinks = [.. map.RadarMps.Select(radar => radar.Link).Distinct()
            .Select(link => OfAll(map.Inputs.Where(point => point.Link == link)))];
        scale = OfAll([map.Scale?.Count, map.Scale?.AxleLoadKg]);
        weather = OfAll([map.Weather?.WindMps, map.Weather?.WindFromDeg, map.Weather?.TemperatureC]);
        gauges =
            [.. map.FreeLengthM.Index().Where(gauge => gauge.Item is not null).Select(gauge => (gauge.Index, Of(gauge.Item!)))];
        untimedCounters = [.. map.Counters.Index().Where(each => each.Item.LastAxleMs is null)
            .Select(each => (each.Index, Of(each.Item.Count), 0))];
    }

    public void Polled(Station station, long stamp) =>
        (polledBefore[station.Index], polledAt[station.Index]) = (polledAt[station.Index], stamp);

    /// <summary>For readings just decoded from the stations' newest snapshots.</summary>
    public void Apply(FieldInputs field)
    {
        long now = time.GetTimestamp();
        for (int station = 0; station < agesMs.Length; station++)
        {
            agesMs[station] = MsBetween(polledAt[station], now);
        }

        field.AgeMs = OldestMs(vital);
        foreach (int[] link in radarLinks)
        {
            field.AgeMs = Math.Max(field.AgeMs, NewestMs(link));
        }

        for (int radar = 0; radar < radars.Length; radar++)
        {
            field.RadarAgeMs[radar] = Math.Max(0, agesMs[radars[radar]] - agesMs[0]);
            field.RadarMps[radar] = agesMs[radars[radar]] > IPolicy.StaleMs ? double.NaN : field.RadarMps[radar];
        }

        foreach ((int track, int station) in gauges)
        {
            field.FreeLengthM[track] = agesMs[station] >= SlowStaleMs ? double.NaN : field.FreeLengthM[track];
        }

        field.Scale = field.Scale with { IsStale = field.Scale.IsStale || OldestMs(scale) > IPolicy.StaleMs };
        field.WeatherIsStale |= OldestMs(weather) >= SlowStaleMs;
        DateAxles(field);
    }

    /// <summary>An axle at a counter without a clock passed between two polls, and midway is the best guess.</summary>
    private void DateAxles(FieldInputs field)
    {
        foreach (ref (int Counter, int Station, int Count) each in untimedCounters.AsSpan())
        {
            if (field.Counters[each.Counter].Count != each.Count)
            {
                long midway = polledAt[each.Station] - (polledAt[each.Station] - polledBefore[each.Station]) / 2;
                each.Count = field.Counters[each.Counter].Count;
                field.Counters[each.Counter] = new CounterReading(each.Count, field.ClockMs - MsBetween(midway, polledAt[0]));
            }
        }
    }

    private int MsBetween(long from, long to) =>
        (int)Math.Clamp(time.GetElapsedTime(from, to).TotalMilliseconds, 0, int.MaxValue);

    private int OldestMs(int[] stations)
    {
        int oldestMs = 0;
        foreach (int station in stations)
        {
            oldestMs = Math.Max(oldestMs, agesMs[station]);
        }

        return oldestMs;
    }

    private int NewestMs(int[] stations)
    {
        int newestMs = int.MaxValue;
        foreach (int station in stations)
        {
            newestMs = Math.Min(newestMs, agesMs[station]);
        }

        return newestMs;
    }
}
