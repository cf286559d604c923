using System.Runtime.CompilerServices;
using System.Text.Json;
using HumpControl.Journal.Storage;

namespace HumpControl.Journal.Reading;

/// <summary>The journal's rows, a page at a time.</summary>
public sealed class History(Database journal)
{
    // In these pieces of SQL, {0} is the wagon's number and {1} the train's.
    private const string TrainsOfWagon = "(SELECT train FROM wagons WHERE wagon = {0})";

    private const string CutsOfWagon = """
        FROM wagons w CROSS JOIN cuts c
        WHERE w.wagon = {0} AND c.train = w.train AND c.first_wagon <= w.place AND w.place < c.first_wagon + c.wagons
        """;

    private static readonly Listing TrainList = new(
        "trains JOIN runs USING (run)", "listed_ms", "train",
        """
        train, name, revision, listed_ms, trains.started_ms, humped_ms, (SELECT count(*) FROM wagons WHERE train = trains.train),
        (SELECT count(*) FROM cuts WHERE train = trains.train), kind = 'simulated'
        """,
        OfWagon: $"train IN {TrainsOfWagon}");

    private static readonly Listing CutList = new(
        "cuts CROSS JOIN trains USING (train) CROSS JOIN runs USING (run)", "left_ms", "train * 1000 + first_wagon",
        $"""
        train, first_wagon, wagons, cut, name, left_ms, ended_ms, track, listed_track, mass_t, resistance_n_per_kn,
        iif(braked_by = 'controller', exit_error_mps, NULL), coupling_mps, gap_m, iif({CutSql.CouplingIsUnknown}, NULL, too_fast),
        lost, iif({CutSql.StabilityIsUnknown}, NULL, wheel_on_rail), iif({CutSql.StabilityIsUnknown}, NULL, wheel_on_shoe),
        iif({CutSql.StabilityIsUnknown}, NULL, below_limit_s), kind = 'simulated', braked_by
        """,
        OfWagon: $"(left_ms, train, first_wagon) IN (SELECT c.left_ms, c.train, c.first_wagon {CutsOfWagon})");

    private static readonly Listing AlarmList = new(
        "alarms", "raised_ms", "id", "alarm, stops, raised_ms, ended_ms, outlasted_run, device, train, cut, wagon, track, value",
        OfWagon: $"train IN {TrainsOfWagon} AND (train, cut) IN (SELECT c.train, c.cut {CutsOfWagon})");

    private static readonly Listing OrderList = new(
        "orders", "at_ms", "id", "at_ms, name, detail, given_by, reason, outcome, cause",
        OfWagon: "instr(detail, json_quote({0})) > 0");

    private static readonly Listing ModeList = new("modes", "at_ms", "id", "at_ms, mode");

    public HistoryPage<PastTrain> Trains(HistoryQuery query) => Page(TrainList, query, row => new PastTrain(
        row.Long(), row.Text(), row.Int(), row.Time(), row.TimeOrNull(), row.TimeOrNull(), row.Int(), row.Int(), row.Flag()));

    public HistoryPage<PastCut> Cuts(HistoryQuery query) => Page(CutList, query, row =>
    {
        (long train, int first, int wagons) = (row.Long(), row.Int(), row.Int());
        return new PastCut(
            train, first, row.Int(), row.Text(), row.Time(), row.TimeOrNull(), row.Int(), row.Int(), row.RealOrNull(),
            row.RealOrNull(), row.RealOrNull(), row.RealOrNull(), row.RealOrNull(), row.FlagOrNull(), row.Flag(),
            row.RealOrNull(), row.RealOrNull(), row.RealOrNull(), row.Flag(), row.Text(), Wagons(train, first, wagons),
            Positions(train, first));
    });

    public HistoryPage<PastAlarm> Alarms(HistoryQuery query) => Page(AlarmList, query, row => new PastAlarm(
        row.Text(), row.Flag(), row.Time(), row.TimeOrNull(), row.Flag(), row.TextOrNull(), row.LongOrNull(), row.IntOrNull(),
        row.IntOrNull(), row.IntOrNull(), row.RealOrNull()));

