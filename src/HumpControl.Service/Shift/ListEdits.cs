using System.Collections.Immutable;
using HumpControl.Control.Office;
using HumpControl.Control.Tick;
using HumpControl.Physics.Layout;

namespace HumpControl.Service.Shift;

/// <summary>
/// Changes to a hump list. Each takes the index of a wagon, from 0, and leaves the list that it is given alone.
/// </summary>
internal static class ListEdits
{
    public static HumpList Retarget(this HumpList list, int first, int count, Route route) =>
        list.Splice(first, count, list.Wagons.Slice(first, count).Select(wagon => wagon with { Route = route }));

    public static HumpList Insert(this HumpList list, int before, ImmutableArray<ListedWagon> wagons) =>
        list.Splice(before, 0, wagons);

    public static HumpList Remove(this HumpList list, int first, int count) => list.Splice(first, count, []);

    public static HumpList Reverse(this HumpList list, int first, int count) =>
        list.Splice(first, count, list.Wagons.Slice(first, count).Reverse());

    /// <summary>
    /// A track's wagons as a train. The locomotive pushes from the hump's side and nothing turns them round, so the wagon
    /// that stands farthest from the hump, which came over it first, leads again. The old list's cuts bind no longer.
    /// </summary>
    /// <param name="fromFarEnd">With the new route of each.</param>
    public static HumpList Rehump(string name, IEnumerable<(BowlWagon Wagon, Route Route)> fromFarEnd) =>
        new(name, [.. fromFarEnd.Select(each => each.Wagon.Listed with { Route = each.Route, Cut = null })]);

    private static HumpList Splice(this HumpList list, int first, int count, IEnumerable<ListedWagon> wagons) =>
        list with { Wagons = list.Wagons.RemoveRange(first, count).InsertRange(first, wagons) };
}
