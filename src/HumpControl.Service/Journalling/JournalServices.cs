using HumpControl.Service.Api;
using HumpControl.Service.Restart;
using Microsoft.Extensions.DependencyInjection;

namespace HumpControl.Service.Journalling;

internal static class JournalServices
{
    /// <summary>
    /// Comes before the feed: services stop in the reverse order, and the journal must get the feed's last events.
    /// </summary>
    public static IServiceCollection AddJournal(this IServiceCollection services, RestoredState recalled)
    {
        services.AddSingleton<IRouteGroup, HistoryRoutes>();
        return recalled.Settings.Journal is null ? services : services.AddSingleton(recalled).AddHostedService<JournalWorker>();
    }
}
