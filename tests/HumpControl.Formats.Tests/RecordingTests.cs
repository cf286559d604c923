using System.IO.Compression;
using System.IO.Hashing;
using System.Text;
using HumpControl.Control.Tick;
using HumpControl.Descriptions.Yards;
using HumpControl.Field.Links;
using HumpControl.Field.Registers;
using HumpControl.Files;
using HumpControl.Recordings.Storage;

namespace HumpControl.Formats.Tests;

public sealed class RecordingTests
{
    private static readonly (byte[] Bytes, List<string> Ticks) Short = Tape.Write(ticks: 9, ticksInBlock: 3);

    [Fact]
    public void Every_input_and_command_comes_back_to_the_last_bit_whatever_the_registers_coding()
    {
        RegisterMap usual = RegisterMap.Default(Tape.Yard);
        RegisterMap map = usual with
        {
            RadarMps = [usual.RadarMps[0] with { PeriodK = 1234.5 }, usual.RadarMps[1] with { Type = PointType.F32, Scale = 0.5 },
                .. usual.RadarMps[2..]],
        };
        (byte[] bytes, List<string> ticks) = Tape.Write(ticks: 600, ticksInBlock: 1000, map);

        Assert.Equal(ticks, Tape.Read(bytes, warning => Assert.Fail($"{warning}")));
    }

    [Fact]
    public void The_header_comes_back_whole()
    {
        ControlSettings control = new() { Known = [new(FigureKind.RadarGain, "V-T1", 1.0 / 0.99, 0.001)] };
        foreach (var setting in typeof(ControlSettings).GetProperties().Where(each => each.Name != nameof(control.Known)))
        {
            setting.SetValue(control, setting.GetValue(control) switch { bool flag => !flag, Routing => Routing.Tracks, var number => (double)number / 3 });
        }

        RecordingHeader header = Tape.Header with
        {
            Control = control,
            Policy = "classic-lightest",
            Pace = Pace.RealTime,
            Version = "7.1",
            State = "{ \"a\": 1.50 }"u8.ToArray(),
            Office = "[2]"u8.ToArray(),
        };
        using RecordingReader reader = new(new MemoryStream(Tape.Write(1, 1, header: header).Bytes), "tape");

        Assert.Equal(header with { State = null, Office = null }, reader.Header with { State = null, Office = null });
        Assert.Equal([header.State, header.Office], [reader.Header.State, reader.Header.Office]);
    }

    [Theory]
    [InlineData(123.4, 123)]
    [InlineData(123.6, 124)]
    [InlineData(-0.3, 0)]
    [InlineData(double.NaN, double.NaN)]
    public void The_controllers_own_recording_keeps_a_gauge_in_whole_metres(double readingM, double keptM)
    {
        MemoryStream file = new();
        RecordingHeader header = Tape.Header with { Policy = RecordingHeader.OwnPolicy };
        RecordingWriter writer = new(file, header, Tape.Yard, RegisterMap.Default(Tape.Yard));
        (FieldInputs field, FieldInputs read, FieldOutputs commands) = (new(Tape.Yard), new(Tape.Yard), new(Tape.Yard));
        (field.FreeLengthM[1], field.RadarMps[0]) = (readingM, 1.5);
        writer.Append(field, commands, default);
        writer.End("");
        using RecordingReader reader = new(new MemoryStream(file.ToArray()), "tape");

        Assert.True(reader.Read(read, commands));
        Assert.Equal(BitConverter.DoubleToInt64Bits(keptM), BitConverter.DoubleToInt64Bits(read.FreeLengthM[1]));
        Assert.Equal((1.5, readingM), (read.RadarMps[0], field.FreeLengthM[1]));
    }

