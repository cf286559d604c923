using HumpControl.Recordings.Storage;
using HumpControl.Recordings.Storage.Coding;
using HumpControl.Tables.Reading;

namespace HumpControl.Recordings.Logs;

/// <param name="Value">As <see cref="Channel.Set"/> takes it.</param>
internal readonly record struct LogReading(long AtMs, Channel Channel, long Value);

/// <summary>Another system's log of time, device and value, or one of our own exports.</summary>
public sealed class DeviceLog
{
    private readonly HashSet<string> signals;

    private DeviceLog(Yard yard, List<LogReading> readings, bool isDated)
    {
        (Yard, Readings, signals) = (yard, readings, [.. readings.Select(reading => reading.Channel.Signal)]);
        OriginMs = isDated ? readings[0].AtMs : 0;
        StartedAt = isDated ? DateTimeOffset.FromUnixTimeMilliseconds(OriginMs) : null;
    }

    public Yard Yard { get; }

    /// <summary>Null if its times have no date.</summary>
    public DateTimeOffset? StartedAt { get; }

    public int Count => Readings.Count;

    /// <summary>The time in the log at which the PLC's clock is taken to read 0.</summary>
    internal long OriginMs { get; }

    internal List<LogReading> Readings { get; }

    /// <param name="zone">Of the times that do not give their own offset.</param>
    /// <exception cref="InputException">With every fault of the log.</exception>
    public static DeviceLog Load(string path, Yard yard, TimeZoneInfo zone, Action<InputFault>? warn = null)
    {
        FaultList faults = new(path);
        using Table table = Table.Open(path, LogColumns.Form, faults);
        if (!table.Has(LogColumns.Value))
        {
            table.Require(LogColumns.Value);
            faults.ThrowIfAny();
        }

        LogClock clock = new(zone);
        List<LogReading> readings = [.. Read(table, clock, yard)];
        faults.ThrowIfAny();
        DeviceLog log =
            readings.Count > 0 ? new(yard, readings, clock.IsDated) : throw faults.Fatal(0, "the log has no sensor's readings");
        foreach ((string signal, string lack) in Lacks.Where(each => !log.Has(each.Signal)))
        {
            faults.Warn(0, $"the log has no {signal}, so {lack}");
        }

        faults.Conclude(warn);
        return log;
    }

    public bool Has(string signal) => signals.Contains(signal);

    /// <summary>Starts a recording that stores this log's numbers by as many decimals as they have.</summary>
    public RecordingWriter Record(Stream stream, RecordingHeader header)
    {
        Dictionary<string, Grid> grids = signals.ToDictionary(signal => signal, signal => Grid.Fitting(
            [.. Readings.Where(each => each.Channel.Signal == signal).Select(each => each.Value).Distinct().Take(1000)]));
        return new RecordingWriter(
            stream, header, Yard, channel => channel.Kind == SignalKind.Real ? grids.GetValueOrDefault(channel.Signal) : default);
    }

    private static (string Signal, string Lack)[] Lacks =>
    [
        ("count", "no cut can be followed"),
        ("step_in_force", "every retarder counts as open"),
        ("pushing_speed_mps", "the train is taken to move at the yard's humping speed"),
    ];

    private static IEnumerable<LogReading> Read(Table table, LogClock clock, Yard yard)
    {
        LogNames names = new(yard);
        bool hasWarned = false;
        foreach (TableRow row in table.Rows())
        {
            (long? atMs, Channel? channel) = (clock.Read(row), names.Find(row));
            if (atMs is null || channel is null)
            {
                continue;
            }

            // An axle's own time is by the PLC's clock, which can be matched only with a log that counts as that clock does.
            if (!channel.IsSensor || (channel.Signal == "last_axle_ms" && !clock.IsElapsed))
            {
                if (!hasWarned)
                {
                    row.Warn(
                        $"{channel.Signal} is left out, as are all commands, orders and clocks: only the sensors are imported");
                }

                hasWarned = true;
            }
            else if (LogValues.Read(row, channel, yard) is { } value)
            {
                yield return new LogReading(atMs.Value, channel, value);
            }
        }
    }
}
