using System.Collections.Immutable;
using HumpControl.Physics.Layout;
using HumpControl.Physics.Rolling;
using HumpControl.Physics.Wagons;

namespace HumpControl.Control.Runs;

/// <summary>One place of a run, with the lowest coefficients of any wagon since the place before.</summary>
/// <param name="Step">The highest in force among the retarders that the cut is in.</param>
/// <param name="WheelOnShoe">Null where no wagon was braked.</param>
public readonly record struct CurvePoint(double FrontM, double SpeedMps, int Step, double WheelOnRail, double? WheelOnShoe);

/// <summary>
/// A cut's stability, estimated afterwards: no sensor measures the coefficients, so the coupled cut is rolled again by
/// the model, under the steps that were really in force, and held to the places and speeds that were tracked.
/// </summary>
/// <param name="BelowLimitS">For how long some wagon was below one of the yard's limits.</param>
public sealed record Hindsight(ImmutableArray<CurvePoint> Curve, double BelowLimitS)
{
    private const int ScanMs = 20;
    private const int StepsPerScan = 10;

    /// <summary>Null for a cut that has not begun to roll.</summary>
    public double? LowestWheelOnRail => Curve.Min(point => (double?)point.WheelOnRail);

    /// <summary>Null for a cut that was never braked.</summary>
    public double? LowestWheelOnShoe => Curve.Min(point => point.WheelOnShoe);

    public static Hindsight Of(Yard yard, CutRun run)
    {
        RollingWagon[] cut = Bunched(yard, run);
        var shoes = new TracedShoes(yard, run);
        ImmutableArray<CurvePoint>.Builder curve = ImmutableArray.CreateBuilder<CurvePoint>();
        long belowMs = 0;
        foreach ((TracePoint from, TracePoint to) in run.Trace.Zip(run.Trace.Skip(1)))
        {
            Hold(cut, from);
            (double rail, double shoe) = (double.PositiveInfinity, double.PositiveInfinity);
            for (long nowMs = from.ClockMs; nowMs < to.ClockMs; nowMs += ScanMs)
            {
                (double scanRail, double scanShoe) = RollScan(yard, run, cut, shoes.ForcesN(nowMs, ScanMs / 1000.0));
                (rail, shoe) = (Math.Min(rail, scanRail), Math.Min(shoe, scanShoe));
                belowMs += scanRail < yard.Limits.WheelOnRail || scanShoe < yard.Limits.WheelOnShoe ? ScanMs : 0;
            }

            if (double.IsFinite(rail))
            {
                curve.Add(new CurvePoint(to.FrontM, to.SpeedMps, StepOn(run, to), rail, double.IsFinite(shoe) ? shoe : null));
            }
        }

        return new Hindsight(curve.DrainToImmutable(), belowMs / 1000.0);
    }

    private static RollingWagon[] Bunched(Yard yard, CutRun run)
    {
        var cut = new RollingWagon[run.Wagons.Length];
        for (int index = 0; index < cut.Length; index++)
        {
            cut[index] = new RollingWagon(run.Wagons[index], run.Route)
            {
                FrontM = index == 0 ? 0 : cut[index - 1].RearM + yard.Condition.SlackM / 2,
                ResistanceNPerKn = run.ResistanceNPerKn ?? WeightClass.Of(run.Wagons[index]).MeanResistanceNPerKn,
                FrictionFactors = [.. run.Frictions.Select(friction => friction * run.Grips[index])],
            };
        }

        return cut;
    }

    /// <summary>Moves all the wagons alike, so that the correction puts no force into the couplers.</summary>
    private static void Hold(RollingWagon[] cut, in TracePoint tracked)
    {
        (double offM, double offMps) = (tracked.FrontM - cut[0].FrontM, tracked.SpeedMps - Roller.SpeedMps(cut));
        foreach (RollingWagon wagon in cut)
        {
            (wagon.FrontM, wagon.SpeedMps) = (wagon.FrontM + offM, Math.Max(0, wagon.SpeedMps + offMps));
        }
    }

    private static (double Rail, double Shoe) RollScan(Yard yard, CutRun run, RollingWagon[] cut, ReadOnlySpan<double> forcesN)
    {
        if (cut[^1].RearM < run.Route.Retarders[^1].ToM)
        {
            Roller.RollCoupled(cut, yard.Condition, run.Weather, forcesN, ScanMs / 1000.0 / StepsPerScan, StepsPerScan);
        }
        else
        {
            Roller.RollRigid(cut, yard.Condition, run.Weather, forcesN, ScanMs / 1000.0);
        }

        (double rail, double shoe) = (double.PositiveInfinity, double.PositiveInfinity);
        foreach (RollingWagon wagon in cut)
        {
            (rail, shoe) = (Math.Min(rail, wagon.LowestWheelOnRail), Math.Min(shoe, wagon.LowestWheelOnShoe));
            wagon.ForgetExtremes();
        }

        return (rail, shoe);
    }

    private static int StepOn(CutRun run, TracePoint point)
    {
        double rearM = point.FrontM - run.Wagons.Sum(wagon => wagon.Type.LengthM);
        return run.Route.Retarders.Max(
            retarder => point.FrontM > retarder.FromM && rearM < retarder.ToM ? point.Steps[retarder.Index] : 0);
    }
}
