using System.Net;
using HumpControl.Descriptions.Sites;
using HumpControl.Service.Settings;
using Microsoft.AspNetCore.Http;

namespace HumpControl.Service.Access;

/// <summary>Viewers read and operators order. It goes by path and method, so a new route is guarded from the start.</summary>
internal sealed class TokenGate(TokenStore tokens)
{
    private const string Scheme = "Bearer ";

    /// <summary>What is left open is the console's own files and the health routes, which tell nothing of the yard.</summary>
    private static readonly PathString[] Guarded = ["/api", "/metrics", "/openapi"];

    public static bool Reads(HttpRequest request) => HttpMethods.IsGet(request.Method) || HttpMethods.IsHead(request.Method);

    /// <summary>Null if anyone may ask.</summary>
    public static Role? RoleFor(HttpRequest request) =>
        !Reads(request) ? Role.Operator : Array.Exists(Guarded, request.Path.StartsWithSegments) ? Role.Viewer : null;

    /// <summary>Comes before the rate limits, which are each caller's own.</summary>
    public async Task Identify(HttpContext context, RequestDelegate next)
    {
        CancellationToken revoked = default;
        context.Features.Set(
            !tokens.AreRequired ? Caller.Local
            : context.Request.Headers.Authorization is [{ } given] && given.StartsWith(Scheme, StringComparison.OrdinalIgnoreCase)
                ? tokens.Admit(given[Scheme.Length..].Trim(), out revoked)
            : null);

        // An event stream would otherwise outlive its token.
        await using CancellationTokenRegistration ending = revoked.Register(context.Abort);
        await next(context);
    }

    public Task Admit(HttpContext context, RequestDelegate next)
    {
        Caller? caller = context.Features.Get<Caller>();
        if (RoleFor(context.Request) is not { } needed || caller?.Role >= needed || IsOpenScrape(context))
        {
            return next(context);
        }

        if (caller is not null)
        {
            return Results.Problem("This token is a viewer's, and only an operator's may change anything.",
                statusCode: StatusCodes.Status403Forbidden).ExecuteAsync(context);
        }

        bool wasGiven = context.Request.Headers.Authorization.Count > 0;
        context.Response.Headers.WWWAuthenticate = wasGiven ? "Bearer error=\"invalid_token\"" : "Bearer";
        return Results.Problem(
            $"{(wasGiven ? "The token is unknown or revoked" : "This needs a token")}. Send 'Authorization: Bearer TOKEN'.",
            statusCode: StatusCodes.Status401Unauthorized).ExecuteAsync(context);
    }

    /// <summary>The Host tells a scraper from a page in this machine's browser that has pointed its name at loopback.</summary>
    private bool IsOpenScrape(HttpContext context) =>
        tokens.OpensMetricsOnLoopback && Reads(context.Request) && context.Request.Path.StartsWithSegments("/metrics")
        && context.Connection.RemoteIpAddress is { } peer && IPAddress.IsLoopback(peer)
        && LoopbackUrls.AddressOf(context.Request.Host.Host) is not null;
}
