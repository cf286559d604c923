using System.Collections.Concurrent;
using System.Net;
using System.Text.RegularExpressions;
using HumpControl.Control.Tick;
using HumpControl.Descriptions.Yards;
using HumpControl.Field.Registers;
using HumpControl.Modbus;
using HumpControl.Modbus.Protocol;
using HumpControl.Modbus.Tcp;
using HumpControl.Office.Orders;
using HumpControl.Physics.Forces;
using HumpControl.Physics.Layout;
using HumpControl.Service.Settings;
using HumpControl.Service.Sharing;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

namespace HumpControl.Service.Tests;

/// <summary>The service in real time, with a PLC whose clock moves on every poll and a policy that only does paperwork.</summary>
internal sealed class Bench : IPolicy, IModbusUnits, IAsyncDisposable
{
    public static readonly Yard Yard = YardFile.Reference();

    private static readonly RegisterMap Map = RegisterMap.Default(Yard);

    private readonly RegisterImage image = new(Map);
    private readonly PlcSide plc = new(Map);
    private readonly FieldInputs readings = new(Yard);
    private readonly ImageUnits units;
    private readonly ModbusTcpServer server;

    private Bench()
    {
        units = new ImageUnits(image);
        server = new ModbusTcpServer(new IPEndPoint(IPAddress.Loopback, 0), this);
    }

    public HumpService Service { get; private set; }

    public HttpClient Http { get; private set; }

    public ConcurrentQueue<Order> Orders { get; } = new();

    public ConcurrentQueue<OrderDetail> Details { get; } = new();

    /// <summary>For the next tick to report.</summary>
    public ConcurrentQueue<ControlEvent> Events { get; } = new();

    public LogLines Log { get; } = new();

    /// <summary>While it is set, every order is refused for it.</summary>
    public Alarm InTheWay { get; set; }

    public bool StorageFailed { get; private set; }

    public ConcurrentQueue<Train> Trains { get; } = new();

    public PlcCommands Heard { get; } = new(Yard);

    public int AgeMs { get; private set; }

    public bool PlcFails { get; set; }

    public bool AcceptsTrains { get; set; } = true;

    public Action DuringTick { get; set; }

    /// <summary>The cuts that every tick says it sees.</summary>
    public CutStatus[] Sightings { get; set; } = [];

    /// <summary>What the feed has told of lists, orders, amendments and acknowledgements.</summary>
    public ConcurrentQueue<OrderGiven> Given { get; } = new();

    public IEnumerable<(string Method, string Path)> Routes => Get<EndpointDataSource>().Endpoints.OfType<RouteEndpoint>()
        .SelectMany(route => (route.Metadata.GetMetadata<IHttpMethodMetadata>()?.HttpMethods ?? ["GET"])
            .Select(method => (method, route.RoutePattern.RawText)));

    public static async Task<Bench> StartAsync(
        string urls = "http://127.0.0.1:0", string stateFile = null, Func<ServiceSettings, ServiceSettings> amend = null,
        bool acceptsTrains = true)
    {
        Bench bench = new() { AcceptsTrains = acceptsTrains };
        ServiceSettings settings = new()
        {
            Yard = Yard,
            Map = Map,
            Links = [new("plc", () => ModbusMaster.ConnectTcp(bench.server.Endpoint, TimeSpan.FromSeconds(5)))],
            Urls = LoopbackUrls.Parse(urls, "--urls"),
            StateFile = stateFile,
        };
        bench.Service = await HumpService.StartAsync(amend?.Invoke(settings) ?? settings, bench, logging => logging.AddProvider(bench.Log));
        bench.Get<EventFeed>().Published += (_, officeEvent) => new[] { officeEvent }.OfType<OrderGiven>().ToList().ForEach(bench.Given.Enqueue);
        bench.Http =
            new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new Uri(bench.Service.Addresses[0], "api/v1/") };
        return bench;
    }

    public static async Task Until(Func<bool> done)
    {
        using CancellationTokenSource patience = new(TimeSpan.FromSeconds(30));
        while (!done())
        {
            await Task.Delay(5, patience.Token);
        }
    }

    /// <summary>A route's path with 1 for each parameter.</summary>
    public static string Filled(string route) => Regex.Replace(route, "{[^}]*}", "1");

    public T Get<T>() => Service.Services.GetRequiredService<T>();

    /// <summary>Has the tick report these, and waits until they are filed.</summary>
    public async Task Tell(params ControlEvent[] events)
    {
        Array.ForEach(events, Events.Enqueue);
        await Until(() => Events.IsEmpty);
        await NextScans();
    }

    /// <summary>Waits until the tick now running, if any, has been filed.</summary>
    public Task NextScans()
    {
        int beat = Heard.Heartbeat;
        return Until(() => Heard.Heartbeat > beat + 2);
    }

    public void Tick(FieldInputs field, FieldOutputs commands)
    {
        DuringTick?.Invoke();
        commands.BeginTick();
        (commands.AcceptsTrain, commands.Steps[0], AgeMs) = (AcceptsTrains, 3, field.AgeMs);
        commands.FallbackSteps[0] = 1;
        if (field.Order != Order.None)
        {
            Details.Enqueue(field.OrderDetail);
            Orders.Enqueue(field.Order);
            commands.Report(new(InTheWay == Alarm.None ? EventKind.OrderDone : EventKind.OrderRefused, 0, 0) { Order = field.Order, Alarm = InTheWay });
            commands.Mode = field.Order == Order.Shunt ? Mode.Shunting : commands.Mode;
        }

        commands.YardStatus.ClearCuts();
        Array.ForEach(Sightings, cut => commands.YardStatus.Add(cut));
        StorageFailed = field.StorageFailed;
        while (Events.TryDequeue(out ControlEvent happened))
        {
            commands.Report(happened);
        }

        if (field is { Train: { Id: var id } train, Order: not Order.Amend })
        {
            commands.Report(new(EventKind.CutPlanned, id, 1) { Wagon = 1, Wagons = 2, Track = 5, Split = SplitReason.TooLong });
            commands.Report(new(EventKind.CutPlanned, id, 2) { Wagon = 3, Wagons = 1, Track = 5 });
            commands.Report(new(EventKind.PlanReady, id, 0));
            commands.Report(new(EventKind.Ceiling, id, 1) { Position = 2, Step = 1, Wagon = 2, Mode = StabilityMode.WheelOnShoe });
            commands.Report(new(EventKind.Target, id, 1) { Position = 2, Value = 3.5 });
            Trains.Enqueue(train);
        }
    }

    public ExceptionCode Read(byte unit, Table table, ushort address, Span<ushort> values)
    {
        readings.ClockMs++;
        plc.Write(readings, image);
        plc.Read(image, Heard);
        return PlcFails ? ExceptionCode.DeviceFailure : units.Read(unit, table, address, values);
    }

    public ExceptionCode Write(byte unit, Table table, ushort address, ReadOnlySpan<ushort> values) =>
        units.Write(unit, table, address, values);

    public async ValueTask DisposeAsync()
    {
        Http.Dispose();
        await Service.DisposeAsync();
        server.Dispose();
    }
}
