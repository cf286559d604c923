using HumpControl.Office.Trains;
using HumpControl.Physics.Rolling;
using HumpControl.Rig.Truth;
using HumpControl.Rig.World;

namespace HumpControl.Rig.Faults;

/// <summary>
/// Says whether an accident could have been prevented once the readings showed its danger: by holding its cut short of the crest,
/// or by braking it within its ceilings.
/// </summary>
/// <param name="recordOf">What the policy decided for a cut.</param>
internal sealed class AccidentJudge(TrueSite site, Func<Cut, CutRecord?> recordOf)
{
    /// <summary>Shoes that close for a cut as late as this have not their whole force on its first axle.</summary>
    private const int ClosingMs = 1000;

    private const double StepS = 0.1, SlowestMps = 0.5;

    /// <summary>Null if nothing could have.</summary>
    public string? Prevention(Accident accident, long shownAtMs)
    {
        long deadlineMs = shownAtMs + FaultRecord.StopWithinMs;
        if (accident.Cut is not { } cut || cut.Incidents.HasFlag(Incidents.LetGo))
        {
            return null;
        }

        CutRecord? record = recordOf(cut);
        double unused = cut.Passages.Where(passage => passage.ExitMps is not null && passage.EnteredAtMs > deadlineMs + ClosingMs)
            .Sum(passage => passage.Work(
                cut, Math.Max(0, passage.Strength * ForceN(passage.Retarder, record, Whole) - passage.MeanForceN)));
        return cut.CommittedAtMs > deadlineMs ? "it could have been held"
            : unused > accident.Excess ? "it could have been braked harder"
            : null;
    }

    /// <summary>
    /// For an accident in the bowl that no fault explains. The list, the weather station and the gauge showed its danger from the
    /// start if even a poor runner would have had it, on the line as drawn and with all the braking that its ceilings allow.
    /// </summary>
    public bool WasForeseeable(Accident accident, Weather weather)
    {
        if (accident is not
            {
                Kind: AccidentKind.HardCoupling or AccidentKind.RollOut, Cut: { CommittedAtMs: not null } cut,
                Struck: null
            }
            || cut.Incidents.HasFlag(Incidents.LetGo) || cut.Route != cut.Intended || cut.Truth.Any(wagon => wagon.Mislisted))
        {
            return false;
        }

        weather = weather with { WindMps = Math.Min(weather.WindMps, site.Sensors.AtMast(weather).WindMps) };
        (double[] forcesN, double[] openN) = (new double[site.Yard.Retarders.Length], new double[site.Yard.Retarders.Length]);
        foreach (Retarder retarder in cut.Route.Retarders)
        {
            forcesN[retarder.Index] = ForceN(retarder, cut.RecordAtCrest, Highest)
                * Math.Max(1, 1 / site.Retarders[retarder.Index].ForceFactor(1));
        }

        RollingWagon[] wagons = PoorRunners(cut);
        while (wagons[0].FrontM < accident.AtM && wagons[0].SpeedMps > 0)
        {
            bool mayBrake = wagons[0].SpeedMps > (wagons[0].FrontM < cut.Route.Positions[^1].FromM ? 3 : SlowestMps);
            bool isInLast = wagons[0].FrontM > cut.Route.Positions[^1].FromM && wagons[^1].RearM < cut.Route.BowlFromM;
            Roller.RollRigid(wagons, site.Day.Condition, weather, mayBrake ? forcesN : openN, StepS);
            Array.ForEach(wagons, wagon => wagon.SpeedMps = wagon.FrontM < cut.Route.BowlFromM || isInLast
                ? Math.Max(SlowestMps / 2, wagon.SpeedMps) : wagon.SpeedMps);
        }

        return wagons[0].SpeedMps > (accident.Kind == AccidentKind.RollOut
            ? StandingGroup.HeldAtEndMps(cut.Route, [.. wagons.Select(each => each.Wagon)])
            : Limits.HardCouplingMps);
    }

    private static int? Whole(PositionRecord position) => position.Step;

    private static int? Highest(PositionRecord position) => position.Spans.Max(span => (int?)span.Step) ?? position.Step;

    private RollingWagon[] PoorRunners(Cut cut)
    {
        double frontM = cut.LengthM;
        return [.. cut.Truth.Select(truth => new RollingWagon(truth.Wagon, cut.Route)
        {
            ResistanceNPerKn = WeightClass.Of(truth.Wagon).MeanResistanceNPerKn + WeightClass.Of(truth.Wagon).ResistanceSdNPerKn,
            FrontM = (frontM -= truth.Wagon.LengthM) + truth.Wagon.LengthM - cut.LengthM / 2 + 5,
            SpeedMps = site.Yard.HumpingSpeedMps,
        })];
    }

    /// <summary>At the policy's own ceiling. One that has none, as after a restart, can only take the wagons for empty.</summary>
    private double ForceN(Retarder retarder, CutRecord? record, Func<PositionRecord, int?> ceiling)
    {
        int step = (record?.Positions.FirstOrDefault(each => each.Position == retarder.Position) is { } position
            ? ceiling(position) : null) ?? site.Yard.EmptyFallbackStep(retarder);
        step = Math.Min(step, retarder.Type.TopStep);
        return retarder.Type.ForceN(step) * site.Retarders[retarder.Index].ForceFactor(step);
    }
}
