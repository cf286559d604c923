using System.Buffers.Binary;
using HumpControl.Descriptions.Yards;
using HumpControl.Recordings.Storage.Coding;

namespace HumpControl.Recordings.Storage;

/// <summary>
/// Reads a recording tick by tick, in memory that does not grow with its length. Whatever is wrong with the file is an
/// <see cref="InputException"/>, from the call that comes upon it. A file that is only cut short gets a warning.
/// </summary>
public sealed class RecordingReader : IDisposable
{
    /// <summary>The service may still be writing the file, or be about to delete it.</summary>
    private const FileShare Sharing = FileShare.ReadWrite | FileShare.Delete;

    private readonly Stream stream;
    private readonly Action<InputFault>? warn;
    private readonly BlockReader blocks;
    private readonly BitCoder bits = new();
    private readonly TickCoder coder;
    private readonly ChannelMap binding;
    private readonly long[] values;
    private int ticksInBlock;
    private Train? train;

    /// <param name="stream">Is disposed with the reader.</param>
    /// <param name="changes">Each is KEY=VALUE, as for <c>replay --set</c>, and applies to the yard or to the settings.</param>
    /// <param name="yardInstead">A later file of the same yard, to read the lists and the readings for.</param>
    public RecordingReader(
        Stream stream, string fileName, Action<InputFault>? warn = null, IReadOnlyList<string>? changes = null,
        Yard? yardInstead = null)
    {
        (this.stream, FileName, this.warn) = (stream, fileName, warn);
        blocks = new BlockReader(stream, fileName);
        try
        {
            (Header, ImmutableArray<Column> columns) = blocks.Next() switch
            {
                BlockKind.Header => HeaderJson.Unpack(blocks.Body),
                null => throw new InputException(fileName, 0, "the recording is cut short within its header"),
                _ => throw new InvalidDataException("it does not start with a header"),
            };
            (Yard, Control) =
                SettingChanges.Apply(changes ?? [], YardFile.Parse(Header.YardText, $"{fileName} (its yard)"), Header.Control);
            Yard = yardInstead is null ? Yard
                : Channel.HaveSameDevices(Yard, yardInstead) ? yardInstead
                : throw new InputException(
                    fileName, 0,
                    $"its yard, {Wording.Quote(Yard.Name)}, has other devices than {Wording.Quote(yardInstead.Name)}");
            (coder, binding, values) = (new TickCoder(columns, bits), new ChannelMap(columns, Yard), new long[columns.Length]);
        }
        catch (InvalidDataException damage)
        {
            throw Damaged(damage);
        }
    }

    public string FileName { get; }

    public RecordingHeader Header { get; }

    /// <summary>The header's, with the changes made. The hump lists that are read belong to this yard.</summary>
    public Yard Yard { get; }

    /// <summary>The header's, with the changes made.</summary>
    public ControlSettings Control { get; }

    /// <summary>Those read so far.</summary>
    public long Ticks { get; private set; }

    /// <summary>When the last tick of the block now being read was run; at the end, of the file's last tick.</summary>
    public DateTimeOffset? LastWritten { get; private set; }

    /// <summary>The tick just read was run by a new policy that knew nothing. Only a simulation has such ticks.</summary>
    internal bool FollowsRestart { get; private set; }

    /// <summary>Known once the last tick has been read.</summary>
    public bool IsCutShort { get; private set; }

    /// <summary>Why the writer ended the file, once that has been read.</summary>
    public string? EndCause { get; private set; }

    /// <summary>Whether a file starts as a recording does, in any format.</summary>
    /// <exception cref="IOException">It cannot be read.</exception>
    public static bool IsOne(string path)
    {
        using FileStream file = new(path, FileMode.Open, FileAccess.Read, Sharing, bufferSize: 0);
        Span<byte> start = stackalloc byte[Blocks.Magic.Length];
        return start[..file.ReadAtLeast(start, start.Length, throwOnEndOfStream: false)].SequenceEqual(Blocks.Magic);
    }

