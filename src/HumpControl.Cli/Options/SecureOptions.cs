using System.CommandLine;
using HumpControl.Reporting;
using HumpControl.Securing.Norms;
using HumpControl.Securing.Profiles;
using HumpControl.Tables.Profiles;

namespace HumpControl.Cli.Options;

/// <param name="Name">The profile file's, or the bowl track's number.</param>
/// <param name="WindMps">As given, or else a storm's, or the command's usual one.</param>
internal sealed record SecuredTrack(string Name, TrackProfile Profile, Yard Yard, double WindMps, bool Storm)
{
    public WindForce Wind => NormRule.WindOf(WindMps, Storm);
}

/// <summary>The options that name a track to secure wagons on, and its wind.</summary>
internal sealed class SecureOptions(double usualWindMps)
{
    private readonly YardOption yard = new();
    private readonly Option<int?> track =
        new("--track") { Description = "A bowl track of the yard, in place of a profile file", HelpName = "number" };

    private readonly NumberOption wind = WeatherOptions.Wind(
        $"Wind speed, m/s; above {NormRule.StrongAboveMps} the norm adds 3 shoes for 200 axles, and from "
            + $"{NormRule.StormFromMps} it is a storm [default: {usualWindMps}]");
    private readonly Option<bool> storm = new("--storm") { Description = "A storm, which adds 7 shoes for 200 axles instead" };

    public Option[] All => [yard, track, wind, storm];

    public string? YardPath(ParseResult parsed) => parsed.GetValue(yard);

    public SecuredTrack Read(ParseResult parsed, string? profilePath, Terminal terminal)
    {
        Yard loaded = yard.Load(parsed);
        (string name, TrackProfile profile) = (profilePath, parsed.GetValue(track)) switch
        {
            ({ } path, null) => (Path.GetFileNameWithoutExtension(path), ProfileFile.Load(path, terminal.Warn)),
            (null, { } number) => ($"{number}", Bowl(loaded, number)),
            (null, null) => throw new InputException(track.Name, 0, "name a bowl track, or give a profile file"),
            _ => throw new InputException(track.Name, 0, "give a profile file or a bowl track, not both"),
        };
        bool isStorm = parsed.GetValue(storm);
        return new SecuredTrack(
            name, profile, loaded, parsed.GetValue(wind) ?? (isStorm ? NormRule.StormFromMps : usualWindMps), isStorm);
    }

    private TrackProfile Bowl(Yard loaded, int number) => loaded.RouteTo(number) switch
    {
        null => throw new InputException(track.Name, 0, $"the yard {Wording.Quote(loaded.Name)} has no track {number}"),
        var route when route.EndM - route.BowlFromM < NormRule.WagonLengthM =>
            throw new InputException(track.Name, 0, $"track {number} has no room for a wagon past its last retarder"),
        var route => TrackProfile.OfBowl(route),
    };
}
