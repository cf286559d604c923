using HumpControl.Descriptions.Yaml;
using HumpControl.Field.Registers;
using HumpControl.Modbus.Protocol;

namespace HumpControl.Descriptions.Sites;

/// <summary>Reads a point as its differences from the default map's.</summary>
internal sealed class PointReader(List<LinkDraft> links)
{
    private const int WordBits = 16;
    private const int MostNoSignals = 8;

    private readonly Dictionary<string, int> linkIndexes = links.Index()
        .ToDictionary(link => link.Item.Link.Name, link => link.Index);

    public List<LinkDraft> Links => links;

    /// <summary>Where each point that the file moves or codes is given.</summary>
    public Dictionary<Point, int> Lines { get; } = new(ReferenceEqualityComparer.Instance);

    /// <param name="device">Null if the file does not list it.</param>
    public Point Read(YamlMap? device, Point usual, Signal signal)
    {
        YamlValue? value = device?.Optional(usual.Signal);
        if (value is { IsNone: true })
        {
            value.Refuse($"{usual.Signal} cannot be none: the controller needs it");
            return usual;
        }

        YamlMap? given = value?.Map(["link", "unit", "table", "address", "type", .. signal.Keys]);
        Point point = Placed(Placed(usual with { Unit = links[0].Unit }, device), given);
        if (point.Table == Table.InputRegister && links[point.Link].InputsFrom is { } from)
        {
            point = point with { Table = Table.HoldingRegister, Address = (ushort)(from + point.Address) };
        }

        if (value is not null && given is not null)
        {
            point = Coded(Addressed(point, given, signal), given, signal);
            if (Objection(point, given, signal) is { } cause)
            {
                value.Refuse($"{usual.Signal} {cause}");
            }
        }

        if ((value?.Line ?? device?.Line) is { } line
            && (value ?? device!.Optional("link") ?? device.Optional("unit")) is not null)
        {
            Lines[point] = line;
        }

        return point;
    }

    /// <summary>Null if the file says <c>none</c>.</summary>
    public Point? Optional(YamlMap? device, Point usual, Signal signal) =>
        device?.Optional(usual.Signal) is { IsNone: true } ? null : Read(device, usual, signal);

    /// <summary>
    /// A point that gives its type keeps nothing of the default coding. In a table of bits the type goes without saying.
    /// </summary>
    private static Point Addressed(Point point, YamlMap given, Signal signal)
    {
        point = point with
        {
            Table = given.Optional("table")?.OneOf(PointNames.Tables) ?? point.Table,
            Address = (ushort)(given.Optional("address")?.Raw(0, ushort.MaxValue) ?? point.Address),
        };
        PointType? type = given.Optional("type")?.OneOf(PointNames.Types.Where(each => signal.Types.Contains(each.Value))
                .ToDictionary(each => each.Key, PointType? (each) => each.Value, StringComparer.OrdinalIgnoreCase))
            ?? (!point.IsInBitTable ? null : signal.StepCount > 0 ? PointType.OneHot : signal.Types[0]);
        return type is null ? point : point with { Type = type.Value, Scale = 1, NoSignal = [], Bit = 0 };
    }

    private static Point Coded(Point point, YamlMap given, Signal signal)
    {
        if (given.Optional("period_k") is { } period)
        {
            PointType type = given.Optional("type") is null ? PointType.U16 : point.Type;
            point = point with { Type = type, Scale = 1, PeriodK = period.Number(1e-6, 1e12) };
            point = point with { NoSignal = [0, point.Width == 1 ? ushort.MaxValue : uint.MaxValue] };
        }

        return point with
        {
            WordOrder = given.Optional("word_order")?.OneOf(PointNames.WordOrders) ?? point.WordOrder,
            Bit = given.Optional("bit")?.Integer(0, WordBits - 1) ?? point.Bit,
            Inverted = given.Optional("inverted")?.Flag() ?? false,
            Scale = given.Optional("scale")?.Number(-1e6, 1e6) ?? point.Scale,
            WrapsAt = given.Optional("wraps_at")?.Integer(16, point.Width == 1 ? 1 << WordBits : 1 << 30),
            NoSignal = given.Optional("no_signal") is { } values ? NoSignals(values, point) : point.NoSignal,
            StepBits = point.Type != PointType.OneHot ? []
                : given.Optional("bits") is { } bits
                    ? [.. bits.List(signal.StepCount, signal.StepCount).Select(bit => bit.Integer(0, WordBits - 1))]
                : [.. Enumerable.Range(0, signal.StepCount)],
        };
    }

    private static ImmutableArray<uint> NoSignals(YamlValue values, Point point) =>
    [
        .. (values.IsList ? values.List(0, MostNoSignals) : [values]).Select(value =>
            point.Type == PointType.F32 ? BitConverter.SingleToUInt32Bits((float)value.Number(float.MinValue, float.MaxValue))
            : point.Width == 1 ? (ushort)value.Raw(short.MinValue, ushort.MaxValue)
            : (uint)value.Raw(int.MinValue, uint.MaxValue)),
    ];

    private static string? Objection(Point point, YamlMap given, Signal signal) => point switch
    {
        { IsInBitTable: true, Type: not (PointType.Bit or PointType.OneHot) } =>
            $"is a {PointNames.Of(point.Type)}, which needs a register and not a {PointNames.Of(point.Table)}",
        _ when point.Address + point.Width > ushort.MaxValue + 1 => $"runs past the last address, {ushort.MaxValue}",
        _ when given.Optional("bit") is not null && (point.IsInBitTable || point.Type != PointType.Bit) =>
            "has a bit number, which is only for type bit in a register",
        _ when given.Optional("bits") is not null && point.Type != PointType.OneHot =>
            "has bits, which are only for type one_hot",
        _ when point.StepBits.Distinct().Count() < point.StepBits.Length => "has the same bit for two steps",
        { IsInBitTable: true } when point.StepBits.Any(bit => bit >= point.Width) =>
            $"must have neighbouring addresses: its bits are 0 to {point.Width - 1}, in any order",
        { IsInBitTable: false } when point.StepBits.Any(bit => bit >= WordBits) =>
            $"needs more than a register's {WordBits} bits",
        { Scale: 0 } => "has a scale of 0",
        { PeriodK: not null } when given.Optional("scale") is not null =>
            "has both a scale and period_k; fold the scale into period_k",
        { NoSignal: [], Type: not PointType.F32 } when signal == Signal.RadarSpeed =>
            "needs no_signal: what the radar shows when it sees nothing",
        _ => null,
    };

    /// <summary>Naming a link also takes that link's unit.</summary>
    private Point Placed(Point point, YamlMap? given)
    {
        if (given?.Optional("link")?.OneOf(linkIndexes) is { } link)
        {
            point = point with { Link = link, Unit = links[link].Unit };
        }

        return given?.Optional("unit") is { } unit ? point with { Unit = LinkReader.ReadUnit(unit) } : point;
    }
}
