using System.CommandLine;
using HumpControl.Cli.Options;
using HumpControl.Cli.Shell;
using HumpControl.Reporting;
using HumpControl.Securing.Reports;
using HumpControl.Securing.Shunting;

namespace HumpControl.Cli.Commands;

/// <summary>
/// <c>humpctl secure rollover</c>: the push that slides brake shoes, and the push that rolls wheels over them.
/// </summary>
internal sealed class SecureRolloverCommand(Terminal terminal)
{
    private readonly NumberOption load = new("--wheel-load-kn", "The load on one wheel, kN", 1, 250) { Required = true };
    private readonly SecureShoeOptions shoes = new(usual: null);
    private readonly CountOption wagons =
        new("--wagons", "Add the resistance of so many four-axle wagons with that wheel load [default: none]", 500);
    private readonly NumberOption resistance = new("--w0", "Their rolling resistance, N/kN [default: 1]", 0, 50);
    private readonly PlotOption plot = new("force against shoe height");
    private readonly JsonOption json = new();

    public static Command Create(Terminal terminal)
    {
        var rollover = new SecureRolloverCommand(terminal);
        var command = new Command(
            "rollover",
            "Find the push that rolls wheels over their shoes. "
                + "Example: humpctl secure rollover --wheel-load-kn 94 --shoes 5 --wheel-radius 0.5 --shoe-height 0.1");
        Array.ForEach<Option>(
            [rollover.load, .. rollover.shoes.All, rollover.wagons, rollover.resistance, rollover.plot, rollover.json],
            command.Add);
        command.SetAction(rollover.Run);
        return command;
    }

    private int Run(ParseResult parsed)
    {
        (int count, BrakeShoe shoe) = shoes.Read(parsed);
        var push =
            new Push(parsed.GetValue(load) ?? 0, count, shoe, parsed.GetValue(wagons) ?? 0, parsed.GetValue(resistance) ?? 1);
        if (plot.PathIn(parsed) is { } path)
        {
            OutputFile.Write(path, RolloverPlot.ToSvg(push));
        }

        if (parsed.GetValue(json))
        {
            terminal.Json(new
            {
                RolloverForceKn = Math.Round(push.RolloverKn, 3),
                SlidingForceKn = Math.Round(push.SlidingKn, 3),
                ResistanceKn = Math.Round(push.ResistanceKn, 3),
                TotalRolloverForceKn = Math.Round(push.RolloverKn + push.ResistanceKn, 3),
                push.SlidesFirst,
            });
        }
        else
        {
            Print(push);
        }

        return ExitCode.Done;
    }

    private void Print(Push push)
    {
        int columns = push.Wagons > 0 ? 3 : 2;
        string[] Row(string what, double forceKn) =>
            ((string[])[what, $"{forceKn:F1}", $"{forceKn + push.ResistanceKn:F1}"])[..columns];

        terminal.Table(
            ((string[])["A push that", "Force, kN", $"With the wagons' resistance of {push.ResistanceKn:F1} kN"])[..columns],
            [Row("slides free shoes", push.SlidingKn), Row("rolls the wheels over the shoes", push.RolloverKn)]);
        terminal.Line(push.SlidesFirst
            ? "Free shoes slide first. The wheels roll over only shoes that have seized on the rail."
            : "These shoes are so low that the wheels roll over them before they slide.");
    }
}
