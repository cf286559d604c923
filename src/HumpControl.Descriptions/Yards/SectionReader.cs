using HumpControl.Descriptions.Yaml;

namespace HumpControl.Descriptions.Yards;

/// <summary>A section as the file gives it, before it is joined to the one it comes after.</summary>
/// <param name="Contents">All but <see cref="Section.After"/> and <see cref="Section.FromM"/>.</param>
/// <param name="Keys">For the lines of its keys.</param>
internal sealed record SectionDraft(Section Contents, string? After, double? FromM, YamlMap Keys)
{
    /// <summary>The line of each of its grades, curves and devices.</summary>
    public required IReadOnlyDictionary<object, int> Lines { get; init; }

    public string Name => $"section {Wording.Quote(Contents.Id)}";

    public int LineOf(string key) => Keys.Optional(key)?.Line ?? Keys.Line;
}

/// <summary>Reads a yard file's <c>sections</c> one by one, and keeps their ids and track numbers unique.</summary>
internal sealed class SectionReader(Dictionary<string, RetarderType> retarderTypes, FaultList faults)
{
    public const int MaxSections = 2000;

    private const int MaxEntries = 1000;
    private const double FarthestM = 10_000;

    private static readonly Dictionary<string, Side> Sides =
        new(StringComparer.OrdinalIgnoreCase) { ["left"] = Side.Left, ["right"] = Side.Right };

    private static readonly Dictionary<string, FarEnd> FarEnds = new(StringComparer.OrdinalIgnoreCase)
    {
        ["counter-slope"] = FarEnd.CounterSlope,
        ["shoes"] = FarEnd.Shoes,
        ["stop"] = FarEnd.Stop,
        ["nothing"] = FarEnd.Nothing,
    };

    private readonly Dictionary<string, int> firstLines = [];
    private Dictionary<object, int> lines = [];

    public SectionDraft Read(YamlValue value)
    {
        lines = [];
        YamlMap keys = value.Map(
            "id", "after", "branch", "from_m", "track", "profile", "curves", "retarders", "radars", "counters", "scale", "switch",
            "far_end");
        var contents = new Section
        {
            Id = Id(keys, "section id"),
            FromM = 0,
            Branch = keys.Optional("branch")?.OneOf(Sides),
            Track = keys.Optional("track") is { } track ? Track(track) : null,
            FarEnd = keys.Optional("far_end")?.OneOf(FarEnds),
            Profile = Profile(keys["profile"]),
            Curves = Each(keys.Optional("curves"), ReadCurve),
            Retarders = Each(keys.Optional("retarders"), ReadRetarder),
            Radars = Each(keys.Optional("radars"), ReadRadar),
            Counters = Each(keys.Optional("counters"), ReadCounter),
            Scale = keys.Optional("scale") is { } scale ? WithLine(scale, ReadScale) : null,
            Switch = keys.Optional("switch") is { } points ? WithLine(points, ReadSwitch) : null,
        };
        double? fromM = keys.Optional("from_m") is { } from ? PlaceM(from) : null;
        return new SectionDraft(contents, keys.Optional("after")?.Text(), fromM, keys) { Lines = lines };
    }

    private static double PlaceM(YamlValue place) => place.Number(-FarthestM, FarthestM);

    private static (double FromM, double ToM) Span(YamlMap keys, string fromKey, string toKey)
    {
        YamlValue to = keys[toKey];
        (double fromM, double toM) = (PlaceM(keys[fromKey]), PlaceM(to));
        if (toM <= fromM)
        {
            to.Refuse($"{toKey} ({toM}) must be past {fromKey} ({fromM})");
        }

        return (fromM, toM);
    }

    private static Curve ReadCurve(YamlValue value)
    {
        YamlMap keys = value.Map("at_m", "length_m", "radius_m", "turn");
        return new Curve(
            PlaceM(keys["at_m"]), keys["length_m"].Number(0.1, 2000), keys["radius_m"].Number(50, 100_000),
            keys["turn"].OneOf(Sides));
    }

    private ImmutableArray<Grade> Profile(YamlValue list)
    {
        double beforeM = double.NegativeInfinity;
        return [.. list.List(1, MaxEntries).Select(row => WithLine(row, ReadGrade))];

        Grade ReadGrade(YamlValue value)
        {
            YamlMap keys = value.Map("to_m", "fall_permille");
            YamlValue to = keys["to_m"];
            var grade = new Grade(PlaceM(to), keys["fall_permille"].Number(-100, 100));
            if (grade.ToM <= beforeM)
            {
                to.Refuse($"the profile is out of order: to_m {grade.ToM} follows {beforeM}");
            }

            beforeM = grade.ToM;
            return grade;
        }
    }

    private Retarder ReadRetarder(YamlValue value)
    {
        YamlMap keys = value.Map("id", "type", "position", "at_m");

        // An unknown type is a fault, and the draft is then never used.
        RetarderType type = keys["type"].OneOf(retarderTypes)!;
        (string id, int position) = (Id(keys), keys["position"].Integer(1, 99));
        return new Retarder { Id = id, Type = type, Position = position, FromM = PlaceM(keys["at_m"]) };
    }

    private Radar ReadRadar(YamlValue value)
    {
        YamlMap keys = value.Map("id", "from_m", "to_m");
        (double fromM, double toM) = Span(keys, "from_m", "to_m");
        return new Radar { Id = Id(keys), FromM = fromM, ToM = toM };
    }

    private AxleCounter ReadCounter(YamlValue value)
    {
        YamlMap keys = value.Map("id", "at_m");
        return new AxleCounter { Id = Id(keys), AtM = PlaceM(keys["at_m"]) };
    }

    private Scale ReadScale(YamlValue value)
    {
        YamlMap keys = value.Map("id", "at_m");
        return new Scale { Id = Id(keys), AtM = PlaceM(keys["at_m"]) };
    }

    private RailSwitch ReadSwitch(YamlValue value)
    {
        YamlMap keys = value.Map("id", "locked_from_m", "locked_to_m", "fouling_m");
        (double fromM, double toM) = Span(keys, "locked_from_m", "locked_to_m");
        double foulingM = keys.Optional("fouling_m") is null ? 0 : Span(keys, "locked_to_m", "fouling_m").ToM;
        return new RailSwitch { Id = Id(keys), LockedFromM = fromM, LockedToM = toM, FoulingM = foulingM };
    }

    private ImmutableArray<T> Each<T>(YamlValue? list, Func<YamlValue, T> read)
        where T : notnull => [.. list?.List(0, MaxEntries).Select(value => WithLine(value, read)) ?? []];

    private T WithLine<T>(YamlValue value, Func<YamlValue, T> read)
        where T : notnull
    {
        T part = read(value);
        lines[part] = value.Line;
        return part;
    }

    private string Id(YamlMap keys, string kind = "device id")
    {
        YamlValue value = keys["id"];
        string id = value.Text();
        Claim(value, $"{kind} '{id}'");
        return id;
    }

    private int Track(YamlValue value)
    {
        int track = value.Integer(1, 9999);
        Claim(value, $"track {track}");
        return track;
    }

    private void Claim(YamlValue value, string name)
    {
        if (value.IsSound && !firstLines.TryAdd(name, value.Line))
        {
            faults.Add(value.Line, $"duplicate {name}, first given on line {firstLines[name]}");
        }
    }
}
