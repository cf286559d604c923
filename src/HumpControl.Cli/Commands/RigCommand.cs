using System.CommandLine;
using System.Diagnostics;
using System.Text.Json;
using System.Text.Json.Nodes;
using HumpControl.Cli.Options;
using HumpControl.Cli.RigRuns;
using HumpControl.Cli.Shell;
using HumpControl.Field.Links;
using HumpControl.Field.Registers;
using HumpControl.Field.Sites;
using HumpControl.Modbus.Protocol;
using HumpControl.Recordings.Storage;
using HumpControl.Reporting;
using HumpControl.Rig;
using HumpControl.Rig.Classic;
using HumpControl.Rig.Playback;
using HumpControl.Rig.Scoring;
using HumpControl.Rig.Setup;
using HumpControl.Rig.Truth;
using HumpControl.Rig.Wire;

namespace HumpControl.Cli.Commands;

/// <summary><c>humpctl rig</c>: the simulated yard alone, as the Modbus devices that a site file names.</summary>
internal sealed class RigCommand(Terminal terminal)
{
    private readonly SiteOption config = new() { Required = true };
    private readonly SimulateOptions humping = new(terminal);
    private readonly Option<string> policy = new Option<string>("--policy")
    {
        Description = "Work the levers on manual, for a service in shadow mode",
    }.AcceptOnlyFromAmong("classic");

    private readonly PlaybackOptions playback = new(terminal);
    private readonly StaffTokenOption token = new();
    private readonly JsonOption json = new();

    public static Command Create(Terminal terminal)
    {
        var rig = new RigCommand(terminal);
        var command = new Command(
            "rig", "Simulate a site's devices and staff for `run`. Example: humpctl rig --config config/sites/plc.yaml");
        IEnumerable<Option> humped = rig.humping.All.Where(option =>
            option.Name is "--train" or "--day" or "--errors" or "--error-scale" or "--warm-up" or "--trains" or "--seed"
                or "--plc-scan");
        foreach (Option option in (Option[])[rig.config, .. humped, rig.policy, .. rig.playback.All, rig.token, rig.json])
        {
            command.Add(option);
        }

        command.SetAction((parsed, stopping) => Task.Factory.StartNew(
            () => rig.Run(parsed, stopping), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default));
        return command;
    }

    private int Run(ParseResult parsed, CancellationToken stopping)
    {
        Site site = config.Load(parsed);
        using RecordingReader? recording = playback.Open(parsed, site, [.. humping.All.Except([humping.PlcScan]), policy]);
        bool isClosedLoop = playback.IsClosedLoop(parsed);
        RigSettings settings =
            (recording is not null && isClosedLoop
                ? Fitting.SettingsFor(recording)
                : humping.Read(parsed, site.Yard, site.Marks).Settings)
            .EquippedAs(site.Control) with
            { PlcScanMs = humping.ReadPlcScan(parsed) };
        site = recording is null ? site : site with { Yard = recording.Yard };
        bool isOnManual = parsed.GetValue(policy) is not null;
        if (isOnManual && site.Pace == Pace.Lockstep)
        {
            throw new InputException(policy.Name, 0, "needs pace: real-time, since a service in shadow mode writes no heartbeat");
        }

        if (settings.PlcScanMs > 0 && site.Pace == Pace.Lockstep)
        {
            throw new InputException(humping.PlcScan.Name, 0, "needs pace: real-time, since in lockstep no request takes time");
        }

        // The levers' policy asks for no routes.
        settings = isOnManual ? settings with { Routing = Routing.None } : settings;
        using HttpOfficeClient http = token.OpenDesk(parsed, site, parsed.GetRequiredValue(config));

        // Whether a retarder is live is the service's setting: the simulated one obeys whatever is written.
        RegisterMap map = site.Map.AllLive();
        try
        {
            if (recording is not null && !isClosedLoop)
            {
                return Play(parsed, site, recording, http, stopping);
            }

            if (site.Pace == Pace.Lockstep)
            {
                return Serve(parsed, site, settings, InLockstep(site, map, settings, http, stopping), stopping);
            }

            using ThreadedOfficeClient client = new(http);
            Levers? levers = isOnManual ? new(site.Yard, map, new ClassicPolicy(site.Yard, StepRule.MeanAxleLoad), client) : null;
            return Serve(parsed, site, settings, new RealTimeRig(site.Yard, map, settings, client, levers), stopping);
        }
        catch (Exception failed) when (failed is RigException or OperationCanceledException)
        {
            terminal.Problem(
                $"humpctl rig: {(failed is RigException ? failed.Message : "interrupted while waiting for the service")}");
            return ExitCode.Unsafe;
        }
    }

