using System.Text.Json;
using HumpControl.Service.Access;
using HumpControl.Service.Orders;
using HumpControl.Service.Restart;
using HumpControl.Service.Settings;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Connections;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.AspNetCore.Server.Kestrel.Transport.Sockets;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;

namespace HumpControl.Service.Api;

/// <summary>
/// Routes under /api/v1. A group is registered as a singleton of this type, and needs no code for access, errors or JSON:
/// a GET takes a viewer, any other method an operator, and an <see cref="InputException"/> is answered with 400.
/// </summary>
internal interface IRouteGroup
{
    void MapOn(RouteGroupBuilder api);
}

/// <summary>What every request passes through, and the groups of routes behind it. See docs/developer/api.md.</summary>
internal static partial class HttpApi
{
    public const string Root = "/api/v1";

    /// <exception cref="InputException">The network would be let in without tokens, or the certificate is bad.</exception>
    public static IServiceCollection AddApi(this IServiceCollection services, ServiceSettings settings) => services
        .AddSingleton(new Listeners(settings))
        .AddSingleton<IConfigureOptions<KestrelServerOptions>>(all => new ConfigureOptions<KestrelServerOptions>(kestrel =>
        {
            kestrel.AddServerHeader = false;
            Limits.SetOn(kestrel.Limits);
            all.GetRequiredService<Listeners>().OpenOn(kestrel);
        }))
        .AddSingleton<IConnectionListenerFactory>(all => ActivatorUtilities.CreateInstance<RetryingListeners>(
            all, ActivatorUtilities.CreateInstance<SocketTransportFactory>(all)))
        .AddSingleton<TokenStore>()
        .AddHostedService(all => all.GetRequiredService<TokenStore>())
        .AddRateLimiter(limiter => Limits.SetOn(limiter, settings.Access))
        .AddSingleton<ReadThrottle>()
        .AddRoutingCore()
        .AddOpenApi(ApiDocument.Describe)
        .ConfigureHttpJsonOptions(json => Spell(json.SerializerOptions))
        .AddSingleton<OrderLog>()
        .AddSingleton<IRouteGroup, MarkRoutes>()
        .AddSingleton<IRouteGroup, ListRoutes>()
        .AddSingleton<IRouteGroup, TrainRoutes>()
        .AddSingleton<IRouteGroup, AmendmentRoutes>()
        .AddSingleton<IRouteGroup, OrderRoutes>()
        .AddSingleton<IRouteGroup, StatusRoutes>()
        .AddSingleton<IRouteGroup, CalibrationRoutes>()
        .AddSingleton<IRouteGroup, TrackRoutes>();

    /// <summary>Comes before any other middleware.</summary>
    /// <exception cref="InputException">The token file is missing, damaged or empty.</exception>
    public static void UseApi(this WebApplication app)
    {
        IServiceProvider services = app.Services;
        OriginGate origins = new(services.GetRequiredService<ServiceSettings>());
        TokenGate tokens = new(services.GetRequiredService<TokenStore>());
        DateTimeOffset now = services.GetRequiredService<TimeProvider>().GetUtcNow();
        foreach (string warning in services.GetRequiredService<Listeners>().Warnings(now))
        {
            LogWarning(app.Logger, warning);
        }

        app.Use(Problems.Explain).Use(origins.Admit).Use(tokens.Identify).Use(Limits.SpareStops).UseRateLimiter()
            .Use(tokens.Admit);
        app.MapOpenApi().TakesTurns(CostlyRead.OpenApi);
        RouteGroupBuilder api = app.MapGroup(Root);
        api.AddEndpointFilter(AnswerOnceSaved);
        foreach (IRouteGroup group in app.Services.GetServices<IRouteGroup>())
        {
            group.MapOn(api);
        }
    }

    /// <summary>Whoever has been told a train's id, or that an order is done, can count on it after a crash.</summary>
    private static async ValueTask<object?> AnswerOnceSaved(EndpointFilterInvocationContext call, EndpointFilterDelegate route)
    {
        object? answer = await route(call);
        if (!TokenGate.Reads(call.HttpContext.Request))
        {
            IServiceProvider services = call.HttpContext.RequestServices;
            await services.GetRequiredService<StateSaver>().SaveAsync()
                .EndsWithin(OrderWaiting.Patience, services.GetRequiredService<TimeProvider>());
        }

        return answer;
    }

    [LoggerMessage(LogLevel.Warning, "{Warning}")]
    private static partial void LogWarning(ILogger log, string warning);

    private static void Spell(JsonSerializerOptions json)
    {
        (json.PropertyNamingPolicy, json.NumberHandling) = (ApiJson.Options.PropertyNamingPolicy, ApiJson.Options.NumberHandling);

        // The default here leaves < and > as they are. Escaped, users' text is no markup even if a reply is taken for a page.
        json.Encoder = ApiJson.Options.Encoder;
        ApiJson.Options.Converters.ToList().ForEach(json.Converters.Add);
    }
}
