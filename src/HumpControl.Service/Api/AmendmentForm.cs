using System.Text.Json;
using HumpControl.Control.Tick;
using HumpControl.Files;
using HumpControl.Office.Trains;
using HumpControl.Physics.Layout;
using HumpControl.Service.Forms;
using HumpControl.Tables.HumpLists;

namespace HumpControl.Service.Api;

/// <summary>An amendment as JSON. Whatever is wrong throws <see cref="InputException"/>.</summary>
internal sealed class AmendmentForm
{
    public static readonly FormKinds Kinds = new("amend", ["revision", "name?", "reason?"], new()
    {
        ["retarget"] = ["first_wagon", "wagons?", "track"],
        ["insert"] = ["first_wagon", "insert"],
        ["remove"] = ["first_wagon", "wagons?"],
        ["reverse"] = ["first_wagon?", "wagons?"],
        ["rule"] = ["rulings"],
    });

    public const int MostRulings = 1000;

    private readonly JsonFields fields;
    private readonly string kind;
    private readonly Yard yard;
    private readonly (WagonNote Note, bool IsRemembered)[] rulings;

    public AmendmentForm(string json, Yard yard)
    {
        Body = JsonBody.Parse(json, "revision and amend");
        (kind, this.yard) = (Kinds.KindOf(Body), yard);
        fields = new JsonFields(Body, kind);
        Revision = fields.Whole("revision", 1, int.MaxValue);
        rulings = kind == "rule" ? [.. fields.Items("rulings", MostRulings).Select(Ruling)] : [];
    }

    public JsonElement Body { get; }

    /// <summary>The one that the caller was looking at, whose wagons the places count.</summary>
    public int Revision { get; }

    /// <summary>The rulings that are to count for later lists too.</summary>
    public IEnumerable<WagonNote> ToRemember => rulings.Where(each => each.IsRemembered).Select(each => each.Note);

    /// <param name="uncoupled">How many of its wagons have left the train.</param>
    /// <param name="marks">The notes that are settled.</param>
    public HumpList Apply(HumpList list, int uncoupled, IEnumerable<WagonNote> marks, Action<InputFault> warn)
    {
        if (kind is "insert" or "rule")
        {
            return kind == "rule" ? Rule(list, uncoupled) : Insert(list, marks, warn);
        }

        // With no bounds, reversing turns the whole train, for a list that was written from the wrong end.
        int first = kind == "reverse" && !fields.Has("first_wagon") ? 0 : fields.Whole("first_wagon", 1, list.Wagons.Length) - 1;
        int rest = list.Wagons.Length - first;
        int count = fields.Has("wagons") ? fields.Whole("wagons", 1, rest) : kind == "reverse" ? rest : 1;
        return kind switch
        {
            "retarget" => list.Retarget(first, count, fields.Route(yard)),
            "reverse" => list.Reverse(first, count),
            _ when count < list.Wagons.Length => list.Remove(first, count),
            _ => throw JsonBody.Refused("this would leave the list with no wagons"),
        };
    }

    private static (WagonNote, bool) Ruling(JsonElement entry)
    {
        JsonFields ruling = entry.ValueKind == JsonValueKind.Object
            ? new(entry.Allow("note", "handling", "remember"), "each of rulings")
            : throw JsonBody.Refused("each of rulings must be an object with note and handling");
        Handling handling = HumpListFile.HandlingNamed(ruling.Line("handling"))
            ?? throw JsonBody.Refused("handling must be normal, careful or no_hump");
        return (new WagonNote(ruling.Line("note", NoteRulings.LongestNote), handling), ruling.Flag("remember"));
    }

    private HumpList Rule(HumpList list, int uncoupled)
    {
        HashSet<string> open = [.. NoteRulings.NotesOf(list, uncoupled).Select(note => Spelling.NoteKey(note.Note))];
        return Array.Find(rulings, each => !open.Remove(Spelling.NoteKey(each.Note.Text))).Note is { } stranger
            ? throw JsonBody.Refused($"the note {Wording.Quote(stranger.Text)} is on no wagon of the train, or is given twice")
            : list.Rule(uncoupled, rulings.Select(each => each.Note));
    }

    private HumpList Insert(HumpList list, IEnumerable<WagonNote> marks, Action<InputFault> warn)
    {
        int before = fields.Whole("first_wagon", 1, list.Wagons.Length + 1) - 1;
        HumpList added = new PostedList(yard, marks, warn).FromJson(Body, "insert");
        foreach (string number in added.Wagons.Select(wagon => wagon.Number).Intersect(list.Wagons.Select(wagon => wagon.Number)))
        {
            warn(new InputFault("insert", 0, $"wagon {Wording.Quote(number)} is in the list already"));
        }

        return list.Wagons.Length + added.Wagons.Length <= HumpList.MaxWagons
            ? list.Insert(before, added.Wagons)
            : throw JsonBody.Refused($"the list would have more than {HumpList.MaxWagons} wagons");
    }
}
