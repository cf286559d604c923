using System.Collections.Immutable;
using HumpControl.Control.Tick;
using HumpControl.Files;
using HumpControl.Office.Saved;
using HumpControl.Service.Forms;
using HumpControl.Service.Settings;
using HumpControl.Service.Sharing;

namespace HumpControl.Service.Shift;

/// <summary>The notes that hold no wagon of a new list: the site file's, and those whose ruling was remembered.</summary>
internal sealed class SettledNotes(SharedOffice shared, ServiceSettings settings, TimeProvider time)
{
    private const int MostRemembered = 500;

    public ImmutableArray<RememberedRuling> Remembered => shared.Use(office => office.Rulings);

    /// <summary>The stricter come later, so that they count where the site and an operator disagree.</summary>
    public IEnumerable<WagonNote> All =>
        settings.Marks.Concat(Remembered.Select(each => new WagonNote(each.Note, each.Handling))).OrderBy(note => note.Ruling);

    /// <exception cref="Files.InputException">There are too many.</exception>
    public void CheckRoomFor(IEnumerable<WagonNote> rulings)
    {
        if (Remembered.Select(each => each.Note).Concat(rulings.Select(note => note.Text)).DistinctBy(Spelling.NoteKey).Count()
            > MostRemembered)
        {
            throw JsonBody.Refused($"at most {MostRemembered} rulings are remembered; move some to the site file's marks");
        }
    }

    public void Remember(WagonNote note, string? by) => shared.Use(office => office.Rulings = Without(note.Text)
        .Add(new RememberedRuling(note.Text, note.Ruling ?? Handling.NoHump, by, time.GetUtcNow().UtcDateTime)));

    /// <summary>False if no ruling on it is remembered.</summary>
    public bool Forget(string note) => shared.Use(office => office.Rulings.Length > (office.Rulings = Without(note)).Length);

    private ImmutableArray<RememberedRuling> Without(string note) =>
        Remembered.RemoveAll(each => Spelling.NoteKey(each.Note) == Spelling.NoteKey(note));
}
