using CsCheck;
using HumpControl.Modbus.Protocol;
using HumpControl.Modbus.Tcp;
using static HumpControl.Modbus.Tests.ScriptedWire;

namespace HumpControl.Modbus.Tests;

/// <summary>
/// Seeded runs of both framings and both sides against a bad line, on a scripted clock. HUMPCONTROL_FUZZ_RUNS sets how many
/// seeds each test takes. A hang shows as the test host's timeout.
/// </summary>
public class FuzzTests
{
    private const int RequestsInARun = 50;

    private static readonly int Runs = int.TryParse(Environment.GetEnvironmentVariable("HUMPCONTROL_FUZZ_RUNS"), out int runs) ? runs : 200;

    [Fact]
    public void Rtu_reply_survives_any_bursts_and_stray_zeros() =>
        Gen.Select(Gen.UShort.Array[1, 125], Gen.Int[0, 600], Gen.Int[1, 300]).Sample(
            (words, zeros, burstBytes) =>
            {
                ScriptedWire wire = new();
                byte[] stream = [.. new byte[zeros], .. Framed([1, .. ReadReply(words)]), 0];
                wire.Hears = _ => stream.Chunk(burstBytes).ToList().ForEach(burst => wire.Bring(burst));
                Assert.Equal(words, wire.RtuMaster().ReadHoldingRegisters(1, 0, (ushort)words.Length));
            },
            seed: "0N0XIzNsQ0O2", iter: 500, threads: 1);

    [Fact]
    public void Rtu_master_takes_no_wrong_value_from_a_bad_line() => MasterTakesNoWrongValue((wire, random) =>
    {
        wire.Hears = request =>
        {
            byte[] reply = random.Next(10) == 0 ? Framed(request[0], 0x83, 6) : Framed([request[0], .. Truth(request.AsSpan(1))]);
            Deliver(wire, random, random.Next(8) == 0 ? [.. request, .. reply] : Damaged(reply, random));
        };
        return wire.RtuMaster();
    });

    /// <summary>TCP has its own checksum, so values arrive whole; it is the header that a bad gateway gets wrong.</summary>
    [Fact]
    public void Tcp_master_takes_no_wrong_value_from_a_bad_gateway() => MasterTakesNoWrongValue((wire, random) =>
    {
        wire.Hears = request =>
        {
            byte[] pdu = Truth(request.AsSpan(7));
            byte[] reply = [.. request[..5], (byte)(pdu.Length + 1), request[6], .. pdu];
            reply[random.Next(2, 9)] ^= (byte)(random.Next(30) == 0 ? random.Next(256) : 0);
            Deliver(wire, random, random.Next(8) == 0 ? [.. reply, .. reply] : reply);
        };
        return new ModbusMaster(new TcpTransport(wire, TimeSpan.FromMilliseconds(100), wire));
    });

    [Fact]
    public void Rtu_server_obeys_every_intact_write_and_no_damaged_one()
    {
        foreach (int seed in Enumerable.Range(0, Runs))
        {
            (Random random, ScriptedWire wire, Ledger ledger) = (new(seed), new(), new());
            List<string> sent = [], intact = [];
            for (int request = 0; request < RequestsInARun; request++)
            {
                ushort[] words = [.. Enumerable.Range(0, random.Next(1, 124)).Select(_ => (ushort)random.Next())];
                byte[] frame = Framed([1, 16, 0, (byte)request, 0, (byte)words.Length, .. ReadReply(words)[1..]]);
                byte[] heard = Damaged(frame, random);
                sent.Add(Ledger.Entry(request, words));
                intact.AddRange(heard.SequenceEqual(frame) ? [sent[^1]] : []);
                heard.Chunk(random.Next(1, 300)).ToList().ForEach(burst => wire.Bring(burst, 200 * request));
            }

            Assert.All(RtuServerTests.Replies(wire, ledger), reply => Assert.Equal(Framed(reply[..^2]), reply));
            Assert.False(ledger.Writes.Except(sent).Any() || intact.Except(ledger.Writes).Any(), $"seed {seed}");
        }
    }

