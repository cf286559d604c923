namespace HumpControl.Rig.Truth;

/// <summary>A kind of day: the weather, the true state of track and wagons, and the traffic.</summary>
public sealed record Day
{
    private Day(string name) => Name = name;

    public static Day Mild { get; } = new("mild");

    public static Day Ideal { get; } = new("ideal") { WindMps = (0, 0), IsExact = true };

    public static Day Winter { get; } = new("winter")
    {
        WindMps = (2, 6),
        WindSpreadDeg = 45,
        TemperatureC = -20,
        Condition = Condition.Poor,
        HasFrost = true,
    };

    public static Day Storm { get; } = new("storm")
    {
        WindMps = (10, 14),
        WindOffAheadDeg = 90,
        WindSpreadDeg = 30,
        TemperatureC = 5,
        Condition = Condition.Poor,
    };

    public static Day Gale { get; } = new("gale")
    {
        WindMps = (8, 14),
        WindOffAheadDeg = 180,
        WindSpreadDeg = 30,
        TemperatureC = 5,
    };

    public static Day Worn { get; } = new("worn") { Condition = Condition.Poor, WorstWear = 0.7, ModernShare = 0.2 };

    public static Day LongCuts { get; } = new("long") { HasLongGroups = true };

    public static ImmutableArray<Day> All { get; } = [Ideal, Mild, Winter, Storm, Gale, Worn, LongCuts];

    public string Name { get; }

    internal (double From, double To) WindMps { get; private init; } = (0, 3);

    /// <summary>How far to either side of dead ahead the wind's middle direction lies.</summary>
    internal double WindOffAheadDeg { get; private init; }

    internal double WindSpreadDeg { get; private init; } = 180;

    internal double TemperatureC { get; private init; } = 15;

    internal Condition Condition { get; private init; } = Condition.Good;

    /// <summary>Nothing is hidden but each wagon's w0, and readings have no noise.</summary>
    internal bool IsExact { get; private init; }

    internal bool HasFrost { get; private init; }

    internal double WorstWear { get; private init; } = 1;

    /// <summary>The share of loaded wagons that have cassette bearings.</summary>
    internal double ModernShare { get; private init; }

    internal bool HasLongGroups { get; private init; }

    /// <summary>Multiplies every spread that an exact day does without.</summary>
    internal double Spread => IsExact ? 0 : 1;

    public static Day? Named(string name) => All.FirstOrDefault(day => day.Name == name);

    /// <summary>Nothing is drawn, and readings have no noise.</summary>
    internal static Day Exact(Condition condition) => Ideal with { Condition = condition };

    internal Weather DrawWeather(double bearingDeg, SeededRandom random)
    {
        double windMps = random.Uniform(WindMps.From, WindMps.To);
        double offDeg = (random.Chance(0.5) ? WindOffAheadDeg : -WindOffAheadDeg) + random.Uniform(-WindSpreadDeg, WindSpreadDeg);
        return new Weather(windMps, (bearingDeg + offDeg + 720) % 360, TemperatureC);
    }
}