    public HistoryPage<PastOrder> Orders(HistoryQuery query) => Page(OrderList, query, row => new PastOrder(
        row.Time(), row.Text(), row.Text(), row.TextOrNull(), row.TextOrNull(), row.Text(), row.TextOrNull()));

    public HistoryPage<PastMode> Modes(HistoryQuery query) => Page(ModeList, query, row => new PastMode(row.Time(), row.Text()));

    private static CeilingReason? ReasonOf(int? wagon, string? mode) =>
        wagon is null || mode is null ? null : new(wagon.Value, mode);

    private static CeilingSpan[] SpansOf(string? json) =>
        [.. (JsonSerializer.Deserialize<int[][]>(json ?? "[]") ?? []).Select(span => span is [int first, int last, int step]
            ? new CeilingSpan(first, last, step)
            : throw new FormatException("a ceiling's span is not three numbers"))];

    private List<PastWagon> Wagons(long train, int first, int count) => journal.All(
        $"""
        SELECT place, wagon, type, axles, gross_t, listed_track, handling, length_m, tare_t FROM wagons
        WHERE train = {train} AND place >= {first} AND place < {first + count} ORDER BY place
        """,
        row => new PastWagon(
            row.Int(), row.Text(), row.Text(), row.Int(), row.Real(), row.Int(), row.Text(), row.RealOrNull(), row.RealOrNull()));

    private List<PastPosition> Positions(long train, int first) => journal.All(
        $"""
        SELECT
          position, ceiling, limiting_wagon, limiting_mode, spans, target_mps, entry_mps, exit_mps,
          highest_step, limited_by_stability
        FROM positions WHERE train = {train} AND first_wagon = {first} ORDER BY position
        """,
        row => new PastPosition(
            row.Int(), row.IntOrNull(), ReasonOf(row.IntOrNull(), row.TextOrNull()), SpansOf(row.TextOrNull()), row.RealOrNull(),
            row.RealOrNull(), row.RealOrNull(), row.IntOrNull(), row.Flag()));

    private HistoryPage<T> Page<T>(Listing list, HistoryQuery query, Func<Row, T> read)
    {
        Bookmark before = query.Before ?? new Bookmark(long.MaxValue, long.MaxValue);
        long fromMs = query.From?.ToUnixTimeMilliseconds() ?? long.MinValue;
        long lastMs = Math.Min(before.AtMs, query.To?.ToUnixTimeMilliseconds() - 1 ?? long.MaxValue);

        // A plus sign keeps SQLite from walking the whole range of time, where a wagon or a train has an index of its own.
        string time = query is { Wagon: null, Train: null } ? list.Time : $"+{list.Time}";
        string sql = $$"""
            SELECT {{list.Time}}, {{list.Key}}, {{list.Columns}} FROM {{list.Tables}}
            WHERE {{time}} BETWEEN {2} AND {3} AND ({{time}} < {4} OR {{list.Key}} < {5})
              AND {{(query.Wagon is null ? "1" : list.OfWagon)}} AND {{(query.Train is null ? "1" : "train = {1}")}}
            ORDER BY {{time}} DESC, {{list.Key}} DESC LIMIT {6}
            """;
        List<(Bookmark Mark, T Item)> rows = journal.All(
            FormattableStringFactory.Create(
                sql, query.Wagon, query.Train, fromMs, lastMs, before.AtMs, before.Key, query.Limit + 1L),
            row => (new Bookmark(row.Long(), row.Long()), read(row)));
        return new HistoryPage<T>(
            [.. rows.Take(query.Limit).Select(row => row.Item)],
            rows.Count > query.Limit ? rows[query.Limit - 1].Mark.ToString() : null);
    }

    /// <summary>The SQL for one kind of row.</summary>
    /// <param name="Key">Tells apart rows of the same millisecond.</param>
    private sealed record Listing(string Tables, string Time, string Key, string Columns, string OfWagon = "1");
}
