using HumpControl.Field.Registers;
using HumpControl.Field.Sites;
using Table = HumpControl.Modbus.Protocol.Table;

namespace HumpControl.Descriptions.Sites;

/// <summary>Checks that points which are each sound also work together, and throws their faults if not.</summary>
/// <param name="lines">Of the points that the file gives; the others are the default map's.</param>
internal sealed class WiringCheck(RegisterMap map, List<LinkDraft> links, Dictionary<Point, int> lines, FaultList faults)
{
    private const int LastSerialUnit = 247;

    private readonly Point[] outputs = [map.Heartbeat, .. map.Commands, .. map.Unwritten];

    public void Check()
    {
        CheckPlaces();
        CheckOverlaps();
        faults.ThrowIfAny();
        RegisterLayout layout = new(map);
        foreach ((int index, LinkDraft draft) in links.Index())
        {
            CheckLoad(layout, index, draft);
        }

        faults.ThrowIfAny();
    }

    private static string Name(Point point) => $"{point.Signal} of {Wording.Quote(point.Device)}";

    private int LineOf(Point point) => lines.GetValueOrDefault(point, links[point.Link].Line);

    private void CheckPlaces()
    {
        foreach (Point point in outputs.Append(map.ClockMs).Where(point => point.Link != 0))
        {
            faults.Add(LineOf(point), $"{Name(point)} must be on the first link, {Wording.Quote(links[0].Link.Name)}: "
                + "the clock and the commands belong to the PLC whose watchdog holds the fallback steps");
        }

        foreach (Point point in outputs.Where(point => point.Table is Table.InputRegister or Table.DiscreteInput))
        {
            faults.Add(LineOf(point), $"{Name(point)} is written, so its table must be holding_register or coil");
        }

        foreach (Point point in map.Inputs.Concat(outputs)
            .Where(point => point.Unit is 0 or > LastSerialUnit && links[point.Link].Link.Line is not null)
            .DistinctBy(point => (LineOf(point), point.Unit)))
        {
            faults.Add(LineOf(point), $"a unit on a serial line is from 1 to {LastSerialUnit}, not {point.Unit}");
        }

        if (outputs.FirstOrDefault(point => point.Address + point.Width + map.ReadBackOffset > ushort.MaxValue + 1) is { } last)
        {
            faults.Add(links[0].Line, $"read_back_offset puts {Name(last)} beyond address {ushort.MaxValue}");
        }
    }

    private void CheckOverlaps()
    {
        // A register is written whole, so only bits that are read, or written, together may share one.
        IEnumerable<Point>[] groups = [map.Inputs, map.Commands, map.Unwritten, [map.Heartbeat]];
        var claims = groups.SelectMany((points, group) => points.Select(point => (Point: point, Group: group)))
            .OrderBy(claim => lines.GetValueOrDefault(claim.Point));
        Dictionary<(int, byte, Table, int), List<(Point Point, int Group)>> taken = [];
        foreach ((Point point, int group) in claims)
        {
            (Point Point, int Address)? clash = null;
            foreach (int address in Enumerable.Range(point.Address + (group > 0 ? map.ReadBackOffset : 0), point.Width))
            {
                var key = (point.Link, point.Unit, point.Table, address);
                List<(Point Point, int Group)> others = taken[key] = taken.GetValueOrDefault(key) ?? [];
                clash ??= others.Find(other => other.Group != group || (other.Point.Mask & point.Mask) != 0).Point is { } first
                    ? (first, address)
                    : null;
                others.Add((point, group));
            }

            if (clash is var (earlier, at))
            {
                string source = lines.TryGetValue(earlier, out int line) ? $"line {line}" : "the default map";
                faults.Add(LineOf(point),
                    $"{Name(point)} overlaps {Name(earlier)} ({source}) at {PointNames.Of(point.Table)} {at} of unit "
                    + $"{point.Unit}");
            }
        }
    }

    private void CheckLoad(RegisterLayout layout, int index, LinkDraft draft)
    {
        string name = Wording.Quote(draft.Link.Name);
        TimeSpan longest = PollTime.LongestRound(map, index);
        if (!layout.Polls.Any(poll => poll.Link == index))
        {
            faults.Add(draft.Line, $"no point is on link {name}");
        }
        else if (PollTime.Round(layout, index, draft.Link) is { } round && round > longest)
        {
            faults.Add(draft.Line, $"link {name} is too slow: a round of its devices takes {round.TotalMilliseconds:0} ms "
                + $"at {draft.Link.Line!.Baud} baud, and {longest.TotalMilliseconds:0} ms is the most that keeps them fresh; "
                + "raise the baud rate or split the line");
        }
    }
}