    [Fact]
    public void Servers_answer_nonsense_in_good_frames_with_well_formed_replies()
    {
        foreach (int seed in Enumerable.Range(0, Runs))
        {
            (Random random, ScriptedWire rtu, ScriptedWire tcp) = (new(seed), new(), new());
            byte[][] pdus = [.. Enumerable.Range(0, RequestsInARun).Select(_ => Nonsense(random))];
            foreach ((int id, byte[] pdu) in pdus.Index())
            {
                rtu.Bring(Framed([1, .. pdu]), 200 * id);
                Deliver(tcp, random, [0, (byte)id, 0, 0, 0, (byte)(pdu.Length + 1), 1, .. pdu]);
            }

            tcp.Bring([0xFF, .. Noise(random, 300)]);
            Assert.Throws<IOException>(() => ModbusTcpServer.Serve(tcp, new Responder(new Ledger())));
            Assert.Equal(
                pdus.Select((pdu, id) => (id, pdu[0] & 0x7F, true)),
                tcp.Sent.Take(pdus.Length).Select(sent => ((int)sent.Bytes[1], sent.Bytes[7] & 0x7F, sent.Bytes[5] == sent.Bytes.Length - 6)));
            Assert.All(RtuServerTests.Replies(rtu, new Ledger()), reply => Assert.Equal(Framed(reply[..^2]), reply));
        }
    }

    private static void MasterTakesNoWrongValue(Func<ScriptedWire, Random, ModbusMaster> connect)
    {
        (int good, int failed) = (0, 0);
        foreach (int seed in Enumerable.Range(0, Runs))
        {
            (Random random, ScriptedWire wire) = (new(seed), new());
            ModbusMaster master = connect(wire, random);
            for (int request = 0; request < RequestsInARun; request++)
            {
                // Few units and lengths, so that a late reply often looks like the one awaited.
                (byte unit, ushort address, ushort count) = ((byte)random.Next(1, 3), (ushort)(7 * request), (ushort)random.Next(1, 4));
                try
                {
                    Assert.True(master.ReadHoldingRegisters(unit, address, count).SequenceEqual(Held(address, count)), $"seed {seed}");
                    good++;
                }
                catch (Exception lost) when (lost is IOException or TimeoutException)
                {
                    failed++;
                }
            }
        }

        Assert.InRange(good / (double)(good + failed), 0.25, 0.95);
    }

    private static ushort[] Held(int address, int count) => [.. Enumerable.Range(address, count).Select(at => (ushort)(at * 40_503))];

    private static byte[] ReadReply(ushort[] words) =>
        [3, (byte)(2 * words.Length), .. words.SelectMany(word => (byte[])[(byte)(word >> 8), (byte)word])];

    private static byte[] Truth(ReadOnlySpan<byte> read) => ReadReply(Held(read[1] << 8 | read[2], read[4]));

    private static byte[] Noise(Random random, int most) => [.. Enumerable.Range(0, random.Next(most)).Select(_ => (byte)random.Next(256))];

    private static byte[] Nonsense(Random random) =>
    [
        (byte)random.Next(random.Next(4) == 0 ? 256 : 25),
        .. random.Next(8) == 0 ? Noise(random, 253) : random.GetItems<byte>([0, 0, 0, 1, 2, 4, 125, 255], random.Next(14)),
    ];

    /// <summary>Only damage that a 16-bit CRC is sure to show, since it passes one in 65,536 of any other kind.</summary>
    private static byte[] Damaged(byte[] frame, Random random)
    {
        int at = random.Next(frame.Length);
        return random.Next(16) switch
        {
            0 => [],
            1 => [.. frame[..at], (byte)(frame[at] ^ random.Next(1, 256)), .. frame[(at + 1)..]],
            2 => [.. Noise(random, 600), .. frame],
            3 => [0, .. frame, 0],
            4 => frame[..random.Next(3)],
            _ => frame,
        };
    }

    private static void Deliver(ScriptedWire wire, Random random, byte[] bytes)
    {
        int delayMs = random.Next(10) == 0 ? random.Next(90, 400) : random.Next(20);
        bytes.Chunk(random.Next(1, 40)).ToList().ForEach(burst => wire.Bring(burst, delayMs + random.Next(16)));
    }

    /// <summary>Unit 1, which takes any write and notes it.</summary>
    private sealed class Ledger : IModbusUnits
    {
        public List<string> Writes { get; } = [];

        public static string Entry(int address, ushort[] values) => $"{address}:{string.Join(',', values)}";

        public ExceptionCode Read(byte unit, Table table, ushort address, Span<ushort> values) =>
            unit == 1 ? ExceptionCode.None : ExceptionCode.GatewayTargetSilent;

        public ExceptionCode Write(byte unit, Table table, ushort address, ReadOnlySpan<ushort> values)
        {
            Writes.AddRange(unit == 1 ? [Entry(address, values.ToArray())] : []);
            return Read(unit, table, address, []);
        }
    }
}
