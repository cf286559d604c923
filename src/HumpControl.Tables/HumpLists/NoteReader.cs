using HumpControl.Tables.Reading;

namespace HumpControl.Tables.HumpLists;

/// <summary>
/// Finds how each wagon may be humped. A mark is acted on wherever it stands, and a note that is not settled holds its wagon.
/// So does text that may be a garbled mark, and any text under a heading that may be garbled.
/// </summary>
internal sealed class NoteReader(IEnumerable<string> headings, NoteRulings settled, FaultList faults)
{
    /// <summary>Notes are stored with their train, whenever the service's state is.</summary>
    private const int MostCharacters = 50_000;

    private const int MostOnWagon = 16;

    /// <summary>A shorter number in a title may be anything's.</summary>
    private const int ShortestNamedNumber = 5;

    private static readonly HashSet<string> Yes =
        [.. "yes y true 1 x v + ++ * ! ✓ ✔ да д есть истина".Split(' ').Select(Spelling.NoteKey)];

    private static readonly HashSet<string> No =
        [.. "no n false none nil n/a нет н ложь отсутствует".Split(' ').Select(Spelling.NoteKey)];

    private readonly Dictionary<string, HeadingKind> kinds = [];

    /// <summary>A Russian heading that is understood shows that the others are in the right encoding.</summary>
    private readonly bool readsRussian = headings.Any(heading => HasForeignLetters(heading)
        && (HumpListColumns.Form.Meaning(heading) is not null || OtherHeadings.KindOf(heading) != HeadingKind.Unknown)
        && !heading.Any(char.IsAsciiLetter));

    /// <param name="wagon">With the handling that its own column gives.</param>
    public ListedWagon Read(TableRow row, ListedWagon wagon)
    {
        foreach ((string heading, Column? column, string text) in row.Cells)
        {
            HeadingKind kind = Marks.MayBeGarbled(text) || Marks.MayBeGarbled(heading) ? HeadingKind.Garbled
                : column is null ? KindOf(heading)
                : HeadingKind.Plain;
            bool isTicked = kind == HeadingKind.Mark && Yes.Contains(Spelling.NoteKey(text));
            Handling? mark = Marks.In(isTicked ? heading : text);
            if (mark > Marked(wagon))
            {
                wagon = Mark(wagon, mark.Value, row.Line, isTicked ? $"{heading}: {text}" : text);
            }

            if (NoteIn(heading, kind, text) is { } note)
            {
                wagon = Add(wagon, note, row.Line);
            }
        }

        return wagon;
    }

    /// <summary>Takes in what is written around the table, and warns of each note that holds wagons.</summary>
    /// <param name="lines">Of each wagon.</param>
    public ImmutableArray<ListedWagon> Finish(ListedWagon[] wagons, int[] lines, IEnumerable<Remark> remarks)
    {
        foreach (Remark remark in remarks)
        {
            Apply(remark, wagons);
        }

        var list = new HumpList("", [.. wagons]);
        if (wagons.Sum(wagon => wagon.Notes?.Items.Sum(note => (long)note.Text.Length) ?? 0) > MostCharacters)
        {
            faults.Add(0, Message.Of("list.notes_too_long", MostCharacters));
        }

        foreach (ListNote held in NoteRulings.NotesOf(list).Where(note => note.Ruling is null))
        {
            Message whom =
                held.Wagons is [int only] ? Message.Of("list.one_wagon", Wording.Quote(wagons[only - 1].Number))
                    : Message.Of("list.several_wagons", held.Wagons.Length);
            Message hint = Marks.MayBeGarbled(held.Note) ? Message.Of("list.garbled") : "";
            faults.Warn(
                lines[held.Wagons[0] - 1],
                Message.Of("list.note_holds", Wording.Quote(held.Note), whom, hint));
        }

        return list.Wagons;
    }

    private static Handling Marked(ListedWagon wagon) => wagon.Notes?.Marked ?? wagon.Handling;

    private static bool HasForeignLetters(string text) => text.Any(letter => char.IsLetter(letter) && !char.IsAscii(letter));