    private LockstepRig InLockstep(
        Site site, RegisterMap map, RigSettings settings, HttpOfficeClient http, CancellationToken stopping)
    {
        // The staff type in what such a yard cannot measure, and begin in the very first scan.
        if (site.Control is not { HasWeatherStation: true, HasFreeLengthGauges: true })
        {
            terminal.Problem($"Waiting for the service at {site.Listen}");
            http.AwaitService(stopping);
        }

        return new LockstepRig(new HumpRig(site.Yard, map, settings, http), map);
    }

    private int Play(ParseResult parsed, Site site, RecordingReader recording, HttpOfficeClient http, CancellationToken stopping)
    {
        terminal.Problem($"Waiting for the service at {site.Listen}");
        RecordedYard played = new(recording, site.Map, site.Pace, http, stopping);
        using DeviceServers servers = Open(site, played.UnitsOn, parsed, recording.FileName);
        return PlayedSummary.Print(played.Run(stopping), parsed.GetValue(json), terminal);
    }

    private int Serve(ParseResult parsed, Site site, RigSettings settings, WiredRig wired, CancellationToken stopping)
    {
        List<CutResult> fittedCuts = [];
        wired.Rig.CutEnded += settings.Fitted is null ? null : fittedCuts.Add;
        void Tell(string news) => terminal.Problem($"{wired.Rig.ClockMs / 1000.0,8:0.00} s  {news}");
        wired.Noticed += Tell;
        wired.Rig.CutEnded += _ => Tell($"Cuts ended: {wired.Rig.Score.Cuts}.");
        using DeviceServers servers = Open(site, wired.UnitsOn, parsed, $"{site.Yard.Name}, simulated,");

        long startedAt = Stopwatch.GetTimestamp();
        wired.Run(site.Pace == Pace.RealTime ? 1 : null, stopping);
        Score score = wired.Rig.Score with { WallS = Stopwatch.GetElapsedTime(startedAt).TotalSeconds };
        if (!wired.Rig.IsFinished)
        {
            Tell("Stopped; the score is of the cuts that had ended.");
        }

        Print(
            score, wired.Score, settings.Fitted is { } fitted ? ExitAgreement.Of(fitted, fittedCuts) : null,
            parsed.GetValue(json));
        return score is { Stability.Violations: 0, WarmUp: null or { Violations: 0 } } ? ExitCode.Done : ExitCode.Unsafe;
    }

    private void Print(Score score, WireScore wire, ExitAgreement? exits, bool asJson)
    {
        if (asJson)
        {
            JsonNode document = JsonSerializer.SerializeToNode(score, ApiJson.Options)!;
            document["wire"] = JsonSerializer.SerializeToNode(wire, ApiJson.Options);
            if (exits is not null)
            {
                document["exit_agreement"] = JsonSerializer.SerializeToNode(exits, ApiJson.Options);
            }

            terminal.Json(document);
            return;
        }

        ScoreSummary.Print(score, asJson, terminal);
        terminal.Line($"Writes seen: {wire.Writes}. Watchdog trips: {wire.WatchdogTripsS.Count}.");
        if (exits is not null)
        {
            terminal.Line(PlayedSummary.Describe(exits));
        }
    }

    private DeviceServers Open(Site site, Func<int, IModbusUnits> unitsOn, ParseResult parsed, string what)
    {
        int scanMs = humping.ReadPlcScan(parsed);
        try
        {
            DeviceServers servers = new(
                site.Links, link => link == 0 && scanMs > 0 ? new ScanningPlc(unitsOn(link), scanMs) : unitsOn(link));
            IEnumerable<string> places = site.Links.Select(link => $"{link.Name} at {link.RigPort ?? link.Address}");
            terminal.Problem($"{what} is served on: {string.Join("; ", places)}. Ctrl+C stops.");
            return servers;
        }
        catch (IOException refused)
        {
            throw new InputException(parsed.GetRequiredValue(config), 0, refused.Message);
        }
    }
}
