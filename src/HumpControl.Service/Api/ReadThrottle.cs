using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;

namespace HumpControl.Service.Api;

/// <summary>A read that keeps a thread busy for milliseconds or more.</summary>
internal enum CostlyRead
{
    History,
    Tracks,
    Calibration,
    Metrics,
    OpenApi,
}

/// <summary>
/// Costly reads of one kind are worked out one at a time, and the others wait without a thread. A viewer's rate allows far more
/// of them than there are threads, and a stop would otherwise queue behind them all.
/// </summary>
internal sealed class ReadThrottle : IDisposable
{
    private readonly SemaphoreSlim[] turns = [.. Enum.GetValues<CostlyRead>().Select(_ => new SemaphoreSlim(1))];

    public async Task<T> TakeAsync<T>(CostlyRead kind, Func<ValueTask<T>> work, CancellationToken leaving)
    {
        await turns[(int)kind].WaitAsync(leaving);
        try
        {
            return await work();
        }
        finally
        {
            turns[(int)kind].Release();
        }
    }

    public void Dispose() => Array.ForEach(turns, turn => turn.Dispose());
}

internal static class TurnTaking
{
    /// <summary>A handler's result is sent after its turn, so that a slow client holds up nobody.</summary>
    public static T TakesTurns<T>(this T route, CostlyRead kind)
        where T : IEndpointConventionBuilder =>
        route.AddEndpointFilter(async (call, handler) => await call.HttpContext.InTurn(kind, () => handler(call)));

    public static Task<T> InTurn<T>(this HttpContext context, CostlyRead kind, Func<ValueTask<T>> work) =>
        context.RequestServices.GetRequiredService<ReadThrottle>().TakeAsync(kind, work, context.RequestAborted);
}