    [Theory]
    [InlineData("classic", 0.1)]
    [InlineData(RecordingHeader.OwnPolicy, 1)]
    public void The_gauges_noise_costs_little_more_than_its_entropy(string policy, double unitM)
    {
        (Random random, MemoryStream file) = (new Random(1), new MemoryStream());
        var yard = YardFile.Reference();
        RecordingHeader header = Tape.Header with { YardText = yard.FileText, Policy = policy };
        RecordingWriter writer = new(file, header, yard, RegisterMap.Default(yard));
        (FieldInputs field, FieldOutputs commands, long headerBytes) = (new(yard), new(yard), file.Length);
        for (int tick = 1; tick <= 3000; tick++)
        {
            field.ClockMs += 20;
            foreach (ref double freeM in field.FreeLengthM.AsSpan())
            {
                freeM = 0.1 * Math.Round(
                    5000 + 30 * Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Math.Cos(Math.Tau * random.NextDouble()));
            }

            writer.Append(field, commands, default);
            if (tick % 15 == 0)
            {
                writer.Flush();
            }
        }

        // A normal distribution has log2(σ √(2πe)) bits. Each block adds 21 bytes of framing, whatever the unit.
        double entropyBits = Math.Log2(3 / unitM * Math.Sqrt(Math.Tau * Math.E));
        double readingBits = 8.0 * (file.Length - headerBytes) / (3000 * 32), framingBits = 8.0 * 21 / (15 * 32);
        Assert.InRange((readingBits - framingBits) / entropyBits, 1, 1.1);
        Assert.InRange(readingBits - entropyBits, 0, 0.69);
    }

    [Fact]
    public void A_file_cut_anywhere_gives_its_whole_blocks_and_a_warning_even_if_zeros_follow()
    {
        List<int> starts = Tape.BlockStarts(Short.Bytes);
        foreach (int length in starts[1..^1].SelectMany(start => new[] { start, start + 1, start + 5, start + 9, start + 20 }))
        {
            int whole = starts.Zip(starts.Skip(1)).Where(block => block.Second <= length && Short.Bytes[block.First] == 'T')
                .Sum(block => Short.Bytes[block.First + 6]);
            foreach (int zeros in (int[])[0, 5000])
            {
                List<InputFault> warnings = [];
                Assert.Equal(Short.Ticks[..whole], Tape.Read([.. Short.Bytes[..length], .. new byte[zeros]], warnings.Add));
                Assert.Contains($"cut short, or still being written; {whole} ticks", Assert.Single(warnings).Cause);
            }
        }
    }

    [Fact]
    public void A_changed_byte_in_any_block_but_the_last_is_damage_at_that_block()
    {
        List<int> starts = Tape.BlockStarts(Short.Bytes);
        foreach ((int start, int end) in starts[..^2].Zip(starts.Skip(1)))
        {
            foreach (int at in Enumerable.Range(start, 8).Concat([(start + end) / 2, end - 1]))
            {
                byte[] damaged = [.. Short.Bytes];
                damaged[at] ^= 0x40;
                Assert.Contains($"damaged at byte {start}:", Refusal(damaged));
            }
        }
    }

    [Fact]
    public void A_missing_block_and_a_second_file_behind_the_first_are_damage()
    {
        List<int> starts = Tape.BlockStarts(Short.Bytes);

        Assert.Contains("fails its checksum", Refusal([.. Short.Bytes[..starts[1]], .. Short.Bytes[starts[2]..]]));
        Assert.Contains("something follows its end", Refusal([.. Short.Bytes, .. Short.Bytes]));
    }

    [Fact]
    public void Empty_foreign_and_newer_files_are_told_apart()
    {
        Assert.Equal("tape: the file is empty", Refusal([]));
        Assert.Contains("not a HumpControl recording", Refusal("time,device,value\n"u8.ToArray()));
        Assert.Contains("cut short before its header", Refusal(Short.Bytes[..5]));
        Assert.Contains("cut short within its header", Refusal(Short.Bytes[..100]));
        Assert.Contains("newer HumpControl wrote it in format 2", Refusal([.. Short.Bytes[..8], 2, .. Short.Bytes[9..]]));
        Assert.Contains("newer HumpControl wrote it: this one does not know the mode", Refusal(WithHeader(
            json => json.Replace("\"humping\",\"stopped\",\"shunting\"", "\"a\",\"b\",\"c\""))));
    }

