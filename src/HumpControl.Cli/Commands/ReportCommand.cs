using System.CommandLine;
using System.Text;
using HumpControl.Cli.Options;
using HumpControl.Cli.Shell;
using HumpControl.Field.Sites;
using HumpControl.Journal.Reading;
using HumpControl.Journal.Reports;
using HumpControl.Reporting;

namespace HumpControl.Cli.Commands;

/// <summary><c>humpctl report</c>: shifts, retarders and wagons, from the journal.</summary>
internal sealed class ReportCommand(Terminal terminal)
{
    private const string StandardOutput = "-";

    private static readonly Dictionary<string, Grouping> Groupings =
        Enum.GetValues<Grouping>().ToDictionary(grouping => grouping.ToString().ToLowerInvariant());

    private readonly Option<string> journal =
        new("--journal") { Description = "The journal [default: the site's]", HelpName = "file" };
    private readonly SiteOption config = new() { Description = "A site file, for its journal, its time zone and its shifts" };
    private readonly TimeRange range = new("journal entry");
    private readonly Option<string> by = new("--by")
    {
        Description = "A row for each [default: whatever suits the range]",
        HelpName = string.Join('|', Groupings.Keys),
    };
    private readonly Option<string> wagon =
        new("--wagon") { Description = "List this wagon's humps instead", HelpName = "number" };
    private readonly Option<string> csv =
        new("--csv") { Description = "Write one table as CSV; - is standard output", HelpName = "file" };
    private readonly Option<string> table = new("--table")
    {
        Description = "Which table --csv writes [default: periods]",
        HelpName = string.Join('|', WorkSheets.Names),
    };
    private readonly Option<string> html =
        new("--html") { Description = "Write the report, with plots, as one HTML page; - is standard output", HelpName = "file" };
    private readonly Option<bool> check =
        new("--check") { Description = "Look for damage in every page of a large journal first" };
    private readonly Option<string> language =
        new("--language") { Description = "For people; CSV and JSON stay as they are [default: en]", HelpName = "en|ru" };

    private readonly JsonOption json = new();

    private IEnumerable<Option> Options => [journal, config, .. range.All, by, wagon, csv, table, html, language, check, json];

    public static Command Create(Terminal terminal)
    {
        var report = new ReportCommand(terminal);
        var command = new Command(
            "report", "Report on shifts, retarders or a wagon. Example: humpctl report --journal hump.db --shift last");
        report.Options.ToList().ForEach(command.Add);
        command.SetAction(report.Run);
        return command;
    }

    /// <summary>By its first bytes, since links give a file many names. This also guards any other journal.</summary>
    private static void RefuseToOverwrite(string output, string?[] inputs)
    {
        static bool IsDatabase(string path)
        {
            using FileStream file = new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
            byte[] start = new byte[16];
            return file.Read(start) == start.Length && start.AsSpan().SequenceEqual("SQLite format 3\0"u8);
        }

        try
        {
            if (new FileInfo(output) is { Exists: true, Length: > 0 } && IsDatabase(output))
            {
                throw new InputException(output, 0, "this is a journal, and would be overwritten; choose another name");
            }
        }
        catch (Exception failed) when (failed is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException(output, 0, $"cannot be written: {failed.Message}");
        }

        OutputFile.KeepApart([output], inputs);
    }

    private int Run(ParseResult parsed)
    {
        Site? site = parsed.GetValue(config) is null ? null : config.Load(parsed);
        string path = parsed.GetValue(journal) ?? site?.JournalPath ?? throw (site is null
            ? new InputException(journal.Name, 0, $"name the journal, or its site with {config.Name}")
            : new InputException(
                parsed.GetRequiredValue(config), 0,
                $"the site keeps no journal; remove 'journal: none', or give {journal.Name}"));
        (string? csvPath, string? htmlPath) = (parsed.GetValue(csv), parsed.GetValue(html));
        CheckOutputs(parsed, csvPath, htmlPath);
        foreach (string output in new[] { csvPath, htmlPath }.OfType<string>().Where(output => output != StandardOutput))
        {
            RefuseToOverwrite(output, [path, parsed.GetValue(config), .. site?.Files ?? []]);
        }

        YardCalendar? calendar = site is null ? null : new(site.TimeZone, site.ShiftStarts);
        ReportLayout layout =
            Reporter.Read(path, calendar, parsed.GetValue(check), terminal.Warn, reporter => Draw(parsed, reporter));
        ReportSheet chosen =
            parsed.GetValue(table) is { } name ? layout.Sheets.First(sheet => sheet.Name == name) : layout.Sheets[0];

        // Spreadsheets take a file for UTF-8 only if it begins with the mark.
        Emit(csvPath, Encoding.UTF8.GetPreamble(), chosen.ToCsv);
        Emit(htmlPath, [], layout.ToHtml);
        if (parsed.GetValue(json))
        {
            terminal.Json(layout.Document);
        }
        else if (csvPath != StandardOutput && htmlPath != StandardOutput)
        {
            layout.Print(terminal);
        }

        return ExitCode.Done;
    }

    private void CheckOutputs(ParseResult parsed, string? csvPath, string? htmlPath)
    {
        if (csvPath is not null && csvPath == htmlPath)
        {
            throw new InputException(html.Name, 0, $"needs another file than {csv.Name}");
        }

        if (parsed.GetValue(json) && (csvPath == StandardOutput || htmlPath == StandardOutput))
        {
            throw new InputException(json.Name, 0, $"takes standard output, so give {csv.Name} or {html.Name} a file");
        }

        string? cause = parsed.GetValue(table) is not { } name ? null
            : !WorkSheets.Names.Contains(name) ? Wording.Unknown("table", name, WorkSheets.Names)
            : csvPath is null ? $"needs {csv.Name}"
            : parsed.GetValue(wagon) is not null ? $"cannot be used with {wagon.Name}, which has one table"
            : null;
        if (cause is not null)
        {
            throw new InputException(table.Name, 0, cause);
        }
    }

    private ReportLayout Draw(ParseResult parsed, Reporter reporter)
    {
        (DateTimeOffset? from, DateTimeOffset? to) =
            range.Read(parsed, reporter.Calendar, reporter.LastWritten ?? DateTimeOffset.UtcNow);
        Grouping? grouping = parsed.GetValue(by) is not { } name ? null
            : Groupings.TryGetValue(name, out Grouping named) ? named
            : throw new InputException(by.Name, 0, Wording.Unknown("period", name, Groupings.Keys));
        string tag = parsed.GetValue(language) ?? Language.English.Tag;
        Language chosen = Language.ByTag.GetValueOrDefault(tag)
            ?? throw new InputException(language.Name, 0, Wording.Unknown("language", tag, Language.ByTag.Keys.Order()));
        return parsed.GetValue(wagon) is { } number
            ? new WagonSheets(chosen).Of(reporter.Wagon(number.Trim(), from, to))
            : new WorkSheets(chosen).Of(reporter.Work(from, to, grouping));
    }

    private void Emit(string? path, byte[] mark, Func<string> text)
    {
        if (path == StandardOutput)
        {
            terminal.Output.Write(text());
        }
        else if (path is not null)
        {
            OutputFile.Write(path, [.. mark, .. Encoding.UTF8.GetBytes(text())]);
        }
    }
}
