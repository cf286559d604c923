namespace HumpControl.Rig.OfficeClients;

/// <summary>
/// The operator's orders: those waiting to go to the office, one a scan, and the closures and lockouts that stand.
/// </summary>
/// <param name="isManual">A person gives the orders instead, so these are dropped.</param>
internal sealed class StaffOrders(Yard yard, IOfficeClient client, bool isManual = false)
{
    private readonly Queue<(Order Order, OrderDetail Detail)> waiting = new();
    private readonly List<Standing> standing = [];

    public bool IsEmpty => waiting.Count == 0;

    public void Give(Order order, OrderDetail detail = default)
    {
        if (!isManual)
        {
            waiting.Enqueue((order, detail));
        }
    }

    public void SendNext(long clockMs)
    {
        if (!waiting.TryDequeue(out (Order Order, OrderDetail Detail) next))
        {
            return;
        }

        client.Give(next.Order, next.Detail);
        standing.RemoveAll(given => (next.Order, given.Order) switch
        {
            (Order.OpenTrack, Order.CloseTrack) => given.Detail.Track == next.Detail.Track,
            (Order.ReturnToService, Order.LockOut) => given.Detail.Retarder == next.Detail.Retarder,
            _ => false,
        });
        if (next.Order is Order.CloseTrack or Order.LockOut && !standing.Exists(given => (given.Order, given.Detail) == next))
        {
            standing.Add(new Standing(next.Order, next.Detail, clockMs));
        }
    }

    /// <summary>For a fresh policy, which has no journal to learn them from.</summary>
    public void RepeatStandingOrders() => standing.ForEach(given => Give(given.Order, given.Detail));

    /// <summary>By an order given before that time: its own, or the lockout of a retarder on its route.</summary>
    public bool IsClosed(Route route, long beforeMs = long.MaxValue) => standing.Exists(given => given.AtMs < beforeMs
        && (given.Order == Order.CloseTrack
            ? given.Detail.Track == route.Track
            : !given.Detail.NobodyWorksThere && route.Retarders.Contains(yard.Retarders[given.Detail.Retarder])));

    /// <summary>Whether these steps close a retarder that was locked out before that time.</summary>
    public bool BreaksLockout(int[] steps, long beforeMs)
    {
        foreach (Standing given in standing)
        {
            if (given.Order == Order.LockOut && given.AtMs < beforeMs && steps[given.Detail.Retarder] != 0)
            {
                return true;
            }
        }

        return false;
    }

    private sealed record Standing(Order Order, OrderDetail Detail, long AtMs);
}
