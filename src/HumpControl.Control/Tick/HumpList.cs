namespace HumpControl.Control.Tick;

public enum Handling
{
    Normal,

    /// <summary>
    /// Couples at no more than <see cref="HumpList.CarefulCouplingSpeedMps"/>, and so does the next cut into its track.
    /// </summary>
    Careful,

    /// <summary>Must not go over the hump: the train stops short of it.</summary>
    NoHump,
}

/// <summary>What has been settled about the coupling behind a wagon, beyond its list.</summary>
public enum Parting
{
    ByList,

    // By an operator's order.
    Joined,
    Split,

    // A plan parted it, and so it stays parted when other wagons are amended.
    AsPlanned,
    TooLong,
    NoStableBraking,
}

/// <param name="Cut">The list's own label, if any: neighbours with different labels are uncoupled even for one track.</param>
public sealed record ListedWagon(
    string Number, Wagon Wagon, Route Route, Handling Handling = Handling.Normal, string? Cut = null)
{
    /// <summary>The list's own figures, from which <see cref="Wagon"/> was made.</summary>
    public StatedFigures Stated { get; init; }

    /// <summary>Null if it has none. Its <see cref="Handling"/> takes them in.</summary>
    public WagonNotes? Notes { get; init; }

    /// <summary>They may be oiled, so it is held until someone lets it go.</summary>
    public bool HasSuspectWheels { get; init; }

    public Parting Behind { get; init; }

    public SplitReason SplitBehind => Behind switch
    {
        Parting.Split => SplitReason.ByOrder,
        Parting.TooLong => SplitReason.TooLong,
        Parting.NoStableBraking => SplitReason.NoStableBraking,
        _ => SplitReason.None,
    };

    private Parting Ordered => Behind is Parting.Joined or Parting.Split ? Behind : Parting.ByList;

    /// <summary>No order can make one cut of wagons that differ in these.</summary>
    public bool MayRollWith(ListedWagon other) => Route == other.Route && HasSuspectWheels == other.HasSuspectWheels
        && (Handling == Handling.NoHump) == (other.Handling == Handling.NoHump);

    public bool StaysCoupledTo(ListedWagon next) =>
        MayRollWith(next) && (Behind == Parting.Joined || (Behind == Parting.ByList && Cut == next.Cut));

    /// <summary>In all that a plan rests on, but for its track.</summary>
    public bool IsPlannedAs(ListedWagon other) => Number == other.Number && Wagon == other.Wagon && Handling == other.Handling
        && Cut == other.Cut && HasSuspectWheels == other.HasSuspectWheels && Ordered == other.Ordered;

    public ListedWagon With(WagonNotes notes) => this with { Notes = notes, Handling = notes.Strictest() };

    /// <param name="rule">Gives each of its notes' rulings afresh.</param>
    public ListedWagon Ruled(Func<WagonNote, Handling?> rule) => Notes is null
        ? this
        : With(Notes with { Items = [.. Notes.Items.Select(note => note with { Ruling = rule(note) })] });
}

/// <summary>A train's wagons in humping order: at least one, and at most <see cref="MaxWagons"/>.</summary>
public sealed record HumpList(string Name, ImmutableArray<ListedWagon> Wagons)
{
    public const int MaxWagons = 250;
    public const double CarefulCouplingSpeedMps = 0.83;

    /// <summary>How many wagons, from the one at index <paramref name="first"/>, the list lets roll as one cut.</summary>
    public int GroupLength(int first)
    {
        int end = first + 1;
        while (end < Wagons.Length && Wagons[end - 1].StaysCoupledTo(Wagons[end]))
        {
            end++;
        }

        return end - first;
    }

    /// <summary>
    /// The index of the first wagon that is not the same in both lists; the shorter one's length if there is none.
    /// </summary>
    public int FirstDifference(HumpList other, bool ignoringTracks = false)
    {
        int same = 0;
        while (same < Math.Min(Wagons.Length, other.Wagons.Length) && Wagons[same].IsPlannedAs(other.Wagons[same])
            && (ignoringTracks || Wagons[same].Route == other.Wagons[same].Route))
        {
            same++;
        }

        return same;
    }
}

/// <summary>A list as queued. Ids count up from 1, and so do the revisions of each.</summary>
public sealed record Train(int Id, HumpList List, int Revision = 1);
