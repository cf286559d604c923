using System.CommandLine;
using HumpControl.Audit.Reports;
using HumpControl.Audit.Shadow;
using HumpControl.Cli.Options;
using HumpControl.Cli.Shell;
using HumpControl.Field.Sites;
using HumpControl.Recordings.Storage;
using HumpControl.Reporting;
using HumpControl.Rig.Playback;

namespace HumpControl.Cli.Commands;

/// <summary><c>humpctl shadow</c>: whether the recordings of shadow running allow the yard to go live.</summary>
internal sealed class ShadowCommand(Terminal terminal)
{
    private const string StandardOutput = "-";

    private readonly SiteOption config =
        new() { Description = "A site file, for its recordings, its shifts, and its yard and settings as they are now" };
    private readonly ShadowRecordings recordings = new(terminal);
    private readonly Option<string> html =
        new("--html") { Description = "Write the report, with plots, as one HTML page; - is standard output", HelpName = "file" };
    private readonly JsonOption json = new();

    public static Command Create(Terminal terminal)
    {
        var shadow = new ShadowCommand(terminal);
        var command = new Command(
            "shadow",
            "Judge shadow running against the marks for going live. Example: humpctl shadow --config site.yaml --shift last")
        {
            shadow.config,
        };
        shadow.recordings.AddTo(command);
        command.Add(shadow.html);
        command.Add(shadow.json);
        command.SetAction((parsed, stopping) => Task.Run(() => shadow.Run(parsed, stopping), CancellationToken.None));
        return command;
    }

    private int Run(ParseResult parsed, CancellationToken stopping)
    {
        string? page = parsed.GetValue(html);
        if (page == StandardOutput && parsed.GetValue(json))
        {
            throw new InputException(json.Name, 0, $"takes standard output, so give {html.Name} a file");
        }

        Site? site = parsed.GetValue(config) is null ? null : config.Load(parsed);
        OutputFile.KeepApart([page], [parsed.GetValue(config), .. site?.Files ?? []]);
        string[] paths = recordings.Choose(parsed, site, config);
        OutputFile.KeepApart([page], paths);
        try
        {
            ShadowVerdict verdict = Judge(paths, site, stopping);
            Show(ShadowReport.Of(verdict), page, parsed.GetValue(json));
            return verdict.Passed ? ExitCode.Done : ExitCode.Unsafe;
        }
        catch (OperationCanceledException)
        {
            terminal.Problem("humpctl shadow: interrupted, so there is no verdict");
            return ExitCode.Unsafe;
        }
    }

    private ShadowVerdict Judge(string[] paths, Site? site, CancellationToken stopping)
    {
        using RecordingReader last = RecordingReader.Open(paths[^1]);
        (Yard yard, ControlSettings control) = (site?.Yard ?? last.Yard, site?.Control ?? last.Control);
        ShadowReview review = new(yard, control);
        Fitting fitting = new(review.Series);
        foreach ((int index, string path) in paths.Index())
        {
            Tell($"Following recording {index + 1} of {paths.Length}: {Path.GetFileName(path)}");
            using RecordingReader recording = RecordingReader.Open(path, terminal.Warn, yardInstead: yard);
            review.Follow(recording, stopping);
        }

        Tell("Rolling the trains again under HumpControl's braking.");
        return review.Verdict(OwnBraking.Roll(yard, control, fitting.Settings, stopping), site?.TimeZone ?? TimeZoneInfo.Utc);
    }

    private void Tell(string progress)
    {
        if (terminal.IsInteractive)
        {
            terminal.Problem(progress);
        }
    }

    /// <summary>The page comes last, so that minutes of work are not lost to a file that cannot be written.</summary>
    private void Show(ReportLayout report, string? page, bool asJson)
    {
        if (page == StandardOutput)
        {
            terminal.Output.Write(report.ToHtml());
            return;
        }

        if (asJson)
        {
            terminal.Json(report.Document);
        }
        else
        {
            report.Print(terminal);
        }

        if (page is not null)
        {
            OutputFile.Write(page, report.ToHtml());
        }
    }
}
