using HumpControl.Files;
using HumpControl.Office.Tracks;

namespace HumpControl.Office.Trains;

/// <summary>
/// Changes to a hump list. Each takes the index of a wagon, from 0, and leaves the list that it is given alone.
/// </summary>
public static class ListEdits
{
    public static HumpList Retarget(this HumpList list, int first, int count, Route route) =>
        list.Splice(first, count, list.Wagons.Slice(first, count).Select(wagon => wagon with { Route = route }));

    /// <summary>
    /// Wagons with no label of their own become part of the cut that they are put into, if they are for its track.
    /// </summary>
    public static HumpList Insert(this HumpList list, int before, ImmutableArray<ListedWagon> wagons) =>
        list.Splice(before, 0, wagons.Select(wagon =>
            list.IsCoupledBefore(before) && list.Wagons[before - 1] is var ahead && wagon.Cut is null && wagon.MayRollWith(ahead)
                ? wagon with { Cut = ahead.Cut, Behind = ahead.Behind }
                : wagon));

    /// <summary>A cut that loses its last wagon still ends there.</summary>
    public static HumpList Remove(this HumpList list, int first, int count) =>
        (list.IsCoupledBefore(first) ? list.WithParting(first, list.Wagons[first + count - 1].Behind) : list).Splice(
            first, count, []);

    /// <summary>Each coupling stays between the same two wagons.</summary>
    public static HumpList Reverse(this HumpList list, int first, int count) =>
        list.Splice(first, count, Enumerable.Range(first, count).Reverse().Select(index =>
            list.Wagons[index] with { Behind = list.Wagons[index > first ? index - 1 : first + count - 1].Behind }));

    public static HumpList Split(this HumpList list, int before) => list.WithParting(before, Parting.Split);

    public static HumpList Join(this HumpList list, int before) => list.WithParting(before, Parting.Joined);

    /// <summary>
    /// Writes into the list wherever the plan parts wagons that the list would not. Planning again, in another wind or with more
    /// learnt, may then split a cut further, but never merges two.
    /// </summary>
    public static HumpList Pinned(this HumpList list, IEnumerable<PlannedCut> plan) => plan.Aggregate(list, (pinned, cut) =>
        cut.FirstWagon - 1 + cut.Wagons is var end && list.IsCoupledBefore(end) && list.Wagons[end - 1].Behind == Parting.ByList
            ? pinned.WithParting(end, cut.Split switch
            {
                SplitReason.TooLong => Parting.TooLong,
                SplitReason.NoStableBraking => Parting.NoStableBraking,
                _ => Parting.AsPlanned,
            })
            : pinned);

    /// <summary>Gives these rulings to every wagon that has their notes, from the first one named to the rear.</summary>
    public static HumpList Rule(this HumpList list, int first, IEnumerable<WagonNote> rulings)
    {
        Dictionary<string, Handling?> byKey = rulings.ToDictionary(note => Spelling.NoteKey(note.Text), note => note.Ruling);
        return list.Splice(first, list.Wagons.Length - first, list.Wagons.Skip(first).Select(
            wagon => wagon.Ruled(note => byKey.GetValueOrDefault(Spelling.NoteKey(note.Text), note.Ruling))));
    }

    /// <summary>As it was written, which is the same whenever it is sent, whatever has been ruled in between.</summary>
    public static HumpList Unruled(this HumpList list) =>
        list with { Wagons = [.. list.Wagons.Select(wagon => wagon.Ruled(_ => null))] };

    /// <summary>
    /// A track's wagons as a train. The locomotive pushes from the hump's side and nothing turns them round, so the wagon
    /// that stands farthest from the hump, which came over it first, leads again. The old list's cuts bind no longer.
    /// </summary>
    /// <param name="fromFarEnd">With the new route of each.</param>
    public static HumpList Rehump(string name, IEnumerable<(BowlWagon Wagon, Route Route)> fromFarEnd) =>
        new(name, [.. fromFarEnd.Select(each =>
            each.Wagon.Relisted() with { Route = each.Route, Cut = null, Behind = default })]);

    private static bool IsCoupledBefore(this HumpList list, int index) =>
        index > 0 && index < list.Wagons.Length && list.Wagons[index - 1].StaysCoupledTo(list.Wagons[index]);

    private static HumpList WithParting(this HumpList list, int before, Parting parting) =>
        list.Splice(before - 1, 1, [list.Wagons[before - 1] with { Behind = parting }]);

    private static HumpList Splice(this HumpList list, int first, int count, IEnumerable<ListedWagon> wagons) =>
        list with { Wagons = list.Wagons.RemoveRange(first, count).InsertRange(first, wagons) };
}
