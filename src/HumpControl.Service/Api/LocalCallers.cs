using Microsoft.AspNetCore.Http;

namespace HumpControl.Service.Api;

/// <summary>
/// Listening on loopback keeps other machines out, but not a web page in this machine's browser. Such a page gives itself
/// away by its Origin, or by its Host if it has pointed its own name at loopback.
/// </summary>
internal static class LocalCallers
{
    public static Task Admit(HttpContext context, RequestDelegate next)
    {
        HttpRequest request = context.Request;
        context.Response.Headers.XContentTypeOptions = "nosniff";
        context.Response.Headers.CacheControl = "no-store";
        string? refusal = LoopbackUrls.AddressOf(request.Host.Host) is null ? "The Host header must be localhost or a loopback address."
            : request.Headers.Origin.Any(origin => !$"http://{request.Host}".Equals(origin, StringComparison.OrdinalIgnoreCase))
                ? "Requests from another site's pages are refused."
            : null;
        return refusal is null ? next(context) : Problems.Of(StatusCodes.Status403Forbidden, refusal).ExecuteAsync(context);
    }
}
