using System.Text.Json;
using HumpControl.Formats;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;

namespace HumpControl.Service.Api;

/// <summary>
/// Routes under /api/v1. A group is registered as a singleton of this type, and needs no code for access, errors or JSON:
/// a GET takes a viewer, any other method an operator, and an <see cref="InputException"/> is answered with 400.
/// </summary>
internal interface IRouteGroup
{
    void MapOn(RouteGroupBuilder api);
}

/// <summary>What every request passes through, and the groups of routes behind it. docs/api.md describes each route.</summary>
internal static class HttpApi
{
    public const string Root = "/api/v1";
    public const int LargestBodyBytes = 256 * 1024;

    public static IServiceCollection AddApi(this IServiceCollection services) => services
        .AddRoutingCore()
        .ConfigureHttpJsonOptions(json => Spell(json.SerializerOptions))
        .AddSingleton<IRouteGroup, TrainRoutes>()
        .AddSingleton<IRouteGroup, OrderRoutes>()
        .AddSingleton<IRouteGroup, StatusRoutes>()
        .AddSingleton<IRouteGroup, TrackRoutes>();

    /// <summary>Comes before any other middleware.</summary>
    public static void UseApi(this WebApplication app)
    {
        app.Use(Problems.Explain).Use(LocalCallers.Admit);
        RouteGroupBuilder api = app.MapGroup(Root);
        foreach (IRouteGroup group in app.Services.GetServices<IRouteGroup>())
        {
            group.MapOn(api);
        }
    }

    private static void Spell(JsonSerializerOptions json)
    {
        (json.PropertyNamingPolicy, json.NumberHandling) = (ApiJson.Options.PropertyNamingPolicy, ApiJson.Options.NumberHandling);

        // The default here leaves < and > as they are. Escaped, users' text is no markup even if a reply is taken for a page.
        json.Encoder = ApiJson.Options.Encoder;
        ApiJson.Options.Converters.ToList().ForEach(json.Converters.Add);
    }
}
