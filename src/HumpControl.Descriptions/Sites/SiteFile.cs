using System.Globalization;
using HumpControl.Control.Tick;
using HumpControl.Descriptions.Yaml;
using HumpControl.Descriptions.Yards;
using HumpControl.Field.Links;
using HumpControl.Field.Registers;
using HumpControl.Field.Sites;
using HumpControl.Tables.Calibrations;

namespace HumpControl.Descriptions.Sites;

/// <summary>
/// An installation's wiring and settings in YAML. Reading throws <see cref="InputException"/> unless they are sound.
/// </summary>
public static class SiteFile
{
    public const int Format = 1;

    private const int MostShifts = 24;

    private static readonly Dictionary<string, Pace> Paces =
        new(StringComparer.OrdinalIgnoreCase) { ["real-time"] = Pace.RealTime, ["lockstep"] = Pace.Lockstep };

    private static readonly Dictionary<string, Func<Yard, RegisterMap>> Maps =
        new(StringComparer.OrdinalIgnoreCase) { ["default"] = DefaultMap.For, ["packed"] = PackedMap.For };

    public static Dictionary<string, Routing> Routings { get; } =
        Enum.GetValues<Routing>().ToDictionary(routing => ApiJson.NameOf(routing), StringComparer.OrdinalIgnoreCase);

    public static string[] ControlKeys { get; } = ["overspeed_risk", "trust_list_masses", "uncoupling_interval_s"];

    public static string NameOf(Pace pace) => Paces.First(each => each.Value == pace).Key;

    /// <summary>Whether a file is meant as a site, by its top-level keys.</summary>
    public static bool IsOne(string text)
    {
        // A large file is not parsed twice where its lines or its words settle it.
        bool hasSections = YamlTree.StartsALine(text, "sections");
        if (hasSections || YamlTree.StartsALine(text, "links") || YamlTree.StartsALine(text, "yard"))
        {
            return !hasSections;
        }

        if (!text.Contains("links", StringComparison.Ordinal) && !text.Contains("yard", StringComparison.Ordinal))
        {
            return false;
        }

        try
        {
            YamlValue document = YamlTree.Parse(text, new FaultList(""));
            return document.Peek("sections") is null && (document.Peek("links") ?? document.Peek("yard")) is not null;
        }
        catch (InputException)
        {
            return false;
        }
    }

    public static Site Load(string path) => Parse(TextFile.Read(path), path);

    /// <param name="fileName">Paths in the text are relative to its folder.</param>
    /// <param name="yardInstead">The yard, where its file is not yet in the place that the text names.</param>
    /// <param name="calibrationInstead">The same for the bytes of the calibration's table.</param>
    public static Site Parse(
        string text, string fileName, Yard? yardInstead = null, byte[]? calibrationInstead = null,
        Action<InputFault>? warn = null)
    {
        var faults = new FaultList(fileName);
        YamlValue document = YamlTree.Parse(text, Format, faults);
        if (document.Peek("sections") is { } sections)
        {
            throw faults.Fatal(sections.Line, "this is a yard file; a site file names its yard and its links");
        }

        YamlMap file = document.Map(
            "format", "yard", "journal", "state", "listen", "pace", "time_zone", "shifts", "control", "links", "points",
            "tokens", "tls", "rate_limits", "recordings", "marks", "calibration", "routing", "map");
        _ = file["format"];
        string folder = Path.GetDirectoryName(fileName) ?? "";
        Pace pace = file.Optional("pace")?.OneOf(Paces) ?? Pace.RealTime;
        List<LinkDraft> links = LinkReader.Read(file["links"], pace, folder);
        string yardPath = SitePath.Read(file["yard"], folder);
        Yard yard = yardInstead ?? ReadYard(file["yard"], yardPath, faults);
        var points = new PointReader(links);
        Routing routing = file.Optional("routing")?.OneOf(Routings) ?? Routing.None;
        RegisterMap map =
            new MapReader(yard, points, faults).Read(file.Optional("points"), UsualMap(yard, file, faults), routing);
        var kept = StateFolder.Of(fileName, Environment.GetEnvironmentVariable(StateFolder.Variable));
        string? journalPath = SitePath.ReadKept(file.Optional("journal"), folder, kept.PathOf("journal.db"));
        string recordings = file.Optional("journal") is { IsNone: false }
            ? Path.Join(Path.GetDirectoryName(journalPath), "recordings")
            : kept.PathOf("recordings");
        YamlValue? calibration = file.Optional("calibration") is { IsNone: false } named ? named : null;
        string? calibrationPath = calibration is null ? null : SitePath.Read(calibration, folder);
        if (calibration is not null && calibrationInstead is null && !File.Exists(calibrationPath))
        {
            calibration.Refuse(
                $"there is no calibration file {Wording.Printable(calibrationPath!)}; the path is relative to the site file");
        }

        var site = new Site
        {
            Yard = yard,
            YardPath = Path.GetFullPath(yardPath),
            StateFolder = kept,
            Links = [.. links.Select(draft => draft.Link)],
            Map = map,
            Control = ReadControl(file.Optional("control"), Equipped(map) with { Routing = routing }),
            Marks = MarksReader.Read(file.Optional("marks")),
            Pace = pace,
            Listen = AccessReader.ReadListen(file),
            Access = AccessReader.Read(file, folder, kept),
            JournalPath = journalPath,
            Recordings = RecordingPlaceReader.Read(file.Optional("recordings"), folder, recordings),
            StatePath = SitePath.ReadKept(file.Optional("state"), folder, kept.PathOf("state.json")),
            TimeZone = file.Optional("time_zone") is { } zone ? ReadZone(zone) : TimeZoneInfo.Utc,
            ShiftStarts = file.Optional("shifts") is { } shifts ? ReadShifts(shifts) : [TimeOnly.MinValue],
        };
        faults.ThrowIfAny();
        new WiringCheck(map, links, points.Lines, faults).Check();
        return calibrationPath is null ? site : site with
        {
            CalibrationPath = Path.GetFullPath(calibrationPath),
            Control = site.Control with
            {
                Known = CalibrationFile.Parse(calibrationInstead ?? InputFile.Read(calibrationPath), calibrationPath, yard, warn),
            },
        };
    }

