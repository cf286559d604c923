using System.IO.Pipelines;
using System.Net;
using System.Text;
using HumpControl.Service.Live;

namespace HumpControl.Console.Tests;

public sealed class StreamTests
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(60);

    [Fact]
    public async Task A_stalled_client_holds_one_edition_delays_nobody_and_then_skips_to_the_latest()
    {
        using CancellationTokenSource ending = new();
        Broadcast broadcast = new(new StandingClock());
        (Pipe stalled, Pipe reading) = (new(new PipeOptions(pauseWriterThreshold: 1, resumeWriterThreshold: 1)), new());
        Task[] serving = [.. new[] { stalled, reading }.Select(pipe => broadcast.ServeAsync(() => pipe.Writer, 2, ending.Token))];
        byte[] unchanged = [.. "same,"u8];
        broadcast.Publish([unchanged, [.. "0"u8]]);
        Assert.Equal("same,0", await Take(reading));

        for (int edition = 1; edition <= 1000; edition++)
        {
            broadcast.Publish([unchanged, Encoding.ASCII.GetBytes($"{edition}")]);
            Assert.Equal($"{edition}", await Take(reading));
        }

        Assert.Equal("same,0", await Take(stalled));
        Assert.Equal("1000", await Take(stalled));
        await ending.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => Task.WhenAll(serving));
    }

    [Fact]
    public async Task A_client_that_stays_stalled_loses_its_place()
    {
        StandingClock clock = new();
        Broadcast broadcast = new(clock);
        Pipe stalled = new(new PipeOptions(pauseWriterThreshold: 1, resumeWriterThreshold: 1));
        Task<bool> serving = broadcast.ServeAsync(() => stalled.Writer, 1, CancellationToken.None);
        broadcast.Publish([[1]]);
        await stalled.Reader.ReadAsync();
        Assert.False(await broadcast.ServeAsync(() => new Pipe().Writer, 1, CancellationToken.None));

        clock.FireLastTimer();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => serving.WaitAsync(Patience));
        Assert.Equal(0, broadcast.Clients);
    }

    [Fact]
    public async Task Viewers_cannot_take_the_last_streams_from_the_operators()
    {
        await using UnwiredService service = await UnwiredService.StartAsync();
        using HttpClient http = new(new SocketsHttpHandler { UseProxy = false });
        HttpResponseMessage[] viewers = await Open(service.ViewersToken, 91), operators = await Open(service.OperatorsToken, 11);
        Assert.Equal(90, viewers.Count(stream => stream.IsSuccessStatusCode));
        Assert.Equal(10, operators.Count(stream => stream.IsSuccessStatusCode));
        Assert.Single(operators, stream => stream.StatusCode == HttpStatusCode.ServiceUnavailable);

        using StreamReader events =
            new(await Array.Find(viewers, stream => stream.IsSuccessStatusCode).Content.ReadAsStreamAsync());
        foreach (string topic in (string[])["status", "trains", "sheet", "tracks", "orders", "live"])
        {
            Assert.Equal($"event: {topic}", await events.ReadLineAsync());
            Assert.StartsWith("data: ", await events.ReadLineAsync());
            Assert.Equal("", await events.ReadLineAsync());
        }

        Task<HttpResponseMessage[]> Open(string token, int count)
        {
            http.DefaultRequestHeaders.Authorization = new("Bearer", token);
            Uri route = new(service.Address, "api/v1/events");
            return Task.WhenAll(
                Enumerable.Range(0, count).Select(_ => http.GetAsync(route, HttpCompletionOption.ResponseHeadersRead)));
        }
    }

    private static async Task<string> Take(Pipe client)
    {
        ReadResult read = await client.Reader.ReadAsync().AsTask().WaitAsync(Patience);
        string text = Encoding.ASCII.GetString(read.Buffer);
        client.Reader.AdvanceTo(read.Buffer.End);
        return text;
    }

    /// <summary>Its timers fire only when told to.</summary>
    private sealed class StandingClock : TimeProvider
    {
        public Action FireLastTimer { get; private set; }

        public override ITimer CreateTimer(TimerCallback callback, object state, TimeSpan dueTime, TimeSpan period)
        {
            FireLastTimer = () => callback(state);
            return base.CreateTimer(callback, state, Timeout.InfiniteTimeSpan, Timeout.InfiniteTimeSpan);
        }
    }
}
