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

    public static HumpList Insert(this HumpList list, int before, ImmutableArray<ListedWagon> wagons) =>
        list.Splice(before, 0, wagons);

    public static HumpList Remove(this HumpList list, int first, int count) => list.Splice(first, count, []);

    public static HumpList Reverse(this HumpList list, int first, int count) =>
        list.Splice(first, count, list.Wagons.Slice(first, count).Reverse());

    /// <summary>Parts a group before this wagon, by a label on its rest that neither neighbour has.</summary>
    public static HumpList Split(this HumpList list, int before)
    {
        string label = Enumerable.Range(1, list.Wagons.Length + 1).Select(number => $"split {number}")
            .First(each => list.Wagons.All(wagon => wagon.Cut != each));
        int count = list.GroupLength(before);
        return list.Splice(before, count, list.Wagons.Slice(before, count).Select(wagon => wagon with { Cut = label }));
    }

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
        new(name, [.. fromFarEnd.Select(each => each.Wagon.Relisted() with { Route = each.Route, Cut = null })]);

    private static HumpList Splice(this HumpList list, int first, int count, IEnumerable<ListedWagon> wagons) =>
        list with { Wagons = list.Wagons.RemoveRange(first, count).InsertRange(first, wagons) };
}
