using System.CommandLine;
using HumpControl.Cli.Frame;
using HumpControl.Cli.Summaries;
using HumpControl.Control;
using HumpControl.Control.Tick;
using HumpControl.Formats;
using HumpControl.Formats.Reading;
using HumpControl.Physics.Layout;
using HumpControl.Rig;
using HumpControl.Rig.Classic;
using HumpControl.Rig.Scoring;
using HumpControl.Rig.Truth;
using Spectre.Console;

namespace HumpControl.Cli.Commands;

/// <summary><c>humpctl simulate</c>: the rig and a policy in one process, as fast as they run.</summary>
internal sealed class SimulateCommand(Terminal terminal)
{
    /// <summary>The first is the default.</summary>
    private static readonly OrderedDictionary<string, Func<Yard, ControlSettings, IPolicy>> Policies = new()
    {
        ["humpcontrol"] = (yard, settings) => new Controller(yard, settings),
        ["classic"] = (yard, _) => new ClassicPolicy(yard, StepRule.MeanAxleLoad),
        ["classic-lightest"] = (yard, _) => new ClassicPolicy(yard, StepRule.LightestWagon),
    };

    private readonly YardOption yard = new();
    private readonly Option<string> train =
        new("--train") { Description = "A hump list, humped as every train [default: generated trains]", HelpName = "file" };
    private readonly Option<string> day =
        Choice("--day", "The weather, wear and traffic", Day.Mild.Name, Day.All.Select(each => each.Name));
    private readonly Option<int> trains =
        new("--trains") { Description = "How many trains", HelpName = "number", DefaultValueFactory = _ => 1 };
    private readonly Option<long> seed =
        new("--seed") { Description = "Fixes all that is drawn by chance", HelpName = "number", DefaultValueFactory = _ => 1 };
    private readonly Option<string> policy = Choice("--policy", "Who works the retarders", Policies.GetAt(0).Key, Policies.Keys);
    private readonly NumberOption overspeedRisk = new(
        "--overspeed-risk",
        $"The risk of coupling too fast that humpcontrol accepts [default: {new ControlSettings().OverspeedRisk}]",
        ControlSettings.LeastOverspeedRisk,
        ControlSettings.GreatestOverspeedRisk);

    private readonly Option<string> cuts = new("--cuts") { Description = "Write each cut's true result as CSV", HelpName = "file" };
    private readonly JsonOption json = new();

    public static Command Create(Terminal terminal)
    {
        var simulate = new SimulateCommand(terminal);
        var command = new Command(
            "simulate", "Hump trains on the simulated yard and score them. Example: humpctl simulate --day winter --trains 20")
        {
            simulate.yard, simulate.train, simulate.day, simulate.trains, simulate.seed,
            simulate.policy, simulate.overspeedRisk, simulate.cuts, simulate.json,
        };
        command.SetAction((parsed, stopping) => Task.Run(() => simulate.Run(parsed, stopping), CancellationToken.None));
        return command;
    }

    private static Option<string> Choice(string name, string description, string usual, IEnumerable<string> choices) =>
        new(name) { Description = description, HelpName = string.Join('|', choices), DefaultValueFactory = _ => usual };

    private int Run(ParseResult parsed, CancellationToken stopping)
    {
        Yard loaded = yard.Load(parsed);
        RigSettings settings = ReadSettings(parsed, loaded);
        IPolicy chosen = ReadPolicy(parsed, loaded);
        try
        {
            var simulation = new Simulation(loaded, settings, chosen);
            Score Hump() => terminal.IsInteractive && !parsed.GetValue(json)
                ? RunShowingProgress(simulation, parsed.GetValue(trains), stopping)
                : simulation.Run(stopping);
            Score score = parsed.GetValue(cuts) is { } path ? WritingCuts(path, loaded, simulation.Rig, Hump) : Hump();
            int code = ScoreSummary.Print(score, parsed.GetValue(json), terminal);
            return simulation.Rig.IsFinished ? code : Fail("interrupted; the score is of the cuts that had ended");
        }
        catch (RigException failed)
        {
            return Fail(failed.Message);
        }
    }

    private int Fail(string cause)
    {
        terminal.Problem($"humpctl simulate: {cause}");
        return ExitCode.Unsafe;
    }

    private RigSettings ReadSettings(ParseResult parsed, Yard loaded)
    {
        string dayName = parsed.GetRequiredValue(day);
        int count = parsed.GetValue(trains);
        return new RigSettings
        {
            Day = Day.Named(dayName)
                ?? throw new InputException(day.Name, 0, Wording.Unknown("day", dayName, Day.All.Select(each => each.Name))),
            Seed = parsed.GetValue(seed),
            Trains = count >= 1 ? count : throw new InputException(trains.Name, 0, $"must be at least 1, not {count}"),
            List = parsed.GetValue(train) is { } path ? ReadList(path, loaded) : null,
        };
    }

    private HumpList ReadList(string path, Yard loaded)
    {
        HumpList list = HumpListFile.Load(path, loaded, terminal.Warn);
        return list.Wagons.FirstOrDefault(wagon => wagon.Handling == Handling.NoHump) is { } barred
            ? throw new InputException(path, 0,
                $"wagon {Wording.Quote(barred.Number)} is no-hump, and the simulated yard cannot shunt it aside")
            : list;
    }

    private IPolicy ReadPolicy(ParseResult parsed, Yard loaded)
    {
        string name = parsed.GetRequiredValue(policy);
        ControlSettings settings = parsed.GetValue(overspeedRisk) is { } risk ? new() { OverspeedRisk = risk } : new();
        return Policies.TryGetValue(name, out Func<Yard, ControlSettings, IPolicy>? create)
            ? create(loaded, settings)
            : throw new InputException(policy.Name, 0, Wording.Unknown("policy", name, Policies.Keys));
    }

    private static Score WritingCuts(string path, Yard loaded, HumpRig rig, Func<Score> hump) => OutputFile.Stream(path, file =>
    {
        rig.CutEnded += new CutTable(loaded, file).Add;
        return hump();
    });

    private Score RunShowingProgress(Simulation simulation, int count, CancellationToken stopping) =>
        terminal.Screen.Progress().AutoClear(true)
            .Columns(new TaskDescriptionColumn(), new ProgressBarColumn(), new PercentageColumn(), new RemainingTimeColumn())
            .Start(progress =>
            {
                ProgressTask humping = progress.AddTask("Humping", maxValue: count);
                simulation.Rig.CutEnded += _ => humping.Value = simulation.Rig.TrainsHumped;
                return simulation.Run(stopping);
            });
}
