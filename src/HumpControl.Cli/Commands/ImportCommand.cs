using System.CommandLine;
using HumpControl.Cli.Options;
using HumpControl.Cli.Shell;
using HumpControl.Recordings.Logs;
using HumpControl.Recordings.Replays;
using HumpControl.Reporting;
using HumpControl.Tables.HumpLists;

namespace HumpControl.Cli.Commands;

/// <summary><c>humpctl import</c>: another system's log becomes a recording of the controller running in its shadow.</summary>
internal sealed class ImportCommand(Terminal terminal)
{
    private readonly Argument<string> file =
        new("log") { Description = "A CSV file or a workbook, with the columns time, device and value" };
    private readonly YardOption yard = new();
    private readonly Option<string> output =
        new("--out") { Description = "The recording to write", HelpName = "file", Required = true };
    private readonly Option<string[]> trains =
        new("--train") { Description = "The hump list of a train in the log; repeat it for each, in order", HelpName = "file" };
    private readonly Option<string> zone =
        new("--time-zone") { Description = "Of the log's times that give no offset [default: UTC]", HelpName = "name" };
    private readonly JsonOption json = new();

    public static Command Create(Terminal terminal)
    {
        var import = new ImportCommand(terminal);
        var command = new Command(
            "import",
            "Turn another system's log into a recording. Example: humpctl import log.csv --train 2401.csv --out 2401.humprec")
        {
            import.file, import.yard, import.output, import.trains, import.zone, import.json,
        };
        command.SetAction((parsed, stopping) => Task.Run(() => import.Run(parsed, stopping), CancellationToken.None));
        return command;
    }

    private int Run(ParseResult parsed, CancellationToken stopping)
    {
        Yard loaded = yard.Load(parsed);
        HumpList[] lists = [.. (parsed.GetValue(trains) ?? []).Select(path => LoadHumped(path, loaded))];
        DeviceLog log = DeviceLog.Load(parsed.GetRequiredValue(file), loaded, ReadZone(parsed), terminal.Warn);
        try
        {
            Imported imported =
                RecordingOutput.Write(parsed.GetRequiredValue(output), stream => LogImport.Record(log, lists, stream, stopping));
            Print(imported, parsed);
            return ExitCode.Done;
        }
        catch (OperationCanceledException)
        {
            terminal.Problem("humpctl import: interrupted; nothing was written");
            return ExitCode.Unsafe;
        }
    }

    /// <summary>The train has been humped already, so its notes have nobody to rule on them and must hold no wagon.</summary>
    private HumpList LoadHumped(string path, Yard inYard)
    {
        byte[] bytes = InputFile.Read(path);
        IEnumerable<WagonNote> passed = NoteRulings.NotesOf(HumpListFile.Parse(bytes, path, inYard))
            .Select(note => new WagonNote(note.Note, note.Ruling ?? Handling.Normal));
        return HumpListFile.Parse(bytes, path, inYard, terminal.Warn, passed);
    }

    private TimeZoneInfo ReadZone(ParseResult parsed) =>
        parsed.GetValue(zone) is not { } name ? TimeZoneInfo.Utc
        : TimeZoneInfo.TryFindSystemTimeZoneById(name, out TimeZoneInfo? found) ? found
        : throw new InputException(
            zone.Name, 0, $"this machine knows no time zone {Wording.Quote(name)}; give a name such as Europe/Riga");

    private void Print(Imported imported, ParseResult parsed)
    {
        if (imported.Trains == 0 || imported.TrainsHumped < imported.Trains)
        {
            terminal.Warn(new InputFault(parsed.GetRequiredValue(file), 0, imported.Trains == 0
                ? $"without {trains.Name}, every axle is unknown, and no cut can be reviewed"
                : $"only {imported.TrainsHumped} of {imported.Trains} trains were seen to their end; do the lists fit the log?"));
        }

        if (parsed.GetValue(json))
        {
            terminal.Json(imported);
            return;
        }

        terminal.Line($"{imported.Readings} readings became {imported.Ticks} ticks, over {imported.DurationS:0.00} s.");
        terminal.Line($"{imported.WagonsFollowed} of {imported.Wagons} listed wagons were followed into their tracks.");
        if (imported.Alarms.Count > 0)
        {
            terminal.Table(
                ["Alarm", "Times raised"],
                imported.Alarms.Select(
                    each => (string[])[ApiJson.NameOf(each.Key), $"{each.Value}"]));
        }
    }
}
