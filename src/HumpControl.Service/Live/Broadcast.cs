using System.Buffers;
using System.IO.Pipelines;

namespace HumpControl.Service.Live;

/// <summary>
/// Hands the same bytes to every client. Each topic is a state and not a history, so nothing is queued: a client that falls
/// behind skips to the latest edition, and one that has stalled holds on to a single edition and delays nobody.
/// </summary>
internal sealed class Broadcast(TimeProvider time)
{
    /// <summary>A client that takes nothing for so long loses its place.</summary>
    public static readonly TimeSpan Patience = TimeSpan.FromSeconds(10);

    private volatile TaskCompletionSource<ImmutableArray<byte[]>> next = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private volatile Task<ImmutableArray<byte[]>>? latest;
    private int clients;

    public int Clients => Volatile.Read(ref clients);

    /// <summary>For one thread at a time. It never waits.</summary>
    /// <param name="events">One for each topic, in a fixed order. One that has not changed is the same array as before.</param>
    public void Publish(ImmutableArray<byte[]> events)
    {
        TaskCompletionSource<ImmutableArray<byte[]>> due = next;
        (latest, next) = (due.Task, new(TaskCreationOptions.RunContinuationsAsynchronously));
        due.SetResult(events);
    }

    /// <summary>
    /// Sends every topic, and then each as it changes. Returns false at once if so many clients are there already.
    /// </summary>
    /// <exception cref="OperationCanceledException">It was told to end, or the client has stalled.</exception>
    public async Task<bool> ServeAsync(Func<PipeWriter> open, int mostClients, CancellationToken ending)
    {
        try
        {
            if (Interlocked.Increment(ref clients) > mostClients)
            {
                return false;
            }

            await SendAsync(open(), ending);
            return true;
        }
        finally
        {
            Interlocked.Decrement(ref clients);
        }
    }

    private async Task SendAsync(PipeWriter client, CancellationToken ending)
    {
        ImmutableArray<byte[]> sent = [];

        // Nothing is published while nobody listens, so the latest edition may be hours old: begin with the next.
        for (Task<ImmutableArray<byte[]>> edition = next.Task; ; edition = After(edition))
        {
            ImmutableArray<byte[]> events = await edition.WaitAsync(ending);
            foreach (byte[] changed in events.Where((bytes, topic) => bytes != sent.ElementAtOrDefault(topic)))
            {
                client.Write(changed);
            }

            sent = events;
            using CancellationTokenSource stalled = new(Patience, time);
            using CancellationTokenRegistration joined = ending.Register(stalled.Cancel);
            if ((await client.FlushAsync(stalled.Token)).IsCompleted)
            {
                return;
            }
        }
    }

    private Task<ImmutableArray<byte[]>> After(Task<ImmutableArray<byte[]>> edition)
    {
        Task<ImmutableArray<byte[]>> coming = next.Task;
        return latest is { } newest && newest != edition ? newest : coming;
    }
}
