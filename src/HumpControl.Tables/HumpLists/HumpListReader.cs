using HumpControl.Reporting;
using HumpControl.Tables.Reading;

namespace HumpControl.Tables.HumpLists;

/// <summary>Reads a table's rows as the wagons of a train bound for one yard.</summary>
internal sealed class HumpListReader(Table table, Yard yard, FaultList faults)
{
    private const int LongestLabel = 40;

    private readonly ListedKind kinds = new(yard);
    private readonly Dictionary<string, int> firstLines = [];

    /// <summary>Sound only if no fault has been noted.</summary>
    public ImmutableArray<ListedWagon> Wagons(NoteRulings settled)
    {
        var notes = new NoteReader(table.Headings, settled, faults);
        (List<ListedWagon> wagons, List<int> lines) = ([], []);
        foreach (TableRow row in Rows())
        {
            if (Read(row) is { } wagon)
            {
                wagons.Add(notes.Read(row, wagon));
                lines.Add(row.Line);
            }
        }

        return notes.Finish([.. wagons], [.. lines], table.Remarks);
    }

    /// <summary>The wagons alone, whatever their tracks.</summary>
    public ImmutableArray<NumberedWagon> Consist() => [.. Rows().Select(Numbered).OfType<NumberedWagon>()];

    private IEnumerable<TableRow> Rows()
    {
        if (table.Has(HumpListColumns.Gross) || !table.Has(HumpListColumns.Net))
        {
            table.Require(HumpListColumns.Gross);
        }
        else if (table.Has(HumpListColumns.Tare))
        {
            table.Require(HumpListColumns.Net, HumpListColumns.Tare);
        }
        else
        {
            table.Require(HumpListColumns.Net);
            faults.Warn(table.HeaderLine, Message.Of("list.net_without_tare"));
        }

        RefuseNearMisses();
        var check = new RowsAsWagons();
        foreach (TableRow row in table.Rows())
        {
            check.Follow(row);
            yield return row;
        }

        check.Finish();
    }

    private static string Label(TableRow row, Column column)
    {
        string label = row.Text(column);
        if (label.Length > LongestLabel || label.Any(char.IsControl))
        {
            row.Refuse(Message.Of("list.long_label", column.Title, LongestLabel, Wording.Quote(label)));
        }
        else if (SpreadsheetText.RoundedNumber().IsMatch(label) || label.StartsWith("###", StringComparison.Ordinal))
        {
            row.Refuse(Message.Of("list.lost_digits", column.Title, Wording.Quote(label)));
        }
        else if (row.IsDate(column))
        {
            row.Refuse(Message.Of("list.label_is_date", column.Title));
        }

        return label;
    }

    private static Handling HandlingOf(TableRow row)
    {
        string name = row.Text(HumpListColumns.Handling);
        Handling? handling = HumpListWords.HandlingNamed(name);
        if (handling is null && name != "" && !Spelling.IsDash(name))
        {
            row.Refuse(Wording.NoSuch(HumpListColumns.Handling.Title, name, HumpListWords.HandlingNames));
        }

        return handling ?? Handling.Normal;
    }

    private static bool HasSuspectWheels(TableRow row)
    {
        string text = row.Text(HumpListColumns.Wheels);
        bool? isSuspect = text == "" || Spelling.IsDash(text) ? false : HumpListWords.AreWheelsSuspect(text);
        if (isSuspect is null)
        {
            row.Refuse(Wording.NoSuch(Message.Of("list.wheels"), text, [HumpListWords.Suspect, "clean"]));
        }

        return isSuspect ?? true;
    }

    /// <summary>Ignoring a misspelt column would send a no-hump wagon over the hump, or give a wagon its type's tare.</summary>
    private void RefuseNearMisses()
    {
        foreach (string heading in table.IgnoredHeadings.Where(each => OtherHeadings.KindOf(each) == HeadingKind.Unknown))
        {
            string[] words = Spelling.Key(heading).Split('_');
            bool IsNear(params string[] names) =>
                words.Any(word => Wording.Nearest(word, names.Select(Spelling.Key)) is not null);
            if (!table.Has(HumpListColumns.Handling) && IsNear("handling", "роспуск"))
            {
                faults.Add(table.HeaderLine, Message.Of("list.near_handling", Wording.Quote(heading)));
            }
            else if (table.Has(HumpListColumns.Net) && !table.Has(HumpListColumns.Gross) && !table.Has(HumpListColumns.Tare)
                && IsNear("tare", "тара", "gross", "брутто"))
            {
                faults.Add(table.HeaderLine, Message.Of("list.near_mass", Wording.Quote(heading)));
            }
        }
    }

    private ListedWagon? Read(TableRow row)
    {
        (NumberedWagon? wagon, string cut) = (Numbered(row), Label(row, HumpListColumns.Cut));
        (Route? route, Handling handling, bool isSuspect) = (RouteOf(row), HandlingOf(row), HasSuspectWheels(row));
        return wagon is null || route is null
            ? null
            : new ListedWagon(wagon.Number, wagon.Wagon, route, handling, cut == "" || Spelling.IsDash(cut) ? null : cut)
            {
                Stated = wagon.Stated,
                HasSuspectWheels = isSuspect,
            };
    }

    private NumberedWagon? Numbered(TableRow row)
    {
        (string number, ListedFigures figures) = (NumberOf(row), new ListedFigures(table, row));
        return kinds.TypeOf(row, number) is { } type ? figures.WagonOf(number, type) : null;
    }

    private string NumberOf(TableRow row)
    {
        string number = SpreadsheetText.Unformat(Label(row, HumpListColumns.Wagon));
        if (WagonNumber.Doubt(number) is { } doubt)
        {
            row.Warn(doubt);
        }

        if (!firstLines.TryAdd(number, row.Line))
        {
            row.Warn(Message.Of("list.repeated_wagon", Wording.Quote(number), firstLines[number]));
        }

        return number;
    }

    private Route? RouteOf(TableRow row)
    {
        string track = row.Text(HumpListColumns.Track);
        decimal? number = Numeral.Parse(track)?.Value;
        Route? route = yard.Routes.FirstOrDefault(known => known.Track == number);
        if (route is null && track != "")
        {
            row.Refuse(Message.Of("yard.no_track", Wording.Quote(yard.Name), Wording.Quote(track)));
        }

        return route;
    }
}
