using System.Globalization;
using HumpControl.Journal.Reading;
using HumpControl.Journal.Storage;

namespace HumpControl.Journal.Reports;

/// <summary>Draws up reports from one moment of a journal, which a service may be writing meanwhile.</summary>
public sealed class Reporter
{
    private const int LowestCuts = 5;

    private readonly Database journal;
    private readonly string yard;
    private readonly string? spare;
    private readonly StabilityLimits? limits;

    private Reporter(Database journal, string? spare, YardCalendar? calendar, Action<string> warn)
    {
        (this.journal, this.spare) = (journal, spare);
        (yard, string? zone, string? shifts, limits, DateTimeOffset? written) = journal.First(
            $"""
            SELECT yard, time_zone, shifts, wheel_on_rail_limit, wheel_on_shoe_limit, last_written_ms FROM runs
            ORDER BY run DESC LIMIT 1
            """,
            row => (row.Text(), row.Text(), row.Text(), new StabilityLimits(row.Real(), row.Real()), row.TimeOrNull()));
        yard ??= "";
        Calendar = calendar ?? new YardCalendar(
            ZoneOf(zone ?? "UTC", warn),
            [.. (shifts ?? "00:00").Split(',').Select(start => TimeOnly.Parse(start, CultureInfo.InvariantCulture)).Order()]);
        LastWritten = Local(written);
    }

    public YardCalendar Calendar { get; }

    /// <summary>By the latest run; null if there has been none.</summary>
    public DateTimeOffset? LastWritten { get; }

    /// <param name="calendar">Null for that of the journal's latest run.</param>
    /// <param name="checkWhole">Look at every page first, however large the journal is.</param>
    /// <exception cref="InputException">The journal is missing, damaged, foreign or newer.</exception>
    public static T Read<T>(string path, YardCalendar? calendar, bool checkWhole, Action<InputFault> warn, Func<Reporter, T> read)
    {
        string? spare = JournalFile.InUse(path) is var inUse && inUse != path ? inUse : null;
        if (spare is not null)
        {
            warn(new InputFault(path, 0, $"a service could not use this journal, and wrote its later entries to {spare}"));
        }

        return JournalFile.Read(path, journal =>
        {
            JournalFile.Check(journal, checkWhole);
            return read(new Reporter(journal, spare, calendar, cause => warn(new InputFault(path, 0, cause))));
        });
    }

    /// <param name="from">Null for the journal's beginning.</param>
    /// <param name="to">Null for its end.</param>
    /// <param name="by">Null for whatever suits the length of the range.</param>
    public WorkReport Work(DateTimeOffset? from, DateTimeOffset? to, Grouping? by)
    {
        Period kept = Extent();
        Period held = new(Later(kept.From, from), Earlier(kept.To, to));
        Grouping grouping = by ?? (held.To - held.From).TotalDays switch
        {
            <= 8 => Grouping.Shift,
            <= 63 => Grouping.Day,
            _ => Grouping.Month,
        };
        Figures[] periods = held.From >= held.To ? [] :
        [
            .. Calendar.Periods(held, grouping)
                .Select(period => Figures.Of(journal, Local(new Period(Later(period.From, from), Earlier(period.To, to))))),
        ];
        Period whole = Local(new Period(from ?? Earlier(kept.From, to), to ?? Later(kept.To, from)));
        bool isSimulated = journal.Number($"""
            SELECT count(*) FROM runs WHERE kind = 'simulated' AND started_ms < {whole.To} AND last_written_ms >= {whole.From}
            """) > 0;
        return new WorkReport(
            yard, Calendar.Zone.Id, LastWritten, isSimulated, grouping, limits, Figures.Sum(whole, periods), periods,
            Lowest(periods), Alarms(whole, held.To), RetarderTrend.All(journal, whole with { From = held.From }, Calendar),
            Gaps(whole), spare);
    }

    public WagonReport Wagon(string number, DateTimeOffset? from, DateTimeOffset? to)
    {
        History history = new(journal);
        HistoryQuery ever = new() { Wagon = number, Limit = int.MaxValue };
        IReadOnlyList<PastCut> cuts = history.Cuts(ever).Items;
        return new WagonReport(
            number, Calendar.Zone.Id, LastWritten,
            [
                .. cuts.Where(cut => !(cut.LeftAt < from || cut.LeftAt >= to)).Reverse()
                    .Select(cut => cut with { LeftAt = Calendar.Local(cut.LeftAt), EndedAt = Local(cut.EndedAt) }),
            ],
            [
                .. history.Trains(ever with { From = from, To = to })
                    .Items.ExceptBy(cuts.Select(cut => cut.Train), train => train.Train)
                    .Reverse().Select(train => train with
                    {
                        ListedAt = Calendar.Local(train.ListedAt), StartedAt = Local(train.StartedAt),
                        HumpedAt = Local(train.HumpedAt),
                    }),
            ],
            Gaps(new Period(from ?? DateTimeOffset.MinValue, to ?? DateTimeOffset.MaxValue)), spare);
    }

