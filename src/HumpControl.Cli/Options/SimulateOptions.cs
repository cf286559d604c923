using System.CommandLine;
using HumpControl.Control.Faults;
using HumpControl.Descriptions.Sites;
using HumpControl.Reporting;
using HumpControl.Rig.Faults;
using HumpControl.Rig.Scenarios;
using HumpControl.Rig.Setup;
using HumpControl.Rig.Truth;
using HumpControl.Tables.HumpLists;

namespace HumpControl.Cli.Options;

/// <summary>The options of <c>humpctl simulate</c> that say what the rig humps and what goes wrong.</summary>
internal sealed class SimulateOptions(Terminal terminal)
{
    private readonly Option<string> train =
        new("--train") { Description = "A hump list, humped as every train [default: generated trains]", HelpName = "file" };
    private readonly Option<string> day = new("--day")
    {
        Description = $"The weather, wear and traffic [default: {Day.Mild.Name}]",
        HelpName = string.Join('|', Day.All.Select(each => each.Name)),
    };
    private readonly ErrorOptions errors = new();
    private readonly Option<int?> trains = new("--trains") { Description = "How many trains [default: 1]", HelpName = "number" };
    private readonly Option<long?> seed =
        new("--seed") { Description = "Fixes all that is drawn by chance [default: 1]", HelpName = "number" };
    private readonly Option<string> without =
        new("--without")
        {
            Description = "Devices that the yard lacks",
            HelpName = string.Join(',', RigSettings.EquipmentNames.Keys),
        };
    private readonly Option<string> dead =
        new("--dead") { Description = "A radar or a counter that is dead for the whole run", HelpName = "id" };
    private readonly Option<string> scenario =
        new("--scenario") { Description = "Run a scenario file and check what it expects", HelpName = "file" };
    private readonly Option<int?> faults =
        new("--faults") { Description = "Hump trains until this many faults have been injected", HelpName = "number" };
    private readonly Option<string> faultRows =
        new("--fault-rows") { Description = "Draw the faults from these rows of the fault table only", HelpName = "a,b" };

    private readonly Option<int?> faultsAtOnce = new("--faults-at-once")
    { Description = "How many of those faults may be at work together [default: 1]", HelpName = "number" };

    private readonly Option<bool> letGo = new("--let-go")
    { Description = "The staff let held cuts go, in place of setting them aside" };

    private readonly Option<bool> emptyTracks =
        new("--empty-tracks") { Description = "Pull every track empty before each train" };

    public Option<string> Routing { get; } = new("--routing")
    {
        Description = "What the controller tells the switches, where no site says [default: none]",
        HelpName = string.Join('|', SiteFile.Routings.Keys),
    };

    public Option<int?> PlcScan { get; } = new("--plc-scan")
    {
        Description = "The PLC answers one request in each scan of this length [default: 0, all at once]",
        HelpName = "ms",
    };

    public IEnumerable<Option> All =>
        [train, day, .. errors.All, trains, seed, Routing, PlcScan, without, dead, letGo, emptyTracks, scenario, faults,
            faultRows, faultsAtOnce];

    public string?[] Files(ParseResult parsed) => [parsed.GetValue(train), parsed.GetValue(scenario)];

