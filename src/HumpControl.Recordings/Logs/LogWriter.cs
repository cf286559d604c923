using System.Globalization;
using CsvHelper;
using HumpControl.Recordings.Storage;
using HumpControl.Reporting;

namespace HumpControl.Recordings.Logs;

/// <summary>
/// Writes ticks as a log that <see cref="DeviceLog"/> reads: every value of the first, and then those that change.
/// </summary>
public sealed class LogWriter : IDisposable
{
    private readonly CsvWriter csv;
    private readonly ImmutableArray<Channel> channels;
    private readonly long[] last;
    private bool hasBegun;

    public LogWriter(TextWriter file, Yard yard)
    {
        csv = SpreadsheetText.CsvOn(file);
        channels = [.. Channel.AllOf(yard).Where(channel => channel.Signal != "clock_ms")];
        last = new long[channels.Length];
        Write("time_s", "device", "signal", "value");
    }

    public void Add(FieldInputs field, FieldOutputs recorded)
    {
        string time = (field.ClockMs / 1000m).ToString("0.000#", CultureInfo.InvariantCulture);
        for (int index = 0; index < channels.Length; index++)
        {
            Channel channel = channels[index];
            long value = channel.Get(field, recorded);
            if (!hasBegun || value != last[index] || IsRepeated(channel, field))
            {
                Write(time, SpreadsheetText.Escape(channel.Device), channel.Signal, channel.Text(value));
                last[index] = value;
            }
        }

        hasBegun = true;
    }

    public void Dispose() => csv.Dispose();

    /// <summary>A radar that is not heard from has no signal, and the same order may be given twice running.</summary>
    private static bool IsRepeated(Channel channel, FieldInputs field) => channel.Signal switch
    {
        "speed_mps" => !double.IsNaN(field.RadarMps[channel.Index]),
        "order" => field.Order != Order.None,
        _ => false,
    };

    private void Write(params string[] cells) => csv.WriteRecord(cells);
}
