using System.CommandLine;
using HumpControl.Cli.Options;
using HumpControl.Cli.Shell;
using HumpControl.Reporting;
using HumpControl.Securing.Acts;
using HumpControl.Securing.Consists;
using HumpControl.Securing.Norms;
using HumpControl.Securing.Reports;

namespace HumpControl.Cli.Commands;

/// <summary><c>humpctl secure norms</c>: the station act's table for one track.</summary>
internal sealed class SecureNormsCommand(Terminal terminal)
{
    private readonly Argument<string> profile = new("profile")
    {
        Description = "A table of length_m and rise_permille, or of distance_m and elevation_m, from end A to end B",
        Arity = ArgumentArity.ZeroOrOne,
    };

    // An act is kept, and used in any wind up to a strong one.
    private readonly SecureOptions track = new(NormRule.StrongAboveMps);
    private readonly NumberOption locoLength =
        new("--loco-length", "The locomotive's length, m, which wagons cannot use [default: 0]", 0, 200);
    private readonly NumberOption wagonLength =
        new("--wagon-length", $"The length of four axles, m; 24.5 for passenger cars [default: {NormRule.WagonLengthM}]", 5, 50);
    private readonly Option<bool> working = new("--working") { Description = "Show how the need adds up, segment by segment" };
    private readonly Option<string> save =
        new("--save") { Description = "Save the act's table as CSV or a workbook", HelpName = "file.csv|file.xlsx" };
    private readonly Option<string> language =
        new("--language") { Description = "The language of the saved table [default: en]", HelpName = "en|ru" };
    private readonly PlotOption plot = new("the profile, with the rows marked,");
    private readonly JsonOption json = new();

    public static Command Create(Terminal terminal)
    {
        var norms = new SecureNormsCommand(terminal);
        var command = new Command(
            "norms",
            "Find the most axles that each number of shoes holds. "
                + "Example: humpctl secure norms config/profiles/hill.csv --save act.xlsx")
        {
            norms.profile, norms.locoLength, norms.wagonLength, norms.working, norms.save, norms.language, norms.plot,
            norms.json,
        };
        Array.ForEach(norms.track.All, command.Add);
        command.SetAction(norms.Run);
        return command;
    }

    private int Run(ParseResult parsed)
    {
        ActWording wording = Language(parsed);
        string? actPath = parsed.GetValue(save), plotPath = plot.PathIn(parsed);
        SecuredTrack chosen = track.Read(parsed, parsed.GetValue(profile), terminal);
        ShoesToLay toLay = new(Table(parsed, chosen), new ShoeForces(chosen.Yard.WagonTypes, chosen.WindMps));
        OutputFile.KeepApart([actPath, plotPath], [parsed.GetValue(profile), track.YardPath(parsed)]);
        if (actPath is not null)
        {
            OutputFile.Write(actPath, ActFile.Bytes(new Act(chosen.Name, toLay, wording), actPath));
        }

        if (plotPath is not null)
        {
            OutputFile.Write(plotPath, new NormsPlot(chosen.Name, toLay).ToSvg());
        }

        var summary = new NormsSummary(chosen.Name, toLay, parsed.GetValue(working));
        if (parsed.GetValue(json))
        {
            terminal.Json(summary.Json());
        }
        else
        {
            summary.Print(terminal);
        }

        return toLay.Held ? ExitCode.Done : ExitCode.Unsafe;
    }

    private ActWording Language(ParseResult parsed)
    {
        string name = parsed.GetValue(language) ?? "en";
        return ActWording.ByLanguage.GetValueOrDefault(name)
            ?? throw new InputException(language.Name, 0, Wording.Unknown("language", name, ActWording.ByLanguage.Keys));
    }

    private NormTable Table(ParseResult parsed, SecuredTrack chosen)
    {
        double locoM = parsed.GetValue(locoLength) ?? 0, wagonM = parsed.GetValue(wagonLength) ?? NormRule.WagonLengthM;
        double lengthM = chosen.Profile.LengthM;
        return locoM < lengthM && new NormTable(chosen.Profile, chosen.Wind, locoM, wagonM) is { CapacityAxles: > 0 } table
            ? table
            : throw new InputException(
                locoM > 0 ? locoLength.Name : parsed.GetValue(profile) ?? wagonLength.Name, 0,
                $"a track of {lengthM:G6} m{(locoM > 0 ? $", less {locoM} m of locomotive," : "")} has no room for a wagon");
    }
}
