using System.Buffers;
using System.Buffers.Binary;
using System.IO.Hashing;

namespace HumpControl.Recordings.Storage.Coding;

/// <summary>
/// Gives the stream each block in one write. A checksum covers all the blocks so far, so none can go missing unseen.
/// </summary>
internal sealed class BlockWriter
{
    private readonly Stream stream;
    private readonly Crc32 checksum = new();
    private readonly ArrayBufferWriter<byte> pending = new(1 << 16);

    public BlockWriter(Stream stream)
    {
        this.stream = stream;
        pending.Write(Blocks.Magic);
        pending.Write<byte>([Blocks.Format, 0]);
    }

    public void Write(BlockKind kind, ReadOnlySpan<byte> body, ReadOnlySpan<byte> rest = default)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(body.Length + rest.Length, Blocks.LongestBody);
        Blocks.WriteHead(pending.GetSpan(Blocks.HeadBytes), kind, body.Length + rest.Length);
        pending.Advance(Blocks.HeadBytes);
        pending.Write(body);
        pending.Write(rest);
        checksum.Append(pending.WrittenSpan);
        BinaryPrimitives.WriteUInt32LittleEndian(pending.GetSpan(Blocks.ChecksumBytes), checksum.GetCurrentHashAsUInt32());
        pending.Advance(Blocks.ChecksumBytes);
        stream.Write(pending.WrittenSpan);
        pending.ResetWrittenCount();
    }
}
