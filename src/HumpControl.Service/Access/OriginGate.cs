using HumpControl.Service.Settings;
using Microsoft.AspNetCore.Http;

namespace HumpControl.Service.Access;

/// <summary>
/// Keeps out a web page from elsewhere that runs in an operator's browser. It gives itself away by Origin or Sec-Fetch-Site,
/// or by Host if it has pointed its own name at loopback. On a network the service may go by any name, but tokens are
/// required there, and a browser adds no bearer token of itself.
/// </summary>
internal sealed class OriginGate(ServiceSettings settings)
{
    private const string OwnContentOnly =
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data:; font-src 'self'; media-src 'self'; "
        + "connect-src 'self'; base-uri 'none'; form-action 'self'; frame-ancestors 'none'";

    public Task Admit(HttpContext context, RequestDelegate next)
    {
        IHeaderDictionary reply = context.Response.Headers;
        (reply.ContentSecurityPolicy, reply.XFrameOptions) = (OwnContentOnly, "DENY");
        (reply.XContentTypeOptions, reply.CacheControl) = ("nosniff", "no-store");
        reply["Cross-Origin-Resource-Policy"] = reply["Referrer-Policy"] = "same-origin";

        HttpRequest request = context.Request;
        string? refusal = settings.Urls.AreAllLoopback && LoopbackUrls.AddressOf(request.Host.Host) is null
                ? "The Host header must be localhost or a loopback address."
            : HasOtherOrigin(request) || (IsFromOtherSite(request) && !FollowsLink(request))
                ? "Requests from another site's pages are refused."
            : null;
        return refusal is null
            ? next(context)
            : Results.Problem(refusal, statusCode: StatusCodes.Status403Forbidden).ExecuteAsync(context);
    }

    private static bool HasOtherOrigin(HttpRequest request) =>
        request.Headers.Origin.Any(
            origin => !$"{request.Scheme}://{request.Host}".Equals(origin, StringComparison.OrdinalIgnoreCase));

    /// <summary>Another port of this host is "same-site", and is another origin all the same.</summary>
    private static bool IsFromOtherSite(HttpRequest request) =>
        request.Headers["Sec-Fetch-Site"].Any(site => site is not ("same-origin" or "none"));

    /// <summary>A dashboard may link to the console, which then opens as a page of its own.</summary>
    private static bool FollowsLink(HttpRequest request) =>
        TokenGate.RoleFor(request) is null && request.Headers["Sec-Fetch-Dest"] == "document";
}
