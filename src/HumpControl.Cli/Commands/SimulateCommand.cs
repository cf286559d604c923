using System.CommandLine;
using HumpControl.Cli.Options;
using HumpControl.Cli.RigRuns;
using HumpControl.Cli.Shell;
using HumpControl.Control;
using HumpControl.Field.Registers;
using HumpControl.Field.Sites;
using HumpControl.Recordings.Storage;
using HumpControl.Reporting;
using HumpControl.Rig;
using HumpControl.Rig.InProcess;
using HumpControl.Rig.Scenarios;
using HumpControl.Rig.Scoring;
using HumpControl.Rig.Setup;
using HumpControl.Rig.Truth;
using HumpControl.Rig.Wire;
using Spectre.Console;

namespace HumpControl.Cli.Commands;

/// <summary><c>humpctl simulate</c>: the rig and a policy in one process, as fast as they run.</summary>
internal sealed class SimulateCommand(Terminal terminal)
{
    private readonly YardOption yard = new();
    private readonly SiteOption config = new() { Description = "A site file, for its yard, its settings and its register map" };
    private readonly SimulateOptions rig = new(terminal);
    private readonly Option<string> policy = new("--policy")
    {
        Description = "Who works the retarders",
        HelpName = Policies.Names,
        DefaultValueFactory = _ => RecordingHeader.OwnPolicy,
    };
    private readonly NumberOption overspeedRisk = new(
        "--overspeed-risk",
        $"The risk of coupling too fast that the policy accepts [default: {new ControlSettings().OverspeedRisk}]",
        ControlSettings.LeastOverspeedRisk,
        ControlSettings.GreatestOverspeedRisk);

    private readonly Option<bool> trustListMasses =
        new("--trust-list-masses") { Description = "With no working scale, let humpcontrol brake by the list's masses" };
    private readonly Option<bool> trueCalibration =
        new("--true-calibration") { Description = "Tell humpcontrol the yard's true figures, to show the limit of learning" };
    private readonly Option<string> cuts =
        new("--cuts") { Description = "Write each cut's true result as CSV", HelpName = "file" };
    private readonly Option<string> faultLog =
        new("--fault-log") { Description = "Write each fault and its verdict as CSV", HelpName = "file" };
    private readonly Option<string> record =
        new("--record") { Description = "Record the run in this file, or a file a train if it is a folder", HelpName = "file" };
    private readonly JournalOptions journal = new();
    private readonly JsonOption json = new();

    private IEnumerable<Option> Options =>
    [
        yard, config, .. rig.All, policy, overspeedRisk, trustListMasses, trueCalibration, cuts, faultLog, record, .. journal.All,
        json,
    ];

    public static Command Create(Terminal terminal)
    {
        var simulate = new SimulateCommand(terminal);
        var command = new Command(
            "simulate", "Hump trains on the simulated yard and score them. Example: humpctl simulate --day winter --trains 20");
        foreach (Option option in simulate.Options)
        {
            command.Add(option);
        }

        command.SetAction((parsed, stopping) => Task.Run(() => simulate.Run(parsed, stopping), CancellationToken.None));
        return command;
    }

    /// <summary>Keeps a table's file open while the trains are humped.</summary>
    private static Score Writing(string? path, Action<TextWriter> begin, Func<Score> hump) => path is null
        ? hump()
        : OutputFile.Stream(path, file =>
        {
            begin(file);
            return hump();
        });

