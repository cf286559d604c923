using System.CommandLine;
using System.Runtime.InteropServices;
using HumpControl.Cli.Options;
using HumpControl.Cli.Shell;
using HumpControl.Control;
using HumpControl.Field.Links;
using HumpControl.Field.Sites;
using HumpControl.Journal.Writing;
using HumpControl.Recordings.Replays;
using HumpControl.Recordings.Storage;
using HumpControl.Reporting;
using HumpControl.Service;
using HumpControl.Service.Settings;

namespace HumpControl.Cli.Commands;

/// <summary><c>humpctl run</c>: the service, on the links that a site file names.</summary>
internal sealed class RunCommand(Terminal terminal)
{
    private readonly SiteOption config = new() { Required = true };
    private readonly Option<bool> shadow =
        new("--shadow") { Description = "Read and record everything, and command nothing; see the shadow command" };

    private readonly Option<string> stateFrom =
        new("--state-from")
        {
            Description = "Start as the controller did in this recording, whatever the journal holds",
            HelpName = "file",
        };
    private readonly LogFormatOption logFormat = new();

    public static Command Create(Terminal terminal)
    {
        var run = new RunCommand(terminal);
        var command = new Command("run", "Control a yard until stopped. Example: humpctl run --config config/sites/plc.yaml")
        {
            run.config, run.shadow, run.stateFrom, run.logFormat,
        };
        command.SetAction(run.RunAsync);
        return command;
    }

    /// <summary>A write beyond the process's limit on file sizes must fail as on a full disk, and not end the control.</summary>
    private static PosixSignalRegistration? OutliveFileSizeLimit()
    {
        const PosixSignal Sigxfsz = (PosixSignal)25;
        return OperatingSystem.IsWindows() ? null : PosixSignalRegistration.Create(Sigxfsz, signal => signal.Cancel = true);
    }

    private async Task<int> RunAsync(ParseResult parsed, CancellationToken stopping)
    {
        (Site site, bool isShadow) = (config.Load(parsed), parsed.GetValue(shadow));
        if (isShadow && site.Pace == Pace.Lockstep)
        {
            throw new InputException(shadow.Name, 0, "needs pace: real-time, since a yard in lockstep waits for a heartbeat");
        }

        RecordedStart? start = parsed.GetValue(stateFrom) is { } path ? ReadStart(parsed, path, site) : null;
        ServiceSettings settings = new()
        {
            Yard = site.Yard,
            Map = site.Map,
            Marks = site.Marks,
            Links = [.. site.Links.Select(link => link.Access)],
            Urls = LoopbackUrls.ParseOrNetwork(site.Listen, parsed.GetRequiredValue(config)),
            Access = site.Access,
            StateFile = site.StatePath,
            Journal = JournalSettings.Of(site),
            Recordings = site.Recordings,
            State = start?.State,
            OfficeState = start?.Office,
            Pace = site.Pace,
            IsShadow = isShadow,
        };
        Precompilation.Run();
        using PosixSignalRegistration? sizeLimit = OutliveFileSizeLimit();
        try
        {
            await using HumpService service =
                await HumpService.StartAsync(
                    settings, new Controller(site.Yard, site.Control with { IsShadow = isShadow }), logFormat.Logging(parsed));
            Introduce(parsed, site, isShadow, service);
            using var ending = CancellationTokenSource.CreateLinkedTokenSource(stopping, service.Stopping);
            await Task.Delay(Timeout.Infinite, ending.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            return await service.StopAsync();
        }
        catch (OperationCanceledException)
        {
            // Told to stop while starting, before any scan.
            return ExitCode.Done;
        }
    }

    private RecordedStart ReadStart(ParseResult parsed, string path, Site site)
    {
        using RecordingReader recording = RecordingReader.Open(path);
        if (!Channel.HaveSameDevices(recording.Yard, site.Yard))
        {
            throw new InputException(
                path, 0, $"it was recorded in {Wording.Quote(recording.Yard.Name)}, whose devices are not this site's");
        }

        if (recording.Yard.FileText != site.Yard.FileText
            || recording.Control != site.Control with { IsShadow = parsed.GetValue(shadow) })
        {
            logFormat.Warn(
                parsed, terminal, $"The site's yard file or settings are not those of {path}, so its commands may differ.");
        }

        return RecordedStart.Of(recording);
    }

    private void Introduce(ParseResult parsed, Site site, bool isShadow, HumpService service)
    {
        int live = site.Map.Retarders.Count(retarder => retarder.IsLive);
        terminal.Line($"{site.Yard.Name}: "
            + (isShadow ? "shadow mode; nothing is written." : $"{live} of {site.Yard.Retarders.Length} retarders are live."));
        terminal.Line($"Links: {string.Join("; ", site.Links.Select(link => $"{link.Name} at {link.Address}"))}.");
        if (site.StatePath is null)
        {
            logFormat.Warn(parsed, terminal, "The site has 'state: none', so a restart may forget lockouts and closures.");
        }

        if (site.JournalPath is { } journal)
        {
            terminal.Line($"The journal is {journal}.");
        }

        if (site.Recordings is { } recordings)
        {
            terminal.Line($"Recordings go to {recordings.Folder}.");
        }

        terminal.Line($"The service's API is at {service.Addresses[0].GetLeftPart(UriPartial.Authority)}");
        terminal.Line($"The operator's console is at {service.Addresses[0]}");
    }
}
