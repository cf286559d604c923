using System.Net;
using System.Net.Sockets;
using HumpControl.Service.Access;
using Microsoft.AspNetCore.Connections;
using Microsoft.AspNetCore.Server.Kestrel.Transport.Sockets;
using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Extensions.Options;

namespace HumpControl.Service.Tests;

public sealed class RetryingListenersTests : IConnectionListenerFactory
{
    private readonly SocketTransportFactory sockets = new(Options.Create(new SocketTransportOptions()), NullLoggerFactory.Instance);
    private volatile bool isUp;
    private volatile IConnectionListener bound;

    [Fact]
    public async Task Address_that_is_not_up_yet_holds_up_no_start_and_is_listened_on_once_it_is()
    {
        await using IConnectionListener listener = await Bind();
        Task<ConnectionContext> accepted = listener.AcceptAsync().AsTask();

        isUp = true;
        await Bench.Until(() => bound is not null);
        using TcpClient client = new();
        await client.ConnectAsync((IPEndPoint)bound.EndPoint);

        await using ConnectionContext connection = await accepted;
        Assert.Equal(((IPEndPoint)client.Client.LocalEndPoint).Port, ((IPEndPoint)connection.RemoteEndPoint).Port);
    }

    [Fact]
    public async Task Address_that_never_comes_holds_up_no_stop()
    {
        await using IConnectionListener listener = await Bind();

        await listener.UnbindAsync();

        Assert.Null(await listener.AcceptAsync());
    }

    [Fact]
    public async Task Service_listens_through_it()
    {
        await using Bench bench = await Bench.StartAsync();

        Assert.IsType<RetryingListeners>(bench.Get<IEnumerable<IConnectionListenerFactory>>().Last());
    }

    async ValueTask<IConnectionListener> IConnectionListenerFactory.BindAsync(EndPoint endpoint, CancellationToken cancellationToken) =>
        isUp ? bound = await sockets.BindAsync(endpoint, cancellationToken) : throw new SocketException((int)SocketError.AddressNotAvailable);

    private ValueTask<IConnectionListener> Bind() =>
        new RetryingListeners(this, TimeProvider.System, NullLogger<RetryingListeners>.Instance)
            .BindAsync(new IPEndPoint(IPAddress.Loopback, 0));
}
