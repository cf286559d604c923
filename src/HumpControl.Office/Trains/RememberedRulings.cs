using HumpControl.Files;
using HumpControl.Office.Saved;

namespace HumpControl.Office.Trains;

/// <summary>The operators' rulings on notes that are to hold for later lists too.</summary>
public sealed class RememberedRulings(TimeProvider time)
{
    public const int MostRemembered = 500;

    public ImmutableArray<RememberedRuling> All { get; internal set; } = [];

    /// <summary>The stricter come later, so that they count where the site and an operator disagree.</summary>
    public ImmutableArray<WagonNote> With(IEnumerable<WagonNote> siteMarks) =>
        [.. siteMarks.Concat(All.Select(each => new WagonNote(each.Note, each.Handling))).OrderBy(note => note.Ruling)];

    public bool HasRoomFor(IEnumerable<WagonNote> rulings) =>
        All.Select(each => each.Note).Concat(rulings.Select(note => note.Text)).DistinctBy(Spelling.NoteKey).Count()
            <= MostRemembered;

    public void Remember(WagonNote note, string? by) => All =
        Without(note.Text).Add(new RememberedRuling(note.Text, note.Ruling ?? Handling.NoHump, by, time.GetUtcNow().UtcDateTime));

    /// <summary>False if no ruling on it is remembered.</summary>
    public bool Forget(string note) => All.Length > (All = Without(note)).Length;

    private ImmutableArray<RememberedRuling> Without(string note) =>
        All.RemoveAll(each => Spelling.NoteKey(each.Note) == Spelling.NoteKey(note));
}
