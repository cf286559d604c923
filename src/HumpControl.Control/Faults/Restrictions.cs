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

    /// <summary>By retarder: the last cut that was on its way when it was locked out, until none is left to brake.</summary>
    private readonly (int Train, int FirstWagon)?[] awaited = new (int, int)?[yard.Retarders.Length];

    private int quietScans;

    public bool IsLockedOut(Retarder retarder) => isLockedOut[retarder.Index] && awaited[retarder.Index] is null;

    /// <summary>
    /// After a restart they are given again, one a scan. Until the last has come, any retarder may be locked out.
    /// </summary>
    public bool MayBeLockedOut(Retarder retarder) => quietScans < QuietScansAfterRestoring || IsLockedOut(retarder);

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
        [.. yard.Retarders.Where(each => isLockedOut[each.Index]).Select(each =>
            new CarriedLockout(each.Id, !closesTracks[each.Index]))];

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

    /// <summary>One that is out of service already never closes again for a cut, since people may be in it.</summary>
    public void LockOut(Retarder retarder, bool nobodyWorksThere, YardStatus status)
    {
        foreach (ref readonly CutStatus cut in isLockedOut[retarder.Index] || !AreSettled ? [] : status.Cuts)
        {
            awaited[retarder.Index] = IsToBeBraked(cut, retarder) ? (cut.Train, cut.FirstWagon) : awaited[retarder.Index];
        }

        SetLockout(retarder.Index, lockedOut: true, nobodyWorksThere);
    }

    /// <summary>Other retarders can take over a later cut's braking, unless this is its last.</summary>
    public void EndWaits(YardStatus status)
    {
        foreach (Retarder retarder in yard.Retarders)
        {
            bool waits = false;
            foreach (ref readonly CutStatus cut in isLockedOut[retarder.Index] && awaited[retarder.Index] is not null
                ? status.Cuts : [])
            {
                (int train, int wagon) = awaited[retarder.Index]!.Value;
                waits |= IsToBeBraked(cut, retarder) && (cut.Train < train || (cut.Train == train && cut.FirstWagon <= wagon)
                    || yard.RouteTo(cut.Track)?.Positions[^1].Number == retarder.Position);
            }

            (awaited[retarder.Index], status.LockoutWaits[retarder.Index]) = (waits ? awaited[retarder.Index] : null, waits);
        }
    }

    public void SetLockout(int retarder, bool lockedOut, bool nobodyWorksThere) =>
        (isLockedOut[retarder], closesTracks[retarder]) = (lockedOut, lockedOut && !nobodyWorksThere);

    public void SetClosure(Route route, bool closed) => isClosed[route.Index] = closed;

    private bool IsToBeBraked(in CutStatus cut, Retarder retarder) => !cut.IsInDoubt && cut.IsBoundFor(retarder, yard);
}
