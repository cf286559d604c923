using System.CommandLine;
using HumpControl.Cli.Options;
using HumpControl.Cli.Shell;
using HumpControl.Reporting;
using HumpControl.Securing.Consists;
using HumpControl.Securing.Reports;
using HumpControl.Tables.HumpLists;

namespace HumpControl.Cli.Commands;

/// <summary><c>humpctl secure consist</c>: the shoes for real wagons at a real place.</summary>
internal sealed class SecureConsistCommand(Terminal terminal)
{
    private readonly Argument<string[]> files = new("profile train")
    {
        Description = "The profile, unless --track is given; then a table of wagon, type and gross_t",
        Arity = new ArgumentArity(1, 2),
    };

    private readonly SecureOptions track = new(usualWindMps: 0);
    private readonly NumberOption at =
        new("--at", "Where the wagons begin, m from end A; they stand from there towards B", 0, 100_000) { Required = true };
    private readonly Option<bool> reverse =
        new("--reverse") { Description = "The list's first wagon is the one nearest B, as after humping [default: nearest A]" };
    private readonly NumberOption resistance =
        new("--w0", "Starting resistance, N/kN [default: 28 / (tonnes on an axle + 7)]", 0, 10);
    private readonly NumberOption temperature = WeatherOptions.Temperature(Weather.Calm.TemperatureC);
    private readonly JsonOption json = new();

    public static Command Create(Terminal terminal)
    {
        var consist = new SecureConsistCommand(terminal);
        var command = new Command(
            "consist",
            "Find the shoes for a real consist, and the wagons to put them under. "
                + "Example: humpctl secure consist config/profiles/hill.csv config/trains/2401.csv --at 50")
        {
            consist.files, consist.at, consist.reverse, consist.resistance, consist.temperature, consist.json,
        };
        Array.ForEach(consist.track.All, command.Add);
        command.SetAction(consist.Run);
        return command;
    }

    private int Run(ParseResult parsed)
    {
        string[] paths = parsed.GetRequiredValue(files);
        SecuredTrack chosen = track.Read(parsed, paths.Length > 1 ? paths[0] : null, terminal);
        ImmutableArray<NumberedWagon> listed = ConsistFile.Load(paths[^1], chosen.Yard, terminal.Warn);
        NumberedWagon[] fromA = [.. parsed.GetValue(reverse) ? listed.Reverse() : listed];
        double fromM = parsed.GetValue(at) ?? 0, lengthM = fromA.Sum(each => each.Wagon.LengthM);
        if (!StandingConsist.Fits(chosen.Profile, fromM, lengthM))
        {
            throw new InputException(
                at.Name, 0, $"{lengthM:G6} m of wagons from {fromM} m would end past end B, at {chosen.Profile.LengthM:G6} m");
        }

        var weather = new Weather(chosen.WindMps, 0, parsed.GetValue(temperature) ?? Weather.Calm.TemperatureC);
        var consist = new StandingConsist(
            chosen.Profile, fromA.Select(each => each.Wagon), fromM, weather, chosen.Storm, parsed.GetValue(resistance));
        var summary = new ConsistSummary(consist, [.. fromA.Select(each => each.Number)], chosen.WindMps);
        if (parsed.GetValue(json))
        {
            terminal.Json(summary.Json());
        }
        else
        {
            summary.Print(terminal);
        }

        return consist.Held ? ExitCode.Done : ExitCode.Unsafe;
    }
}
