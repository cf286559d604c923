using System.CommandLine;
using HumpControl.Audit.Shadow;
using HumpControl.Field.Sites;
using HumpControl.Journal.Reading;
using HumpControl.Reporting;

namespace HumpControl.Cli.Options;

/// <summary>Which recordings <c>humpctl shadow</c> judges: those named, or those that a site began in a range of time.</summary>
internal sealed class ShadowRecordings(Terminal terminal)
{
    private readonly Argument<string[]> named = new("recordings")
    {
        Description = "Recordings, or folders of them [default: the site's, of its current shift]",
        Arity = ArgumentArity.ZeroOrMore,
    };

    private readonly TimeRange range = new("recording");

    public void AddTo(Command command)
    {
        command.Add(named);
        range.All.ToList().ForEach(command.Add);
    }

    /// <summary>At least one, in the order of time.</summary>
    public string[] Choose(ParseResult parsed, Site? site, SiteOption config)
    {
        string[] given = parsed.GetValue(named) ?? [];
        string[] sources = given.Length > 0 ? given
            : site is null ? throw new InputException(config.Name, 0, "name a site file, or the recordings to judge")
            : [site.Recordings?.Folder ?? throw new InputException(
                parsed.GetRequiredValue(config), 0, "the site keeps no recordings; remove 'recordings: none', or name some")];
        (string Path, DateTimeOffset At)[] all = RecordingFiles.InOrder(sources, areFolders: given.Length == 0);
        if (site is null && range.All.FirstOrDefault(option => parsed.GetResult(option) is not null) is { } option)
        {
            throw new InputException(option.Name, 0, $"needs {config.Name}, for the yard's time zone and shifts");
        }

        YardCalendar calendar = site is null ? new(TimeZoneInfo.Utc, [TimeOnly.MinValue]) : new(site.TimeZone, site.ShiftStarts);
        (DateTimeOffset? from, DateTimeOffset? to) = range.Read(parsed, calendar, all[^1].At);
        if (given.Length == 0 && (from, to) is (null, null))
        {
            Period current = calendar.ShiftAt(all[^1].At);
            (from, to) = (current.From, current.To);
        }

        string[] inRange = [.. all.Where(file => !(file.At < from) && !(file.At >= to)).Select(file => file.Path)];
        string Local(DateTimeOffset time) => ReportSheet.Shown(TimeZoneInfo.ConvertTime(time, calendar.Zone));
        return inRange.Length > 0 ? InShadow(inRange, sources[0]) : throw new InputException(
            sources[0], 0, $"no recording began in that time; they run from {Local(all[0].At)} to {Local(all[^1].At)}");
    }

    private string[] InShadow(string[] paths, string source)
    {
        ILookup<bool, string> files =
            RecordingFiles.WithoutCopies(paths).ToLookup(file => ShadowReview.IsInShadow(file.Header), file => file.Path);
        if (!files.Contains(true))
        {
            throw new InputException(
                source, 0, "this was recorded live, not in shadow; see 'humpctl report' for how HumpControl itself braked");
        }

        if (files.Contains(false))
        {
            terminal.Warn(new InputFault(
                files[false].First(), 0,
                $"it was recorded live, not in shadow; such recordings are left out, {files[false].Count()} in all"));
        }

        return [.. files[true]];
    }
}
