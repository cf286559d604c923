using System.Collections.Immutable;
using HumpControl.Control.Carrying;
using HumpControl.Control.Tick;
using HumpControl.Formats.Trains;
using HumpControl.Service.Forms;
using HumpControl.Service.Settings;
using HumpControl.Service.Sharing;

namespace HumpControl.Service.Shift;

/// <summary>The notes that hold no wagon of a new list: the site file's, and those whose ruling was remembered.</summary>
internal sealed class SettledNotes(Desk desk, ServiceSettings settings, TimeProvider time)
{
    private const int MostRemembered = 500;

    public ImmutableArray<RememberedRuling> Remembered => desk.Use(office => office.Rulings);

    /// <summary>The stricter come later, so that they count where the site and an operator disagree.</summary>
    public IEnumerable<WagonNote> All =>
        settings.Marks.Concat(Remembered.Select(each => new WagonNote(each.Note, each.Handling))).OrderBy(note => note.Ruling);

    /// <exception cref="Formats.InputException">There are too many.</exception>
    public void CheckRoomFor(IEnumerable<WagonNote> rulings)
    {
        if (Remembered.Select(each => each.Note).Concat(rulings.Select(note => note.Text)).DistinctBy(NoteRulings.KeyOf).Count()
            > MostRemembered)
        {
            throw JsonBody.Refused($"at most {MostRemembered} rulings are remembered; move some to the site file's marks");
        }
    }

    public void Remember(WagonNote note, string? by) => desk.Use(office => office.Rulings = Without(note.Text)
        .Add(new RememberedRuling(note.Text, note.Ruling ?? Handling.NoHump, by, time.GetUtcNow().UtcDateTime)));

    /// <summary>False if no ruling on it is remembered.</summary>
    public bool Forget(string note) => desk.Use(office => office.Rulings.Length > (office.Rulings = Without(note)).Length);

    private ImmutableArray<RememberedRuling> Without(string note) =>
        Remembered.RemoveAll(each => NoteRulings.KeyOf(each.Note) == NoteRulings.KeyOf(note));
}
