using System.Threading.RateLimiting;
using HumpControl.Descriptions.Sites;
using HumpControl.Field.Sites;
using HumpControl.Service.Access;
using HumpControl.Service.Forms;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.RateLimiting;
using Microsoft.AspNetCore.Routing;
using Microsoft.AspNetCore.Server.Kestrel.Core;

namespace HumpControl.Service.Api;

/// <summary>How much a caller may ask for, so that one that runs wild starves neither the scan nor another caller.</summary>
internal static class Limits
{
    public const int LargestBodyBytes = 256 * 1024;
    public const int MostConnections = 1000;

    /// <summary>A caller may use up so many seconds of its rate at once.</summary>
    private const int BurstS = 3;

    private const int ListsAtOnce = 2;
    private const int ListsInQueue = 16;
    private const string ListPolicy = "lists";

    private static readonly object Stop = new();

    public static void SetOn(KestrelServerLimits kestrel) =>
        (kestrel.MaxRequestBodySize, kestrel.MaxConcurrentConnections, kestrel.RequestHeadersTimeout) =
        (LargestBodyBytes, MostConnections, TimeSpan.FromSeconds(10));

    public static void SetOn(RateLimiterOptions limiter, ApiAccess access)
    {
        limiter.GlobalLimiter = PartitionedRateLimiter.Create<HttpContext, Allowance>(context => AllowanceFor(context, access));
        limiter.AddConcurrencyLimiter(ListPolicy, lists => (lists.PermitLimit, lists.QueueLimit) = (ListsAtOnce, ListsInQueue));
        limiter.OnRejected = (rejected, _) =>
        {
            rejected.HttpContext.Response.Headers.RetryAfter = "1";
            return new(Problems.Of(
                StatusCodes.Status429TooManyRequests,
                $"A caller may make {access.ReadsPerS} reads and {access.WritesPerS} other requests a second, and "
                + $"{ListsAtOnce + ListsInQueue} lists may be on their way in. A stop is always taken.")
                    .ExecuteAsync(rejected.HttpContext));
        };
    }

    /// <summary>A body may be as large as a file that <c>humpctl check</c> reads, so few are read at once.</summary>
    public static RouteHandlerBuilder TakesListFiles(this RouteHandlerBuilder route) =>
        route.WithMetadata(new RequestSizeLimitAttribute(TextFile.MaxBytes)).RequireRateLimiting(ListPolicy);

    /// <summary>Looks into an operator's order before the limiter sees it.</summary>
    public static async Task SpareStops(HttpContext context, RequestDelegate next)
    {
        if (context.Features.Get<Caller>()?.Role == Role.Operator
            && context.GetEndpoint()?.Metadata.GetMetadata<IEndpointNameMetadata>()?.EndpointName == OrderRoutes.GiveOrderName)
        {
            byte[] body = await context.Request.BytesAsync();
            context.Request.Body = new MemoryStream(body);
            context.Items[Stop] = OrderForm.IsStop(body);
        }

        await next(context);
    }

    private static RateLimitPartition<Allowance> AllowanceFor(HttpContext context, ApiAccess access)
    {
        if (context.Items.TryGetValue(Stop, out object? isStop) && isStop is true)
        {
            return RateLimitPartition.GetNoLimiter(default(Allowance));
        }

        bool reads = TokenGate.Reads(context.Request);
        string? name = context.Features.Get<Caller>()?.Name;
        int perS = reads ? access.ReadsPerS : access.WritesPerS;
        return RateLimitPartition.GetTokenBucketLimiter(
            new Allowance(name, name is null ? $"{context.Connection.RemoteIpAddress}" : null, reads),
            _ => new() { TokenLimit = BurstS * perS, TokensPerPeriod = perS, ReplenishmentPeriod = TimeSpan.FromSeconds(1) });
    }

    /// <summary>A token has its own, wherever it is used. Requests without one share that of their address.</summary>
    private readonly record struct Allowance(string? Token, string? Address, bool Reads);
}
