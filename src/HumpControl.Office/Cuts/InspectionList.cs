using HumpControl.Office.Tracks;

namespace HumpControl.Office.Cuts;

/// <summary>The wagons on both sides of one blow.</summary>
/// <param name="SpeedMps">The controller's estimate; null for a cut that it lost, which may have hit at any speed.</param>
/// <param name="Struck">The last wagon before it in the track's list. It is empty if the list has none.</param>
public sealed record Inspection(
    int Id, int Train, int Cut, int Track, double? SpeedMps, ImmutableArray<string> Wagons, ImmutableArray<string> Struck,
    DateTime Since);

/// <summary>Wagons that have had a hard coupling, until someone signs them off.</summary>
public sealed class InspectionList(TrackLists tracks, TimeProvider time)
{
    /// <summary>Beyond this the oldest gives way. The journal still has its cut.</summary>
    public const int MostOpen = 500;

    /// <summary>An estimate of a blow is this uncertain, and a needless inspection costs little.</summary>
    private const double DoubtMps = 0.2;

    /// <summary>The oldest first.</summary>
    public ImmutableArray<Inspection> Open { get; internal set; } = [];

    public int LastId { get; internal set; }

    /// <summary>False if none is open with that id.</summary>
    public bool SignOff(int id) => Open.Length > (Open = Open.RemoveAll(each => each.Id == id)).Length;

    internal void Consider(CutReport ended)
    {
        double? speedMps = ended.WasLost ? null : Math.Max(ended.CouplingMps ?? 0, ended.Last.StruckMps);
        if (speedMps <= Limits.HardCouplingMps - DoubtMps)
        {
            return;
        }

        ImmutableArray<string> own = [.. ended.Wagons.Select(listed => listed.Number)];
        IEnumerable<string> struck = tracks.WagonsIn(ended.Route.Track)
            .TakeWhile(wagon => wagon.Train != ended.Train || !own.Contains(wagon.Listed.Number))
            .TakeLast(1).Select(wagon => wagon.Listed.Number);
        Inspection added = new(
            ++LastId, ended.Train, ended.Cut, ended.Route.Track, speedMps, own, [.. struck], time.GetUtcNow().UtcDateTime);
        Open = [.. Open.TakeLast(MostOpen - 1), added];
    }
}
