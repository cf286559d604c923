using System.Buffers.Binary;
using System.IO.Hashing;

namespace HumpControl.Recordings.Storage.Coding;

/// <summary>Reads whole blocks, and tells a file that was cut short from one that was damaged.</summary>
internal sealed class BlockReader
{
    private readonly Stream stream;
    private readonly Crc32 checksum = new();
    private byte[] block = new byte[1 << 12];
    private int bodyLength;

    /// <exception cref="InputException">It is not a recording, or is in a newer format.</exception>
    public BlockReader(Stream stream, string fileName)
    {
        this.stream = stream;
        Span<byte> preamble = stackalloc byte[Blocks.PreambleBytes];
        int length = stream.ReadAtLeast(preamble, preamble.Length, throwOnEndOfStream: false);
        int format = BinaryPrimitives.ReadUInt16LittleEndian(preamble[Blocks.Magic.Length..]);
        string? refusal =
            length == 0 ? "the file is empty"
            : !Blocks.Magic.StartsWith(preamble[..Math.Min(length, Blocks.Magic.Length)])
                ? "this is not a HumpControl recording; 'humpctl import' makes one from another system's log"
            : length < preamble.Length ? "the recording is cut short before its header"
            : format > Blocks.Format ? $"a newer HumpControl wrote it in format {format}; this one reads format {Blocks.Format}"
            : null;
        checksum.Append(preamble);
        WholeBytes = refusal is null ? preamble.Length : throw new InputException(fileName, 0, refusal);
        StartedAtByte = WholeBytes;
    }

    /// <summary>Where the block last asked for starts.</summary>
    public long StartedAtByte { get; private set; }

    public long WholeBytes { get; private set; }

    public ReadOnlySpan<byte> Body => block.AsSpan(0, bodyLength);

    /// <summary>Null where the file ends, whether between two blocks or within one.</summary>
    /// <exception cref="InvalidDataException">The block is bad, and is not the last thing that was written.</exception>
    public BlockKind? Next()
    {
        StartedAtByte = WholeBytes;
        Span<byte> head = stackalloc byte[Blocks.HeadBytes];
        if (stream.ReadAtLeast(head, head.Length, throwOnEndOfStream: false) < head.Length)
        {
            return null;
        }

        if (Blocks.ReadHead(head) is not (BlockKind kind, int length))
        {
            return OnlyZerosFollow() ? null : throw new InvalidDataException("a block's head fails its check");
        }

        if (!Fill(length + Blocks.ChecksumBytes))
        {
            return null;
        }

        bodyLength = length;
        checksum.Append(head);
        checksum.Append(Body);
        if (checksum.GetCurrentHashAsUInt32() != BinaryPrimitives.ReadUInt32LittleEndian(block.AsSpan(length)))
        {
            return OnlyZerosFollow() ? null : throw new InvalidDataException("a block fails its checksum");
        }

        WholeBytes += Blocks.HeadBytes + length + Blocks.ChecksumBytes;
        return kind;
    }

    /// <summary>After a power cut, a file system may show zeros in place of what had not reached the disk.</summary>
    public bool OnlyZerosFollow()
    {
        Span<byte> chunk = stackalloc byte[1 << 12];
        while (stream.Read(chunk) is > 0 and int length)
        {
            if (chunk[..length].ContainsAnyExcept((byte)0))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>The buffer grows with the bytes that are really there, and not with what the head claims.</summary>
    private bool Fill(int length)
    {
        for (int filled = 0, read; filled < length; filled += read)
        {
            if (filled == block.Length)
            {
                Array.Resize(ref block, 2 * filled);
            }

            if ((read = stream.Read(block, filled, Math.Min(length, block.Length) - filled)) == 0)
            {
                return false;
            }
        }

        return true;
    }
}
