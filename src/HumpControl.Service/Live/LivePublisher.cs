using System.Text;
using System.Text.Json;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace HumpControl.Service.Live;

/// <summary>Five times a second, while anyone listens, reads each topic and serialises it once for all clients.</summary>
internal sealed partial class LivePublisher(
    LiveTopics topics, LiveClock clock, Broadcast broadcast, TimeProvider time, ILogger<LivePublisher> log)
    : BackgroundService
{
    public static readonly TimeSpan Beat = TimeSpan.FromMilliseconds(200);

    private readonly byte[][] events = [.. topics.All.Select(_ => Array.Empty<byte>())];
    private bool isFailing;

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using PeriodicTimer timer = new(Beat, time);
        using CancellationTokenRegistration ending = stoppingToken.Register(timer.Dispose);
        for (long beatsHeard = 0; await timer.WaitForNextTickAsync(CancellationToken.None);)
        {
            clock.Look();
            if (broadcast.Clients > 0)
            {
                Print(beatsHeard++);
            }
            else
            {
                beatsHeard = 0;
            }
        }
    }

    private void Print(long beat)
    {
        try
        {
            foreach ((int index, Topic topic) in topics.All.Index().Where(each => beat % each.Item.EveryBeats == 0))
            {
                byte[] json = JsonSerializer.SerializeToUtf8Bytes(topic.Read(), ApiJson.Options);
                byte[] fresh = [.. Encoding.ASCII.GetBytes($"event: {topic.Name}\ndata: "), .. json, .. "\n\n"u8];
                events[index] = fresh.AsSpan().SequenceEqual(events[index]) ? events[index] : fresh;
            }

            broadcast.Publish([.. events]);
            isFailing = false;
        }
        catch (Exception failure)
        {
            // A fault in what only shows the humping must not stop it. With nothing published, every console shows stale.
            if (!isFailing)
            {
                LogFailed(failure);
            }

            isFailing = true;
        }
    }

    [LoggerMessage(LogLevel.Error, "The live stream could not be made up, and consoles get nothing.")]
    private partial void LogFailed(Exception failure);
}
