using HumpControl.Modbus.Protocol;

namespace HumpControl.Field.Registers;

/// <summary>An image as the units that its map names on one link. It is for one thread at a time.</summary>
public sealed class ImageUnits(RegisterImage image, int link = 0) : IModbusUnits
{
    private readonly Block[] readable =
        On(link, [.. image.Layout.Outputs.Concat(image.Layout.Unwritten).Select(block => block.AsRead), .. image.Layout.Inputs]);

    private readonly Block[] writable = On(link, [.. image.Layout.Outputs, .. image.Layout.Unwritten]);

    public ExceptionCode Read(byte unit, Table table, ushort address, Span<ushort> values)
    {
        for (int done = 0; done < values.Length;)
        {
            Span<ushort> words = WordsFrom(readable, unit, table, address + done, values.Length - done);
            if (words.IsEmpty)
            {
                return Refusal(unit);
            }

            words.CopyTo(values[done..]);
            done += words.Length;
        }

        return ExceptionCode.None;
    }

    public ExceptionCode Write(byte unit, Table table, ushort address, ReadOnlySpan<ushort> values)
    {
        if (values.IsEmpty)
        {
            return ExceptionCode.None;
        }

        Span<ushort> words = WordsFrom(writable, unit, table, address, values.Length);

        // The later blocks go first, so that nothing is written unless every address exists.
        ExceptionCode refusal = words.IsEmpty || address + values.Length > ushort.MaxValue + 1
            ? Refusal(unit)
            : Write(unit, table, (ushort)(address + words.Length), values[words.Length..]);
        if (refusal == ExceptionCode.None)
        {
            values[..words.Length].CopyTo(words);
        }

        return refusal;
    }

    private static Block[] On(int link, Block[] blocks) => Array.FindAll(blocks, block => block.Link == link);

    private ExceptionCode Refusal(byte unit) =>
        readable.Any(block => block.Unit == unit) ? ExceptionCode.IllegalDataAddress : ExceptionCode.GatewayTargetSilent;

    private Span<ushort> WordsFrom(Block[] blocks, byte unit, Table table, int address, int most)
    {
        foreach (Block block in blocks)
        {
            if (block.Holds(unit, table, address))
            {
                Span<ushort> rest = image[block][(address - block.Address)..];
                return rest[..Math.Min(most, rest.Length)];
            }
        }

        return [];
    }
}
