using HumpControl.Service.Api;
using HumpControl.Service.Settings;
using Microsoft.Extensions.DependencyInjection;

namespace HumpControl.Service.Live;

internal static class LiveServices
{
    public static IServiceCollection AddLive(this IServiceCollection services) => services
        .AddSingleton(all => YardPlan.Of(all.GetRequiredService<ServiceSettings>().Yard))
        .AddSingleton<StatusRoutes>()
        .AddSingleton<TrainRoutes>()
        .AddSingleton<LiveClock>()
        .AddSingleton<LiveTopics>()
        .AddSingleton<Broadcast>()
        .AddSingleton<CurveCache>()
        .AddHostedService<LivePublisher>()
        .AddSingleton<IRouteGroup, LiveRoutes>();
}
