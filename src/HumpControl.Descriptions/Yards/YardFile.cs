using HumpControl.Descriptions.Yaml;
using HumpControl.Physics.Forces;
using HumpControl.Physics.Wagons;

namespace HumpControl.Descriptions.Yards;

/// <summary>A yard's description in YAML. Reading throws <see cref="InputException"/> unless the yard is sound.</summary>
public static class YardFile
{
    public const int Format = 1;

    private const string ReferenceName = "reference.yaml";

    private static readonly Lazy<Yard> ReferenceYard = new(() => Parse(ReferenceText, ReferenceName));

    public static IReadOnlyDictionary<string, Condition> Conditions { get; } =
        new[] { Condition.Good, Condition.Poor }.ToDictionary(condition => condition.Name, StringComparer.OrdinalIgnoreCase);

    /// <summary>The built-in yard's file.</summary>
    public static string ReferenceText => TextFile.BuiltIn(typeof(YardFile), ReferenceName);

    public static string[] Keys { get; } =
    [
        "format", "name", "bearing_deg", "humping_speed_mps", "max_humping_speed_mps", "max_cut_wagons", "condition", "limits",
        "wheel_radius_m", "wagon_types", "retarder_types", "sections",
    ];

    public static string[] LimitKeys { get; } = ["coupling_speed_mps", "wheel_on_rail", "wheel_on_shoe"];

    /// <summary>The built-in yard, an invented one with 32 tracks and three positions.</summary>
    public static Yard Reference() => ReferenceYard.Value;

    /// <summary>Whether a file is meant as a yard: by its extension, or failing that by a top-level key.</summary>
    public static bool IsOne(string fileName, string text) => Path.GetExtension(fileName).ToLowerInvariant() switch
    {
        ".yaml" or ".yml" or ".json" => true,
        ".csv" or ".tsv" => false,
        _ => YamlTree.StartsALine(text, "format") || YamlTree.StartsALine(text, "sections"),
    };

    public static Yard Load(string path) => Parse(TextFile.Read(path), path);

    public static Yard Parse(string text, string fileName)
    {
        var faults = new FaultList(fileName);
        return Read(YamlTree.Parse(text, Format, faults), text, faults);
    }

    public static Yard Read(YamlValue document, string text, FaultList faults)
    {
        YamlMap file = document.Map(Keys);
        _ = file["format"];
        string name = file["name"].Text();
        double bearingDeg = file["bearing_deg"].Number(-360, 360);
        (double speedMps, double maxSpeedMps) = HumpingSpeedsMps(file);
        int maxCutWagons = file.Optional("max_cut_wagons")?.Integer(1, 30) ?? Yard.DefaultMaxCutWagons;
        Condition condition = file.Optional("condition")?.OneOf(Conditions) ?? Condition.Poor;
        Limits limits = ReadLimits(file["limits"].Map(LimitKeys));
        double wheelRadiusM = file.Optional("wheel_radius_m")?.Number(0.3, 0.7) ?? WagonType.StandardWheelRadiusM;
        ImmutableArray<WagonType> wagonTypes = WagonTypeReader.Read(file.Optional("wagon_types"), wheelRadiusM);
        var sections = new SectionReader(RetarderTypeReader.Read(file["retarder_types"], wheelRadiusM), faults);
        List<SectionDraft> drafts = [.. file["sections"].List(1, SectionReader.MaxSections).Select(sections.Read)];
        faults.ThrowIfAny();

        return new Yard(bearingDeg, LaidOut(drafts, faults))
        {
            Name = name,
            FileText = text,
            HumpingSpeedMps = speedMps,
            MaxHumpingSpeedMps = maxSpeedMps,
            MaxCutWagons = maxCutWagons,
            Condition = condition,
            Limits = limits,
            WagonTypes = wagonTypes,
        };
    }

    /// <summary>Each stage relies on the one before, so each has its faults thrown first.</summary>
    private static ImmutableArray<Section> LaidOut(List<SectionDraft> drafts, FaultList faults)
    {
        ImmutableArray<Section> sections = SectionTree.Join(drafts, faults);
        Dictionary<Section, SectionDraft> drafted = sections.Zip(drafts).ToDictionary();
        YardSize.Check(drafted, faults);
        foreach ((Section section, SectionDraft draft) in drafted)
        {
            new SectionGeometry(draft, section, faults).Check();
        }

        faults.ThrowIfAny();
        new ControlNeeds(drafted, faults).Check();
        faults.ThrowIfAny();
        return sections;
    }

    private static (double Usual, double Most) HumpingSpeedsMps(YamlMap file)
    {
        YamlValue usual = file["humping_speed_mps"];
        YamlValue? most = file.Optional("max_humping_speed_mps");
        double usualMps = usual.Number(0.1, 5);
        double mostMps = most?.Number(0.1, 5) ?? Math.Max(usualMps, Yard.DefaultMaxHumpingSpeedMps);
        if (mostMps < usualMps)
        {
            most?.Refuse($"max_humping_speed_mps is {mostMps}, below the humping_speed_mps of {usualMps}");
        }

        return (usualMps, mostMps);
    }

    // A coefficient of 1 is where the wheel leaves the rail, so no limit may be lower.
    private static Limits ReadLimits(YamlMap limits) =>
        new(limits["coupling_speed_mps"].Number(0.1, 5), limits["wheel_on_rail"].Number(1, 10),
            limits["wheel_on_shoe"].Number(1, 10));
}
