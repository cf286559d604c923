using System.CommandLine;
using HumpControl.Journal.Reading;
using HumpControl.Journal.Reports;

namespace HumpControl.Cli.Options;

/// <summary>The options of <c>humpctl report</c> that say what time it covers, in the yard's own time zone.</summary>
internal sealed class ReportRange
{
    private static readonly Dictionary<string, Grouping> Groupings =
        Enum.GetValues<Grouping>().ToDictionary(grouping => grouping.ToString().ToLowerInvariant());

    private readonly Option<string> from = new("--from")
    {
        Description = "The first day or moment, as 2026-03-01 or 2026-03-01T08:00 [default: the journal's]",
        HelpName = "time",
    };
    private readonly Option<string> to =
        new("--to") { Description = "The last day, or the moment at which to end [default: the journal's]", HelpName = "time" };
    private readonly Option<string> day = new("--day") { Description = "One day, from midnight to midnight", HelpName = "date" };
    private readonly Option<string> shift = new("--shift")
    {
        Description = "One shift: that of the journal's last entry, the one before it, or that of a given time",
        HelpName = "current|last|time",
    };
    private readonly Option<string> by = new("--by")
    {
        Description = "A row for each [default: whatever suits the range]",
        HelpName = string.Join('|', Groupings.Keys),
    };

    public IEnumerable<Option> All => [from, to, day, shift, by];

    public (DateTimeOffset? From, DateTimeOffset? To, Grouping? By) Read(ParseResult parsed, Reporter reporter)
    {
        Option[] given = [.. new Option[] { shift, day, from, to }.Where(option => parsed.GetResult(option) is not null)];
        if (given is [var first, var second, ..] && first != from)
        {
            throw new InputException(second.Name, 0, $"cannot be used with {first.Name}");
        }

        Grouping? grouping = parsed.GetValue(by) is not { } name ? null
            : Groupings.TryGetValue(name, out Grouping named) ? named
            : throw new InputException(by.Name, 0, Wording.Unknown("period", name, Groupings.Keys));
        if (parsed.GetValue(shift) is { } which)
        {
            Period one = Shift(which, reporter);
            return (one.From, one.To, grouping);
        }

        DateTimeOffset? Edge(Option<string> option, bool isEnd) =>
            parsed.GetValue(option) is { } text ? reporter.Calendar.Parse(text, option.Name, isEnd) : null;

        (DateTimeOffset? start, DateTimeOffset? end) = (Edge(day, false) ?? Edge(from, false), Edge(day, true) ?? Edge(to, true));
        return !(start >= end) ? (start, end, grouping)
            : parsed.GetValue(day) is null ? throw new InputException(to.Name, 0, $"must be later than {from.Name}")
            : throw new InputException(day.Name, 0, "must be a date with no time, as 2026-03-01");
    }

    private Period Shift(string which, Reporter reporter)
    {
        YardCalendar calendar = reporter.Calendar;
        Period current = calendar.ShiftAt(reporter.LastWritten ?? DateTimeOffset.UtcNow);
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
