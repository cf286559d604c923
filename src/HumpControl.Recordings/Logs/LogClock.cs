using System.Globalization;
using System.Text.RegularExpressions;
using HumpControl.Tables.Reading;

namespace HumpControl.Recordings.Logs;

/// <summary>Reads a log's times, which must all be of one kind and must not run backwards.</summary>
/// <param name="zone">Of the times that do not give their own offset.</param>
internal sealed partial class LogClock(TimeZoneInfo zone)
{
    private const long DayMs = 86_400_000;

    /// <summary>
    /// No log runs for ten years, so a larger number counts from 1970; and from the second on, in milliseconds.
    /// </summary>
    private const decimal LeastUnixS = 3e8m, LeastUnixMs = 3e11m, MostUnixMs = 3e13m;

    private static readonly string[] Dates =
        ["yyyy-M-d", "yyyy/M/d", "yyyy.M.d", "d.M.yyyy", "d.M.yy", "d-MMM-yyyy", "d MMM yyyy"];

    private Kind? kind;
    private (long Ms, int Line, string Text, string Date)? last;

    private enum Kind
    {
        Elapsed,
        TimeOfDay,
        Dated,
    }

    /// <summary>The times are milliseconds since 1970, UTC.</summary>
    public bool IsDated => kind == Kind.Dated;

    /// <summary>The times are the log's own count of milliseconds.</summary>
    public bool IsElapsed => kind == Kind.Elapsed;

    /// <summary>Null if the row has been refused.</summary>
    public long? Read(TableRow row)
    {
        (string text, string date) = (row.Text(LogColumns.Time), row.Text(LogColumns.Date));
        if (last is { } same && same.Text == text && same.Date == date)
        {
            return same.Ms;
        }

        if (text == "" || Parse(row, text, date) is not (Kind found, long ms))
        {
            return null;
        }

        if (found != (kind ??= found))
        {
            row.Refuse($"the time {Wording.Quote(text)} is not written as those above it are");
            return null;
        }

        if (ms < last?.Ms)
        {
            row.Refuse(
                $"time runs backwards: {Wording.Quote(text)} follows {Wording.Quote(last.Value.Text)} on line {last.Value.Line}");
        }

        last = (ms, row.Line, text, date);
        return ms;
    }

    private static (Kind, long)? Counted(TableRow row, string text)
    {
        decimal? number = row.Number(LogColumns.Time);
        decimal? ms = number >= LeastUnixMs ? number : number * 1000;
        if (ms is < -MostUnixMs or > MostUnixMs)
        {
            row.Refuse($"the time {Wording.Quote(text)} is out of range");
            return null;
        }

        return ms is null ? null : (number >= LeastUnixS ? Kind.Dated : Kind.Elapsed, (long)Math.Round(ms.Value));
    }

    private (Kind, long)? Parse(TableRow row, string text, string date)
    {
        if (!text.Contains(':') && Numeral.Parse(text) is not null)
        {
            return Counted(row, text);
        }

        Match stamp = Stamp().Match(text);
        date = date == "" ? stamp.Groups["date"].Value : date.Split('T', 2)[0];
        DateTime day = default;
        if (!stamp.Success
            || (date != "" && !DateTime.TryParseExact(date, Dates, CultureInfo.InvariantCulture, DateTimeStyles.None, out day)))
        {
            row.Refuse(stamp.Success && date.Split('/') is [{ Length: <= 2 }, _, _]
                ? $"the date {Wording.Quote(date)} may start with its day or its month; write it as 2025-01-31 or 31.01.2025"
                : $"the time {Wording.Quote(stamp.Success ? date : text)} cannot be read; "
                    + "write seconds, 08:30:00.25 or 2025-01-31 08:30:00.25");
            return null;
        }

        int Part(string name) =>
            stamp.Groups[name].Success ? int.Parse(stamp.Groups[name].ValueSpan, CultureInfo.InvariantCulture) : 0;
        int hour =
            stamp.Groups["half"].Success ? Part("h") % 12 + (stamp.Groups["half"].Value is "p" or "P" ? 12 : 0) : Part("h");
        long ms = ((hour * 60 + Part("m")) * 60 + Part("s")) * 1000L
            + (long)Math.Round(1000 * double.Parse($"0.{stamp.Groups["part"].Value}0", CultureInfo.InvariantCulture));

        // A workbook gives a time without a date as one at the start of its calendar.
        if (day.Year is < 1970 or > 2900)
        {
            return (Kind.TimeOfDay, PastMidnight(ms));
        }

        DateTime local = day.AddMilliseconds(ms);
        TimeSpan? offset = !stamp.Groups["zone"].Success ? null
            : new TimeSpan(Part("zh"), Part("zm"), 0) * (stamp.Groups["zone"].Value[0] == '-' ? -1 : 1);
        return (Kind.Dated, offset is { } given ? UnixMs(local, given) : InZone(local));
    }

    private long PastMidnight(long ms)
    {
        long sameDayMs = (last?.Ms ?? 0) / DayMs * DayMs + ms;
        return sameDayMs < last?.Ms - DayMs / 2 ? sameDayMs + DayMs : sameDayMs;
    }

    /// <summary>The hour that autumn repeats is taken for the first of the two until the log's times step back.</summary>
    private long InZone(DateTime local)
    {
        TimeSpan[] offsets = zone.IsAmbiguousTime(local) ? zone.GetAmbiguousTimeOffsets(local) : [zone.GetUtcOffset(local)];
        long firstMs = UnixMs(local, offsets.Max());
        return firstMs < last?.Ms - 60_000 ? UnixMs(local, offsets.Min()) : firstMs;
    }

    private static long UnixMs(DateTime local, TimeSpan offset) => (long)(local - offset - DateTime.UnixEpoch).TotalMilliseconds;

    [GeneratedRegex(
        @"^((?<date>[0-9][0-9A-Za-z./ -]{4,10}[0-9])(T|,? +|_))?(?<h>[01]?[0-9]|2[0-3]):(?<m>[0-5][0-9])"
        + "(:(?<s>[0-5][0-9])([.,](?<part>[0-9]{1,9})|:(?<part>[0-9]{3}))?)?"
        + @"( ?(?<half>[AaPp])[Mm])?( ?(?<zone>Z|UTC|[+-](?<zh>0[0-9]|1[0-4])(:?(?<zm>[0-5][0-9]))?))?\z",
        RegexOptions.ExplicitCapture)]
    private static partial Regex Stamp();
}