    private static DateTimeOffset Later(DateTimeOffset one, DateTimeOffset? other) => other > one ? other.Value : one;

    private static DateTimeOffset Earlier(DateTimeOffset one, DateTimeOffset? other) => other < one ? other.Value : one;

    private static TimeZoneInfo ZoneOf(string id, Action<string> warn)
    {
        if (!TimeZoneInfo.TryFindSystemTimeZoneById(id, out TimeZoneInfo? zone))
        {
            warn($"this machine does not know the journal's time zone, {id}, so days and shifts are taken in UTC");
        }

        return zone ?? TimeZoneInfo.Utc;
    }

    private DateTimeOffset? Local(DateTimeOffset? time) => time is null ? null : Calendar.Local(time.Value);

    private Period Local(Period period) => new(Calendar.Local(period.From), Calendar.Local(period.To));

    /// <summary>Entries lie outside their runs' times if the clock was ever set back.</summary>
    private Period Extent() => journal.First(
        $"""
        SELECT min(ms), max(ms) + 1 FROM (
          SELECT started_ms AS ms FROM runs UNION ALL SELECT last_written_ms FROM runs
          UNION ALL SELECT min(left_ms) FROM cuts UNION ALL SELECT max(left_ms) FROM cuts
          UNION ALL SELECT min(raised_ms) FROM alarms UNION ALL SELECT max(raised_ms) FROM alarms)
        """,
        row => new Period(row.TimeOrNull() ?? DateTimeOffset.UnixEpoch, row.TimeOrNull() ?? DateTimeOffset.UnixEpoch));

    /// <summary>The lowest few cuts lie in the few periods with the lowest figures, so the rest need not be read again.</summary>
    private List<LowCut> Lowest(Figures[] periods)
    {
        IEnumerable<LowCut> By(bool isRail, Func<Figures, double?> ofPeriod, Func<LowCut, double?> ofCut)
        {
            Figures[] lowest = [.. periods.Where(period => ofPeriod(period) is not null).OrderBy(ofPeriod).Take(LowestCuts)];
            double most = lowest.Length == LowestCuts ? ofPeriod(lowest[^1])!.Value : int.MaxValue;
            return lowest.SelectMany(period => LowestIn(period, isRail, most)).OrderBy(ofCut).Take(LowestCuts);
        }

        return
        [
            .. By(true, period => period.LowestWheelOnRail, cut => cut.WheelOnRail)
                .Union(By(false, period => period.LowestWheelOnShoe, cut => cut.WheelOnShoe)).OrderBy(cut => cut.LeftAt),
        ];
    }

    private List<LowCut> LowestIn(Figures period, bool isRail, double most) => journal.All(
        $"""
        SELECT left_ms, train, name, cut, wagons, track, wheel_on_rail, wheel_on_shoe, below_limit_s, braked_by FROM (
          SELECT *, iif({isRail}, wheel_on_rail, wheel_on_shoe) AS coefficient FROM cuts
          WHERE left_ms >= {period.From} AND left_ms < {period.To} AND coefficient <= {most}
          ORDER BY coefficient LIMIT {LowestCuts})
        CROSS JOIN trains USING (train)
        """,
        row => new LowCut(
            Calendar.Local(row.Time()), row.Long(), row.Text(), row.Int(), row.Int(), row.Int(), row.RealOrNull(),
            row.RealOrNull(), row.RealOrNull(), row.Text()));

    private List<AlarmCount> Alarms(Period range, DateTimeOffset end) => journal.All(
        $"""
        SELECT
          alarm, device, max(stops), count(*) FILTER (WHERE raised_ms >= {range.From}),
          total(max(0, min(coalesce(ended_ms, {end}), {end}) - max(raised_ms, {range.From}))) / 60000,
          count(*) FILTER (WHERE ended_ms IS NULL OR ended_ms >= {end}), max(raised_ms)
        FROM alarms WHERE raised_ms < {range.To} AND (raised_ms >= {range.From} OR coalesce(ended_ms, {end}) > {range.From})
        GROUP BY alarm, device ORDER BY max(stops) DESC, count(*) DESC, alarm, device
        """,
        row => new AlarmCount(
            row.Text(), row.TextOrNull(), row.Flag(), row.Long(), row.Real(), row.Long(), Calendar.Local(row.Time())));

    private List<JournalGap> Gaps(Period range) => journal.All(
        $"SELECT from_ms, to_ms, entries FROM gaps WHERE to_ms >= {range.From} AND from_ms < {range.To} ORDER BY from_ms",
        row => new JournalGap(Calendar.Local(row.Time()), Calendar.Local(row.Time()), row.Long()));
}
