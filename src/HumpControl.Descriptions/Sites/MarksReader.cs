using HumpControl.Control.Tick;
using HumpControl.Descriptions.Yaml;
using HumpControl.Tables.HumpLists;

namespace HumpControl.Descriptions.Sites;

/// <summary>A site's <c>marks</c>: the notes of its hump lists that need no operator's ruling.</summary>
internal static class MarksReader
{
    private const int MostMarks = 1000;

    public static ImmutableArray<WagonNote> Read(YamlValue? marks)
    {
        OrderedDictionary<string, WagonNote> byKey = [];
        foreach ((string note, YamlValue value) in marks?.Named(MostMarks) ?? [])
        {
            Handling? ruling = HumpListWords.HandlingNamed(value.Text());
            if (ruling is null)
            {
                value.Refuse(Wording.Unknown("handling", value.Text(), HumpListWords.HandlingNames));
            }
            else if (Marks.MayBeGarbled(note))
            {
                value.Refuse($"{Wording.Quote(note)} is garbled, and may stand for a mark; save the file as UTF-8");
            }
            else if (Marks.In(note) is { } mark && ruling < mark)
            {
                value.Refuse($"{Wording.Quote(note)} always means {HumpListWords.NameOf(mark)}, which no site can lift");
            }
            else if (!byKey.TryAdd(Spelling.NoteKey(note), new WagonNote(note, ruling)))
            {
                value.Refuse($"{Wording.Quote(note)} is the same note as {Wording.Quote(byKey[Spelling.NoteKey(note)].Text)}");
            }
        }

        return [.. byKey.Values];
    }
}
