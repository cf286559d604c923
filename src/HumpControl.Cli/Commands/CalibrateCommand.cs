using System.CommandLine;
using HumpControl.Audit.Calibration;
using HumpControl.Cli.Options;
using HumpControl.Cli.Shell;
using HumpControl.Control.Estimation;
using HumpControl.Field.Sites;
using HumpControl.Office.Calibration;
using HumpControl.Recordings.Storage;
using HumpControl.Reporting;
using HumpControl.Service.Restart;
using HumpControl.Tables.Calibrations;

namespace HumpControl.Cli.Commands;

/// <summary><c>humpctl calibrate</c>: what has been learnt of a yard, by its service or from recordings.</summary>
internal sealed class CalibrateCommand(Terminal terminal)
{
    private readonly SiteOption config = new() { Description = "A site file, for its yard and what its service has learnt" };
    private readonly Option<string[]> from = new("--from")
    {
        Description = "Learn afresh from these recordings, or folders of them",
        HelpName = "recording",
        Arity = ArgumentArity.OneOrMore,
        AllowMultipleArgumentsPerToken = true,
    };

    private readonly Option<string> device =
        new("--device") { Description = "Show every figure of this device, or of this section of the hump", HelpName = "id" };
    private readonly CountOption track = new("--track", "Show every figure of this track", 9999);
    private readonly Option<bool> all = new("--all") { Description = "Show every finding and every figure" };
    private readonly PlotOption plot = new("the profile of --track");
    private readonly Option<string> html =
        new("--html") { Description = "Write the whole report, with a plot of each track, as one HTML page", HelpName = "file" };
    private readonly Option<string> output =
        new("--out") { Description = "Write what is known as a table for a site's calibration key", HelpName = "file.csv" };
    private readonly Option<bool> force = new("--force") { Description = "Let --out replace a table that exists" };
    private readonly JsonOption json = new();

    public static Command Create(Terminal terminal)
    {
        var self = new CalibrateCommand(terminal);
        var command = new Command(
            "calibrate",
            "Show what is learnt of a yard, and what a fitter should look at. "
            + "Example: humpctl calibrate --from hil/recordings/winter.humprec")
        {
            self.config, self.from, self.device, self.track, self.all, self.plot, self.html, self.output, self.force, self.json,
        };
        command.SetAction((parsed, stopping) => Task.Run(() => self.Run(parsed, stopping), CancellationToken.None));
        return command;
    }

    private int Run(ParseResult parsed, CancellationToken stopping)
    {
        Site? site = parsed.GetValue(config) is null ? null : config.Load(parsed);
        string[] paths =
        [
            .. RecordingFiles.WithoutCopies(RecordingFiles.InOrder(parsed.GetValue(from) ?? []).Select(file => file.Path))
                .Select(file => file.Path),
        ];
        (Yard yard, ControlSettings control) = site is not null ? (site.Yard, site.Control)
            : paths is [.., var last] ? YardOf(last)
            : throw new InputException(config.Name, 0, $"name a site file, or recordings with {from.Name}");

        // Learning may take minutes, so whatever can be refused is refused first.
        CheckOutputs(parsed, yard, [.. paths, parsed.GetValue(config), site?.YardPath, site?.JournalPath, site?.StatePath]);
        string? owner = Chosen(parsed, yard);
        try
        {
            Learnt learnt = paths is [] ? Stored(site!, parsed) : Learn(paths, yard, control, stopping);
            Show(parsed, yard, learnt, owner);
            return ExitCode.Done;
        }
        catch (OperationCanceledException)
        {
            terminal.Problem("humpctl calibrate: interrupted; nothing was written");
            return ExitCode.Unsafe;
        }
    }

    private static (Yard, ControlSettings) YardOf(string path)
    {
        using RecordingReader recording = RecordingReader.Open(path);
        return (recording.Yard, recording.Control);
    }

    private void CheckOutputs(ParseResult parsed, Yard yard, string?[] inputs)
    {
        string? table = parsed.GetValue(output);
        OutputFile.KeepApart([table, parsed.GetValue(html), plot.PathIn(parsed)], inputs);
        foreach (string path in new[] { table, parsed.GetValue(html), plot.PathIn(parsed) }.OfType<string>())
        {
            bool isTable = File.Exists(path) && WholeFile.HasData(path) && CalibrationFile.IsOne(InputFile.Read(path));
            string? cause = string.IsNullOrWhiteSpace(path) ? "an output needs a file name"
                : !Directory.Exists(Path.GetDirectoryName(Path.GetFullPath(path))) ? "cannot be written: there is no such folder"
                : path != table ? (isTable ? "this is a calibration, and would be overwritten; choose another name" : null)
                : Path.GetExtension(path).ToLowerInvariant() is ".xlsx" or ".xls" ? "the table is written as CSV, so name it .csv"
                : !File.Exists(path) || !WholeFile.HasData(path) ? null
                : !isTable ? "exists, and is no calibration; choose another name"
                : parsed.GetValue(force) ? null
                : $"exists already; {force.Name} replaces it";
            if (cause is not null)
            {
                throw new InputException(path == "" ? "humpctl calibrate" : path, 0, cause);
            }
        }

        if (plot.PathIn(parsed) is not null && parsed.GetValue(track) is null)
        {
            throw new InputException(plot.Name, 0, $"needs {track.Name}, as in {track.Name} {yard.Routes[0].Track}");
        }
    }

