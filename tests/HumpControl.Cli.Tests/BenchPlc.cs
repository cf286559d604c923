using System.Diagnostics;
using System.Net;
using HumpControl.Control.Tick;
using HumpControl.Descriptions.Sites;
using HumpControl.Field.Registers;
using HumpControl.Field.Sites;
using HumpControl.Modbus.Protocol;
using HumpControl.Modbus.Tcp;

namespace HumpControl.Cli.Tests;

/// <summary>The small yard's PLC in real time, with a clear hump and retarders that follow their commands after a set lag.</summary>
internal sealed class BenchPlc : IModbusUnits, IDisposable
{
    public const double LagS = 0.3;

    private readonly ScratchFolder folder = new();
    private readonly Stopwatch clock = Stopwatch.StartNew();
    private readonly ModbusTcpServer server;
    private readonly RegisterImage image;
    private readonly ImageUnits units;
    private readonly PlcSide plc;
    private double commandedAtS;

    public BenchPlc()
    {
        server = new ModbusTcpServer(new IPEndPoint(IPAddress.Loopback, 0), this);
        SitePath = folder.Write("site.yaml", $$"""
            format: 1
            yard: {{Repository.PathOf("config/yards/small.yaml")}}
            state: state.json
            links:
              plc: {tcp: "{{server.Endpoint}}", timeout_ms: 200}

            """);
        Site = SiteFile.Load(SitePath);
        (image, plc, Readings, Commands) = (new(Site.Map), new(Site.Map), new(Site.Yard), new(Site.Yard));
        units = new ImageUnits(image);
        Array.Fill(Readings.Retarders, new RetarderReading(0, Healthy: true, Manual: false));
    }

    public string SitePath { get; }

    public Site Site { get; }

    public FieldInputs Readings { get; }

    public PlcCommands Commands { get; }

    public int Writes { get; private set; }

    /// <summary>Every retarder's step and fallback step and the stop, each time that they differ as the heartbeat moves.</summary>
    public List<string> Seen { get; } = [];

    /// <summary>Runs before each read is answered.</summary>
    public Action Meddle { get; set; }

    /// <summary>It takes no write, as if none were sent.</summary>
    public bool IsDeaf { get; set; }

    public Span<ushort> WordsOf(Point point) => image.WordsOf(point);

    public ExceptionCode Read(byte unit, Table table, ushort address, Span<ushort> values)
    {
        Readings.ClockMs = clock.ElapsedMilliseconds;
        for (int index = 0; index < Commands.Steps.Length && clock.Elapsed.TotalSeconds > commandedAtS + LagS; index++)
        {
            Readings.Retarders[index] = Readings.Retarders[index] with { Step = Commands.Steps[index] };
        }

        Meddle?.Invoke();
        plc.Write(Readings, image);
        return units.Read(unit, table, address, values);
    }

    public ExceptionCode Write(byte unit, Table table, ushort address, ReadOnlySpan<ushort> values)
    {
        if (IsDeaf)
        {
            return ExceptionCode.DeviceFailure;
        }

        Writes++;
        ExceptionCode refusal = units.Write(unit, table, address, values);
        if (image.Layout.Outputs[^1].Holds(unit, table, address))
        {
            plc.Read(image, Commands);
            string now = $"{string.Concat(Commands.Steps)} {string.Concat(Commands.FallbackSteps)} {(Commands.Stop ? "stop" : "go")}";
            if (Seen.LastOrDefault() != now)
            {
                Seen.Add(now);
                commandedAtS = clock.Elapsed.TotalSeconds;
            }
        }

        return refusal;
    }

    public void Dispose()
    {
        server.Dispose();
        folder.Dispose();
    }
}