    /// <summary>The points cannot be read without the yard, so any fault so far ends the reading.</summary>
    private static Yard ReadYard(YamlValue value, string path, FaultList faults)
    {
        if (!File.Exists(path))
        {
            value.Refuse($"there is no yard file {Wording.Printable(path)}; the path is relative to the site file");
        }

        faults.ThrowIfAny();
        return YardFile.Load(path);
    }

    private static RegisterMap UsualMap(Yard yard, YamlMap file, FaultList faults)
    {
        try
        {
            return (file.Optional("map")?.OneOf(Maps) ?? DefaultMap.For)(yard);
        }
        catch (NotSupportedException tooLarge)
        {
            throw faults.Fatal(file["yard"].Line, tooLarge.Message);
        }
    }

    public static ControlSettings ReadControl(YamlValue? value, ControlSettings usual)
    {
        YamlMap? given = value?.Map(ControlKeys);
        return usual with
        {
            OverspeedRisk =
                given?.Optional(
                    "overspeed_risk")?.Number(ControlSettings.LeastOverspeedRisk, ControlSettings.GreatestOverspeedRisk)
                ?? usual.OverspeedRisk,
            TrustListMasses = given?.Optional("trust_list_masses")?.Flag() ?? usual.TrustListMasses,
            UncouplingIntervalS = given?.Optional("uncoupling_interval_s")?.Number(0, 60) ?? usual.UncouplingIntervalS,
        };
    }

    private static ControlSettings Equipped(RegisterMap map) => new()
    {
        HasScale = map.Scale is not null,
        HasWeatherStation = map.Weather is not null,
        HasFreeLengthGauges = map.FreeLengthM.Any(gauge => gauge is not null),
    };

    private static TimeZoneInfo ReadZone(YamlValue value)
    {
        if (!TimeZoneInfo.TryFindSystemTimeZoneById(value.Text(), out TimeZoneInfo? zone))
        {
            value.Refuse(
                $"this machine knows no time zone {Wording.Quote(value.Text())}; give a name such as UTC or Europe/Riga");
        }

        return zone ?? TimeZoneInfo.Utc;
    }

    private static ImmutableArray<TimeOnly> ReadShifts(YamlValue value)
    {
        SortedSet<TimeOnly> starts = [];
        foreach (YamlValue entry in value.List(1, MostShifts))
        {
            if (!TimeOnly.TryParseExact(entry.Text(), ["H:mm", "H:mm:ss"], CultureInfo.InvariantCulture, DateTimeStyles.None,
                out TimeOnly start))
            {
                entry.Refuse($"a shift starts at a time such as 08:00 or 20:30, not {Wording.Quote(entry.Text())}");
            }
            else if (!starts.Add(start))
            {
                entry.Refuse($"two shifts start at {start:HH:mm}");
            }
        }

        return [.. starts];
    }
}
