using System.CommandLine;
using HumpControl.Cli.Options;
using HumpControl.Cli.Shell;
using HumpControl.Control;
using HumpControl.Control.Tick;
using HumpControl.Field.Links;
using HumpControl.Files;
using HumpControl.Physics.Layout;
using HumpControl.Recordings.Logs;
using HumpControl.Recordings.Replays;
using HumpControl.Recordings.Storage;
using HumpControl.Reporting;
using HumpControl.Tables.HumpLists;

namespace HumpControl.Cli.Commands;

/// <summary><c>humpctl import</c>: another system's log becomes a recording of the controller running in its shadow.</summary>
internal sealed class ImportCommand(Terminal terminal)
{
    /// <summary>Far more than the longest list takes to plan.</summary>
    private const int MostPlanningScans = 100_000;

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

    private static RecordingHeader HeaderOf(DeviceLog log) => new()
    {
        YardText = log.Yard.FileText,
        Source = RecordingSource.Imported,
        Pace = Pace.RealTime,
        StartedAt = log.StartedAt ?? DateTimeOffset.UtcNow,
        Control = new ControlSettings
        {
            IsShadow = true,
            HasScale = log.Has("axle_load_kg"),
            HasWeatherStation = log.Has("wind_mps"),
            HasFreeLengthGauges = log.Has("free_length_m"),
        },
    };

    private static Imported Shadow(DeviceLog log, HumpList[] lists, Stream stream, CancellationToken stopping)
    {
        (RecordingHeader header, LogScans scans, LogOperator staff) = (HeaderOf(log), new LogScans(log), new LogOperator(lists));
        (Controller controller, FieldOutputs commands) = (new Controller(log.Yard, header.Control), new FieldOutputs(log.Yard));
        (RecordingWriter writer, FieldInputs field) = (log.Record(stream, header), scans.Field);
        long firstMs = scans.FirstClockMs;
        void Tick()
        {
            stopping.ThrowIfCancellationRequested();
            foreach (ref RetarderReading reading in field.Retarders.AsSpan())
            {
                reading = reading with { Manual = true };
            }

            staff.Deliver(field, commands);
            controller.Tick(field, commands);
            staff.File(commands);
            writer.Append(field, commands, header.StartedAt.AddMilliseconds(field.ClockMs - firstMs));
        }

        // The first train is planned and started on a quiet hump before the log, so a log may begin with its first axle.
        while (scans.LeadIn() || (!staff.IsReady && writer.Ticks < MostPlanningScans))
        {
            Tick();
        }

        while (scans.Advance())
        {
            Tick();
        }

        writer.End("the log ended");
        return new Imported(
            log.Count, writer.Ticks, (field.ClockMs - firstMs) / 1000.0, lists.Length, staff.TrainsHumped,
            lists.Sum(list => list.Wagons.Length), staff.Wagons, staff.Alarms);
    }

    private int Run(ParseResult parsed, CancellationToken stopping)
    {
        Yard loaded = yard.Load(parsed);
        HumpList[] lists = [.. (parsed.GetValue(trains) ?? []).Select(path => LoadHumped(path, loaded))];
        DeviceLog log = DeviceLog.Load(parsed.GetRequiredValue(file), loaded, ReadZone(parsed), terminal.Warn);
        try
        {
            Imported imported =
                RecordingOutput.Write(parsed.GetRequiredValue(output), stream => Shadow(log, lists, stream, stopping));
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

    private sealed record Imported(
        int Readings, long Ticks, double DurationS, int Trains, int TrainsHumped, int Wagons, int WagonsFollowed,
        IReadOnlyDictionary<Alarm, int> Alarms);
}
