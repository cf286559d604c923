using System.Collections.Immutable;
using HumpControl.Modbus;

namespace HumpControl.Field.Registers;

/// <summary>The addresses that one request carries.</summary>
/// <param name="Slot">Where they start in an image.</param>
public sealed record Block(byte Unit, Table Table, ushort Address, ushort Count, int Slot)
{
    public bool Holds(byte unit, Table table, int address) =>
        unit == Unit && table == Table && address >= Address && address < Address + Count;
}

/// <summary>A map's points gathered into as few requests as will carry them. It depends on the map alone.</summary>
public sealed class RegisterLayout
{
    public RegisterLayout(RegisterMap map)
    {
        // The clock's request comes first, so that no reading is older than the clock that dates it.
        Inputs = [.. Gather(map.Inputs, map.LongestGap, ModbusLimits.RegistersRead).OrderBy(block => !Holds(block, map.ClockMs))];
        InputSlots = Slots;
        Outputs =
        [
            .. Gather(map.Commands, map.LongestGap, ModbusLimits.RegistersWrittenWithRead),
            .. Gather([map.Heartbeat], 0, ModbusLimits.RegistersWrittenWithRead),
        ];
    }

    /// <summary>In the order of polling: the clock's block first.</summary>
    public ImmutableArray<Block> Inputs { get; }

    /// <summary>In the order of writing: the heartbeat last, and alone.</summary>
    public ImmutableArray<Block> Outputs { get; }

    internal int InputSlots { get; }

    internal int Slots { get; private set; }

    internal Tap TapOf(Point point)
    {
        Block block = Outputs.Reverse().Concat(Inputs).First(each => Holds(each, point));
        return new Tap(point, block.Slot + point.Address - block.Address);
    }

    private static bool Holds(Block block, Point point) => block.Holds(point.Unit, point.Table, point.Address);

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

    private List<Block> Gather(IEnumerable<Point> points, int longestGap, int longestBlock)
    {
        List<Block> blocks = [];
        foreach (IGrouping<(byte Unit, Table Table), Point> space in points.GroupBy(point => (point.Unit, point.Table)))
        {
            List<(int From, int To)> requests = [];
            foreach ((int from, int to) in DeviceSpans(space))
            {
                if (requests is [.., var last] && from - last.To <= longestGap && to - last.From <= longestBlock)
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
                blocks.Add(new Block(space.Key.Unit, space.Key.Table, (ushort)from, (ushort)(to - from), Slots));
                Slots += to - from;
            }
        }

        return blocks;
    }
}
