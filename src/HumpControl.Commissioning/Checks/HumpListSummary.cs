using HumpControl.Control.Tick;
using HumpControl.Reporting;
using HumpControl.Tables.HumpLists;

namespace HumpControl.Commissioning.Checks;

internal sealed class HumpListSummary(HumpList list) : FileSummary
{
    public override object Json() => new
    {
        Kind = "hump_list",
        Wagons = list.Wagons.Select(listed => new
        {
            Wagon = listed.Number,
            Type = listed.Wagon.Type.Name,
            GrossT = (decimal)(listed.Wagon.MassKg / 1000),
            listed.Route.Track,
            listed.Wagon.Axles,
            LengthM = (decimal)listed.Wagon.LengthM,
            TareT = (decimal)(listed.Wagon.TareKg / 1000),
            listed.Cut,
            Handling = HumpListWords.NameOf(listed.Handling),
        }),
        Notes = NoteRulings.NotesOf(list).Select(note => new
        {
            note.Note,
            Handling = note.Ruling is { } ruling ? HumpListWords.NameOf(ruling) : null,
            note.Wagons,
        }),
    };

    public override void Print(string path, Terminal terminal)
    {
        int tracks = list.Wagons.DistinctBy(listed => listed.Route).Count();
        double grossT = list.Wagons.Sum(listed => listed.Wagon.MassKg) / 1000;
        terminal.Line($"{path}: a valid hump list. Wagons: {list.Wagons.Length}; gross: {grossT:F1} t; tracks: {tracks}.");
        terminal.Table(
            ["No.", "Wagon", "Type", "Axles", "Length m", "Gross t", "Track", "Cut", "Handling"],
            list.Wagons.Select((listed, index) => (string[])
            [
                $"{index + 1}",
                listed.Number,
                listed.Wagon.Type.Name,
                $"{listed.Wagon.Axles}",
                $"{listed.Wagon.LengthM:0.00}",
                $"{listed.Wagon.MassKg / 1000:0.0##}",
                $"{listed.Route.Track}",
                listed.Cut ?? "",
                listed.Handling == Handling.Normal ? "" : HumpListWords.NameOf(listed.Handling),
            ]));
    }
}
