using HumpControl.Control.Carrying;
using HumpControl.Office.Saved;

namespace HumpControl.Office.Tracks;

/// <summary>Each track's wagons in the order they really arrived, from the far end to the hump.</summary>
public sealed class TrackLists
{
    /// <summary>More than any track holds. If pulls go unreported, the oldest are forgotten.</summary>
    public const int MostInTrack = 250;

    private readonly Dictionary<int, List<BowlWagon>> tracks = [];
    private readonly HashSet<int> complete = [];

    /// <summary>It is asked for in every scan. Null once a list has changed.</summary>
    private HashSet<int>? marked;

    /// <summary>After such an alarm, other wagons than were listed may have rolled into any track.</summary>
    public static bool AreDoubtedBy(Alarm alarm) =>
        alarm is Alarm.UnknownAxle or Alarm.MissingWagon or Alarm.RestartWithCutsRolling;

    public ImmutableArray<BowlWagon> WagonsIn(int track) => [.. tracks.GetValueOrDefault(track) ?? []];

    /// <summary>Whether the list is all that the track holds, as it is from the first time the track is pulled empty.</summary>
    public bool IsComplete(int track) => complete.Contains(track);

    /// <summary>Careful or no-hump ones.</summary>
    public bool HoldsMarkedWagons(int track) => (marked ??= MarkedTracks()).Contains(track);

    /// <summary>With its wagons closed up at the far end. Null if the track may hold others.</summary>
    public double? TrimmedFreeLengthM(Route route) => IsComplete(route.Track)
        ? Math.Max(0, route.EndM - route.BowlFromM - WagonsIn(route.Track).Sum(wagon => wagon.Wagon.LengthM))
        : null;

    /// <summary>Every wagon has been drawn out.</summary>
    public void Empty(int track)
    {
        ListOf(track).Clear();
        complete.Add(track);
    }

    /// <summary>So many of the listed wagons have been drawn out at the far end.</summary>
    public void Pull(int track, int wagons) => ListOf(track).RemoveRange(0, wagons);

    /// <summary>These have been drawn out to be humped again.</summary>
    public void Remove(IEnumerable<BowlWagon> wagons)
    {
        (HashSet<BowlWagon> gone, marked) = ([.. wagons], null);
        foreach (List<BowlWagon> track in tracks.Values)
        {
            track.RemoveAll(gone.Contains);
        }
    }

    /// <summary>Puts a wagon at the hump end of a track, and takes it out of any other.</summary>
    public void Put(BowlWagon wagon, int track)
    {
        foreach (List<BowlWagon> other in tracks.Values)
        {
            other.Remove(wagon);
        }

        ListOf(track).Add(wagon);
        if (ListOf(track).Count > MostInTrack)
        {
            Pull(track, 1);
            complete.Remove(track);
        }
    }

    /// <summary>
    /// A list that is longer than the track from its switch shows a pull that went unreported, so its oldest are forgotten.
    /// </summary>
    internal void ForgetWhatCannotFit(Route route)
    {
        List<BowlWagon> wagons = ListOf(route.Track);
        while (wagons.Sum(wagon => wagon.Wagon.LengthM) > route.EndM - route.Sections[^1].FromM)
        {
            wagons.RemoveAt(0);
            complete.Remove(route.Track);
        }
    }

    internal ImmutableArray<FiledTrack> Carry() =>
    [
        .. tracks.Keys.Union(complete).Order().Select(track => new FiledTrack(
            track, IsComplete(track),
            [.. WagonsIn(track).Select(
                wagon => new StandingWagon(wagon.Train, CarriedWagon.Of(wagon.Listed)) { Measured = wagon.Measured })])),
    ];

    internal void Restore(ImmutableArray<FiledTrack> filed, Yard yard)
    {
        marked = null;
        foreach (FiledTrack track in filed.Where(track => yard.RouteTo(track.Track) is not null))
        {
            tracks[track.Track] =
            [
                .. from each in track.Wagons
                   let listed = each.Wagon.In(yard)
                   where listed is not null && each.Measured?.IsPossible != false
                   select new BowlWagon(each.Train, listed) { Measured = each.Measured },
            ];
            if (track.IsComplete && tracks[track.Track].Count == track.Wagons.Length)
            {
                complete.Add(track.Track);
            }
        }
    }

    /// <summary>The latest train's wagon of that number, if one is in a track.</summary>
    internal BowlWagon? Find(string number) =>
        tracks.Values.SelectMany(wagons => wagons).Where(wagon => wagon.Listed.Number == number).MaxBy(wagon => wagon.Train);

    internal int? TrackOf(BowlWagon wagon) =>
        tracks.Where(track => track.Value.Contains(wagon)).Select(track => (int?)track.Key).FirstOrDefault();

    /// <summary>Wagons that no list names may have gone anywhere.</summary>
    internal void Doubt() => complete.Clear();

    private HashSet<int> MarkedTracks() =>
        [.. tracks.Keys.Where(track => tracks[track].Exists(wagon => wagon.Listed.Handling != Handling.Normal))];

    /// <summary>For changing it.</summary>
    private List<BowlWagon> ListOf(int track)
    {
        marked = null;
        return tracks.TryGetValue(track, out List<BowlWagon>? wagons) ? wagons : tracks[track] = [];
    }
}