    /// <inheritdoc cref="RecordingReader(Stream, string, Action{InputFault}, IReadOnlyList{string}, Yard)"/>
    public static RecordingReader Open(
        string path, Action<InputFault>? warn = null, IReadOnlyList<string>? changes = null, Yard? yardInstead = null)
    {
        FileStream? file = null;
        try
        {
            file = Directory.Exists(path)
                ? throw new InputException(path, 0, "this is a folder, not a file")
                : new FileStream(path, FileMode.Open, FileAccess.Read, Sharing, 1 << 16);
            (RecordingReader reader, file) = (new RecordingReader(file, path, warn, changes, yardInstead), null);
            return reader;
        }
        catch (Exception error)
            when (error is FileNotFoundException or DirectoryNotFoundException or ArgumentException { ParamName: "path" })
        {
            throw new InputException(path, 0, "no such file");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException(path, 0, $"cannot be read: {error.Message}");
        }
        finally
        {
            file?.Dispose();
        }
    }

    /// <summary>
    /// Overwrites both with the next tick, or returns false at the end. Events and the heartbeat are not recorded.
    /// </summary>
    public bool Read(FieldInputs field, FieldOutputs commands)
    {
        try
        {
            FollowsRestart = false;
            if (ticksInBlock == 0 && !FindTicks())
            {
                return false;
            }

            coder.Code(values);
            binding.Set(values, field, commands);
            (field.Train, train, ticksInBlock, Ticks) = (train, null, ticksInBlock - 1, Ticks + 1);
            return true;
        }
        catch (InvalidDataException damage)
        {
            throw Damaged(damage);
        }
        catch (NotSupportedException unknown)
        {
            throw new InputException(FileName, 0, $"a newer HumpControl wrote it: this one does not know {unknown.Message}");
        }
        catch (IOException error)
        {
            throw new InputException(FileName, 0, $"cannot be read: {error.Message}");
        }
    }

    /// <summary>
    /// Passes every tick's inputs to a reader that must know the whole file first. It opens the file a second time.
    /// </summary>
    public void ReadAhead(Action<FieldInputs> read, CancellationToken stopping)
    {
        using RecordingReader ahead = Open(FileName);
        (FieldInputs field, FieldOutputs commands) = (new(ahead.Yard), new(ahead.Yard));
        while (ahead.Read(field, commands))
        {
            stopping.ThrowIfCancellationRequested();
            read(field);
        }
    }

    public void Dispose() => stream.Dispose();

    private bool FindTicks()
    {
        while (!IsCutShort && EndCause is null)
        {
            switch (blocks.Next())
            {
                case BlockKind.Ticks:
                    BeginTicks(blocks.Body);
                    return true;
                case BlockKind.List when train is null:
                    train = ListJson.Unpack(blocks.Body, Yard);
                    break;
                case BlockKind.Restart:
                    FollowsRestart = true;
                    break;
                case BlockKind.End:
                    string cause = PackedJson.Unpack(blocks.Body, "the end", json => json.Text("cause"));
                    EndCause = blocks.OnlyZerosFollow() ? cause : throw new InvalidDataException("something follows its end");
                    break;
                case null:
                    IsCutShort = true;
                    warn?.Invoke(new InputFault(
                        FileName, 0, $"the recording is cut short, or still being written; {Ticks} ticks are whole"));
                    break;
                default:
                    throw new InvalidDataException("a block is out of place");
            }
        }

        return false;
    }

    private void BeginTicks(ReadOnlySpan<byte> body)
    {
        long atMs = body.Length >= sizeof(long) ? BinaryPrimitives.ReadInt64LittleEndian(body) << 8 >> 16 : long.MinValue;
        if (atMs < DateTimeOffset.MinValue.ToUnixTimeMilliseconds() || body[0] == 0)
        {
            throw new InvalidDataException("a block has no ticks, or no time");
        }

        (ticksInBlock, LastWritten) = (body[0], DateTimeOffset.FromUnixTimeMilliseconds(atMs));
        bits.BeginReading(body[Blocks.TicksPrefixBytes..]);
    }

    private InputException Damaged(InvalidDataException damage) => new(
        FileName,
        0,
        $"the recording is damaged at byte {blocks.StartedAtByte}: {damage.Message}"
        + (Ticks > 0 ? $". A copy of its first {blocks.StartedAtByte} bytes would replay up to there" : ""));
}
