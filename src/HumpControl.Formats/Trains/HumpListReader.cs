using System.Collections.Immutable;
using HumpControl.Control.Tick;
using HumpControl.Formats.Reading;
using HumpControl.Physics.Layout;
using HumpControl.Physics.Wagons;

namespace HumpControl.Formats.Trains;

/// <summary>Reads a table's rows as the wagons of a train bound for one yard.</summary>
internal sealed class HumpListReader(Table table, Yard yard, FaultList faults)
{
    public static readonly string[] RequiredColumns = ["wagon", "type", "gross_t", "track"];

    public static readonly Dictionary<string, Handling> Handlings = new()
    {
        ["normal"] = Handling.Normal,
        ["careful"] = Handling.Careful,
        ["no-hump"] = Handling.NoHump,
    };

    private const int LongestLabel = 40;

    private static readonly string[] OptionalColumns = ["axles", "cut", "handling"];
    private static readonly string[] Columns = [.. RequiredColumns, .. OptionalColumns];

    private readonly Dictionary<string, int> columns = Columns.ToDictionary(name => name, table.Column);

    public ImmutableArray<ListedWagon> Wagons()
    {
        CheckHeader();
        if (table.Rows.Count is 0 or > HumpList.MaxWagons)
        {
            throw table.Rows.Count == 0
                ? faults.Fatal(table.Header.Line, "the list has no wagons")
                : faults.Fatal(table.Rows[HumpList.MaxWagons].Line, $"the list has more than {HumpList.MaxWagons} wagons");
        }

        ImmutableArray<ListedWagon> wagons = [.. table.Rows.Select(Read).OfType<ListedWagon>()];
        faults.ThrowIfAny();
        return wagons;
    }

    public IEnumerable<(int Line, string Cause)> Warnings(ImmutableArray<ListedWagon> wagons)
    {
        foreach (TableRow title in table.Above.Where(row => !row[0].StartsWith("sep=", StringComparison.OrdinalIgnoreCase)))
        {
            yield return (title.Line, $"ignored above the header: {Wording.Quote(string.Join(' ', title.Cells).Trim())}");
        }

        string[] ignored = [.. IgnoredColumns()
            .Select(column => table.Header[column] is "" ? $"{column + 1}" : Wording.Quote(table.Header[column]))];
        if (ignored.Length > 0)
        {
            yield return (table.Header.Line, $"ignored column{(ignored.Length > 1 ? "s" : "")} {string.Join(", ", ignored)}");
        }

        Dictionary<string, int> firstLines = [];
        foreach ((ListedWagon wagon, TableRow row) in wagons.Zip(table.Rows))
        {
            if (!firstLines.TryAdd(wagon.Number, row.Line))
            {
                yield return (row.Line, $"wagon {Wording.Quote(wagon.Number)} is also on line {firstLines[wagon.Number]}");
            }
        }
    }

    private IEnumerable<int> IgnoredColumns() => Enumerable.Range(0, table.Header.Cells.Length).Except(columns.Values)
        .Where(column => table.Header[column] != "" || table.Rows.Any(row => row[column] != ""));

    private void CheckHeader()
    {
        foreach (int column in IgnoredColumns())
        {
            string name = Table.ColumnName(table.Header[column]);
            if (columns.ContainsKey(name))
            {
                faults.Add(table.Header.Line, $"the column '{name}' is there twice");
            }
            else if (columns["handling"] < 0 && Wording.Nearest(name, ["handling"]) is not null)
            {
                // Ignoring a misspelt one would send a no-hump wagon over the hump.
                faults.Add(table.Header.Line, Wording.Unknown("column", table.Header[column], ["handling"]));
            }
        }

        foreach (TableRow row in table.Above.Where(row => Table.Number(Cell(row, "gross_t")) > 0
            && Table.Number(Cell(row, "track")) > 0))
        {
            faults.Add(row.Line, $"a wagon stands above the header on line {table.Header.Line}");
        }
    }

    private ListedWagon? Read(TableRow row)
    {
        if (table.Misfit(row) is { } misfit)
        {
            faults.Add(row.Line, misfit);
            return null;
        }

        string[] empty = [.. RequiredColumns.Where(name => Cell(row, name) == "")];
        if (empty.Length > 0)
        {
            faults.Add(row.Line, $"nothing is given for {string.Join(", ", empty)}");
            return null;
        }

        (string number, string cut) = (SpreadsheetText.Unformat(Label(row, "wagon")), Label(row, "cut"));
        Wagon? wagon = TypeOf(row) is { } type ? Loaded(row, type) : null;
        (Route? route, Handling handling) = (RouteOf(row), HandlingOf(row));
        return wagon is null || route is null ? null : new ListedWagon(number, wagon.Value, route, handling, cut == "" ? null : cut);
    }

    private string Cell(TableRow row, string column) => SpreadsheetText.Unescape(row[columns[column]]);

    private string Label(TableRow row, string column)
    {
        string label = Cell(row, column);
        if (label.Length > LongestLabel || label.Any(char.IsControl))
        {
            faults.Add(row.Line, $"{column} must be one line of at most {LongestLabel} characters, not {Wording.Quote(label)}");
        }
        else if (SpreadsheetText.RoundedNumber().IsMatch(label))
        {
            faults.Add(row.Line, $"{column} {Wording.Quote(label)} has lost digits in a spreadsheet; format the column as text");
        }

        return label;
    }

    private WagonType? TypeOf(TableRow row)
    {
        string name = Cell(row, "type"), axles = Cell(row, "axles");
        WagonType? type = yard.WagonTypes.FirstOrDefault(known => Table.ColumnName(known.Name) == Table.ColumnName(name));
        if (type is null)
        {
            faults.Add(row.Line, Wording.Unknown("wagon type", name, yard.WagonTypes.Select(known => known.Name)));
        }
        else if (axles != "" && Table.Number(axles) != type.Axles)
        {
            faults.Add(row.Line, $"type {type.Name} has {type.Axles} axles, not {Wording.Quote(axles)}");
        }

        return type;
    }

    private Wagon? Loaded(TableRow row, WagonType type)
    {
        string gross = Cell(row, "gross_t");
        if (Table.Number(gross) is not { } tonnes)
        {
            faults.Add(row.Line, $"gross_t must be a number of tonnes, not {Wording.Quote(gross)}");
            return null;
        }

        if (Tonnes.Impossibility(type, Tonnes.ToKg(tonnes)) is { } cause)
        {
            faults.Add(row.Line, $"impossible gross_t: {cause}");
            return null;
        }

        return new Wagon(type, Tonnes.ToKg(tonnes));
    }

    private Route? RouteOf(TableRow row)
    {
        string track = Cell(row, "track");
        decimal? number = Table.Number(track);
        Route? route = yard.Routes.FirstOrDefault(known => known.Track == number);
        if (route is null)
        {
            faults.Add(row.Line, $"the yard {Wording.Quote(yard.Name)} has no track {Wording.Quote(track)}");
        }

        return route;
    }

    private Handling HandlingOf(TableRow row)
    {
        string name = Cell(row, "handling");
        if (!Handlings.TryGetValue(Table.ColumnName(name).Replace('_', '-'), out Handling handling) && name != "")
        {
            faults.Add(row.Line, Wording.Unknown("handling", name, Handlings.Keys));
        }

        return handling;
    }
}
