using System.Diagnostics;
using System.Net;
using HumpControl.Field.Links;
using HumpControl.Field.Registers;
using HumpControl.Field.Sites;
using HumpControl.Journal.Writing;
using HumpControl.Modbus;
using HumpControl.Modbus.Tcp;
using HumpControl.Rig;
using HumpControl.Rig.Scoring;
using HumpControl.Rig.Setup;
using HumpControl.Rig.Wire;
using HumpControl.Service;
using HumpControl.Service.Settings;
using Microsoft.Extensions.Logging;

namespace HumpControl.Cli.Demo;

/// <summary>The rig and the service in lockstep, joined only by Modbus TCP and HTTP on loopback.</summary>
internal sealed class WiredYard : IDisposable
{
    private readonly Yard yard;
    private readonly ModbusTcpServer server;

    /// <exception cref="RigException">The yard has no room for a train.</exception>
    public WiredYard(Yard yard, RegisterMap map, RigSettings settings)
    {
        (this.yard, Map, Staff) = (yard, map, new HttpOfficeClient(yard));
        Rig = new HumpRig(yard, map, settings, Staff);
        Plc = new LockstepRig(Rig, map);
        server = new ModbusTcpServer(new IPEndPoint(IPAddress.Loopback, 0), Plc.UnitsOn(0));
    }

    /// <summary>Raised once the API listens, before the yard moves.</summary>
    public event Action<HumpService>? Started;

    public RegisterMap Map { get; }

    public JournalSettings? Journal { get; init; }

    public RecordingPlace? Recordings { get; init; }

    public HttpOfficeClient Staff { get; }

    public HumpRig Rig { get; }

    public LockstepRig Plc { get; }

    public IPEndPoint Endpoint => server.Endpoint;

    /// <summary>Humps until the rig is finished, the caller stops it, or the service fails.</summary>
    /// <param name="speed">At most this many times real time; null for no limit.</param>
    /// <exception cref="RigException">The humping cannot go on.</exception>
    public async Task<(Score Score, int ServiceExitCode)> RunAsync(
        IPolicy policy, LoopbackUrls urls, double? speed, Action<ILoggingBuilder> logging, CancellationToken stopping)
    {
        TickTimes times = new();
        ServiceSettings settings = new()
        {
            Yard = yard,
            Map = Map,
            Links = [new LinkAccess("plc", () => ModbusMaster.ConnectTcp(Endpoint, SiteLink.LockstepTimeout))],
            Urls = urls,
            Journal = Journal,
            Pace = Pace.Lockstep,
            Recordings = Recordings,
            IsSimulated = true,
            TickTimed = times.Add,
            WorksTrack = Rig.Trimming.WorkAsync,
        };
        await using HumpService service = await HumpService.StartAsync(settings, policy, logging);
        Staff.ConnectTo(service.Addresses[0]);
        Started?.Invoke(service);

        using var ending = CancellationTokenSource.CreateLinkedTokenSource(stopping, service.Stopping);
        long startedAt = Stopwatch.GetTimestamp();
        await Task.Factory.StartNew(
            () => Plc.Run(speed, ending.Token), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        double wallS = Stopwatch.GetElapsedTime(startedAt).TotalSeconds;
        int exitCode = await service.StopAsync();
        return (times.Complete(Rig.Score) with { WallS = wallS }, exitCode);
    }

    public void Dispose()
    {
        server.Dispose();
        Staff.Dispose();
    }
}