    /// <summary>A bare sign or figure means nothing without its heading, so the note takes that in.</summary>
    private static string? NoteIn(string heading, HeadingKind kind, string text)
    {
        string key = Spelling.NoteKey(text);
        bool isNo = No.Contains(key) || text.All(sign => sign is '0' or '/' or '.' or ',');
        bool isBare = isNo || Yes.Contains(key) || key.Count(char.IsLetter) < 2;
        return kind switch
        {
            _ when Spelling.IsDash(text) || Marks.IsOnlyCare(text) => null,
            HeadingKind.Mark when isNo || Yes.Contains(key) => null,
            HeadingKind.Notes when isNo || (heading == "" && Numeral.Parse(text) is not null) => null,
            HeadingKind.Notes or HeadingKind.Mark or HeadingKind.Humping or HeadingKind.Garbled =>
                heading != "" && (isBare || kind == HeadingKind.Mark) ? $"{heading}: {text}" : text,
            _ => null,
        };
    }

    /// <summary>Words beside a row, under no heading, are notes too.</summary>
    private HeadingKind KindOf(string heading) => heading == "" ? HeadingKind.Notes
        : kinds.TryGetValue(heading, out HeadingKind kind) ? kind
        : kinds[heading] = OtherHeadings.KindOf(heading) switch
        {
            HeadingKind.Unknown when !readsRussian && HasForeignLetters(heading) => HeadingKind.Garbled,
            var known => known,
        };

    /// <summary>
    /// A remark counts for the wagons that it names. A mark that names none may be about any of them, or be only a form's
    /// legend, so it is a note on them all.
    /// </summary>
    private void Apply(Remark remark, ListedWagon[] wagons)
    {
        (Handling? mark, string words) = (Marks.In(remark.Text), Marks.Words(remark.Text));
        bool mayBeMark = mark is not null || Marks.MayBeGarbled(remark.Text);
        if (!mayBeMark && remark.Place != RemarkPlace.Below)
        {
            return;
        }

        int[] named =
        [
            .. Enumerable.Range(0, wagons.Length).Where(index => wagons[index].Number is { Length: >= ShortestNamedNumber } number
                && words.Contains(Marks.Words(number), StringComparison.Ordinal)),
        ];
        bool isForAll = named is [] && mayBeMark && remark.Place != RemarkPlace.OtherSheet;
        foreach (int index in isForAll ? Enumerable.Range(0, wagons.Length) : named)
        {
            wagons[index] = mark == Handling.NoHump && !isForAll
                ? Mark(wagons[index], Handling.NoHump, remark.Line, remark.Text)
                : Add(wagons[index], remark.Text, remark.Line);
        }
    }

    /// <summary>No ruling can lift a mark, so a wagon that is marked no-hump needs none on its notes.</summary>
    private ListedWagon Mark(ListedWagon wagon, Handling mark, int line, string text)
    {
        faults.Warn(line, Message.Of("list.marked", Wording.Quote(wagon.Number),
            Message.Named("handling", HumpListWords.NameOf(mark)), Wording.Quote(text)));
        return wagon.Notes is { } notes && mark != Handling.NoHump
            ? wagon.With(notes with { Marked = mark })
            : wagon with { Handling = mark, Notes = null };
    }

    private ListedWagon Add(ListedWagon wagon, string text, int line)
    {
        string note = Wording.Printable(string.Join(' ', text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)));
        ImmutableArray<WagonNote> earlier = wagon.Notes?.Items ?? [];
        if (Marked(wagon) == Handling.NoHump || earlier.Any(other => Spelling.NoteKey(other.Text) == Spelling.NoteKey(note)))
        {
            return wagon;
        }

        if (note.Length > NoteRulings.LongestNote || earlier.Length == MostOnWagon)
        {
            faults.Add(line, Message.Of("list.too_many_notes", MostOnWagon, NoteRulings.LongestNote));
            return wagon;
        }

        return wagon.With(new WagonNotes(Marked(wagon), earlier.Add(new WagonNote(note, settled.On(note)))));
    }
}
