using System.Collections.Concurrent;

namespace HumpControl.Rig.World;

/// <summary>The locomotive at the far end of the bowl, which does at once whatever an operator reports.</summary>
public sealed class Trimming
{
    /// <summary>Two of a gauge's readings.</summary>
    private const int ShowsAfterMs = 2000;

    private readonly ConcurrentQueue<(Route Route, int Wagons, TaskCompletionSource Shown)> asked = new();
    private readonly Queue<(long AtMs, TaskCompletionSource Shown)> done = new();

    /// <summary>
    /// For any thread. It draws so many wagons out, or with 0 closes them up, and ends once the gauge shows that.
    /// </summary>
    public Task WorkAsync(Route route, int wagons)
    {
        TaskCompletionSource shown = new(TaskCreationOptions.RunContinuationsAsynchronously);
        asked.Enqueue((route, wagons, shown));
        return shown.Task;
    }

    internal void Advance(Bowl bowl, long clockMs)
    {
        while (asked.TryDequeue(out (Route Route, int Wagons, TaskCompletionSource Shown) work))
        {
            bowl.Work(work.Route, work.Wagons);
            done.Enqueue((clockMs + ShowsAfterMs, work.Shown));
        }

        while (done.TryPeek(out (long AtMs, TaskCompletionSource Shown) next) && next.AtMs <= clockMs)
        {
            done.Dequeue().Shown.SetResult();
        }
    }
}
