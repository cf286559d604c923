using System.Buffers.Binary;
using System.IO.Hashing;

namespace HumpControl.Recordings.Storage.Coding;

internal enum BlockKind : byte
{
    Header = (byte)'H',
    List = (byte)'L',
    Ticks = (byte)'T',
    Restart = (byte)'R',
    End = (byte)'E',
}

/// <summary>How a recording is framed: a preamble, then blocks of a head, a body and a checksum.</summary>
internal static class Blocks
{
    public const int Format = 1;
    public const int PreambleBytes = 10;

    /// <summary>The kind, three bytes of length, and two that check those four.</summary>
    public const int HeadBytes = 6;

    public const int ChecksumBytes = 4;
    public const int LongestBody = (1 << 24) - 1;

    /// <summary>A block of ticks starts with their count and the time of the last.</summary>
    public const int TicksPrefixBytes = 7;

    /// <summary>As in PNG, the first byte shows a transfer that kept seven bits.</summary>
    public static ReadOnlySpan<byte> Magic => [0x89, (byte)'H', (byte)'U', (byte)'M', (byte)'P', (byte)'R', (byte)'E', (byte)'C'];

    public static void WriteHead(Span<byte> head, BlockKind kind, int length)
    {
        BinaryPrimitives.WriteInt32LittleEndian(head, (byte)kind | length << 8);
        BinaryPrimitives.WriteUInt16LittleEndian(head[4..], (ushort)Crc32.HashToUInt32(head[..4]));
    }

    /// <summary>Null if its check fails.</summary>
    public static (BlockKind Kind, int Length)? ReadHead(ReadOnlySpan<byte> head) =>
        BinaryPrimitives.ReadUInt16LittleEndian(head[4..]) == (ushort)Crc32.HashToUInt32(head[..4])
            ? ((BlockKind)head[0], (int)(BinaryPrimitives.ReadUInt32LittleEndian(head) >> 8))
            : null;
}
