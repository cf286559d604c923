using System.CommandLine;
using HumpControl.Audit.Reports;
using HumpControl.Cli.Options;
using HumpControl.Cli.Shell;
using HumpControl.Descriptions.Yards;
using HumpControl.Physics.Rolling;
using HumpControl.Physics.Wagons;
using HumpControl.Reporting;

namespace HumpControl.Cli.Commands;

/// <summary><c>humpctl roll</c>: one cut down the hump, with the retarders held at given steps.</summary>
internal sealed class RollCommand(Terminal terminal)
{
    private const double FarthestM = 10_000;

    private readonly CutOptions cut = new();
    private readonly NumberOption resistance =
        new("--w0", "Rolling resistance, N/kN [default: the mean of each wagon's weight class]", 0, 50);
    private readonly NumberOption from =
        new("--from", "Where the front starts, m [default: the rear is at the crest]", -FarthestM, FarthestM);
    private readonly NumberOption speed =
        new("--speed", "The speed at the start, m/s [default: the yard's humping speed]", 0, 20);
    private readonly NumberOption to = new("--to", "Where the front ends, m [default: the track's end]", -FarthestM, FarthestM);
    private readonly Option<string> steps =
        new("--steps") { Description = "The step held at each position, as 1=2,2=4 [default: released]" };
    private readonly Option<string> condition = new("--condition")
    {
        Description = "The state of track and wagons [default: good]",
        HelpName = "good|poor",
    };

    private readonly PlotOption plot = new("the run");
    private readonly JsonOption json = new();

    public static Command Create(Terminal terminal)
    {
        var roll = new RollCommand(terminal);
        var command = new Command(
            "roll", "Roll one cut and show its stability. Example: humpctl roll --track 1 --cut 92,22,92x8 --steps 2=2");
        roll.cut.AddTo(command);
        Option[] options = [roll.resistance, roll.from, roll.speed, roll.to, roll.steps, roll.condition, roll.plot, roll.json];
        foreach (Option option in options)
        {
            command.Add(option);
        }

        command.SetAction(roll.Run);
        return command;
    }

    private int Run(ParseResult parsed)
    {
        ChosenCut chosen = cut.Read(parsed);
        TrialRun trial = Trial(parsed, chosen);
        TrialResult result = trial.Roll();
        if (plot.PathIn(parsed) is { } path)
        {
            OutputFile.Write(path, new RollPlot(chosen.Yard, trial, result).ToSvg());
        }

        bool stable = result.Wagons.All(wagon => wagon.Meet(chosen.Yard.Limits));
        if (parsed.GetValue(json))
        {
            PrintJson(result, stable);
        }
        else
        {
            PrintTable(trial, result, chosen.Yard.Limits);
        }

        return stable ? ExitCode.Done : ExitCode.Unsafe;
    }

    private TrialRun Trial(ParseResult parsed, ChosenCut chosen)
    {
        double lengthM = chosen.Wagons.Sum(wagon => wagon.LengthM);
        double startM = chosen.Route.Sections[0].FromM, endM = chosen.Route.EndM;
        double fromM = parsed.GetValue(from) ?? lengthM, toM = parsed.GetValue(to) ?? endM;
        if (fromM < startM || fromM >= endM)
        {
            throw new InputException(
                from.Name, 0, $"the front would start at {fromM:G6} m, but the route runs from {startM} to {endM} m");
        }

        if (toM <= fromM || toM > endM)
        {
            throw new InputException(
                to.Name, 0, $"{toM} m must be past the front's start at {fromM:G6} m, and no further than {endM} m");
        }

        string conditionName = parsed.GetValue(condition) ?? Condition.Good.Name;
        return new TrialRun(chosen.Route, chosen.Wagons, fromM, parsed.GetValue(speed) ?? chosen.Yard.HumpingSpeedMps, toM)
        {
            ResistanceNPerKn = parsed.GetValue(resistance),
            Steps = Steps(parsed.GetValue(steps), chosen.Route),
            Weather = chosen.Weather,
            Condition = YardFile.Conditions.GetValueOrDefault(conditionName)
                ?? throw new InputException(
                    condition.Name, 0, Wording.Unknown("condition", conditionName, YardFile.Conditions.Keys)),
        };
    }

    private ImmutableDictionary<int, int> Steps(string? given, Route route)
    {
        InputException Refused(string cause) => new(steps.Name, 0, cause);

        Dictionary<int, int> held = [];
        foreach (string entry in given?.Split(',') ?? [])
        {
            if (entry.Split('=') is not [string left, string right] || !int.TryParse(left, out int number)
                || !int.TryParse(right, out int step))
            {
                throw Refused($"{Wording.Quote(entry)} is not POSITION=STEP, as in 1=2,2=4");
            }

            BrakingPosition position = route.Positions.FirstOrDefault(passed => passed.Number == number)
                ?? throw Refused($"the route to track {route.Track} has no position {number}");
            int topStep = position.Retarders.Min(retarder => retarder.Type.TopStep);
            if (step < 0 || step > topStep)
            {
                throw Refused($"position {number} has steps 0 to {topStep}, not {step}");
            }

            if (!held.TryAdd(number, step))
            {
                throw Refused($"position {number} is given twice");
            }
        }

        return held.ToImmutableDictionary();
    }

    private void PrintJson(TrialResult result, bool stable) => terminal.Json(new
    {
        EndM = Math.Round(result.EndM, 2),
        SpeedMps = Math.Round(result.SpeedMps, 3),
        TimeS = Math.Round(result.TimeS, 3),
        BuffKn = Math.Round(result.BuffN / 1000, 1),
        WheelOnRail = result.Wagons.Select(wagon => Math.Round(wagon.WheelOnRail, 3)),
        WheelOnShoe = result.Wagons.Select(wagon => wagon.WheelOnShoe is { } lowest ? Math.Round(lowest, 3) : (double?)null),
        Ended = result.End,
        Stable = stable,
    });

    private void PrintTable(TrialRun trial, TrialResult result, Limits limits)
    {
        string ending = result.End switch
        {
            TrialEnd.Arrived => $"reaches {result.EndM:F1} m at {result.SpeedMps:F2} m/s",
            TrialEnd.Stopped => $"stops at {result.EndM:F1} m",
            _ => $"is still creeping at {result.EndM:F1} m",
        };
        terminal.Line(
            $"Track {trial.Route.Track}: the cut {ending} after {result.TimeS:F1} s. Peak buff {result.BuffN / 1000:F0} kN.");
        terminal.Table(
            ["Wagon", "Type", "Gross t", "Wheel on rail", "Wheel on shoe", "Stability"],
            trial.Wagons.Zip(result.Wagons).Select(((Wagon Wagon, Coefficients Lowest) each, int index) => (string[])
            [
                $"{index + 1}",
                each.Wagon.Type.Name,
                $"{each.Wagon.MassKg / 1000:F1}",
                $"{each.Lowest.WheelOnRail:F2}",
                each.Lowest.WheelOnShoe is null ? "-" : $"{each.Lowest.WheelOnShoe:F2}",
                each.Lowest.Meet(limits) ? "ok" : "BELOW A LIMIT",
            ]));
        terminal.Line($"Limits: wheel on rail {limits.WheelOnRail}, wheel on shoe {limits.WheelOnShoe}.");
    }
}
