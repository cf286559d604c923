using HumpControl.Service.Api;
using HumpControl.Service.Journal.Writing;
using Microsoft.Extensions.DependencyInjection;

namespace HumpControl.Service.Journal;

internal static class JournalServices
{
    /// <summary>Comes before the feed: services stop in the reverse order, and the journal must get the feed's last notes.</summary>
    public static IServiceCollection AddJournal(this IServiceCollection services, ServiceSettings settings)
    {
        if (settings.Journal is { } kept)
        {
            RunKind kind = kept.IsSimulated ? RunKind.Simulated : settings.IsShadow ? RunKind.Shadow : RunKind.Live;
            services
                .AddSingleton(each => new JournalRun(kept, settings.Yard, kind, each.GetRequiredService<TimeProvider>().GetUtcNow()))
                .AddHostedService<JournalKeeper>();
        }

        return services.AddSingleton<IRouteGroup, HistoryRoutes>();
    }
}
