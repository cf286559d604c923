using System.CommandLine;
using HumpControl.Cli.Options;
using HumpControl.Cli.Shell;
using HumpControl.Commissioning.Starter;
using HumpControl.Reporting;

namespace HumpControl.Cli.Commands;

/// <summary><c>humpctl init</c>: writes a yard and a site to start from.</summary>
internal sealed class InitCommand(Terminal terminal)
{
    private const string YardName = "yard.yaml";
    private const string SiteName = "site.yaml";
    private const string YardSchema = "schemas/yard.schema.json";
    private const string SiteSchema = "schemas/site.schema.json";

    private const string SiteText = $$"""
        # yaml-language-server: $schema={{SiteSchema}}
        # One PLC on Modbus TCP, with the packed register map, which `humpctl check {{SiteName}}` prints.
        # `humpctl plc --config {{SiteName}}` writes the PLC's side of it.
        # As it stands, the PLC is `humpctl rig --config {{SiteName}}` on this machine.
        # The state, the journal, the recordings and the tokens are kept beside this file, or in systemd's state folder.
        format: 1
        yard: {{YardName}}
        listen: http://127.0.0.1:5080
        time_zone: UTC
        shifts: ["08:00", "20:00"]
        map: packed
        routing: switches

        links:
          plc: {tcp: 127.0.0.1:5020}

        """;

    private readonly Argument<string> folder = new("folder") { Description = "Where to write", DefaultValueFactory = _ => "." };
    private readonly Option<int> tracks = new("--tracks")
    {
        Description = $"Bowl tracks, from {StarterYard.LeastTracks} to {StarterYard.MaxTracks}",
        DefaultValueFactory = _ => 8,
    };

    private readonly Option<int> positions = new("--positions")
    {
        Description = $"Braking positions, from 1 to {StarterHump.MaxPositions}; the last is in each track",
        DefaultValueFactory = _ => 2,
    };

    private readonly Option<string> name =
        new("--name") { Description = "The yard's name", DefaultValueFactory = _ => "Starter hump" };
    private readonly JsonOption json = new();

    public static Command Create(Terminal terminal)
    {
        var init = new InitCommand(terminal);
        var command =
            new Command("init", "Write a yard and a site to start from. Example: humpctl init north --tracks 16 --positions 3")
        {
            init.folder, init.tracks, init.positions, init.name, init.json,
        };
        command.SetAction(init.Run);
        return command;
    }

    private static int Within(ParseResult parsed, Option<int> option, int least, int most) =>
        parsed.GetValue(option) is int given && given >= least && given <= most
            ? given
            : throw new InputException(option.Name, 0, $"must be from {least} to {most}, not {given}");

    private static string Schema(string path) => TextFile.BuiltIn(typeof(InitCommand), Path.GetFileName(path));

    private int Run(ParseResult parsed)
    {
        int trackCount = Within(parsed, tracks, StarterYard.LeastTracks, StarterYard.MaxTracks);
        int positionCount = Within(parsed, positions, 1, StarterHump.MaxPositions);
        string yardName = parsed.GetRequiredValue(name).Trim();
        if (yardName.Length is 0 or > 100
            || yardName.Any(letter => char.IsControl(letter) || letter is '\u2028' or '\u2029' or >= '\uFFFD'))
        {
            throw new InputException(name.Name, 0, $"must be one line of 1 to 100 characters, not {Wording.Quote(yardName)}");
        }

        string PathOf(string file) => parsed.GetRequiredValue(folder) is var into and not "." ? Path.Combine(into, file) : file;
        (string yard, string site) = (PathOf(YardName), PathOf(SiteName));
        OutputFile.WriteNew(
        [
            (yard, new StarterYard(trackCount, positionCount).ToYaml(yardName, YardSchema)), (site, SiteText),
            (PathOf(YardSchema), Schema(YardSchema)), (PathOf(SiteSchema), Schema(SiteSchema)),
        ]);
        if (parsed.GetValue(json))
        {
            terminal.Json(new { Yard = yard, Site = site, Tracks = trackCount, Positions = positionCount });
            return ExitCode.Done;
        }

        terminal.Line(
            $"Wrote {yard} and {site}, with their schemas for an editor. Tracks: {trackCount}; positions: {positionCount}.");
        terminal.Line("The yard is invented. Put your own survey into it, then try:");
        terminal.Line($"  humpctl check {yard} --plot plan.svg");
        terminal.Line($"  humpctl simulate --config {site}");
        return ExitCode.Done;
    }
}
