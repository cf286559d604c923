using HumpControl.Control.Carrying;
using HumpControl.Control.Tick;

namespace HumpControl.Control.Faults;

/// <summary>Lockouts and closures. They end only by order.</summary>
internal sealed class Restrictions(Yard yard)
{
    private const int QuietScansAfterRestoring = 5;

    private readonly bool[] isLockedOut = new bool[yard.Retarders.Length];
    private readonly bool[] closesTracks = new bool[yard.Retarders.Length];
    private readonly bool[] isClosed = new bool[yard.Routes.Length];
    private int quietScans;

    public bool IsLockedOut(Retarder retarder) => isLockedOut[retarder.Index];

    /// <summary>
    /// After a restart they are given again, one a scan. Until the last has come, any retarder may be locked out.
    /// </summary>
    public bool MayBeLockedOut(Retarder retarder) => quietScans < QuietScansAfterRestoring || isLockedOut[retarder.Index];

    public void Scan(Order order) =>
        quietScans = order is Order.LockOut or Order.CloseTrack && quietScans < QuietScansAfterRestoring
            ? 0
            : Math.Min(quietScans + 1, QuietScansAfterRestoring);

    /// <summary>By its own closure, or because people may be working on a retarder on the way.</summary>
    public bool IsClosed(Route route)
    {
        bool closed = isClosed[route.Index];
        foreach (Retarder retarder in route.Retarders)
        {
            closed |= closesTracks[retarder.Index];
        }

        return closed;
    }

    public ImmutableArray<CarriedLockout> Lockouts =>
        [.. yard.Retarders.Where(IsLockedOut).Select(retarder => new CarriedLockout(retarder.Id, !closesTracks[retarder.Index]))];

    public ImmutableArray<int> ClosedTracks =>
        [.. yard.Routes.Where(route => isClosed[route.Index]).Select(route => route.Track)];

    /// <summary>None is still to be given again.</summary>
    public bool AreSettled => quietScans == QuietScansAfterRestoring;

    public void Restore(CarriedState state)
    {
        quietScans = state.IsSeamless ? QuietScansAfterRestoring : 0;
        foreach (Retarder retarder in yard.Retarders)
        {
            CarriedLockout? lockout = state.Lockouts.FirstOrDefault(each => each.Retarder == retarder.Id);
            SetLockout(retarder.Index, lockout is not null, lockout is { NobodyWorksThere: true });
        }

        foreach (Route route in yard.Routes)
        {
            SetClosure(route, state.ClosedTracks.Contains(route.Track));
        }
    }

    public void SetLockout(int retarder, bool lockedOut, bool nobodyWorksThere) =>
        (isLockedOut[retarder], closesTracks[retarder]) = (lockedOut, lockedOut && !nobodyWorksThere);

    public void SetClosure(Route route, bool closed) => isClosed[route.Index] = closed;
}
