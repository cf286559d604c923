using HumpControl.Modbus.Protocol;

namespace HumpControl.Field.Registers;

/// <summary>The addresses that one request carries.</summary>
/// <param name="Slot">Where they start in an image.</param>
public sealed record Block(int Link, byte Unit, Table Table, ushort Address, ushort Count, int Slot)
{
    /// <inheritdoc cref="RegisterMap.ReadBackOffset"/>
    public int ReadBackOffset { get; init; }

    /// <summary>The same words at the addresses from which they are read.</summary>
    public Block AsRead =>
        ReadBackOffset == 0 ? this : this with { Address = (ushort)(Address + ReadBackOffset), ReadBackOffset = 0 };

    public bool Holds(byte unit, Table table, int address) =>
        unit == Unit && table == Table && address >= Address && address < Address + Count;

    public bool Holds(Point point) => point.Link == Link && Holds(point.Unit, point.Table, point.Address);
}

/// <summary>Requests to one unit whose readings count together. It is one, unless a count sits apart from its time.</summary>
public sealed record Poll(int Index, int Link, byte Unit, ImmutableArray<Block> Blocks)
{
    public bool Holds(Point? point) => point is not null && Blocks.Any(block => block.Holds(point));
}

/// <summary>A map's points gathered into as few requests as will carry them. It depends on the map alone.</summary>
public sealed class RegisterLayout
{
    private readonly HashSet<(string Device, string Signal)> inputs;
    private readonly int readBackOffset;

    public RegisterLayout(RegisterMap map)
    {
        (inputs, readBackOffset) = ([.. map.Inputs.Select(point => (point.Device, point.Signal))], map.ReadBackOffset);
        Inputs = [.. Gather(map.Inputs, link => map.LongestGaps[link], ModbusLimits.RegistersRead)
            .OrderBy(block => !block.Holds(map.ClockMs))];
        InputSlots = Slots;
        Outputs = [.. GatherWrites(map.Commands), .. GatherWrites([map.Heartbeat])];
        Unwritten = [.. GatherWrites(map.Unwritten)];
        Polls = GatherPolls(
            [.. map.Counters.Select(each => (each.Count, each.LastAxleMs)), (map.Scale?.Count, map.Scale?.AxleLoadKg)]);
    }

    /// <summary>The clock's block first.</summary>
    public ImmutableArray<Block> Inputs { get; }

    /// <summary>In the order of writing: the heartbeat last, and alone.</summary>
    public ImmutableArray<Block> Outputs { get; }

    /// <summary>The commands of the retarders that are not live.</summary>
    public ImmutableArray<Block> Unwritten { get; }

    /// <summary>The clock's first.</summary>
    public ImmutableArray<Poll> Polls { get; }

    internal int InputSlots { get; }

    internal int Slots { get; private set; }

    /// <summary>Where commands are read back elsewhere, an input may have a command's address.</summary>
    public Block BlockOf(Point point) =>
        (inputs.Contains((point.Device, point.Signal)) ? Inputs : Outputs.Reverse().Concat(Unwritten))
            .First(block => block.Holds(point));

    internal Poll PollOf(Point input) => Polls.First(poll => poll.Holds(input));

    internal BoundPoint TapOf(Point? point) =>
        point is not null && BlockOf(point) is var block
            ? new BoundPoint(point, block.Slot + point.Address - block.Address)
            : default;

    /// <summary>A device's neighbouring points stay in one request, or a count could come without its time.</summary>
    private static IEnumerable<(int From, int To)> DeviceSpans(IEnumerable<Point> points)
    {
        (string Device, int From, int To)? span = null;
        foreach (Point point in points.OrderBy(each => each.Address))
        {
            int to = point.Address + point.Width;
            if (span is { } open && (point.Address < open.To || (point.Address == open.To && point.Device == open.Device)))
            {
                span = open with { To = Math.Max(open.To, to) };
                continue;
            }

            if (span is { } closed)
            {
                yield return (closed.From, closed.To);
            }

            span = (point.Device, point.Address, to);
        }

        yield return (span!.Value.From, span.Value.To);
    }

    private ImmutableArray<Poll> GatherPolls((Point? Count, Point? OfLastAxle)[] pairs)
    {
        int[] groups = [.. Enumerable.Range(0, Inputs.Length)];
        int GroupOf(Point point) => groups[Inputs.IndexOf(BlockOf(point))];
        foreach ((Point? count, Point? ofLastAxle) in pairs)
        {
            if (count is not null && ofLastAxle is not null)
            {
                groups.AsSpan().Replace(GroupOf(ofLastAxle), GroupOf(count));
            }
        }

        return
        [
            .. Inputs.Index().GroupBy(each => (each.Item.Link, each.Item.Unit, groups[each.Index]), each => each.Item)
                .Select((blocks, index) => new Poll(index, blocks.Key.Link, blocks.Key.Unit, [.. blocks])),
        ];
    }

    /// <summary>A write spans no gap, since whatever sits there is not ours to change.</summary>
    private IEnumerable<Block> GatherWrites(IEnumerable<Point> points) =>
        Gather(points, _ => 0, ModbusLimits.RegistersWrittenWithRead)
            .Select(block => block with { ReadBackOffset = readBackOffset });

    private List<Block> Gather(IEnumerable<Point> points, Func<int, int> longestGap, int longestBlock)
    {
        List<Block> blocks = [];
        foreach (var space in points.GroupBy(point => (point.Link, point.Unit, point.Table)))
        {
            List<(int From, int To)> requests = [];
            foreach ((int from, int to) in DeviceSpans(space))
            {
                if (requests is [.., var last] && from - last.To <= longestGap(space.Key.Link) && to - last.From <= longestBlock)
                {
                    requests[^1] = (last.From, to);
                }
                else
                {
                    requests.Add((from, to));
                }
            }

            foreach ((int from, int to) in requests)
            {
                blocks.Add(new Block(space.Key.Link, space.Key.Unit, space.Key.Table, (ushort)from, (ushort)(to - from), Slots));
                Slots += to - from;
            }
        }

        return blocks;
    }
}