    private int Run(ParseResult parsed, CancellationToken stopping)
    {
        Site? site = parsed.GetValue(config) is null ? null
            : Array.Find<Option<string>>([yard, rig.Routing], option => parsed.GetValue(option) is not null) is { } given
                ? throw new InputException(
                    given.Name, 0, $"cannot be used with {config.Name}, which names its own {given.Name.TrimStart('-')}")
            : config.Load(parsed);
        Yard loaded = site?.Yard ?? yard.Load(parsed);
        (RigSettings settings, Scenario? scenario) = rig.Read(parsed, loaded, site?.Marks);
        ControlSettings control = site?.Control ?? new ControlSettings();
        settings = site is null ? settings : settings.EquippedAs(control);

        // The other policies ask for no routes.
        settings = parsed.GetValue(policy) == RecordingHeader.OwnPolicy ? settings : settings with { Routing = Routing.None };
        control = parsed.GetValue(trueCalibration) ? control with { Known = settings.TrueFigures(loaded) } : control;
        RecordingHeader header = new()
        {
            YardText = loaded.FileText,
            Control = ReadControl(parsed, settings.Describe(control)),
            Policy = parsed.GetRequiredValue(policy),
            Source = RecordingSource.Simulated,
            StartedAt = DateTimeOffset.UtcNow,
        };
        KeepFilesApart(parsed, site);
        var create = Policies.Named(header.Policy, policy.Name);
        (RegisterMap map, string? path) = (site?.Map ?? RegisterMap.Default(loaded, settings.Routing), parsed.GetValue(record));
        using SimulatedFolder? folder = path is not null && SimulatedFolder.IsOne(path) ? new(path, header, loaded, map) : null;
        try
        {
            var simulation = new Simulation(loaded, settings, () => folder?.Start() ?? create(loaded, header.Control), map);
            ScenarioWatch? watch = scenario is null ? null : new ScenarioWatch(scenario, simulation);
            Score Hump() => terminal.IsInteractive && !parsed.GetValue(json)
                ? RunShowingProgress(simulation, settings, stopping)
                : simulation.Run(stopping);
            Score Record() => path is null ? Hump()
                : folder?.Write(simulation, Hump) ?? SimulatedRecording.Write(path, header, loaded, map, simulation, Hump);
            Score Journal() => journal.Keep(parsed, site, loaded, simulation, Record);
            Score score = Writing(parsed.GetValue(cuts), file => simulation.Rig.CutEnded += new CutTable(loaded, file).Add, () =>
                Writing(parsed.GetValue(faultLog), file => simulation.Rig.FaultJudged += new FaultLog(file).Add, Journal));
            if ((folder?.Controller ?? simulation.Policy) is Controller controller)
            {
                score = score with { Calibration = simulation.Rig.ScoreCalibration(controller.Figures()) };
            }

            int code = ScoreSummary.Print(watch?.Complete(score) ?? score, parsed.GetValue(json), terminal);
            return simulation.Rig.IsFinished ? code : Fail("interrupted; the score is of the cuts that had ended");
        }
        catch (RigException failed)
        {
            return Fail(failed.Message);
        }
    }

    /// <summary>A recording and a journal each refuse a file of another kind by themselves.</summary>
    private void KeepFilesApart(ParseResult parsed, Site? site)
    {
        string?[] tables = [parsed.GetValue(cuts), parsed.GetValue(faultLog)];
        OutputFile.KeepApart([.. tables, parsed.GetValue(record), parsed.GetValue(journal.Journal)], []);
        OutputFile.KeepApart(
            tables, [parsed.GetValue(yard), parsed.GetValue(config), .. site?.Files ?? [], .. rig.Files(parsed)]);
    }

    private int Fail(string cause)
    {
        terminal.Problem($"humpctl simulate: {cause}");
        return ExitCode.Unsafe;
    }

    private ControlSettings ReadControl(ParseResult parsed, ControlSettings usual) => usual with
    {
        OverspeedRisk = parsed.GetValue(overspeedRisk) ?? usual.OverspeedRisk,
        TrustListMasses = parsed.GetValue(trustListMasses) || usual.TrustListMasses,
    };

    private Score RunShowingProgress(Simulation simulation, RigSettings settings, CancellationToken stopping) =>
        terminal.Screen.Progress().AutoClear(true)
            .Columns(new TaskDescriptionColumn(), new ProgressBarColumn(), new PercentageColumn(), new RemainingTimeColumn())
            .Start(progress =>
            {
                (int work, int faults) = (settings.WarmUp + (settings.Campaign?.Faults ?? settings.Trains ?? 1), 0);
                ProgressTask humping = progress.AddTask("Humping", maxValue: work);
                int countedTrains = settings.Campaign is null ? work : settings.WarmUp;
                simulation.Rig.FaultJudged += _ => faults += settings.Campaign is null ? 0 : 1;
                simulation.Ticked += (_, _) => humping.Value = Math.Min(simulation.Rig.TrainsHumped, countedTrains) + faults;
                return simulation.Run(stopping);
            });
}
