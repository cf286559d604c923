using System.CommandLine;
using HumpControl.Audit.Design;
using HumpControl.Audit.Reports;
using HumpControl.Cli.Options;
using HumpControl.Cli.Shell;
using HumpControl.Reporting;

namespace HumpControl.Cli.Commands;

/// <summary><c>humpctl audit</c>: whether a hump's design suits today's wagons.</summary>
internal sealed class AuditCommand
{
    private static readonly Climate Usual = new();

    private readonly YardOption yard = new();
    private readonly Option<string> html = new("--html") { Description = "Write a report with plots", HelpName = "file" };
    private readonly NumberOption wind = new("--wind", $"The design winter's wind, m/s [default: {Usual.WinterWindMps}]", 0, 30);
    private readonly NumberOption windFrom =
        WeatherOptions.WindFrom("The compass direction that it blows from [default: the worst within 45° of ahead]");
    private readonly NumberOption temperature = WeatherOptions.Temperature(Usual.WinterTemperatureC, "The design winter's air");
    private readonly NumberOption tailwind =
        new("--tailwind", $"The summer wind behind the best runners, m/s [default: {Usual.SummerTailwindMps}]", 0, 30);
    private readonly JsonOption json = new();

    public static Command Create(Terminal terminal)
    {
        var audit = new AuditCommand();
        var command = new Command(
            "audit", "Check a hump's height, braking power, intervals and plan. Example: humpctl audit --html audit.html")
        {
            audit.yard, audit.html, audit.wind, audit.windFrom, audit.temperature, audit.tailwind, audit.json,
        };
        command.SetAction(parsed => audit.Run(parsed, terminal));
        return command;
    }

    private int Run(ParseResult parsed, Terminal terminal)
    {
        Yard loaded = yard.Load(parsed);
        OutputFile.KeepApart([parsed.GetValue(html)], [parsed.GetValue(yard)]);
        var climate = new Climate
        {
            WinterWindMps = parsed.GetValue(wind) ?? Usual.WinterWindMps,
            WinterWindFromDeg = parsed.GetValue(windFrom),
            WinterTemperatureC = parsed.GetValue(temperature) ?? Usual.WinterTemperatureC,
            SummerTailwindMps = parsed.GetValue(tailwind) ?? Usual.SummerTailwindMps,
        };
        AuditResult result = new HumpAudit(loaded, climate).Run();
        var summary = new AuditSummary(loaded, result);
        if (parsed.GetValue(html) is { } path)
        {
            OutputFile.Write(path, new AuditReport(loaded, result, summary).ToHtml());
        }

        if (parsed.GetValue(json))
        {
            terminal.Json(summary.Document());
        }
        else
        {
            summary.Print(terminal);
        }

        return result.Passed ? ExitCode.Done : ExitCode.Unsafe;
    }
}
