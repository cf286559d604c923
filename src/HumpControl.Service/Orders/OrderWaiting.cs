using HumpControl.Office.Orders;

namespace HumpControl.Service.Orders;

/// <summary>Waiting, away from the scan's thread, for the tick's answer to an order.</summary>
internal static class OrderWaiting
{
    /// <summary>Several times what a full queue of orders takes, at one a scan.</summary>
    public static readonly TimeSpan Patience = TimeSpan.FromSeconds(3);

    /// <summary>Call it before the ticket is given.</summary>
    public static Task WhenSettled(this OrderTicket ticket)
    {
        TaskCompletionSource settled = new(TaskCreationOptions.RunContinuationsAsynchronously);
        ticket.Settled += settled.SetResult;
        return settled.Task;
    }

    public static async Task<bool> EndsWithin(this Task work, TimeSpan patience, TimeProvider time)
    {
        await work.WaitAsync(patience, time).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return work.IsCompleted;
    }
}
