using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using System.Text.Json;
using System.Text.Json.Serialization;
using HumpControl.Office.Trains;
using HumpControl.Service.Forms;
using HumpControl.Tables.HumpLists;

namespace HumpControl.Service.Api;

/// <summary>An amendment as JSON. Whatever is wrong throws <see cref="InputException"/>.</summary>
[JsonPolymorphic(TypeDiscriminatorPropertyName = "amend")]
[JsonDerivedType(typeof(Retarget), "retarget"), JsonDerivedType(typeof(Insertion), "insert")]
[JsonDerivedType(typeof(Remove), "remove"), JsonDerivedType(typeof(Reverse), "reverse"), JsonDerivedType(typeof(Rule), "rule")]
[JsonDerivedType(typeof(Settle), "settle"), JsonDerivedType(typeof(Split), "split"), JsonDerivedType(typeof(Join), "join")]
internal abstract record AmendmentForm : SignedForm
{
    private const string Place = "A wagon's place in that revision, from 1", Count = "How many wagons";

    [Whole(1), Description("The revision of the list that it changes")]
    public required int Revision { get; init; }

    /// <summary>The rulings that are to count for later lists too.</summary>
    public IEnumerable<WagonNote> ToRemember() =>
        (this as Rule)?.Rulings.Where(each => each.Remember == true).Select(each => each.AsNote()) ?? [];

    /// <param name="uncoupled">How many of its wagons have left the train.</param>
    /// <param name="marks">The notes that are settled.</param>
    public HumpList Apply(
        HumpList list, int uncoupled, JsonElement body, Yard yard, IEnumerable<WagonNote> marks, Action<InputFault> warn)
    {
        int First(int place) => AtMost(list.Wagons.Length, place, "first_wagon") - 1;
        int Wagons(int place, int? wagons) => list.Wagons.Length - First(place) is var most && (wagons ?? 1) <= most
            ? wagons ?? 1
            : throw JsonBody.Refused(Message.Of("amend.past_the_end", most));
        return this switch
        {
            Retarget(int place, int track, var wagons) =>
                list.Retarget(First(place), Wagons(place, wagons), yard.PostedRoute(track)),
            Remove(int place, var wagons) => Wagons(place, wagons) is var count && count < list.Wagons.Length
                ? list.Remove(First(place), count)
                : throw JsonBody.Refused(Message.Of("amend.no_wagons")),

            // With no bounds, reversing turns the whole train, for a list that was written from the wrong end.
            Reverse(var place, var wagons) =>
                list.Reverse(First(place ?? 1), Wagons(place ?? 1, wagons ?? list.Wagons.Length - First(place ?? 1))),
            Split(int place) => list.Split(First(place)),
            Join(int place) => list.Join(First(place)),
            Settle(var cuts) => Settled(list, cuts, yard),
            Insertion(int place, _) => Insert(
                list, AtMost(list.Wagons.Length + 1, place, "first_wagon") - 1,
                new PostedList(yard, marks, warn).FromJson(body, "insert"), warn),
            _ => RuleOn(list, uncoupled, [.. ((Rule)this).Rulings.Select(each => each.AsNote())]),
        };
    }

    private static int AtMost(int most, int number, string key) =>
        number <= most ? number : throw JsonBody.Refused($"{key} must be a whole number from 1 to {most}");

    /// <summary>From the rear, so that no change moves the wagons of another.</summary>
    private static HumpList Settled(HumpList list, Settlement[] cuts, Yard yard)
    {
        int end = list.Wagons.Length;
        foreach (Settlement cut in cuts.OrderByDescending(each => each.FirstWagon))
        {
            int first = AtMost(end, cut.FirstWagon, "first_wagon") - 1, count = AtMost(end - first, cut.Wagons, "wagons");
            (end, list) = (first, cut switch
            {
                (_, _, { } track, not true, not true) => list.Retarget(first, count, yard.PostedRoute(track)),
                (_, > 1, null, true, not true) => list.Split(first + count / 2),
                (_, _, null, not true, true) => list.Remove(first, count),
                _ => throw JsonBody.Refused("each of cuts needs one of track, set_aside or, for several wagons, split"),
            });
        }

        return list.Wagons.IsEmpty ? throw JsonBody.Refused(Message.Of("amend.no_wagons")) : list;
    }

