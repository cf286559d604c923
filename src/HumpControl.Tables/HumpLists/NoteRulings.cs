namespace HumpControl.Tables.HumpLists;

/// <summary>One note, with the wagons that bear it.</summary>
/// <param name="Ruling">Null while it holds any of them.</param>
/// <param name="Wagons">Their places in the list, from 1.</param>
public sealed record ListNote(string Note, Handling? Ruling, ImmutableArray<int> Wagons);

/// <summary>What notes mean for their wagons: as a site file settles them, or as operators have ruled.</summary>
public sealed class NoteRulings
{
    public const int LongestNote = 500;

    private static readonly string[] Harmless =
    [
        "empty", "loaded", "transit", "local", "import", "export", "leased", "private", "cleaned", "sealed", "urgent", "ok",
        "normal", "no remarks", "no restrictions", "for loading", "for unloading", "пор", "порожний", "порожняя", "груж",
        "гружёный", "гружёная", "транзит", "транзитный", "местный", "импорт", "экспорт", "аренда", "арендованный",
        "собственный", "очищен", "опломбирован", "срочный", "годен", "исправен", "норма", "обычный", "без замечаний",
        "без ограничений", "под погрузку", "под выгрузку", "возврат",
    ];

    private static readonly string[] Breakable = ["glass", "стекло"];

    private readonly Dictionary<string, Handling> byKey = [];

    /// <param name="rulings">Of two on one note, the later counts.</param>
    public NoteRulings(IEnumerable<WagonNote> rulings)
    {
        foreach (WagonNote note in rulings)
        {
            byKey[Spelling.NoteKey(note.Text)] = note.Ruling ?? Handling.NoHump;
        }
    }

    /// <summary>The notes that are settled everywhere, unless a site or its operators say otherwise.</summary>
    public static IEnumerable<WagonNote> Everyday => Harmless.Select(text => new WagonNote(text, Handling.Normal))
        .Concat(Breakable.Select(text => new WagonNote(text, Handling.Careful)));

    /// <summary>Each distinct note once, in the order of the list.</summary>
    /// <param name="first">The index of the first wagon that counts.</param>
    public static ImmutableArray<ListNote> NotesOf(HumpList list, int first = 0) =>
    [
        .. list.Wagons.Index().Skip(first)
            .SelectMany(each => each.Item.Notes?.Items ?? [], (each, note) => (Place: each.Index + 1, Note: note))
            .GroupBy(each => Spelling.NoteKey(each.Note.Text))
            .Select(same => new ListNote(
                same.First().Note.Text,
                same.Any(each => each.Note.Ruling is null) ? null : same.Max(each => each.Note.Ruling),
                [.. same.Select(each => each.Place)])),
    ];

    /// <summary>On the note as a whole, or else the strictest on its parts, if each of them has one.</summary>
    public Handling? On(string note)
    {
        Handling? Whole(string text) =>
            byKey.TryGetValue(Spelling.NoteKey(text), out Handling ruling) ? ruling
            : Marks.IsOnlyCare(text) ? Handling.Careful
            : null;
        Handling?[] parts =
            [.. note.Split([',', ';'], StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries).Select(Whole)];
        return Whole(note) ?? (parts.Contains(null) ? null : parts.Max());
    }
}
