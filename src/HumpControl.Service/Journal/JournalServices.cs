using HumpControl.Service.Api;
using HumpControl.Service.Journal.Writing;
using Microsoft.Extensions.DependencyInjection;

namespace HumpControl.Service.Journal;

internal static class JournalServices
{
    /// <summary>
    /// Comes before the feed: services stop in the reverse order, and the journal must get the feed's last notes.
    /// </summary>
    public static IServiceCollection AddJournal(this IServiceCollection services, Recollection recalled)
    {
        services.AddSingleton<IRouteGroup, HistoryRoutes>();
        return recalled.Settings.Journal is null ? services : services.AddSingleton(recalled).AddHostedService<JournalKeeper>();
    }
}
