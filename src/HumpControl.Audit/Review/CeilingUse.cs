using HumpControl.Control.Ceilings;
using HumpControl.Office.Cuts;
using HumpControl.Office.Stability;
using HumpControl.Office.Trains;

namespace HumpControl.Audit.Review;

/// <summary>Holds the steps that were in force on a cut against its ceilings.</summary>
internal sealed class CeilingUse
{
    private readonly CutRun run;
    private readonly ImmutableArray<PositionCeiling> ceilings;

    /// <summary>Behind the cut's front, for each wagon.</summary>
    private readonly (double FirstM, double LastM)[] axles;

    /// <param name="planned">The ceilings that the controller had are for this cut, which may not be the one that rolled.</param>
    public CeilingUse(Yard yard, CutReport report, PlannedCut? planned)
    {
        run = report.Run;
        bool isAsPlanned = (planned?.FirstWagon, planned?.Wagons) == (report.FirstWagon, run.Wagons.Length)
            && report.Record.Positions.Select(each => each.Position)
                .SequenceEqual(run.Route.Positions.Select(each => each.Number))
            && report.Record.Positions.All(each => each.Spans is [.., var last] && last.LastWagon == run.Wagons.Length);
        ceilings = isAsPlanned
            ? [.. report.Record.Positions.Select(
                each => new PositionCeiling(each.Position, each.Step ?? 0, each.LimitedBy, each.Spans))]
            : CeilingQuery.For(yard, run.Route, run.Wagons.AsSpan(), run.Weather);
        axles =
        [
            .. from index in Enumerable.Range(0, run.Wagons.Length)
               let frontM = run.Wagons.Take(index).Sum(wagon => wagon.LengthM)
               let offsetsM = run.Wagons[index].AxleOffsetsM
               select (frontM + offsetsM[0], frontM + offsetsM[^1]),
        ];
    }

    public ImmutableArray<ReviewedPosition> Positions() => [.. run.Route.Positions.Zip(ceilings, Review)];

    /// <summary>
    /// The lowest ceiling of the wagons in retarders while the cut's front is at a place; null if none is in one.
    /// </summary>
    public int? CeilingAt(double frontM) => run.Route.Positions.Zip(ceilings)
        .SelectMany(pair => pair.First.Retarders.Select(retarder => Allowed(retarder, pair.Second, frontM))).Min();

    private ReviewedPosition Review(BrakingPosition position, PositionCeiling ceiling)
    {
        (int highest, long aboveMs) = (0, 0);
        foreach ((TracePoint from, TracePoint to) in run.Trace.Zip(run.Trace.Skip(1)))
        {
            bool isAbove = false;
            foreach (Retarder retarder in position.Retarders)
            {
                if (Allowed(retarder, ceiling, (from.FrontM + to.FrontM) / 2) is { } allowed)
                {
                    highest = Math.Max(highest, from.Steps[retarder.Index]);
                    isAbove |= from.Steps[retarder.Index] > allowed;
                }
            }

            aboveMs += isAbove ? to.ClockMs - from.ClockMs : 0;
        }

        return new ReviewedPosition(position.Number, highest, ceiling.Step, ceiling.Spans, aboveMs / 1000.0);
    }

    private int? Allowed(Retarder retarder, PositionCeiling ceiling, double frontM)
    {
        int? allowed = null;
        foreach (CeilingSpan span in ceiling.Spans)
        {
            if (frontM - axles[span.FirstWagon - 1].FirstM > retarder.FromM
                && frontM - axles[span.LastWagon - 1].LastM < retarder.ToM)
            {
                allowed = Math.Min(allowed ?? span.Step, span.Step);
            }
        }

        return allowed;
    }
}
