using HumpControl.Descriptions.Sites;
using HumpControl.Descriptions.Yaml;
using HumpControl.Rig.Faults;
using HumpControl.Rig.OfficeClients;
using HumpControl.Rig.Scoring;
using HumpControl.Rig.Setup;
using HumpControl.Rig.Truth;
using HumpControl.Tables.HumpLists;

namespace HumpControl.Rig.Scenarios;

/// <summary>A scenario in YAML. Reading throws <see cref="InputException"/> unless it is sound and fits the yard.</summary>
public sealed class ScenarioFile
{
    public const int Format = 1;

    private const int MostEntries = 100;
    private const int MostTrains = 100;

    private static readonly Dictionary<string, bool> Truths = new() { ["true"] = true, ["false"] = false };
    private static readonly Dictionary<string, Alarm> Alarms = Named(Enum.GetValues<Alarm>().Except([Alarm.None]));
    private static readonly Dictionary<string, Order> Orders =
        Named([Order.Shunt, Order.LockOut, Order.ReturnToService, Order.CloseTrack, Order.OpenTrack]);

    private readonly Yard yard;
    private readonly HumpList list;
    private readonly int trains;
    private readonly Equipment without;

    private ScenarioFile(Yard yard, HumpList list, int trains, Equipment without) =>
        (this.yard, this.list, this.trains, this.without) = (yard, list, trains, without);

    /// <summary>The hump list that it names is found beside it.</summary>
    public static Scenario Load(string path, Yard yard, Action<InputFault>? warn = null)
    {
        var faults = new FaultList(path);
        YamlValue document = YamlTree.Parse(TextFile.Read(path), faults);
        if (document.Peek("format") is { } format && format.Integer(1, int.MaxValue) is > Format and int newer)
        {
            throw faults.Fatal(format.Line, $"format {newer} is newer than this version reads; it knows format {Format}");
        }

        YamlMap file = document.Map(
            "format", "name", "list", "day", "errors", "error_scale", "seed", "warm_up", "trains", "without", "routing",
            "empty_tracks",
            "let_go", "faults", "orders", "expect");
        _ = file["format"];
        (string name, string listPath) = (file["name"].Text(), file["list"].Text());
        int trains = file.Optional("trains")?.Integer(1, MostTrains) ?? 1;
        Equipment without = Each(file, "without", value => value.OneOf(RigSettings.EquipmentNames))
            .Aggregate(Equipment.None, (all, one) => all | one);
        faults.ThrowIfAny();

        HumpList list = HumpListFile.Load(Path.Combine(Path.GetDirectoryName(path) ?? "", listPath), yard, warn);
        Scenario scenario = new ScenarioFile(yard, list, trains, without).Read(name, file);
        faults.ThrowIfAny();
        return scenario;
    }

    private static Dictionary<string, T> Named<T>(IEnumerable<T> values) => values.ToDictionary(value => CsvRows.Text(value));

    private static ImmutableArray<T> Each<T>(YamlMap map, string key, Func<YamlValue, T?> read) =>
        [.. (map.Optional(key)?.List(0, MostEntries) ?? []).Select(read).OfType<T>()];

    private static IEnumerable<(string Count, int Limit)> Limits(YamlValue? limits)
    {
        YamlMap? map = limits?.Map([.. ScenarioWatch.Counts.Keys]);
        return from count in ScenarioWatch.Counts.Keys
               let limit = map?.Optional(count)
               where limit is not null
               select (count, limit.Integer(0, int.MaxValue));
    }

    private static double ReadAmount(YamlValue value, FaultKind kind)
    {
        (double least, double most) = kind.Amount;
        if (most == 0)
        {
            value.Refuse($"{kind.Name} takes no amount");
        }

        double amount = value.Number(kind.IsSigned ? -most : least, most);
        if (Math.Abs(amount) < least)
        {
            value.Refuse($"amount must be at least {least} either way, not {amount}");
        }

        return amount;
    }

