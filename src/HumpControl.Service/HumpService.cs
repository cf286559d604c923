using System.Net.Sockets;
using HumpControl.Control;
using HumpControl.Office;
using HumpControl.Office.Orders;
using HumpControl.Office.Trains;
using HumpControl.Service.Api;
using HumpControl.Service.Console;
using HumpControl.Service.Hosting;
using HumpControl.Service.Journalling;
using HumpControl.Service.Live;
using HumpControl.Service.Metrics;
using HumpControl.Service.Orders;
using HumpControl.Service.Restart;
using HumpControl.Service.Scanning;
using HumpControl.Service.Settings;
using HumpControl.Service.Sharing;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace HumpControl.Service;

/// <summary>The running service: a policy's scan, its link to the PLC, and the HTTP API.</summary>
public sealed class HumpService : IAsyncDisposable
{
    /// <summary>The process's exit code once the scan has thrown or hung, so that the service manager restarts it.</summary>
    public const int ScanFailed = 70;

    private static readonly TimeSpan StopWithin = TimeSpan.FromSeconds(3);

    private readonly WebApplication app;
    private readonly ImmutableArray<BackgroundService> workers;
    private readonly ScanWorker scan;
    private readonly StateFileLock claim;

    private HumpService(WebApplication app, StateFileLock claim)
    {
        (this.app, this.claim) = (app, claim);
        scan = app.Services.GetRequiredService<ScanWorker>();
        workers = [.. app.Services.GetServices<IHostedService>().OfType<BackgroundService>()];
        Addresses = [.. app.Urls.Select(url => new Uri(url))];
        Stopping = app.Lifetime.ApplicationStopping;
    }

    /// <summary>With the ports that were really taken.</summary>
    public ImmutableArray<Uri> Addresses { get; }

    /// <summary>Signalled by Ctrl+C, SIGTERM, a failed scan or <see cref="StopAsync"/>.</summary>
    public CancellationToken Stopping { get; }

    internal IServiceProvider Services => app.Services;

    /// <exception cref="InputException">
    /// Another service has the site or the port, or the state, token or TLS files cannot be used.
    /// </exception>
    public static async Task<HumpService> StartAsync(ServiceSettings settings, IPolicy policy, Action<ILoggingBuilder> logging)
    {
        StateFileLock claim = new(settings);
        try
        {
            return new HumpService(await ListenAsync(Build(settings, claim, policy, logging), settings), claim);
        }
        catch
        {
            claim.Dispose();
            throw;
        }
    }

    /// <summary>Returns the process's exit code. The heartbeat ends, which hands the yard to the PLC's watchdog.</summary>
    public async Task<int> StopAsync()
    {
        ServiceManagers.ReportExitCode(app.Services, scan.Failed ? ScanFailed : 0);
        await WindDownAsync();
        return scan.Failed ? ScanFailed : 0;
    }

    public async ValueTask DisposeAsync()
    {
        await WindDownAsync();
        await app.DisposeAsync();
        claim.Dispose();
    }

    private static async Task<WebApplication> ListenAsync(WebApplication app, ServiceSettings settings)
    {
        try
        {
            await app.StartAsync();
            return app;
        }
        catch (Exception refused) when (refused is IOException or SocketException)
        {
            await app.DisposeAsync();
            throw new InputException(settings.Urls.Source, 0, $"cannot listen there: {refused.Message}");
        }
    }

    /// <summary>
    /// The host has one time limit for everything, and a stalled client could use it up before the journal had the scan's last
    /// events. So the workers stop first, in the host's order, each with a limit of its own.
    /// </summary>
    private async Task WindDownAsync()
    {
        app.Lifetime.StopApplication();
        foreach (BackgroundService worker in workers.Reverse())
        {
            using CancellationTokenSource limit = new(StopWithin);
            await worker.StopAsync(limit.Token);
        }

        await app.StopAsync();
    }

    private static SharedOffice OpenOffice(ServiceSettings settings, ImmutableArray<OrderTicket> restrictions, SavedShift shift)
    {
        HumpOffice office = new(settings.Yard);
        SharedOffice shared = new(office, settings.Pace);
        shared.Storage.JournalIsBehind = settings.Journal is null || shift.JournalIsBehind;
        office.RestoreShift(shift);
        foreach ((int place, OrderTicket restriction) in restrictions.Index())
        {
            // Once someone has added to the file or taken from it, no id can be told to be whose.
            restriction.Restriction = shift.RestrictionIds.Length == restrictions.Length ? shift.RestrictionIds[place] : null;
            shared.Restore(restriction);
        }

        office.Restore(settings.OfficeState, settings.State);
        return shared;
    }

    private static WebApplication Build(
        ServiceSettings settings, StateFileLock claim, IPolicy policy, Action<ILoggingBuilder> logging)
    {
        SavedState saved = claim.Read();
        RestoredState recalled = RestoredState.Of(settings, saved, TimeProvider.System.GetUtcNow());
        SavedShift shift = recalled.Shift with { Doubt = claim.Renew(saved, recalled.Shift.Doubt) };
        settings = recalled.Settings;
        SharedOffice shared = OpenOffice(settings, saved.Restrictions, shift);
        if (settings.State is { } state)
        {
            (policy as Controller)?.Restore(state);
        }

        // The container keeps whatever it is given for good, and the scan may replace this policy.
        Queue<IPolicy> handed = new([policy]);
        ControlSettings control = (policy as Controller)?.Settings ?? new();

        // The empty builder reads no settings file and no environment, so nothing can add a listener that the site does not name.
        WebApplicationBuilder builder = WebApplication.CreateEmptyBuilder(new() { ContentRootPath = AppContext.BaseDirectory });
        builder.WebHost.UseKestrelCore();

        // The host would log a failed start with its stack, and that is reported as bad input instead.
        logging(builder.Logging.AddFilter("Microsoft.Extensions.Hosting", LogLevel.Critical)
            .AddFilter("Microsoft", LogLevel.Warning));
        builder.Services
            .Configure<HostOptions>(host => host.ShutdownTimeout = StopWithin)
            .AddApi(settings)
            .AddSingleton(settings)
            .AddSingleton(TimeProvider.System)
            .AddSingleton(shared)
            .AddSingleton(shift)
            .AddSingleton(services => ActivatorUtilities.CreateInstance<StartCheck>(services, recalled.Losses))
            .AddJournal(recalled)
            .AddSingleton<EventFeed>()
            .AddHostedService(services => services.GetRequiredService<EventFeed>())
            .AddSingleton<OrderDispatcher>().AddSingleton<TrackReports>()
            .AddSingleton<StateSaver>()
            .AddHostedService(services => services.GetRequiredService<StateSaver>())
            .AddHostedService<AlarmLog>()
            .AddSingleton<BowlContents>()
            .AddSingleton(services => ActivatorUtilities.CreateInstance<LatestCalibration>(services, control))
            .AddSingleton<ScanMeter>()
            .AddMonitoring()
            .AddLive()
            .AddServiceManagers()
            .AddSingleton(services => ActivatorUtilities.CreateInstance<ScanWorker>(services, handed.Dequeue()))
            .AddHostedService(services => services.GetRequiredService<ScanWorker>());

        WebApplication app = builder.Build();
        if (settings.IsShadow)
        {
            ShadowLog shadow = ActivatorUtilities.CreateInstance<ShadowLog>(app.Services);
            app.Services.GetRequiredService<EventFeed>().Published += (_, heard) => shadow.Hear(heard);
        }

        app.UseApi();
        app.MapMonitoring();
        app.MapConsole();
        return app;
    }
}
