using System.IO.Ports;
using System.Net;
using System.Net.Sockets;
using HumpControl.Modbus.Protocol;
using HumpControl.Modbus.Wires;

namespace HumpControl.Modbus.Tests;

/// <summary>Unit 17, with every address of every table but 9000.</summary>
internal sealed class Memory : IModbusUnits
{
    public const byte Unit = 17;
    public const ushort Missing = 9000;

    public Dictionary<Table, ushort[]> Tables { get; } = Enum.GetValues<Table>().ToDictionary(table => table, _ => new ushort[0x10000]);

    public ExceptionCode Read(byte unit, Table table, ushort address, Span<ushort> values)
    {
        Tables[table].AsSpan(address, values.Length).CopyTo(values);
        return Refusal(unit, address, values.Length);
    }

    public ExceptionCode Write(byte unit, Table table, ushort address, ReadOnlySpan<ushort> values)
    {
        if (Refusal(unit, address, values.Length) == ExceptionCode.None)
        {
            values.CopyTo(Tables[table].AsSpan(address));
        }

        return Refusal(unit, address, values.Length);
    }

    private static ExceptionCode Refusal(byte unit, int address, int count) =>
        unit != Unit ? ExceptionCode.GatewayTargetSilent
        : address <= Missing && Missing < address + count ? ExceptionCode.IllegalDataAddress
        : ExceptionCode.None;
}

/// <summary>Gives one reply to anything, and keeps what it was asked.</summary>
internal sealed class CannedTransport(byte[] reply) : IModbusTransport
{
    public byte[] Asked { get; private set; }

    public ReadOnlySpan<byte> Exchange(byte unit, ReadOnlySpan<byte> request)
    {
        Asked = request.ToArray();
        return reply;
    }

    public void Dispose()
    {
    }
}

internal static class Wire
{
    public static readonly Wires.SerialLine FastLine =
        new("fast", 4_000_000, System.IO.Ports.Parity.Even, System.IO.Ports.StopBits.One, LocalEcho: false);

    public static readonly TimeSpan Patience = TimeSpan.FromSeconds(20);

    public static IPEndPoint AnyPort => new(IPAddress.Loopback, 0);

    public static byte[] Bytes(string hex) => Convert.FromHexString(hex.Replace(" ", ""));

    public static SerialLine Line(string port) => new(port, 115200, Parity.None, StopBits.One, LocalEcho: false);

    /// <summary>The unit starts with zeros in its coils and holding registers.</summary>
    public static void CarriesTheLargestRequests(IModbusMaster master)
    {
        ushort[] words = [.. Enumerable.Range(1, 123).Select(number => (ushort)(500 * number))];
        bool[] bits = [.. Enumerable.Range(0, 1968).Select(number => number % 3 == 0)];

        master.WriteMultipleRegisters(Memory.Unit, 0, words);
        master.WriteMultipleCoils(Memory.Unit, 0, bits);

        Assert.Equal([.. words, 0, 0], master.ReadHoldingRegisters(Memory.Unit, 0, 125));
        Assert.Equal([.. bits, .. new bool[32]], master.ReadCoils(Memory.Unit, 0, 2000));
        Assert.Equal([.. words[..4], .. words[..121]], master.ReadWriteMultipleRegisters(Memory.Unit, 0, 125, 4, words[..121]));
    }

    public static byte[] Take(this Socket socket, int count)
    {
        byte[] bytes = new byte[count];
        using NetworkStream stream = new(socket) { ReadTimeout = (int)Patience.TotalMilliseconds };
        stream.ReadExactly(bytes);
        return bytes;
    }

    public static Socket Dial(IPEndPoint server)
    {
        Socket socket = new(server.AddressFamily, SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
        socket.Connect(server);
        return socket;
    }

    /// <summary>A master, and the raw far end of its connection.</summary>
    public static (IModbusMaster Master, Socket Device) Pair(TimeSpan timeout)
    {
        using TcpListener listener = new(AnyPort);
        listener.Start();
        IModbusMaster master = ModbusMaster.ConnectTcp((IPEndPoint)listener.LocalEndpoint, timeout);
        return (master, listener.AcceptSocket());
    }
}
