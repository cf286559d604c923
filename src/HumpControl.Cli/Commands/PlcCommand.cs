using System.CommandLine;
using HumpControl.Cli.Options;
using HumpControl.Cli.Shell;
using HumpControl.Commissioning.PlcProgram;
using HumpControl.Reporting;

namespace HumpControl.Cli.Commands;

/// <summary><c>humpctl plc</c>: writes the PLC's side of a site.</summary>
internal sealed class PlcCommand(Terminal terminal)
{
    private readonly SiteOption config = new() { Required = true };
    private readonly Argument<string> folder = new("folder") { Description = "Where to write", DefaultValueFactory = _ => "." };
    private readonly JsonOption json = new();

    public static Command Create(Terminal terminal)
    {
        var plc = new PlcCommand(terminal);
        var command = new Command(
            "plc", "Write a site's PLC program in Structured Text, and its tags. Example: humpctl plc --config site.yaml")
        {
            plc.folder, plc.config, plc.json,
        };
        command.SetAction(plc.Run);
        return command;
    }

    private int Run(ParseResult parsed)
    {
        StructuredText text = new(config.Load(parsed));
        if (text.StrayCommand is { } stray)
        {
            throw new InputException(
                parsed.GetRequiredValue(config), 0,
                $"{stray.Signal} of {Wording.Quote(stray.Device)} is on unit {stray.Unit}, and the program is for one PLC "
                + "that has the clock and every command");
        }

        string PathOf(string file) => parsed.GetRequiredValue(folder) is var into and not "." ? Path.Combine(into, file) : file;
        (string program, string tags) = (PathOf("humpcontrol.st"), PathOf("humpcontrol-tags.csv"));
        OutputFile.WriteNew([(program, text.FunctionBlock()), (tags, text.TagList())]);
        if (parsed.GetValue(json))
        {
            terminal.Json(new { StructuredText = program, Tags = tags });
        }
        else
        {
            terminal.Line($"Wrote {program} and {tags}. Wire the block's inputs and outputs, then try `humpctl probe`.");
        }

        return ExitCode.Done;
    }
}
