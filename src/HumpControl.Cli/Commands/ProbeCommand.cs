using System.CommandLine;
using HumpControl.Cli.Options;
using HumpControl.Cli.Shell;
using HumpControl.Commissioning.FieldTests;
using HumpControl.Field.Registers;
using HumpControl.Field.Sites;
using HumpControl.Reporting;
using Spectre.Console;

namespace HumpControl.Cli.Commands;

/// <summary><c>humpctl probe</c>: what every device and link says. It never writes.</summary>
internal static class ProbeCommand
{
    private static readonly TimeSpan BetweenRefreshes = TimeSpan.FromSeconds(0.5);

    public static Command Create(Terminal terminal)
    {
        var config = new SiteOption { Required = true };
        var devices = new Option<string[]>("--device")
        {
            Description = "Show only devices whose id starts so; may be repeated",
            HelpName = "id",
        };
        var seconds =
            new NumberOption("--seconds", "Read for so long, and print once [default: refresh on a terminal, else 1]", 0, 86_400);
        var json = new JsonOption();
        var command = new Command(
            "probe",
            "Show each device's reading and each link's health; it only reads. Example: humpctl probe --config site.yaml")
        {
            config, devices, seconds, json,
        };
        command.SetAction((parsed, stopping) => Task.Run(() =>
        {
            Site site = config.Load(parsed);
            Point[] points = Chosen(site.Map, parsed.GetValue(devices) ?? []);
            using SiteWatch watch = new(site);
            if (terminal.IsInteractive && !parsed.GetValue(json) && parsed.GetValue(seconds) is null)
            {
                Refresh(watch, points, terminal, stopping);
            }
            else
            {
                watch.Await(TimeSpan.FromSeconds(parsed.GetValue(seconds) ?? 1), stopping);
                Print(watch, points, parsed.GetValue(json), terminal);
            }

            bool isSound = watch.Links.All(link => link.Health is { Errors: 0, Polls: > 0 }) && watch.Objections() is [];
            return isSound ? ExitCode.Done : ExitCode.Unsafe;
        }));
        return command;
    }

    private static Point[] Chosen(RegisterMap map, string[] prefixes)
    {
        Point[] all = [.. map.Inputs, map.Heartbeat, .. map.Commands.Except(map.Reserved), .. map.Unwritten];
        return prefixes.FirstOrDefault(prefix => !all.Any(point => Starts(point, prefix))) is { } unknown
            ? throw new InputException(
                "--device", 0, Wording.Unknown("device", unknown, all.Select(point => point.Device).Distinct()))
            : [.. all.Where(point => prefixes.Length == 0 || prefixes.Any(prefix => Starts(point, prefix)))
                .GroupBy(point => point.Device).SelectMany(own => own)];

        static bool Starts(Point point, string prefix) => point.Device.StartsWith(prefix, StringComparison.OrdinalIgnoreCase);
    }

    private static void Refresh(SiteWatch watch, Point[] points, Terminal terminal, CancellationToken stopping)
    {
        while (!stopping.WaitHandle.WaitOne(BetweenRefreshes))
        {
            // Both tables' frames, the links and their faults, and the last line.
            int room = Math.Max(1, terminal.Screen.Profile.Height - 10 - watch.Links.Sum(link => 1 + link.Health.Faults.Length));
            terminal.Screen.Clear();
            Print(watch, [.. points.Take(room)], asJson: false, terminal);
            terminal.Line(
                $"{(points.Length > room ? $"{points.Length - room} more do not fit: choose with --device. " : "")}Ctrl+C ends.");
        }
    }

    private static void Print(SiteWatch watch, Point[] points, bool asJson, Terminal terminal)
    {
        LinkHealth[] links = [.. watch.Links.Select(link => link.Health)];
        PointReading[] readings = [.. points.Select(watch.Read)];
        if (asJson)
        {
            terminal.Json(new { Links = links, Points = readings, Objections = watch.Objections() });
            return;
        }

        terminal.Table(["Device", "Signal", "Link/unit", "Raw, hex", "Value", "Age, ms"], readings.Select(Row));
        terminal.Table(["Link", "Address", "Polls", "Errors", "Poll, ms", "Worst, ms", "Cycle, ms"], links.Select(Row));
        foreach (string fault in links.SelectMany(link => link.Faults.Select(fault => $"{link.Name}: {fault}"))
            .Concat(watch.Objections()))
        {
            terminal.Line(fault);
        }
    }

    private static string[] Row(LinkHealth link) =>
    [
        link.Name, link.Address, $"{link.Polls}", $"{link.Errors}", $"{link.PollMs:0.0}", $"{link.WorstPollMs:0.0}",
        $"{link.CycleMs:0.0}",
    ];

    private static string[] Row(PointReading reading)
    {
        string digits = reading.Table is Modbus.Protocol.Table.Coil or Modbus.Protocol.Table.DiscreteInput ? "X1" : "X4";
        return
        [
            reading.Device,
            reading.Signal,
            $"{reading.Link}/{reading.Unit}",
            string.Join(' ', reading.Raw?.Select(word => word.ToString(digits, null)) ?? []),
            reading.Raw is null ? "never read" : reading.Value is { } value ? $"{value:0.###}" : "no signal",
            $"{reading.AgeMs}",
        ];
    }
}
