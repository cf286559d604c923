using System.CommandLine;
using HumpControl.Cli.Frame;
using HumpControl.Cli.Summaries;
using HumpControl.Formats;
using HumpControl.Formats.Reading;
using HumpControl.Physics.Layout;

namespace HumpControl.Cli.Commands;

/// <summary><c>humpctl check</c>: validates files, and shows what was understood from them.</summary>
internal sealed class CheckCommand(Terminal terminal)
{
    private readonly Argument<string[]> files =
        new("file") { Description = "Yard files, site files and hump lists", Arity = ArgumentArity.OneOrMore };
    private readonly YardOption yardOption = new()
    {
        Description = "The yard for hump lists [default: the yard file being checked, if there is just one, or the reference yard]",
    };

    private readonly Option<bool> csv = new("--csv") { Description = "Print the register map of one site as CSV" };
    private readonly JsonOption json = new();

    public static Command Create(Terminal terminal)
    {
        var check = new CheckCommand(terminal);
        var command = new Command("check", "Validate yards, sites and hump lists. Example: humpctl check config/trains/2401.csv")
        {
            check.files, check.yardOption, check.csv, check.json,
        };
        command.SetAction(check.Run);
        return command;
    }

    private SiteSummary OnlySite((string Path, FileSummary? Summary)[] read, ParseResult parsed) =>
        read is [(_, SiteSummary site)] && !parsed.GetValue(json)
            ? site
            : throw new InputException(csv.Name, 0, $"needs one site file, and no {json.Name}");

    private int Run(ParseResult parsed)
    {
        List<InputFault> faults = [];
        T? Tried<T>(Func<T> read)
        {
            try
            {
                return read();
            }
            catch (InputException refused)
            {
                faults.AddRange(refused.Faults);
                return default;
            }
        }

        string[] paths = parsed.GetRequiredValue(files);
        Dictionary<string, string?> texts = paths.Distinct().ToDictionary(path => path, path => Tried(() => TextFile.Read(path)));
        HashSet<string> sites = [.. texts.Keys.Where(path => texts[path] is { } text && SiteFile.IsOne(text))];
        Dictionary<string, Yard?> yards = texts.Where(file => !sites.Contains(file.Key) && YardFile.IsOne(file.Key, file.Value ?? ""))
            .ToDictionary(file => file.Key, file => file.Value is null ? null : Tried(() => YardFile.Parse(file.Value, file.Key)));
        Yard? listYard =
            parsed.GetValue(yardOption) is null && yards.Count == 1 ? yards.Single().Value : Tried(() => yardOption.Load(parsed));
        FileSummary? Summary(string path) =>
            yards.TryGetValue(path, out Yard? yard) ? yard is null ? null : new YardSummary(yard)
            : sites.Contains(path) ? Tried(() => new SiteSummary(SiteFile.Parse(texts[path]!, path)))
            : texts[path] is not { } text || listYard is null ? null
            : Tried(() => new HumpListSummary(HumpListFile.Parse(text, path, listYard, terminal.Warn)));

        (string Path, FileSummary? Summary)[] read = [.. paths.Select(path => (path, Summary(path)))];
        if (parsed.GetValue(csv))
        {
            if (faults.Count == 0)
            {
                OnlySite(read, parsed).WriteCsv(terminal.Output);
            }
        }
        else if (!parsed.GetValue(json))
        {
            Array.ForEach(read, file => file.Summary?.Print(file.Path, terminal));
        }
        else if (faults.Count == 0)
        {
            terminal.Json(new { Files = read.Select(file => file.Summary?.Json()) });
        }

        return faults.Count == 0 ? ExitCode.Done : throw new InputException([.. faults.Distinct()]);
    }
}
