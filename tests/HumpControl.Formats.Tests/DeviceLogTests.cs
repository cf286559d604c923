using System.Globalization;
using HumpControl.Control.Tick;
using HumpControl.Files;
using HumpControl.Recordings.Logs;

namespace HumpControl.Formats.Tests;

public sealed class DeviceLogTests : IDisposable
{
    private readonly string path = Path.GetTempFileName();

    [Theory]
    [InlineData("time", "10", "11.5", null)]
    [InlineData("Time (ms)", "10000", "11500", null)]
    [InlineData("time", "1772353800", "1772353801,5", "2026-03-01T08:30:00Z")]
    [InlineData("time", "1772353800000", "1772353801500", "2026-03-01T08:30:00Z")]
    [InlineData("time_ms", "1772353800000", "1772353801500", "2026-03-01T08:30:00Z")]
    [InlineData("time", "23:59:59", "0:00:00,5", null)]
    [InlineData("time", "11:59:59 AM", "12:00:00:500 PM", null)]
    [InlineData("time", "2026-03-01T08:30:00-03:30", "2026-03-01T12:00:01.500Z", "2026-03-01T12:00:00Z")]
    [InlineData("Время", "01.03.2026 08:30", "01.03.2026 8:30:01,5", "2026-03-01T06:30:00Z")]
    [InlineData("date;time", "2026/07/01;23:59:59", "2026/07/02;00:00:00.5", "2026-07-01T20:59:59Z")]
    [InlineData("time", "2026-10-25 03:59:59", "2026-10-25 03:00:00.5", "2026-10-25T00:59:59Z")]
    public void Times_are_read_as_logs_write_them(string heading, string first, string second, string? startedAt)
    {
        DeviceLog log = Load($"{heading};device;value\n{first};R-hump;0\n{second};R-hump;2\n");

        Assert.Equal(startedAt is null ? null : DateTimeOffset.Parse(startedAt, CultureInfo.InvariantCulture), log.StartedAt);
        Assert.Equal([.. Enumerable.Repeat(0, 75), 2], Scans(log, field => field.Retarders[0].Step));
    }

    [Theory]
    [InlineData("2,V-hmp,3", ":3: unknown device 'V-hmp'; did you mean 'V-hump'?")]
    [InlineData("2,weather.temperature,3", "did you mean 'temperature_c'?")]
    [InlineData("0.5,V-hump,3", ":3: time runs backwards: '0.5' follows '1' on line 2")]
    [InlineData("08:30:00,V-hump,3", ":3: the time '08:30:00' is not written as those above it are")]
    [InlineData("01/03/2026 08:30:00,V-hump,3", "may start with its day or its month")]
    [InlineData("soon,V-hump,3", ":3: the time 'soon' cannot be read")]
    [InlineData("1e17,V-hump,3", "is out of range")]
    [InlineData("2,R-hump,5", "must be from 0 to 4, not 5")]
    [InlineData("2,R-hump,1.5", "must be a whole number")]
    [InlineData("2,R-hump,", "must be a number, not empty")]
    [InlineData("2,V-hump,3400", "must be from -33 to 33")]
    [InlineData("2,W1,21.5", "must be in kilograms")]
    [InlineData("2,S1,plus", "must be one of moving, left, right")]
    public void A_bad_row_is_refused_with_its_line(string row, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => Load($"time,device,value\n1,crest,1.2\n{row}\n")).Message);

    [Theory]
    [InlineData("1041 1042 1043 1044", 4)]
    [InlineData("1040 1040 1041 1042", 2)]
    [InlineData("65534 65535 0 1", 4)]
    [InlineData("1 0 1 1 -1", 2)]
    public void Counters_may_be_logged_as_changes_snapshots_or_pulses(string values, int axles)
    {
        DeviceLog log = Load(
            "time,device,value\n0,crest,1.2\n" + string.Concat(
                values.Split(' ').Select((value, index) => $"{index + 1}.005,a_crest,{value}\n")));
        List<CounterReading> readings = Scans(log, field => field.Counters[0]);

        Assert.Equal(axles, readings[^1].Count - readings[0].Count);
        Assert.Equal(1000 * values.Split(' ').Length + 5, readings[^1].LastAxleMs);
    }

    [Fact]
    public void A_radar_lapses_each_weighing_is_an_axle_and_a_long_silence_is_skipped()
    {
        DeviceLog log = Load("time,device,value\n0,V-hump,3.42\n0.5,W1,21000\n2,W1,21000\n86400,track 2,310\n");
        var scans =
            Scans(log, field => (field.ClockMs, Radar: field.RadarMps[0], field.Scale.Count, FreeM: field.FreeLengthM[1]));

        Assert.Equal((1000, 3.42, 1, double.NaN), scans[50]);
        Assert.Equal((1020, double.NaN, 1, double.NaN), scans[51]);
        Assert.Equal((86_400_000, double.NaN, 2, 310), scans[^1]);
        Assert.InRange(scans.Count, 15_000, 15_200);
    }

    public void Dispose() => File.Delete(path);

    private static List<T> Scans<T>(DeviceLog log, Func<FieldInputs, T> read)
    {
        (LogScans scans, List<T> seen) = (new LogScans(log), []);
        while (scans.Advance())
        {
            seen.Add(read(scans.Field));
        }

        return seen;
    }

    private DeviceLog Load(string text)
    {
        File.WriteAllText(path, text);
        return DeviceLog.Load(path, Tape.Yard, TimeZoneInfo.FindSystemTimeZoneById("Europe/Riga"));
    }
}
