using System.CommandLine;
using System.Globalization;
using System.Text.RegularExpressions;
using HumpControl.Physics.Wagons;
using HumpControl.Tables.HumpLists;

namespace HumpControl.Cli.Options;

/// <param name="Wagons">From the front.</param>
internal sealed record ChosenCut(Yard Yard, Route Route, ImmutableArray<Wagon> Wagons, Weather Weather);

/// <summary>The options that name one cut, its yard and track, and the weather.</summary>
internal sealed partial class CutOptions
{
    private const int MaxWagons = 100;

    private readonly YardOption yard = new();
    private readonly Option<int> track = new("--track") { Description = "The bowl track", HelpName = "number", Required = true };
    private readonly Option<string> cut = new("--cut")
    {
        Description = "Gross tonnes from the front, as 92,22,92x8; gondolas, unless a type is named, as tank:76.6",
        HelpName = "wagons",
        Required = true,
    };

    private readonly NumberOption wind = WeatherOptions.Wind("Wind speed, m/s [default: 0]");
    private readonly NumberOption windFrom =
        WeatherOptions.WindFrom("The compass direction that the wind blows from [default: 0]");
    private readonly NumberOption temperature = WeatherOptions.Temperature(Weather.Calm.TemperatureC);

    public void AddTo(Command command)
    {
        foreach (Option option in (Option[])[yard, track, cut, wind, windFrom, temperature])
        {
            command.Add(option);
        }
    }

    public ChosenCut Read(ParseResult parsed)
    {
        Yard loaded = yard.Load(parsed);
        Route route = loaded.RouteTo(parsed.GetValue(track))
            ?? throw new InputException(
                track.Name, 0, $"the yard {Wording.Quote(loaded.Name)} has no track {parsed.GetValue(track)}");
        ImmutableArray<Wagon> wagons =
            [.. parsed.GetRequiredValue(cut).Split(',').SelectMany(entry => Wagons(entry.Trim(), loaded)).Take(MaxWagons + 1)];
        var weather = new Weather(
            parsed.GetValue(wind) ?? 0, parsed.GetValue(windFrom) ?? 0,
            parsed.GetValue(temperature) ?? Weather.Calm.TemperatureC);
        return wagons.Length <= MaxWagons
            ? new ChosenCut(loaded, route, wagons, weather)
            : throw Refused($"a cut has at most {MaxWagons} wagons");
    }

    [GeneratedRegex(@"^(?:(?<type>.+?) *: *)?(?<tonnes>[0-9]{1,9}(?:\.[0-9]{1,18})?)(?: *[xX×] *(?<count>[1-9][0-9]{0,8}))?$")]
    private static partial Regex Entry();

    private IEnumerable<Wagon> Wagons(string entry, Yard loaded)
    {
        if (Entry().Match(entry) is not { Success: true, Groups: var parts })
        {
            throw Refused($"{Wording.Quote(entry)} is not a wagon; write tonnes as 92, 92x8 or tank:76.6");
        }

        string name = parts["type"].Success ? parts["type"].Value : WagonType.Gondola.Name;
        WagonType type = loaded.WagonTypes.FirstOrDefault(known => known.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
            ?? throw Refused(Wording.Unknown("wagon type", name, loaded.WagonTypes.Select(known => known.Name)));
        double massKg = Tonnes.ToKg(decimal.Parse(parts["tonnes"].Value, CultureInfo.InvariantCulture));
        int count = parts["count"].Success ? int.Parse(parts["count"].Value, CultureInfo.InvariantCulture) : 1;
        return Tonnes.Impossibility(new Wagon(type, massKg)) is { } cause
            ? throw Refused($"{cause}")
            : Enumerable.Repeat(new Wagon(type, massKg), count);
    }

    private InputException Refused(string cause) => new(cut.Name, 0, cause);
}