    /// <summary>The device or track to show, as <see cref="FigureView.Owner"/> names it; null for the whole yard.</summary>
    private string? Chosen(ParseResult parsed, Yard yard)
    {
        string[] ids = [.. yard.Calibrated[..^yard.Routes.Length], .. yard.Sections.Select(section => section.Id)];
        return (parsed.GetValue(device), parsed.GetValue(track)) switch
        {
            (null, null) => null,
            (null, int number) => yard.RouteTo(number) is not null
                ? $"track {number}"
                : throw new InputException(track.Name, 0, $"the yard has no track {number}"),
            (string id, null) when Array.IndexOf(ids, id) is >= 0 and int place =>
                place >= ids.Length - yard.Sections.Length && yard.Sections.First(each => each.Id == id).Track is { } number
                    ? $"track {number}"
                    : id,
            (string id, null) => throw new InputException(device.Name, 0, Wording.Unknown("device", id, ids)),
            _ => throw new InputException(device.Name, 0, $"cannot be used with {track.Name}"),
        };
    }

    private Learnt Stored(Site site, ParseResult parsed)
    {
        string journal = site.JournalPath ?? throw new InputException(
            parsed.GetRequiredValue(config), 0,
            $"what is learnt is kept in the journal, and this site has none; remove 'journal: none', or give {from.Name}");
        LearntState stored = Path.Exists(journal) ? LearntState.Read(journal) : throw new InputException(
            journal, 0,
            "no such journal: the service has never run, this user may not see its files, or its state folder must be named "
            + $"in {StateFolder.Variable}");
        string source = stored is { State: not null, Written: { } at }
            ? $"As its service knew it at {ReportSheet.Shown(TimeZoneInfo.ConvertTime(at, site.TimeZone))} {site.TimeZone.Id}."
            : "Its service has stored nothing yet.";
        return new Learnt(CalibrationRecord.Of(site.Yard, site.Control, stored.State), source, stored.Written, 0);
    }

    private Learnt Learn(string[] paths, Yard yard, ControlSettings control, CancellationToken stopping)
    {
        RecordingReader Open(int index)
        {
            if (terminal.IsInteractive)
            {
                terminal.Problem($"Following recording {index + 1} of {paths.Length}: {Path.GetFileName(paths[index])}");
            }

            return RecordingReader.Open(paths[index], terminal.Warn, yardInstead: yard);
        }

        RecordedCalibration learning = RecordedCalibration.Of(yard, control, paths.Length, Open, stopping);
        return new Learnt(learning.Figures(), learning.Source, learning.LastWritten, paths.Length);
    }

    private void Show(ParseResult parsed, Yard yard, Learnt learnt, string? owner)
    {
        CalibrationView whole = CalibrationView.Of(yard, learnt.Figures), shown = owner is null ? whole : whole.Only(owner);
        if (parsed.GetValue(json))
        {
            terminal.Json(
                new { Yard = yard.Name, learnt.AsOf, learnt.Recordings, shown.Findings, shown.Figures, shown.Profiles });
        }
        else
        {
            new CalibrationReport(yard, shown, learnt.Source).Print(terminal, isWhole: owner is not null || parsed.GetValue(all));
        }

        if (parsed.GetValue(output) is { } table)
        {
            // Figures are stored in single precision.
            Figure[] known =
            [
                .. learnt.Figures.Zip(CalibrationRecord.Of(yard, new ControlSettings(), null), (figure, drawn) =>
                    Math.Abs(figure.Value - drawn.Value) + Math.Abs(figure.Sd - drawn.Sd) > 1e-4 * drawn.Sd ? figure : null)
                    .OfType<Figure>(),
            ];
            OutputFile.Write(
                table,
                known is [] ? throw new InputException(table, 0, "not written, since nothing has been learnt")
                : '\uFEFF' + CalibrationFile.ToCsv(yard, known));
            terminal.Problem($"Wrote {known.Length} figures to {table}. Name it as 'calibration' in the site file.");
        }

        if (parsed.GetValue(html) is { } page)
        {
            OutputFile.Write(page, new CalibrationReport(yard, whole, learnt.Source).ToHtml());
        }

        if (plot.PathIn(parsed) is { } drawing)
        {
            OutputFile.Write(drawing, ProfilePlot.ToSvg($"{yard.Name}, {owner}", yard, shown, shown.Profiles[0]));
        }
    }

    /// <param name="Source">A sentence that says where.</param>
    private sealed record Learnt(ImmutableArray<Figure> Figures, string Source, DateTimeOffset? AsOf, int Recordings);
}
