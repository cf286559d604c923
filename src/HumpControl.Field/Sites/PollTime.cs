using HumpControl.Field.Links;
using HumpControl.Field.Registers;
using HumpControl.Modbus.Protocol;
using HumpControl.Modbus.Wires;

namespace HumpControl.Field.Sites;

/// <summary>How long a serial line takes to serve all its devices once, if each answers at once.</summary>
public static class PollTime
{
    // An RTU frame's bytes besides its data: the unit, the function, the CRC, and the addresses and counts.
    private const int ReadBytes = 8 + 5;
    private const int WriteBytes = 9 + 8;
    private const int WriteWithReadBytes = 13 + 5;

    /// <summary>Null for Modbus TCP.</summary>
    public static TimeSpan? Round(RegisterLayout layout, int link, SiteLink wire) => wire.Line is { } line
        ? layout.Inputs.Where(block => block.Link == link).Select(block => Read(line, block))
            .Concat(layout.Outputs.Where(block => block.Link == link).Select(block => Command(line, block, wire.TriesFunction23)))
            .Aggregate(TimeSpan.Zero, (sum, each) => sum + each)
        : null;

    /// <summary>Half the age at which the link's readings are stale, so that one lost reply can be asked for again.</summary>
    public static TimeSpan LongestRound(RegisterMap map, int link)
    {
        bool isUrgent = map.VitalInputs.Concat(map.RadarMps).Append(map.Scale?.Count).Any(point => point?.Link == link);
        return TimeSpan.FromMilliseconds((isUrgent ? IPolicy.StaleMs : ReadingAges.SlowStaleMs) / 2);
    }

    /// <summary>
    /// For all of a PLC's requests, as it really answers them. Beyond this, polling what is urgent first no longer keeps its
    /// readings fresh, even with no reply lost.
    /// </summary>
    public static TimeSpan LongestPlcRound { get; } = TimeSpan.FromMilliseconds(200);

    private static TimeSpan Read(SerialLine line, Block block) => Exchange(line, ReadBytes + DataBytes(block));

    private static TimeSpan Command(SerialLine line, Block block, bool hasFunction23) =>
        hasFunction23 && block.Table != Table.Coil
        ? Exchange(line, WriteWithReadBytes + 2 * DataBytes(block))
        : Exchange(line, WriteBytes + DataBytes(block)) + Read(line, block);

    private static TimeSpan Exchange(SerialLine line, int bytes) => line.TimeOf(bytes) + line.FrameGap + line.RequestGap;

    private static int DataBytes(Block block) =>
        block.Table is Table.Coil or Table.DiscreteInput ? (block.Count + 7) / 8 : 2 * block.Count;
}