    private Scenario Read(string name, YamlMap file)
    {
        Routing routing = file.Optional("routing")?.OneOf(SiteFile.Routings) ?? Routing.None;
        var settings = new RigSettings
        {
            Day = file.Optional("day")?.OneOf(Day.All.ToDictionary(day => day.Name)) ?? Day.Mild,
            Errors = file.Optional("errors") is null
                ? null
                : Each(file, "errors", value => value.OneOf(RigSettings.ErrorNames))
                    .Aggregate(YardErrors.None, (all, one) => all | one),
            Seed = file.Optional("seed")?.Integer(0, int.MaxValue) ?? 1,
            ErrorScale = file.Optional("error_scale")?.Number(0, RigSettings.MostErrorScale) ?? 1,
            WarmUp = file.Optional("warm_up")?.Integer(0, MostTrains) ?? 0,
            Routing = routing,
            EmptiesTracks = file.Optional("empty_tracks")?.OneOf(Truths) ?? false,
            LetsHeldCutsGo = file.Optional("let_go")?.OneOf(Truths) ?? false,
            Trains = trains,
            List = list,
            Without = without,
            Faults = Each(file, "faults", entry => ReadFault(entry, routing)),
            Duties = Each(file, "orders", ReadOrder),
        };
        YamlMap expect = file["expect"].Map("alarms", "never", "stop", "at_least", "at_most");
        return new Scenario(name, settings)
        {
            Alarms = Each(expect, "alarms", value => value.OneOf(Alarms)),
            Never = Each(expect, "never", value => value.OneOf(Alarms)),
            Stops = expect.Optional("stop")?.OneOf(Truths),
            Bounds =
            [
                .. Limits(expect.Optional("at_least")).Select(each => new Bound(each.Count, each.Limit, int.MaxValue)),
                .. Limits(expect.Optional("at_most")).Select(each => new Bound(each.Count, 0, each.Limit)),
            ],
        };
    }

    private Injection? ReadFault(YamlValue entry, Routing routing)
    {
        YamlMap map = entry.Map("kind", "wagon", "train", "device", "at_m", "amount", "lasts_s");
        YamlValue named = map["kind"];
        if (named.OneOf(FaultKind.All.ToDictionary(known => known.Name)) is not { } kind)
        {
            return null;
        }

        if ((kind.Needs & without) != 0)
        {
            named.Refuse($"{kind.Name} needs a device that the scenario is without");
        }

        if (kind.NeedsRouting && routing == Routing.None)
        {
            named.Refuse($"{kind.Name} needs the scenario's routing to be switches or tracks");
        }

        if (kind.DeviceType is null)
        {
            map.Optional("device")?.Refuse($"{kind.Name} takes no device");
        }

        var injection = new Injection(kind, map["wagon"].Integer(1, list.Wagons.Length));
        return injection with
        {
            Train = map.Optional("train")?.Integer(1, trains) ?? 1,
            Device = kind.DeviceType is null ? null : map["device"].OneOf(DevicesOf(kind.DeviceType)),
            AtM = map.Optional("at_m")?.Number(-10_000, 10_000),
            Amount = map.Optional("amount") is { } amount ? ReadAmount(amount, kind) : injection.Amount,
            LastsS = map.Optional("lasts_s")?.Number(0.02, 86_400),
        };
    }

    private ScheduledOrder? ReadOrder(YamlValue entry)
    {
        YamlMap map = entry.Map("order", "before_train", "track", "retarder", "nobody_works_there");
        Order order = map["order"].OneOf(Orders);
        if (order == Order.None)
        {
            return null;
        }

        bool isOfRetarder = order is Order.LockOut or Order.ReturnToService;
        map.Optional(isOfRetarder ? "track" : "retarder")
            ?.Refuse($"{CsvRows.Text(order)} takes a {(isOfRetarder ? "retarder" : "track")}");
        OrderDetail detail = isOfRetarder
            ? new(Retarder: map["retarder"].OneOf(DevicesOf(typeof(Retarder)))?.Index ?? 0,
                NobodyWorksThere: map.Optional("nobody_works_there")?.OneOf(Truths) ?? false)
            : new(map["track"].OneOf(yard.Routes.ToDictionary(route => $"{route.Track}", route => route.Track)));
        return new ScheduledOrder(map.Optional("before_train")?.Integer(1, trains) ?? 1, order, detail);
    }

    private Dictionary<string, Device> DevicesOf(Type type) =>
        yard.Routes.SelectMany(DevicePlaces.Along).Where(device => device.GetType() == type).Distinct()
        .ToDictionary(device => device.Id);
}
