using System.Text.Json.Serialization;
using HumpControl.Journal.Reading;
using HumpControl.Journal.Storage;

namespace HumpControl.Journal.Reports;

/// <summary>What the controller had learnt of a retarder at one time.</summary>
/// <param name="Strength">Its mean friction, as a share of nominal.</param>
public sealed record TrendPoint(DateTimeOffset At, double Strength, double StrengthSd, double ApplyS, double ReleaseS);

/// <param name="Latest">As of the end of the report.</param>
public sealed record RetarderTrend(
    string Retarder, WearVerdict Verdict, [property: JsonIgnore] Message? Reason, TrendPoint Latest, double NominalApplyS,
    double NominalReleaseS,
    IReadOnlyList<TrendPoint> History)
{
    public string? Why => Reason?.ToString();

    private const int MostPoints = 100;

    /// <summary>A retarder is compared with its first week in the time looked back on, however short the report.</summary>
    private static readonly TimeSpan LookBack = TimeSpan.FromDays(180), FirstWeek = TimeSpan.FromDays(7);

    /// <summary>Within a day, a change is more likely the estimate settling than the retarder wearing.</summary>
    private static readonly TimeSpan LeastApart = TimeSpan.FromDays(1);

    /// <summary>The first of its history at which enough cuts had shown its strength.</summary>
    public TrendPoint? First => History.FirstOrDefault(point => point.StrengthSd <= Wear.KnownSd);

    /// <summary>
    /// Every retarder that had braked a cut by the end of the range: the too strong first, then the wearing, from the weakest.
    /// </summary>
    internal static List<RetarderTrend> All(Database journal, Period range, YardCalendar calendar)
    {
        List<RetarderTrend> trends = [];
        for (string? id = After(journal, ""); id is not null; id = After(journal, id))
        {
            if (Of(journal, id, range, calendar) is { } trend)
            {
                trends.Add(trend);
            }
        }

        return [.. trends.OrderBy(trend => trend.Verdict).ThenBy(trend => trend.Latest.Strength)];
    }

    /// <summary>One step in the index, where DISTINCT would read every row.</summary>
    private static string? After(Database journal, string id) =>
        journal.First($"SELECT min(retarder) FROM retarders WHERE retarder > {id}", row => row.TextOrNull());

    private static long QuarterOf(DateTimeOffset time) => time.ToUnixTimeMilliseconds() / JournalFormat.QuarterMs;

    private static RetarderTrend? Of(Database journal, string id, Period range, YardCalendar calendar)
    {
        (TrendPoint? Point, double ApplyS, double ReleaseS) LastBefore(DateTimeOffset time) => journal.First(
            $"""
            SELECT at_ms, strength, strength_sd, apply_s, release_s, nominal_apply_s, nominal_release_s FROM retarders
            WHERE retarder = {id} AND quarter <= {QuarterOf(time)} AND at_ms < {time} ORDER BY quarter DESC LIMIT 1
            """,
            row => (new TrendPoint(calendar.Local(row.Time()), row.Real(), row.Real(), row.Real(), row.Real()), row.Real(),
                row.Real()));

        if (LastBefore(range.To) is not ({ } latest, double applyS, double releaseS))
        {
            return null;
        }

        // What was learnt against other figures of the yard file says nothing of these.
        DateTimeOffset designed = journal.First(
            $"SELECT max(since_ms) FROM retarder_designs WHERE retarder = {id} AND since_ms < {range.To}",
            row => row.TimeOrNull()) ?? DateTimeOffset.UnixEpoch;
        if (latest.At < designed)
        {
            return new RetarderTrend(
                id, WearVerdict.Unknown, "its figures in the yard file have changed since", latest, applyS, releaseS, []);
        }

        // From the newest back, each point a step before the one after it, so that idle times cost nothing.
        TimeSpan step = (latest.At - range.From) / MostPoints;
        List<TrendPoint> history = [];
        for (TrendPoint? point = latest; point?.At >= range.From && point.At >= designed;
            point = LastBefore(point.At - step).Point)
        {
            history.Insert(0, point);
        }

        (WearVerdict verdict, Message? why) = Wear.Judge(
            new(latest.Strength, latest.StrengthSd, latest.ApplyS, latest.ReleaseS), Earlier(journal, id, designed, latest.At),
            applyS, releaseS);
        return new RetarderTrend(id, verdict, why, latest, applyS, releaseS, history);
    }

    private static RetarderCondition? Earlier(Database journal, string id, DateTimeOffset designed, DateTimeOffset latest)
    {
        long? first = journal.Number($"""
            SELECT min(quarter) FROM retarders
            WHERE retarder = {id} AND quarter >= {Math.Max(QuarterOf(latest - LookBack), QuarterOf(designed))}
              AND at_ms >= {designed} AND strength_sd <= {Wear.KnownSd}
            """);
        long? last = first + (long)FirstWeek.TotalMilliseconds / JournalFormat.QuarterMs;
        return journal.First<RetarderCondition?>(
            $"""
            SELECT avg(strength), avg(strength_sd), avg(apply_s), avg(release_s) FROM retarders
            WHERE retarder = {id} AND quarter BETWEEN {first} AND {last} AND at_ms < {latest - LeastApart}
              AND strength_sd <= {Wear.KnownSd}
            HAVING count(*) > 0
            """,
            row => new(row.Real(), row.Real(), row.Real(), row.Real()));
    }
}