    private static HumpList RuleOn(HumpList list, int uncoupled, WagonNote[] rulings)
    {
        HashSet<string> open = [.. NoteRulings.NotesOf(list, uncoupled).Select(note => Spelling.NoteKey(note.Note))];
        return Array.Find(rulings, each => !open.Remove(Spelling.NoteKey(each.Text))) is { } stranger
            ? throw JsonBody.Refused($"the note {Wording.Quote(stranger.Text)} is on no wagon of the train, or is given twice")
            : list.Rule(uncoupled, rulings);
    }

    private static HumpList Insert(HumpList list, int before, HumpList added, Action<InputFault> warn)
    {
        foreach (string number in added.Wagons.Select(wagon => wagon.Number).Intersect(list.Wagons.Select(wagon => wagon.Number)))
        {
            warn(InputFault.Of("insert", 0, Message.Of("amend.listed_already", Wording.Quote(number))));
        }

        return list.Wagons.Length + added.Wagons.Length <= HumpList.MaxWagons
            ? list.Insert(before, added.Wagons)
            : throw JsonBody.Refused(Message.Of("amend.too_long", HumpList.MaxWagons));
    }

    internal sealed record Retarget(
        [property: Whole(1), Description(Place)] int FirstWagon, [property: Whole(0)] int Track,
        [property: Whole(1), Description(Count)] int? Wagons = null) : AmendmentForm;

    internal sealed record Insertion(
        [property: Whole(1), Description($"{Place}. The new wagons go before it.")] int FirstWagon,
        [property: Length(1, HumpList.MaxWagons), JsonPropertyName("insert")] WagonRow[] Rows) : AmendmentForm;

    internal sealed record Remove(
        [property: Whole(1), Description(Place)] int FirstWagon,
        [property: Whole(1), Description(Count)] int? Wagons = null) : AmendmentForm;

    internal sealed record Reverse(
        [property: Whole(1), Description(Place)] int? FirstWagon = null,
        [property: Whole(1), Description(Count)] int? Wagons = null) : AmendmentForm;

    internal sealed record Split([property: Whole(2), Description($"{Place}. It will lead a cut.")] int FirstWagon)
        : AmendmentForm;

    internal sealed record Join([property: Whole(2), Description($"{Place}. Its cut joins the one ahead.")] int FirstWagon)
        : AmendmentForm;

    internal sealed record Settle([property: Length(1, HumpList.MaxWagons)] Settlement[] Cuts) : AmendmentForm;

    internal sealed record Settlement(
        [property: Whole(1), Description(Place)] int FirstWagon,
        [property: Whole(1), Description(Count)] int Wagons,
        [property: Whole(0), Description("They go to this track instead")] int? Track = null,
        [property: Description("They are uncoupled in the middle")] bool? Split = null,
        [property: Description("They are taken off the list")] bool? SetAside = null) : JsonForm;

    internal sealed record Rule([property: Length(1, 1000)] Ruling[] Rulings) : AmendmentForm;

    internal sealed record Ruling(
        [property: Line(NoteRulings.LongestNote), Description("A note of a hump list, as the train gives it")] string Note,
        [property: Line, Description("normal, careful or no_hump")] string Handling,
        [property: Description("It counts for later lists too")] bool? Remember = null) : JsonForm
    {
        public WagonNote AsNote() => new(
            Note, HumpListWords.HandlingNamed(Handling) ?? throw JsonBody.Refused("handling must be normal, careful or no_hump"));
    }
}
