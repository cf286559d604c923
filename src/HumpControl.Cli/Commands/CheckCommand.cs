using System.CommandLine;
using HumpControl.Cli.Options;
using HumpControl.Cli.Shell;
using HumpControl.Commissioning.Checks;
using HumpControl.Reporting;

namespace HumpControl.Cli.Commands;

/// <summary><c>humpctl check</c>: validates files, and shows what was understood from them.</summary>
internal sealed class CheckCommand(Terminal terminal)
{
    private readonly Argument<string[]> files = new("file")
    {
        Description = "Yard files, site files, hump lists, profiles and calibrations",
        Arity = ArgumentArity.OneOrMore,
    };

    private readonly YardOption yardOption = new()
    {
        Description =
            "The yard for tables [default: the yard file being checked, if there is just one, or the reference yard]",
    };

    private readonly Option<bool> csv = new("--csv") { Description = "Print the register map of one site as CSV" };
    private readonly Option<string> plot =
        new("--plot") { Description = "Draw a yard's plan and profile as SVG", HelpName = "file" };
    private readonly JsonOption json = new();

    public static Command Create(Terminal terminal)
    {
        var check = new CheckCommand(terminal);
        var command =
            new Command("check", "Validate yards, sites, hump lists and profiles. Example: humpctl check config/trains/2401.csv")
        {
            check.files, check.yardOption, check.csv, check.plot, check.json,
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
        var check = new CheckedFiles(terminal.Warn);
        (string Path, FileSummary? Summary)[] read = check.Read(
            parsed.GetRequiredValue(files),
            yards => parsed.GetValue(yardOption) is null && yards is [var only] ? only : yardOption.Load(parsed));
        bool isSound = check.Faults.Count == 0;
        SiteSummary? site = isSound && parsed.GetValue(csv) ? OnlySite(read, parsed) : null;
        if (isSound && parsed.GetValue(plot) is { } path)
        {
            Plot(path, [.. read.Select(file => file.Summary!)]);
        }

        if (parsed.GetValue(csv))
        {
            site?.WriteCsv(terminal.Output);
        }
        else if (!parsed.GetValue(json))
        {
            Array.ForEach(read, file => file.Summary?.Print(file.Path, terminal));
        }
        else if (isSound)
        {
            terminal.Json(new { Files = read.Select(file => file.Summary?.Json()) });
        }

        return isSound ? ExitCode.Done : throw new InputException([.. check.Faults.Distinct()]);
    }

    private void Plot(string path, FileSummary[] summaries)
    {
        Yard[] yards = [.. summaries.OfType<YardSummary>().Select(summary => summary.Yard)];
        if ((yards is [] ? [.. summaries.OfType<SiteSummary>().Select(summary => summary.Yard)] : yards) is not [Yard yard])
        {
            throw new InputException(plot.Name, 0, "needs one yard file, or one site file");
        }

        // Where --plot is taken for a flag, the name after it is that of a file to check.
        if (!path.EndsWith(".svg", StringComparison.OrdinalIgnoreCase))
        {
            throw new InputException(plot.Name, 0, $"takes the name of an .svg file to write, not {Wording.Quote(path)}");
        }

        OutputFile.Write(path, new YardPlot(yard).ToSvg());
    }
}
