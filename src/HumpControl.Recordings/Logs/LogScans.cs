namespace HumpControl.Recordings.Logs;

/// <summary>Shows a log as the scan would have seen it, every 20 ms. A reading stands until its device's next.</summary>
public sealed class LogScans
{
    /// <summary>Most logs say nothing when a radar loses its signal.</summary>
    private const int RadarHoldsMs = 1000;

    /// <summary>After so long without a row the hump is at rest, and the clock skips to the next.</summary>
    private const int LongestSilenceMs = 300_000;

    private const int LeadInMs = 2000;

    private readonly DeviceLog log;
    private readonly FieldOutputs unused;
    private readonly AxleCounts counts;
    private readonly long[] radarAtMs;
    private int next;

    /// <summary>Starts a little before the log, with nothing moving, and with what else its first moment shows.</summary>
    public LogScans(DeviceLog log)
    {
        (this.log, unused, radarAtMs) = (log, new FieldOutputs(log.Yard), new long[log.Yard.Radars.Length]);
        Field = new FieldInputs(log.Yard)
        {
            ClockMs = ClockAt(0) - LeadInMs,
            WeatherIsStale = true,
            Scale = new ScaleReading(0, 0, IsStale: !log.Has("axle_load_kg")),
        };
        counts = new AxleCounts(log.Readings, Field);
        foreach (LogReading reading in log.Readings.TakeWhile(each => each.AtMs == log.Readings[0].AtMs))
        {
            bool isWeighing = reading.Channel.Signal == "axle_load_kg" && !log.Has("weighed");
            if (!isWeighing && reading.Channel.Signal is not ("count" or "speed_mps" or "pushing_speed_mps"))
            {
                Take(reading, Field.ClockMs);
            }
        }
    }

    public FieldInputs Field { get; }

    /// <summary>The clock at the log's first row.</summary>
    public long FirstClockMs => ClockAt(0);

    /// <summary>
    /// Before the first <see cref="Advance"/>: one more scan of a quiet hump. False once the clock has to stand.
    /// </summary>
    public bool LeadIn()
    {
        bool hasTime = Field.ClockMs + IPolicy.ScanMs < ClockAt(0);
        Field.ClockMs += hasTime ? IPolicy.ScanMs : 0;
        return hasTime;
    }

    /// <summary>The first call takes the first moment's rows. It is false once the last row has been shown.</summary>
    public bool Advance()
    {
        if (next == log.Count)
        {
            return false;
        }

        bool skips = next == 0 || Field.ClockMs - ClockAt(next - 1) > LongestSilenceMs;
        Field.ClockMs = skips ? ClockAt(next) : Field.ClockMs + IPolicy.ScanMs;
        Field.PushingSpeedMps = log.Has("pushing_speed_mps") ? Field.PushingSpeedMps : log.Yard.HumpingSpeedMps;

        for (; next < log.Count && ClockAt(next) <= Field.ClockMs; next++)
        {
            Take(log.Readings[next], ClockAt(next));
        }

        for (int radar = 0; radar < radarAtMs.Length; radar++)
        {
            Field.RadarMps[radar] = Field.ClockMs - radarAtMs[radar] > RadarHoldsMs ? double.NaN : Field.RadarMps[radar];
        }

        return true;
    }

    private long ClockAt(int reading) => log.Readings[reading].AtMs - log.OriginMs;

    private void Take(in LogReading reading, long clockMs)
    {
        if (reading.Channel.Signal == "count")
        {
            counts.Take(reading, clockMs, Field);
            return;
        }

        reading.Channel.Set(Field, unused, reading.Value);
        switch (reading.Channel.Signal)
        {
            case "speed_mps":
                radarAtMs[reading.Channel.Index] = clockMs;
                break;
            case "wind_mps":
                Field.WeatherIsStale = false;
                break;
            case "axle_load_kg" when !log.Has("weighed") && Field.Scale.AxleLoadKg > 0:
                Field.Scale = Field.Scale with { Count = Field.Scale.Count + 1 };
                break;
        }
    }
}
