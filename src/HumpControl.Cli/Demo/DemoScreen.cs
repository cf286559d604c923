using System.Diagnostics;
using HumpControl.Field.Registers;
using HumpControl.Office.Trains;
using HumpControl.Reporting;
using HumpControl.Rig.Scoring;

namespace HumpControl.Cli.Demo;

/// <summary>
/// Prints each cut as it ends, and between them what the registers show: on a terminal as one line that is redrawn, and
/// elsewhere as a line now and then. It is called on the rig's thread only.
/// </summary>
internal sealed class DemoScreen
{
    private const int StatusWidth = 79;

    private readonly Terminal terminal;
    private readonly Yard yard;
    private readonly CutLines lines;
    private readonly ControllerSide inputs;
    private readonly PlcSide outputs;
    private readonly FieldInputs field;
    private readonly PlcCommands commands;
    private readonly TimeSpan betweenStatuses;
    private long shownAt = Stopwatch.GetTimestamp();
    private int cutsPlanned;
    private int cutsEnded;

    public DemoScreen(Terminal terminal, Yard yard, WiredYard wired)
    {
        (this.terminal, this.yard, lines) = (terminal, yard, new CutLines(yard));
        (inputs, outputs, field, commands) = (new(wired.Map), new(wired.Map), new(yard), new(yard));
        betweenStatuses = TimeSpan.FromSeconds(terminal.IsInteractive ? 0.2 : 15);
        wired.Started += _ => Print(["", .. lines.Legend]);
        wired.Staff.Planned += ShowTrain;
        wired.Rig.CutEnded += ShowCut;
        wired.Plc.Scanned += ShowStatus;
    }

    public void ClearStatus()
    {
        if (terminal.IsInteractive)
        {
            Redraw("");
        }
    }

    private void ShowTrain(TrainPlan plan)
    {
        (cutsPlanned, cutsEnded) = (plan.Cuts.Length, 0);
        Print(["", $"Train {plan.Train} ({plan.Name}): {plan.Cuts.Sum(cut => cut.Wagons)} wagons in {cutsPlanned} cuts",
            lines.Heading]);
    }

    private void ShowCut(CutResult cut)
    {
        cutsEnded++;
        Print(lines.Of(cut));
    }

    private void Print(IEnumerable<string> texts)
    {
        ClearStatus();
        foreach (string text in texts)
        {
            terminal.Line(text);
        }

        shownAt = terminal.IsInteractive ? 0 : Stopwatch.GetTimestamp();
    }

    private void ShowStatus(RegisterImage image)
    {
        if (Stopwatch.GetElapsedTime(shownAt) < betweenStatuses)
        {
            return;
        }

        shownAt = Stopwatch.GetTimestamp();
        inputs.Read(image, field);
        outputs.Read(image, commands);
        if (terminal.IsInteractive)
        {
            Redraw(Status());
        }
        else
        {
            terminal.Line(Status());
        }
    }

    private string Status()
    {
        string[] braking = [.. yard.Retarders
            .Where(each => commands.Steps[each.Index] > 0)
            .Select(each => $"{each.Id}={commands.Steps[each.Index]}")];
        string doing = commands.Stop ? "humping stopped"
            : field.PushingSpeedMps > 0 ? $"pushing {field.PushingSpeedMps:F1} m/s"
            : cutsEnded < cutsPlanned ? "not pushing"
            : "preparing a train";
        string status = $"[{field.ClockMs / 60_000}:{field.ClockMs / 1000 % 60:00}] {doing}"
            + (cutsEnded < cutsPlanned ? $", {cutsEnded} of {cutsPlanned} ended" : "")
            + (braking.Length > 0 ? $", steps {string.Join(' ', braking)}" : "");
        return status.Length > StatusWidth ? $"{status[..(StatusWidth - 3)]}..." : status;
    }

    /// <summary>Spaces and a carriage return work on any terminal, so long as the line does not wrap.</summary>
    private void Redraw(string status)
    {
        int width = Math.Clamp(terminal.Screen.Profile.Width - 1, 0, StatusWidth);
        terminal.Output.Write($"\r{Wording.Printable(status).PadRight(width)[..width]}\r");
    }
}
