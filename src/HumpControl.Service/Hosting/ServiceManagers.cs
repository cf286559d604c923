using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Hosting.Systemd;
using Microsoft.Extensions.Hosting.WindowsServices;

namespace HumpControl.Service.Hosting;

/// <summary>Running under systemd or as a Windows service. Anywhere else this does nothing.</summary>
internal static class ServiceManagers
{
    public static IServiceCollection AddServiceManagers(this IServiceCollection services)
    {
        services.AddSystemd().AddWindowsService(windows => windows.ServiceName = "HumpControl");

        // The library looks for systemd as the parent process, and so misses a start through a script or in a container.
        if (OperatingSystem.IsLinux() && Environment.GetEnvironmentVariable("NOTIFY_SOCKET") is { Length: > 0 })
        {
            services.TryAddSingleton<ISystemdNotifier, SystemdNotifier>();
            services.AddSingleton<IHostLifetime, SystemdLifetime>();
        }

        if (long.TryParse(Environment.GetEnvironmentVariable("WATCHDOG_USEC"), out long microseconds) && microseconds > 0
            && services.Any(service => service.ServiceType == typeof(ISystemdNotifier)))
        {
            services.AddHostedService(
                known => ActivatorUtilities.CreateInstance<WatchdogFeed>(known, TimeSpan.FromMicroseconds(microseconds)));
        }

        return services;
    }

    /// <summary>Windows ignores the process's exit code, and restarts a service only if it reports one as it stops.</summary>
    public static void ReportExitCode(IServiceProvider services, int exitCode)
    {
        if (OperatingSystem.IsWindows() && services.GetRequiredService<IHostLifetime>() is WindowsServiceLifetime windows)
        {
            windows.ExitCode = exitCode;
        }
    }
}
