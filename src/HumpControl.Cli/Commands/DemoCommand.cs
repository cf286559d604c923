using System.CommandLine;
using HumpControl.Cli.Demo;
using HumpControl.Cli.Options;
using HumpControl.Cli.RigRuns;
using HumpControl.Cli.Shell;
using HumpControl.Control;
using HumpControl.Field.Registers;
using HumpControl.Recordings.Replays;
using HumpControl.Reporting;
using HumpControl.Rig.Scoring;
using HumpControl.Rig.Setup;
using HumpControl.Rig.Truth;
using HumpControl.Service;
using HumpControl.Service.Settings;
using HumpControl.Tables.HumpLists;
using Microsoft.Extensions.Logging;

namespace HumpControl.Cli.Commands;

/// <summary><c>humpctl demo</c>: the service brakes the simulated yard over Modbus TCP.</summary>
internal sealed class DemoCommand(Terminal terminal)
{
    private const string UsualUrl = "http://127.0.0.1:5080";
    private const string AnyUrl = "http://127.0.0.1:0";

    private readonly NumberOption speed =
        new("--speed", "At most this many times real time [default: 1, or no limit with --once]", 0.01, 1e6);
    private readonly Option<bool> once = new("--once") { Description = "Hump the sample train, print its score and exit" };
    private readonly Option<bool> manual =
        new("--manual") { Description = "Load the lists and give the orders yourself, in the console or over the API" };
    private readonly Option<string> urls = new("--urls")
    {
        Description =
            $"Where the HTTP API listens, on loopback; port 0 is any free one [default: {UsualUrl}, or port 0 with --once]",
        HelpName = "url",
    };

    private readonly ErrorOptions errors = new();
    private readonly YardOption yard = new();
    private readonly JournalOptions journal = new();
    private readonly Option<string> record =
        new("--record") { Description = "Record a file a train in this folder", HelpName = "folder" };
    private readonly JsonOption json = new();

    private IEnumerable<Option> Options => [speed, once, manual, urls, yard, .. errors.All, journal.Journal, record, json];

    public static Command Create(Terminal terminal)
    {
        var demo = new DemoCommand(terminal);
        var command =
            new Command("demo", "Watch the service brake simulated trains over Modbus TCP. Example: humpctl demo --speed 20");
        foreach (Option option in demo.Options)
        {
            command.Add(option);
        }

        command.SetAction(demo.RunAsync);
        return command;
    }

    private static void LogToErrorStream(ILoggingBuilder logging) =>
        logging.AddSimpleConsole().AddConsole(console => console.LogToStandardErrorThreshold = LogLevel.Trace);

    private async Task<int> RunAsync(ParseResult parsed, CancellationToken stopping)
    {
        (bool isOnce, bool asJson) = (parsed.GetValue(once), parsed.GetValue(json));
        LoopbackUrls listening = LoopbackUrls.Parse(parsed.GetValue(urls) ?? (isOnce ? AnyUrl : UsualUrl), urls.Name);
        double? times = parsed.GetValue(speed) ?? (isOnce ? null : 1);
        Yard loaded = yard.Load(parsed);
        DemoScreen? screen = null;
        try
        {
            RigSettings settings = errors.Read(parsed, new RigSettings()) with
            {
                Routing = Routing.Switches,
                Trains = isOnce ? 1 : null,
                List = isOnce && !parsed.GetValue(manual) ? SampleFor(loaded) : null,
                IsManual = parsed.GetValue(manual),
            };
            using WiredYard wired = new(loaded, MapFor(loaded), settings)
            {
                Journal = journal.ForDemo(parsed),
                Recordings = parsed.GetValue(record) is { } folder ? RecordingOutput.Folder(folder) : null,
            };
            wired.Started += service => Introduce(asJson ? terminal.Problem : terminal.Line, loaded, wired, service, times);
            screen = asJson ? null : new DemoScreen(terminal, loaded, wired);
            var policy = new Controller(loaded, settings.Describe(new ControlSettings()));
            (Score score, int serviceCode) = await wired.RunAsync(policy, listening, times, LogToErrorStream, stopping);
            screen?.ClearStatus();
            int code = ScoreSummary.Print(score, asJson, terminal);
            return serviceCode != ExitCode.Done ? serviceCode
                : isOnce && !wired.Rig.IsFinished ? Fail("interrupted; the score is of the cuts that had ended")
                : code;
        }
        catch (RigException failed)
        {
            screen?.ClearStatus();
            return Fail(failed.Message);
        }
        catch (OperationCanceledException)
        {
            return Fail("interrupted while starting");
        }
    }

    private static void Introduce(Action<string> say, Yard loaded, WiredYard wired, HumpService service, double? times)
    {
        say($"{loaded.Name}, simulated: {loaded.Routes.Length} tracks, {loaded.Retarders.Length} retarders.");
        say($"The yard's PLC is on Modbus TCP at {wired.Endpoint}.");
        say($"The service's API is at "
            + $"{string.Join(" and ", service.Addresses.Select(url => url.GetLeftPart(UriPartial.Authority)))}");
        say($"The operator's console is at {service.Addresses[0]}");
        say(times switch
        {
            null => "Running as fast as the link allows. Ctrl+C stops.",
            1 => "In real time a cut rolls for minutes; --speed 20 is quicker. Ctrl+C stops.",
            _ => $"Running at up to {times} times real time. Ctrl+C stops.",
        });
    }

    private RegisterMap MapFor(Yard loaded)
    {
        try
        {
            return RegisterMap.Default(loaded, Routing.Switches);
        }
        catch (NotSupportedException tooLarge)
        {
            throw new InputException(yard.Name, 0, tooLarge.Message);
        }
    }

    private HumpList? SampleFor(Yard loaded)
    {
        try
        {
            return HumpListFile.Sample(loaded);
        }
        catch (InputException)
        {
            terminal.Problem("The sample train is not for this yard, so a generated one is humped.");
            return null;
        }
    }

    private int Fail(string cause)
    {
        terminal.Problem($"humpctl demo: {cause}");
        return ExitCode.Unsafe;
    }
}
