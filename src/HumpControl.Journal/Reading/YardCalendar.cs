using System.Globalization;

namespace HumpControl.Journal.Reading;

public enum Grouping
{
    Shift,
    Day,
    Month,
    All,
}

/// <param name="To">The first moment that is not in it.</param>
public readonly record struct Period(DateTimeOffset From, DateTimeOffset To);

/// <summary>A yard's local days and shifts. One in which the clocks change is that much shorter or longer.</summary>
/// <param name="ShiftStarts">At least one, rising.</param>
public sealed record YardCalendar(TimeZoneInfo Zone, ImmutableArray<TimeOnly> ShiftStarts)
{
    private const int FirstYear = 1971, LastYear = 2999;

    private static readonly string[] LocalForms =
        [.. from mark in new[] { "'T'", " " } from seconds in new[] { "", ":ss.FFFFFFF" }
            select $"yyyy-MM-dd{mark}HH:mm{seconds}"];

    private static readonly string[] FixedForms = [.. LocalForms.Select(form => $"{form}K")];

    internal DateTimeOffset Local(DateTimeOffset time) => TimeZoneInfo.ConvertTime(time, Zone);

    /// <summary>A date, a local time, or a time with its offset.</summary>
    /// <param name="isEnd">A date then stands for the end of that day.</param>
    /// <exception cref="InputException">It is none of those, or a local time that came twice or never.</exception>
    public DateTimeOffset Parse(string text, string source, bool isEnd = false)
    {
        CultureInfo invariant = CultureInfo.InvariantCulture;
        bool isInRange =
            text.Length >= 4 && int.TryParse(text[..4], invariant, out int year) && year is >= FirstYear and <= LastYear;
        if (isInRange && DateTime.TryParseExact(text, "yyyy-MM-dd", invariant, DateTimeStyles.None, out DateTime date))
        {
            return FirstAt(date.AddDays(isEnd ? 1 : 0));
        }

        if (isInRange && DateTime.TryParseExact(text, LocalForms, invariant, DateTimeStyles.None, out DateTime local))
        {
            return Zone.IsInvalidTime(local) || Zone.IsAmbiguousTime(local)
                ? throw new InputException(
                    source, 0, $"the clocks of {Zone.Id} change at {Wording.Quote(text)}; "
                        + $"add the offset, as in {FirstAt(local):yyyy-MM-ddTHH:mmzzz}")
                : FirstAt(local);
        }

        return isInRange
            && DateTimeOffset.TryParseExact(text, FixedForms, invariant, DateTimeStyles.None, out DateTimeOffset time)
            ? Local(time)
            : throw new InputException(
                source, 0,
                $"must be a date or a time, as 2026-03-01, 2026-03-01T08:00 or 2026-03-01T06:00Z, not {Wording.Quote(text)}");
    }

    public Period ShiftAt(DateTimeOffset time) => Periods(new Period(time, time.AddTicks(1)), Grouping.Shift).Single();

    /// <summary>The whole shifts, days or months that overlap a range, in order.</summary>
    public IEnumerable<Period> Periods(Period range, Grouping by)
    {
        if (by == Grouping.All)
        {
            return [range];
        }

        DateTime day = Local(range.From).Date;
        IEnumerable<DateTime> starts = by switch
        {
            Grouping.Month => Enumerable.InfiniteSequence(0, 1).Select(day.AddDays(1 - day.Day).AddMonths),
            Grouping.Day => Enumerable.InfiniteSequence(0.0, 1).Select(day.AddDays),
            _ => Enumerable.InfiniteSequence(-1.0, 1)
                .SelectMany(days => ShiftStarts.Select(start => day.AddDays(days) + start.ToTimeSpan())),
        };
        IEnumerable<DateTimeOffset> edges = starts.Select(FirstAt);
        return edges.Zip(edges.Skip(1), (from, to) => new Period(from, to))
            .TakeWhile(period => period.From < range.To)
            .Where(period => period.To > range.From && period.To > period.From);
    }

    /// <summary>The first moment at which the local clocks show that time, or have jumped past it.</summary>
    private DateTimeOffset FirstAt(DateTime local)
    {
        while (Zone.IsInvalidTime(local))
        {
            local = local.AddMinutes(1).AddSeconds(-local.Second);
        }

        return new DateTimeOffset(
            local, Zone.IsAmbiguousTime(local) ? Zone.GetAmbiguousTimeOffsets(local).Max() : Zone.GetUtcOffset(local));
    }
}
