using System.CommandLine;
using HumpControl.Cli.Options;
using HumpControl.Cli.Shell;
using HumpControl.Control.Ceilings;
using HumpControl.Reporting;

namespace HumpControl.Cli.Commands;

/// <summary><c>humpctl ceiling</c>: the highest steps that keep one cut stable.</summary>
internal static class CeilingCommand
{
    public static Command Create(Terminal terminal)
    {
        var cut = new CutOptions();
        var json = new JsonOption();
        var command = new Command(
            "ceiling", "Find the highest stable step at each position. Example: humpctl ceiling --track 1 --cut 92,22,92x8");
        cut.AddTo(command);
        command.Add(json);
        command.SetAction(parsed => Print(cut.Read(parsed), parsed.GetValue(json), terminal));
        return command;
    }

    private static int Print(ChosenCut cut, bool asJson, Terminal terminal)
    {
        ImmutableArray<PositionCeiling> positions = CeilingQuery.For(cut.Yard, cut.Route, cut.Wagons.AsSpan(), cut.Weather);
        if (asJson)
        {
            terminal.Json(new { Positions = positions });
        }
        else
        {
            terminal.Table(
                ["Position", "Step for the whole cut", "Fails at the next step", "Along the cut"],
                positions.Select(Row));
        }

        return ExitCode.Done;
    }

    private static string[] Row(PositionCeiling each) =>
        [$"{each.Position}", $"{each.Step}", Describe(each.LimitedBy), string.Join(", ", each.Spans.Select(Describe))];

    private static string Describe(CeilingSpan span) =>
        span.FirstWagon == span.LastWagon
            ? $"wagon {span.FirstWagon}: {span.Step}"
            : $"wagons {span.FirstWagon}-{span.LastWagon}: {span.Step}";

    private static string Describe(StabilityLimit? limit) => limit switch
    {
        null => "-",
        { Mode: StabilityMode.WheelOnRail } => $"wagon {limit.Value.Wagon}, wheel on rail",
        { Mode: StabilityMode.WheelOnShoe } => $"wagon {limit.Value.Wagon}, wheel on shoe",
        _ => $"wagon {limit.Value.Wagon}, squeeze-out",
    };
}
