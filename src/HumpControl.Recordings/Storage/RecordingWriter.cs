using System.Buffers.Binary;
using HumpControl.Field.Registers;
using HumpControl.Recordings.Storage.Coding;

namespace HumpControl.Recordings.Storage;

/// <summary>
/// Writes a recording to a stream that the caller owns. Appending a tick without a hump list allocates nothing.
/// </summary>
public sealed class RecordingWriter
{
    public const string Extension = ".humprec";

    private const int MostTicksInBlock = byte.MaxValue;

    private readonly ImmutableArray<Channel> channels;
    private readonly BlockWriter blocks;
    private readonly BitCoder bits = new();
    private readonly TickCoder coder;
    private readonly long[] values;
    private readonly int[] rounded = [];
    private int pendingTicks;
    private long lastAtMs;

    /// <summary>Writes the header. The controller's own recordings keep the gauges as it takes them, in whole metres.</summary>
    /// <param name="map">The wiring that the readings came through. It only makes the file smaller.</param>
    public RecordingWriter(Stream stream, RecordingHeader header, Yard yard, RegisterMap map)
        : this(stream, header, yard, channel =>
            IsRounded(channel, header) ? new Grid(GridKind.Multiple, 1) : Grid.Of(channel.Of.Point?.Invoke(map, channel.Index)))
    {
        rounded = [.. channels.Index().Where(each => IsRounded(each.Item, header)).Select(each => each.Index)];
    }

    internal RecordingWriter(Stream stream, RecordingHeader header, Yard yard, Func<Channel, Grid> gridOf)
    {
        (channels, blocks) = (Channel.AllOf(yard), new BlockWriter(stream));
        ImmutableArray<Column> columns =
            [.. channels.Select(
                channel => new Column(channel.Device, channel.Signal, channel.Kind, channel.Of.Words, gridOf(channel)))];
        (coder, values) = (new TickCoder(columns, bits), new long[columns.Length]);
        blocks.Write(BlockKind.Header, HeaderJson.Pack(header, columns));
        bits.BeginWriting();
    }

    public long Ticks { get; private set; }

    public bool HasPendingTicks => pendingTicks > 0;

    /// <param name="at">When the tick ran.</param>
    public void Append(FieldInputs field, FieldOutputs commands, DateTimeOffset at)
    {
        Channel.GetAll(channels, field, commands, values);
        Append(values, field.Train, at);
    }

    /// <param name="tick">The values of <see cref="Channel.AllOf"/>, in order. The gauges' may be rounded in place.</param>
    public void Append(Span<long> tick, Train? train, DateTimeOffset at)
    {
        if (train is not null)
        {
            Flush();
            blocks.Write(BlockKind.List, ListJson.Pack(train));
        }

        foreach (int index in rounded)
        {
            tick[index] = BitConverter.DoubleToInt64Bits(Gauge.WholeM(BitConverter.Int64BitsToDouble(tick[index])));
        }

        coder.Code(tick);
        (Ticks, lastAtMs) = (Ticks + 1, at.ToUnixTimeMilliseconds());
        if (++pendingTicks == MostTicksInBlock || bits.Length > Blocks.LongestBody / 2)
        {
            Flush();
        }
    }

    /// <summary>Gives the stream the ticks so far, as a whole block.</summary>
    public void Flush()
    {
        if (pendingTicks > 0)
        {
            Span<byte> prefix = stackalloc byte[sizeof(long)];
            BinaryPrimitives.WriteInt64LittleEndian(prefix, lastAtMs << 8 | (byte)pendingTicks);
            blocks.Write(BlockKind.Ticks, prefix[..Blocks.TicksPrefixBytes], bits.EndWriting());
            pendingTicks = 0;
            bits.BeginWriting();
        }
    }

    /// <summary>The next tick is run by a new policy that knows nothing, as after a simulated restart of the service.</summary>
    public void Restart()
    {
        Flush();
        blocks.Write(BlockKind.Restart, []);
    }

    /// <summary>A file without its end counts as cut short.</summary>
    /// <param name="cause">Why it ends here, for a person to read.</param>
    public void End(string cause)
    {
        Flush();
        blocks.Write(BlockKind.End, PackedJson.Pack(json => json.WriteString("cause", cause)));
    }

    private static bool IsRounded(Channel channel, RecordingHeader header) =>
        channel.Of.IsGauge && header.Policy == RecordingHeader.OwnPolicy;
}
