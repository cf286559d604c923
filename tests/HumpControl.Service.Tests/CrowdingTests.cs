using System.Net;
using HumpControl.Office.Orders;
using HumpControl.Service.Access;
using HumpControl.Service.Api;
using Microsoft.AspNetCore.Connections;
using static System.Net.HttpStatusCode;

namespace HumpControl.Service.Tests;

public sealed class CrowdingTests
{
    [Fact]
    public async Task Costly_reads_wait_their_turn_and_a_stop_does_not()
    {
        await using Bench bench = await Bench.StartAsync();
        TaskCompletionSource<bool> slow = new();
        Task[] ahead =
            [.. Enum.GetValues<CostlyRead>()
                .Select(kind => bench.Get<ReadThrottle>().TakeAsync(kind, () => new ValueTask<bool>(slow.Task), default))];
        Task<Reply>[] reads =
            [.. ((string[])["history/cuts", "tracks", "/metrics", "/openapi/v1.json"])
                .Select(route => Reply.To(bench.Http, route))];

        Assert.Equal(Accepted, (await Reply.To(bench.Http, "orders", "{'order': 'stop'}")).Status);
        await bench.NextScans();
        Assert.DoesNotContain(reads, read => read.IsCompleted);

        slow.SetResult(true);
        await Task.WhenAll(ahead);
        Assert.Equal([NotFound, OK, OK, OK], (await Task.WhenAll(reads)).Select(reply => reply.Status));
    }

    [Fact]
    public async Task One_address_cannot_take_every_connection()
    {
        (ConnectionQuota quota, TaskCompletionSource idle, List<string> served) = (new(), new(), []);
        Task Connect(string address) => quota.Admit(
            new DefaultConnectionContext { RemoteEndPoint = new IPEndPoint(IPAddress.Parse(address), 1) },
            () =>
            {
                served.Add(address);
                return idle.Task;
            });

        Task[] held = [.. Enumerable.Repeat("192.0.2.1", Limits.MostConnections).Append("192.0.2.2").Select(Connect)];
        Assert.Equal([.. Enumerable.Repeat("192.0.2.1", 250), "192.0.2.2"], served);

        idle.SetResult();
        await Task.WhenAll(held);
        await Connect("192.0.2.1");
        Assert.Equal(252, served.Count);
    }

    [Fact]
    public async Task Stop_with_an_endless_reason_is_done_and_recorded_short()
    {
        await using Bench bench = await Bench.StartAsync();

        await Reply.To(bench.Http, "orders", $"{{'order': 'stop', 'name': 7, 'reason': '{new string('x', 200_000)}'}}");
        await Bench.Until(() => !bench.Given.IsEmpty);

        OrderGiven given = Assert.Single(bench.Given);
        Assert.Equal(
            (OrderOutcome.Done, $$"""{"order":"stop","name":7,"reason":"{{new string('x', 200)}}"}"""),
            (given.Outcome, given.Detail));
    }
}
