using HumpControl.Rig.Faults;
using HumpControl.Rig.OfficeClients;
using HumpControl.Rig.Truth;

namespace HumpControl.Rig.Setup;

/// <summary>What the rig humps, on what kind of day, and what goes wrong.</summary>
public sealed record RigSettings
{
    public const double MostErrorScale = 4;
    public const int MostWarmUp = 10_000;
    public const int LongestPlcScanMs = 100;

    public static IReadOnlyDictionary<string, Equipment> EquipmentNames { get; } = new OrderedDictionary<string, Equipment>
    {
        ["scale"] = Equipment.Scale,
        ["weather"] = Equipment.Weather,
        ["gauges"] = Equipment.Gauges,
    };

    public static IReadOnlyDictionary<string, YardErrors> ErrorNames { get; } = new OrderedDictionary<string, YardErrors>
    {
        ["none"] = YardErrors.None,
        ["stock"] = YardErrors.Stock,
        ["sensors"] = YardErrors.Sensors,
        ["shoes"] = YardErrors.Shoes,
        ["rolling"] = YardErrors.Rolling,
    };

    /// <summary>Null for the usual ones, or none on the ideal day.</summary>
    public YardErrors? Errors { get; init; }

    /// <summary>Multiplies each departure from the drawings, but for the stock's.</summary>
    public double ErrorScale { get; init; } = 1;

    /// <summary>Trains humped before those that are scored. Faults and duties count their trains from after these.</summary>
    public int WarmUp { get; init; }

    public Day Day { get; init; } = Day.Mild;

    public long Seed { get; init; } = 1;

    /// <summary>Null humps until the campaign is over, or the caller stops.</summary>
    public int? Trains { get; init; } = 1;

    /// <summary>Humped as every train, each time with new hidden quantities. Null generates the trains.</summary>
    public HumpList? List { get; init; }

    /// <summary>A recording's trains, humped in place of any others.</summary>
    public FittedHump? Fitted { get; init; }

    /// <summary>A person loads the lists and gives every order. The rig only brings up each train and clears the hump.</summary>
    public bool IsManual { get; init; }

    /// <summary>The staff let held cuts go, in place of setting them aside, which shows what would have come of them.</summary>
    public bool LetsHeldCutsGo { get; init; }

    /// <summary>Every track is pulled empty before each train.</summary>
    public bool EmptiesTracks { get; init; }

    /// <summary>What the switches obey. The register map must have the points for it.</summary>
    public Routing Routing { get; init; }

    /// <summary>The PLC answers one request in each scan of this length; 0 answers all at once.</summary>
    public int PlcScanMs { get; init; }

    public Equipment Without { get; init; }

    /// <summary>A radar or a counter that shows nothing for the whole run.</summary>
    public Device? Dead { get; init; }

    public ImmutableArray<Injection> Faults { get; init; } = [];

    public CampaignSettings? Campaign { get; init; }

    public ImmutableArray<ScheduledOrder> Duties { get; init; } = [];

    /// <summary>The figures that a controller would learn in this yard, if it learnt them exactly.</summary>
    public ImmutableArray<Figure> TrueFigures(Yard yard) => new TrueCalibration(SiteOf(yard)).Figures();

    internal TrueSite SiteOf(Yard yard) =>
        new(yard, Day, Seed, Errors ?? (Day.IsExact ? YardErrors.None : YardErrors.Usual), Fitted, ErrorScale);

    public static string NamesOf(YardErrors errors) =>
        string.Join(',', ErrorNames.Where(each => (errors & each.Value) != 0).Select(each => each.Key));

    /// <summary>Tells a controller what the yard lacks and how it is routed, as its site file would.</summary>
    public ControlSettings Describe(ControlSettings control) => control with
    {
        Routing = Routing,
        HasScale = !Without.HasFlag(Equipment.Scale),
        HasWeatherStation = !Without.HasFlag(Equipment.Weather),
        HasFreeLengthGauges = !Without.HasFlag(Equipment.Gauges),
    };
}