    /// <summary>The scenario is null unless one was named. Its day, errors and seed give way to the options'.</summary>
    public (RigSettings Settings, Scenario? Scenario) Read(ParseResult parsed, Yard yard, IEnumerable<WagonNote>? marks = null)
    {
        RefuseTogether(parsed, scenario, train, trains, faults);
        RefuseTogether(parsed, faults, trains);
        Scenario? loaded = parsed.GetValue(scenario) is { } file ? ScenarioFile.Load(file, yard, terminal.Warn) : null;
        RigSettings usual = loaded?.Settings ?? new RigSettings();
        CampaignSettings? campaign = ReadCampaign(parsed);
        RigSettings settings = errors.Read(parsed, usual) with
        {
            Day = parsed.GetValue(day) is { } name
                ? Choose(day, "day", name, Day.All.ToDictionary(each => each.Name))
                : usual.Day,
            Seed = parsed.GetValue(seed) ?? usual.Seed,
            Trains = campaign is null ? Count(parsed, trains) ?? usual.Trains : null,
            List = parsed.GetValue(train) is { } path ? HumpListFile.Load(path, yard, terminal.Warn, marks) : usual.List,
            Without = ChooseAll(parsed, without, "device", RigSettings.EquipmentNames)
                .Aggregate(usual.Without, (all, one) => all | one),
            Dead = parsed.GetValue(dead) is { } id
                ? Choose(
                    dead, "radar or counter", id, yard.Radars.Concat<Device>(yard.Counters).ToDictionary(device => device.Id))
                : null,
            Campaign = campaign,
            LetsHeldCutsGo = parsed.GetValue(letGo) || usual.LetsHeldCutsGo,
            EmptiesTracks = parsed.GetValue(emptyTracks) || usual.EmptiesTracks,
            Routing = parsed.GetValue(Routing) is { } routed
                ? Choose(Routing, "routing", routed, SiteFile.Routings)
                : usual.Routing,
            PlcScanMs = ReadPlcScan(parsed),
        };
        return (settings, loaded);
    }

    public int ReadPlcScan(ParseResult parsed) =>
        parsed.GetValue(PlcScan) is int ms and (< 0 or > RigSettings.LongestPlcScanMs)
            ? throw new InputException(PlcScan.Name, 0, $"must be from 0 to {RigSettings.LongestPlcScanMs}, not {ms}")
            : parsed.GetValue(PlcScan) ?? 0;

    private static void RefuseTogether(ParseResult parsed, Option option, params Option[] others)
    {
        if (parsed.GetResult(option) is not null
            && others.FirstOrDefault(other => parsed.GetResult(other) is not null) is { } given)
        {
            throw new InputException(given.Name, 0, $"cannot be used with {option.Name}");
        }
    }

    private static int? Count(ParseResult parsed, Option<int?> option) => parsed.GetValue(option) is < 1 and int count
        ? throw new InputException(option.Name, 0, $"must be at least 1, not {count}")
        : parsed.GetValue(option);

    private static T Choose<T>(Option option, string kind, string name, IReadOnlyDictionary<string, T> choices) =>
        choices.TryGetValue(name, out T? chosen)
            ? chosen
            : throw new InputException(option.Name, 0, Wording.Unknown(kind, name, choices.Keys));

    private static ImmutableArray<T> ChooseAll<T>(
        ParseResult parsed, Option<string> option, string kind, IReadOnlyDictionary<string, T> choices) =>
        [.. (parsed.GetValue(option)?.Split(',', StringSplitOptions.TrimEntries) ?? [])
            .Select(name => Choose(option, kind, name, choices))];

    private CampaignSettings? ReadCampaign(ParseResult parsed)
    {
        ImmutableArray<string> rows =
            ChooseAll(parsed, faultRows, "row", FaultTable.Rows.ToDictionary(row => row.Id, row => row.Id));
        int atOnce = Count(parsed, faultsAtOnce) is > CampaignSettings.MostAtOnce and int tooMany
            ? throw new InputException(faultsAtOnce.Name, 0, $"must be at most {CampaignSettings.MostAtOnce}, not {tooMany}")
            : parsed.GetValue(faultsAtOnce) ?? 1;
        return (Count(parsed, faults), rows) switch
        {
            (null, []) when atOnce > 1 => throw new InputException(faultsAtOnce.Name, 0, $"needs {faults.Name}"),
            (null, []) => null,
            (null, _) => throw new InputException(faultRows.Name, 0, $"needs {faults.Name}"),
            (int count, []) => new CampaignSettings(count) { AtOnce = atOnce },
            (int count, _) => new CampaignSettings(count) { Rows = rows, AtOnce = atOnce },
        };
    }
}
