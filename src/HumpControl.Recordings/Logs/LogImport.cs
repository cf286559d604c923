using HumpControl.Control;
using HumpControl.Field.Links;
using HumpControl.Recordings.Storage;

namespace HumpControl.Recordings.Logs;

public sealed record Imported(
    int Readings, long Ticks, double DurationS, int Trains, int TrainsHumped, int Wagons, int WagonsFollowed,
    IReadOnlyDictionary<Alarm, int> Alarms);

/// <summary>Runs the controller in shadow mode over another system's log, and records it.</summary>
public static class LogImport
{
    /// <summary>Far more than the longest list takes to plan.</summary>
    private const int MostPlanningScans = 100_000;

    public static Imported Record(DeviceLog log, HumpList[] lists, Stream stream, CancellationToken stopping)
    {
        (RecordingHeader header, LogScans scans, LogOperator staff) = (HeaderOf(log), new LogScans(log), new LogOperator(lists));
        (Controller controller, FieldOutputs commands) = (new Controller(log.Yard, header.Control), new FieldOutputs(log.Yard));
        (RecordingWriter writer, FieldInputs field) = (log.Record(stream, header), scans.Field);
        long firstMs = scans.FirstClockMs;
        void Tick()
        {
            stopping.ThrowIfCancellationRequested();
            foreach (ref RetarderReading reading in field.Retarders.AsSpan())
            {
                reading = reading with { Manual = true };
            }

            staff.Deliver(field, commands);
            controller.Tick(field, commands);
            staff.File(commands);
            writer.Append(field, commands, header.StartedAt.AddMilliseconds(field.ClockMs - firstMs));
        }

        // The first train is planned and started on a quiet hump before the log, so a log may begin with its first axle.
        while (scans.LeadIn() || (!staff.IsReady && writer.Ticks < MostPlanningScans))
        {
            Tick();
        }

        while (scans.Advance())
        {
            Tick();
        }

        writer.End("the log ended");
        return new Imported(
            log.Count, writer.Ticks, (field.ClockMs - firstMs) / 1000.0, lists.Length, staff.TrainsHumped,
            lists.Sum(list => list.Wagons.Length), staff.Wagons, staff.Alarms);
    }

    private static RecordingHeader HeaderOf(DeviceLog log) => new()
    {
        YardText = log.Yard.FileText,
        Source = RecordingSource.Imported,
        Pace = Pace.RealTime,
        StartedAt = log.StartedAt ?? DateTimeOffset.UtcNow,
        Control = new ControlSettings
        {
            IsShadow = true,
            HasScale = log.Has("axle_load_kg"),
            HasWeatherStation = log.Has("wind_mps"),
            HasFreeLengthGauges = log.Has("free_length_m"),
        },
    };
}
