using System.Runtime.CompilerServices;
using HumpControl.Journal.Reading;
using HumpControl.Journal.Storage;

namespace HumpControl.Journal.Reports;

public readonly record struct OwnCuts(long Cuts, long CutsBelowLimit, long CutsTooFast);

/// <summary>
/// One period's work. A cut counts where it left its train, a train where it ended, and an alarm where it was raised.
/// </summary>
public sealed record Figures(DateTimeOffset From, DateTimeOffset To)
{
    private const string Own = "braked_by = 'controller'";

    private const string SumsOfCuts = $$"""
        SELECT
          count(*), total(wagons), total(gross_t), total(pushed_s), count(exit_error_mps) FILTER (WHERE {{Own}}),
          total(exit_error_mps) FILTER (WHERE {{Own}}), total(exit_error_mps * exit_error_mps) FILTER (WHERE {{Own}}),
          min(wheel_on_rail), min(wheel_on_shoe), count(*) FILTER (WHERE below_limit_s > 0),
          count(*) FILTER (WHERE limited_by_stability AND {{Own}}), count(*) FILTER (WHERE too_fast),
          count(*) FILTER (WHERE track <> listed_track), count(*) FILTER (WHERE lost),
          count(*) FILTER (WHERE {{CutSql.CouplingIsUnknown}}), count(*) FILTER (WHERE {{CutSql.StabilityIsUnknown}}),
          count(*) FILTER (WHERE braked_by = 'hand'), count(*) FILTER (WHERE braked_by = 'shadow'),
          count(*) FILTER (WHERE {{Own}}), count(*) FILTER (WHERE below_limit_s > 0 AND {{Own}}),
          count(*) FILTER (WHERE too_fast AND {{Own}})
        FROM cuts WHERE left_ms >= {0} AND left_ms < {1}
        """;

    public long Trains { get; private init; }

    public long Cuts { get; private init; }

    public long Wagons { get; private init; }

    public double GrossT { get; private init; }

    /// <summary>From each train's start until its last cut has left, stops included.</summary>
    public double HumpingHours { get; private init; }

    public double? WagonsPerHour => HumpingHours > 0 ? Wagons / HumpingHours : null;

    /// <summary>The cuts that the controller braked at their last position, which are those with an exit error.</summary>
    public long BrakedCuts { get; private init; }

    public double? ExitErrorMeanMps => BrakedCuts > 0 ? ErrorSum / BrakedCuts : null;

    public double? ExitErrorSdMps =>
        BrakedCuts > 1 ? Math.Sqrt(Math.Max(0, ErrorSquares - ErrorSum * ErrorSum / BrakedCuts) / (BrakedCuts - 1)) : null;

    public double? LowestWheelOnRail { get; private init; }

    public double? LowestWheelOnShoe { get; private init; }

    public long CutsBelowLimit { get; private init; }

    public long CutsLimitedByStability { get; private init; }

    public long CutsTooFast { get; private init; }

    public long CutsMisrouted { get; private init; }

    public long CutsLost { get; private init; }

    /// <summary>They may have been too fast.</summary>
    public long CutsCouplingUnknown { get; private init; }

    /// <summary>They may have been below a limit.</summary>
    public long CutsStabilityUnknown { get; private init; }

    public long CutsByHand { get; private init; }

    public long CutsInShadow { get; private init; }

    /// <summary>The cuts that the controller alone braked. The counts beside it are of everyone's.</summary>
    public OwnCuts Controller { get; private init; }

    public long Alarms { get; private init; }

    /// <summary>Those that stopped the humping.</summary>
    public long StopAlarms { get; private init; }

    private double ErrorSum { get; init; }

    private double ErrorSquares { get; init; }

    internal static Figures Of(Database journal, Period period)
    {
        (DateTimeOffset from, DateTimeOffset to) = period;
        (long alarms, long stops) = journal.First(
            $"SELECT count(*), total(stops) FROM alarms WHERE raised_ms >= {from} AND raised_ms < {to}",
            row => (row.Long(), row.Long()));
        long trains = journal.Number($"SELECT count(*) FROM trains WHERE humped_ms >= {from} AND humped_ms < {to}") ?? 0;
        return journal.First(
            FormattableStringFactory.Create(SumsOfCuts, from, to),
            row => new Figures(from, to)
            {
                Cuts = row.Long(),
                Wagons = row.Long(),
                GrossT = row.Real(),
                HumpingHours = row.Real() / 3600,
                BrakedCuts = row.Long(),
                ErrorSum = row.Real(),
                ErrorSquares = row.Real(),
                LowestWheelOnRail = row.RealOrNull(),
                LowestWheelOnShoe = row.RealOrNull(),
                CutsBelowLimit = row.Long(),
                CutsLimitedByStability = row.Long(),
                CutsTooFast = row.Long(),
                CutsMisrouted = row.Long(),
                CutsLost = row.Long(),
                CutsCouplingUnknown = row.Long(),
                CutsStabilityUnknown = row.Long(),
                CutsByHand = row.Long(),
                CutsInShadow = row.Long(),
                Controller = new OwnCuts(row.Long(), row.Long(), row.Long()),
                Trains = trains,
                Alarms = alarms,
                StopAlarms = stops,
            })!;
    }

    internal static Figures Sum(Period whole, IReadOnlyList<Figures> parts) => new(whole.From, whole.To)
    {
        Trains = parts.Sum(part => part.Trains),
        Cuts = parts.Sum(part => part.Cuts),
        Wagons = parts.Sum(part => part.Wagons),
        GrossT = parts.Sum(part => part.GrossT),
        HumpingHours = parts.Sum(part => part.HumpingHours),
        BrakedCuts = parts.Sum(part => part.BrakedCuts),
        ErrorSum = parts.Sum(part => part.ErrorSum),
        ErrorSquares = parts.Sum(part => part.ErrorSquares),
        LowestWheelOnRail = parts.Min(part => part.LowestWheelOnRail),
        LowestWheelOnShoe = parts.Min(part => part.LowestWheelOnShoe),
        CutsBelowLimit = parts.Sum(part => part.CutsBelowLimit),
        CutsLimitedByStability = parts.Sum(part => part.CutsLimitedByStability),
        CutsTooFast = parts.Sum(part => part.CutsTooFast),
        CutsMisrouted = parts.Sum(part => part.CutsMisrouted),
        CutsLost = parts.Sum(part => part.CutsLost),
        CutsCouplingUnknown = parts.Sum(part => part.CutsCouplingUnknown),
        CutsStabilityUnknown = parts.Sum(part => part.CutsStabilityUnknown),
        CutsByHand = parts.Sum(part => part.CutsByHand),
        CutsInShadow = parts.Sum(part => part.CutsInShadow),
        Controller = new OwnCuts(
            parts.Sum(part => part.Controller.Cuts), parts.Sum(part => part.Controller.CutsBelowLimit),
            parts.Sum(part => part.Controller.CutsTooFast)),
        Alarms = parts.Sum(part => part.Alarms),
        StopAlarms = parts.Sum(part => part.StopAlarms),
    };
}
