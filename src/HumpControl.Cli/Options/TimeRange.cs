using System.CommandLine;
using HumpControl.Journal.Reading;

namespace HumpControl.Cli.Options;

/// <summary>The options that say what time a report covers, in the yard's own time zone.</summary>
/// <param name="entry">What the report is made from, as in "journal entry".</param>
internal sealed class TimeRange(string entry)
{
    private readonly Option<string> from = new("--from")
    {
        Description = $"The first day or moment, as 2026-03-01 or 2026-03-01T08:00 [default: that of the first {entry}]",
        HelpName = "time",
    };
    private readonly Option<string> to = new("--to")
    {
        Description = $"The last day, or the moment at which to end [default: that of the last {entry}]",
        HelpName = "time",
    };
    private readonly Option<string> day = new("--day") { Description = "One day, from midnight to midnight", HelpName = "date" };
    private readonly Option<string> shift = new("--shift")
    {
        Description = $"One shift: that of the last {entry}, the one before it, or that of a given time",
        HelpName = "current|last|time",
    };

    public IEnumerable<Option> All => [from, to, day, shift];

    /// <param name="latest">A moment in the current shift.</param>
    public (DateTimeOffset? From, DateTimeOffset? To) Read(ParseResult parsed, YardCalendar calendar, DateTimeOffset latest)
    {
        Option[] given = [.. new Option[] { shift, day, from, to }.Where(option => parsed.GetResult(option) is not null)];
        if (given is [var first, var second, ..] && first != from)
        {
            throw new InputException(second.Name, 0, $"cannot be used with {first.Name}");
        }

        if (parsed.GetValue(shift) is { } which)
        {
            Period one = Shift(which, calendar, latest);
            return (one.From, one.To);
        }

        DateTimeOffset? Edge(Option<string> option, bool isEnd) =>
            parsed.GetValue(option) is { } text ? calendar.Parse(text, option.Name, isEnd) : null;

        (DateTimeOffset? start, DateTimeOffset? end) = (Edge(day, false) ?? Edge(from, false), Edge(day, true) ?? Edge(to, true));
        return !(start >= end) ? (start, end)
            : parsed.GetValue(day) is null ? throw new InputException(to.Name, 0, $"must be later than {from.Name}")
            : throw new InputException(day.Name, 0, "must be a date with no time, as 2026-03-01");
    }

    private Period Shift(string which, YardCalendar calendar, DateTimeOffset latest)
    {
        Period current = calendar.ShiftAt(latest);
        return which switch
        {
            "current" => current,
            "last" => calendar.ShiftAt(current.From.AddTicks(-1)),
            _ when which.Contains(':') => calendar.ShiftAt(calendar.Parse(which, shift.Name)),
            _ => throw new InputException(
                shift.Name, 0,
                $"must be current, last, or a time in the shift such as 2026-03-01T08:00, not {Wording.Quote(which)}"),
        };
    }
}
