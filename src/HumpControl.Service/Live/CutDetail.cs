using HumpControl.Office.Cuts;
using HumpControl.Office.Stability;
using HumpControl.Office.Trains;

namespace HumpControl.Service.Live;

/// <summary>The wagon that fails at the next step up, and how.</summary>
/// <param name="Wagon">From 1 at the cut's front.</param>
/// <param name="GrossT">As listed.</param>
/// <param name="WeighedT">Null unless the scale has contradicted the list.</param>
/// <param name="LengthM">Null until it is measured.</param>
internal sealed record LimitingWagon(
    int Wagon, string Number, double GrossT, StabilityMode Mode, double? WeighedT, double? LengthM);

/// <param name="Ceiling">The highest step that is stable for the whole cut; null until it is worked out.</param>
/// <param name="HighestSpanStep">The highest that any part of the cut may take.</param>
/// <param name="Passage">Null until the cut has passed.</param>
internal sealed record PositionDetail(
    int Position, double FromM, double ToM, int TopStep, int? Ceiling, int? HighestSpanStep, LimitingWagon? LimitedBy,
    double? TargetMps, Passage? Passage);

/// <summary>One cut's ceilings with their reasons, and its run so far.</summary>
/// <param name="Track">Where it is really going.</param>
/// <param name="Curve">Tracked speeds, with the model's coefficients. Empty before it rolls, and once forgotten.</param>
/// <param name="CurveIsPartial">Some of its braking was not followed, so its stability is unknown.</param>
internal sealed record CutDetail(
    int Train, int Revision, int Cut, int Track, int FirstWagon, ImmutableArray<string> Numbers, double GrossT, double LengthM,
    bool HasLeft, bool HasEnded, bool WasLost, double? CouplingMps, double? GapM, ImmutableArray<PositionDetail> Positions,
    ImmutableArray<CurvePoint> Curve, CutOutcome? Outcome, double CouplingLimitMps, bool CurveIsPartial,
    ImmutableArray<MeasuredWagon> Measured, ImmutableSortedDictionary<Quantity, Estimate> Estimates)
{
    /// <param name="report">Null for a cut that is not near the crest yet, or is forgotten.</param>
    public static CutDetail Of(
        Yard yard, Train train, SheetCut planned, CutRecord record, CutReport? report, CutCurve? curve)
    {
        Route route =
            report?.Route ?? yard.RouteTo(record.Track) ?? throw new ArgumentException("No such track.", nameof(record));
        ImmutableArray<ListedWagon> wagons = report is null
            ? train.List.Wagons.Slice(planned.FirstWagon - 1, planned.Numbers.Length)
            : [.. report.Wagons.Zip(
                report.Run.Wagons, (listed, run) => listed with { Wagon = listed.Wagon.WithGeometry(run.Geometry) })];
        return new CutDetail(
            train.Id, train.Revision, planned.Cut, route.Track, planned.FirstWagon, [.. wagons.Select(listed => listed.Number)],
            wagons.Sum(listed => listed.Wagon.MassKg) / 1000, wagons.Sum(listed => listed.Wagon.LengthM), planned.HasLeft,
            report?.HasEnded ?? planned.HasLeft, report?.WasLost ?? false, report?.CouplingMps, report?.GapM,
            [.. route.Positions.Select(position => At(position, planned.FirstWagon, record, report, wagons))], curve?.Points
                ?? [], planned.Outcome,
            report?.CouplingLimitMps ?? yard.Limits.CouplingSpeedMps,
            planned.Outcome is not null && curve?.IsWhole == false, record.Measured, record.Estimates);
    }

    private static PositionDetail At(
        BrakingPosition position, int firstWagon, CutRecord record, CutReport? report, ImmutableArray<ListedWagon> wagons)
    {
        PositionRecord? decided = record.Positions.FirstOrDefault(each => each.Position == position.Number);
        LimitingWagon? limiting = decided?.LimitedBy is { } limit && wagons.ElementAtOrDefault(limit.Wagon - 1) is { } listed
            ? new LimitingWagon(
                limit.Wagon, listed.Number, listed.Wagon.MassKg / 1000, limit.Mode,
                record.WeighedKg.TryGetValue(limit.Wagon, out double weighedKg) ? weighedKg / 1000 : null,
                record.Measured.FirstOrDefault(each => each.Wagon == firstWagon - 1 + limit.Wagon)?.LengthM)
            : null;
        return new PositionDetail(
            position.Number, position.FromM, position.ToM, position.Retarders.Max(retarder => retarder.Type.TopStep),
            decided?.Step, decided?.Spans.Max(span => (int?)span.Step), limiting, decided?.TargetMps,
            report?.Passages.FirstOrDefault(passage => passage.Position == position.Number));
    }
}
