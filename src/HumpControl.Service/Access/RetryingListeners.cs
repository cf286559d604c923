using System.Net;
using System.Net.Sockets;
using Microsoft.AspNetCore.Connections;
using Microsoft.Extensions.Logging;

namespace HumpControl.Service.Access;

/// <summary>
/// Lets the service start on an address that the machine does not have yet, as after a boot, and listens once it has.
/// </summary>
internal sealed partial class RetryingListeners(
    IConnectionListenerFactory sockets, TimeProvider time, ILogger<RetryingListeners> log)
    : IConnectionListenerFactory
{
    private static readonly TimeSpan BetweenTries = TimeSpan.FromSeconds(1);

    public async ValueTask<IConnectionListener> BindAsync(EndPoint endpoint, CancellationToken cancellationToken = default)
    {
        try
        {
            return await sockets.BindAsync(endpoint, cancellationToken);
        }
        catch (SocketException refused) when (refused.SocketErrorCode == SocketError.AddressNotAvailable)
        {
            LogWaiting(endpoint);
            return new LateListener(endpoint, KeepTryingAsync);
        }
    }

    /// <summary>Null if the service stops first.</summary>
    private async Task<IConnectionListener?> KeepTryingAsync(EndPoint endpoint, CancellationToken stopping)
    {
        while (!stopping.IsCancellationRequested)
        {
            await Task.Delay(BetweenTries, time, stopping).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            try
            {
                IConnectionListener listener = await sockets.BindAsync(endpoint, CancellationToken.None);
                LogListening(endpoint);
                return listener;
            }
            catch (Exception refused) when (refused is SocketException or AddressInUseException)
            {
                // The service controls the hump by now, and no refusal is worth ending that.
            }
        }

        return null;
    }

    [LoggerMessage(
        LogLevel.Error, "This machine has no address {Address} yet. Control goes on, and the API listens once it has.")]
    private partial void LogWaiting(EndPoint address);

    [LoggerMessage(LogLevel.Information, "The API now listens on {Address}.")]
    private partial void LogListening(EndPoint address);

    private sealed class LateListener : IConnectionListener
    {
        private readonly CancellationTokenSource unbound = new();
        private readonly Task<IConnectionListener?> bound;

        public LateListener(EndPoint endpoint, Func<EndPoint, CancellationToken, Task<IConnectionListener?>> bind) =>
            (EndPoint, bound) = (endpoint, bind(endpoint, unbound.Token));

        public EndPoint EndPoint { get; }

        public async ValueTask<ConnectionContext?> AcceptAsync(CancellationToken cancellationToken = default) =>
            await bound is { } listener ? await listener.AcceptAsync(cancellationToken) : null;

        public async ValueTask UnbindAsync(CancellationToken cancellationToken = default)
        {
            await unbound.CancelAsync();
            await ((await bound)?.UnbindAsync(cancellationToken) ?? ValueTask.CompletedTask);
        }

        public async ValueTask DisposeAsync()
        {
            await unbound.CancelAsync();
            await ((await bound)?.DisposeAsync() ?? ValueTask.CompletedTask);
        }
    }
}