    [Fact]
    public void Words_and_channels_are_matched_by_name_and_not_by_number()
    {
        List<string> swapped = Tape.Read(WithHeader(json => json.Replace("\"left\",\"right\"", "\"right\",\"left\"")));
        List<string> renamed = Tape.Read(WithHeader(json => json.Replace("\"low_air\"", "\"of_a_later_version\"")));

        Assert.NotEqual(Short.Ticks, swapped);
        Assert.Equal(
            Short.Ticks.Select(tick => tick.Replace("Left", "?").Replace("Right", "Left").Replace("?", "Right")), swapped);
        Assert.Equal(Short.Ticks.Select(tick => tick.Replace("LowAir=True", "LowAir=False")), renamed);
    }

    [Fact]
    public void No_length_field_makes_the_reader_take_much_memory()
    {
        byte[] claim = Seal([('H', new byte[(1 << 24) - 1])])[..1000];
        long before = GC.GetAllocatedBytesForCurrentThread();

        Assert.Contains("cut short", Refusal(claim));
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 500_000);
        Assert.Contains("over 16 MB", Refusal(Seal([('H', Pack(new string(' ', 17 << 20)))])));
    }

    [Fact]
    public void Nonsense_under_good_checksums_is_refused_or_read_but_never_crashes()
    {
        Random random = new(1);
        string[] slips = ["", "null", "-1", "1e999", "\"\"", "[]", "{}", "\"x\"", "true", "99999999999", "0", "\"\\ud800\""];
        int refused = 0;
        for (int copy = 0; copy < 400; copy++)
        {
            List<(char Kind, byte[] Body)> blocks = Open(Short.Bytes);
            int index = random.Next(blocks.Count);
            (char kind, byte[] body) = blocks[index];
            if (kind != 'T' && random.Next(5) > 0)
            {
                string json = Unpack(body);
                int near = random.Next(random.Next(2) == 0 ? json.Length : Math.Min(json.Length, 400));
                int from = json.IndexOf("\":", near, StringComparison.Ordinal) + 2;
                body = Pack(json[..from] + slips[random.Next(slips.Length)] + json[json.IndexOfAny([',', '}'], from)..]);
            }
            else
            {
                random.NextBytes(body.AsSpan(random.Next(body.Length), 1));
                kind = random.Next(9) == 0 ? "HLTRE?"[random.Next(6)] : kind;
                body = random.Next(4) == 0 ? body[..random.Next(body.Length)] : body;
            }

            blocks[index] = (kind, body);
            Exception thrown = Record.Exception(() => Tape.Read(Seal(blocks)));
            Assert.True(thrown is null or InputException, $"copy {copy}: {thrown}");
            refused += thrown is null ? 0 : 1;
        }

        Assert.InRange(refused, 130, 399);
    }

    private static string Refusal(byte[] bytes) => Assert.Throws<InputException>(() => Tape.Read(bytes)).Message;

    private static byte[] WithHeader(Func<string, string> change) =>
        Seal([('H', Pack(change(Unpack(Open(Short.Bytes)[0].Body)))), .. Open(Short.Bytes)[1..]]);

    private static List<(char Kind, byte[] Body)> Open(byte[] bytes) => Tape.BlockStarts(bytes) is var starts
        ? [.. starts.Zip(starts.Skip(1), (start, end) => ((char)bytes[start], bytes[(start + 6)..(end - 4)]))]
        : null;

    private static byte[] Seal(List<(char Kind, byte[] Body)> blocks)
    {
        (MemoryStream file, Crc32 checksum) = (new(), new());
        file.Write(Short.Bytes, 0, 10);
        checksum.Append(Short.Bytes.AsSpan(0, 10));
        foreach ((char kind, byte[] body) in blocks)
        {
            byte[] head = BitConverter.GetBytes(kind | body.Length << 8), block = [.. head, .. Crc32.Hash(head)[..2], .. body];
            checksum.Append(block);
            file.Write([.. block, .. checksum.GetCurrentHash()]);
        }

        return file.ToArray();
    }

    private static string Unpack(byte[] body) =>
        new StreamReader(new ZLibStream(new MemoryStream(body), CompressionMode.Decompress)).ReadToEnd();

    private static byte[] Pack(string json)
    {
        MemoryStream packed = new();
        using (ZLibStream packing = new(packed, CompressionLevel.Fastest))
        {
            packing.Write(Encoding.UTF8.GetBytes(json));
        }

        return packed.ToArray();
    }
}
