using HumpControl.Physics.Rolling;

namespace HumpControl.Office.Stability;

/// <summary>Rolls a coupled cut along its trace, once.</summary>
internal sealed class RunSimulation(Yard yard, CutRun run)
{
    private const int ScanMs = 20;
    private const int StepsPerScan = 5;

    private readonly RollingWagon[] cut = Bunched(yard, run);
    private readonly TracedShoes shoes = new(yard, run);
    private readonly double lengthM = run.Wagons.Sum(wagon => wagon.LengthM);
    private readonly (double Rail, double Shoe)[] lowest = new (double, double)[run.Wagons.Length];

    /// <summary>
    /// Holds the slack while no shoe touches the cut: from 1, run in, to −1, run out. With null it is left to the model.
    /// </summary>
    public double? BunchingWhileFree { get; init; }

    public RunStability Roll()
    {
        ImmutableArray<TrialSample>.Builder samples = ImmutableArray.CreateBuilder<TrialSample>();
        long belowMs = 0;
        foreach (var (from, to) in run.Trace.Zip(run.Trace.Skip(1)).Where(pair => pair.Second.ClockMs > pair.First.ClockMs))
        {
            Hold(from);
            if (BunchingWhileFree is { } bunching && Array.TrueForAll(lowest, each => each.Shoe == double.PositiveInfinity))
            {
                for (int index = 1; index < cut.Length; index++)
                {
                    cut[index].FrontM = cut[index - 1].RearM + bunching * yard.Condition.SlackM / 2;
                    cut[index].SpeedMps = cut[0].SpeedMps = from.SpeedMps;
                }
            }

            Array.Fill(lowest, (double.PositiveInfinity, double.PositiveInfinity));
            for (long nowMs = from.ClockMs; nowMs < to.ClockMs; nowMs += ScanMs)
            {
                RollScan(shoes.ForcesN(nowMs, ScanMs / 1000.0));
                belowMs += TakeExtremes() ? 0 : ScanMs;
            }

            samples.Add(new TrialSample(
                to.FrontM, to.SpeedMps, StepAt(to),
                [.. lowest.Select(each => new Coefficients(each.Rail, double.IsFinite(each.Shoe) ? each.Shoe : null))]));
        }

        return new RunStability(samples.DrainToImmutable(), belowMs / 1000.0, run.IsWhole);
    }

    /// <summary>At each point of the trace, how much faster than was tracked the cut has rolled since the one before.</summary>
    public ImmutableArray<double> SurplusMps()
    {
        var surplusMps = new double[run.Trace.Length];
        for (int index = 1; index < surplusMps.Length && run.Trace[index].FrontM - lengthM < run.Route.BowlFromM + 5; index++)
        {
            (TracePoint from, TracePoint to) = (run.Trace[index - 1], run.Trace[index]);
            Hold(from);
            for (long nowMs = from.ClockMs; nowMs < to.ClockMs; nowMs += ScanMs)
            {
                double stepS = Math.Min(ScanMs, to.ClockMs - nowMs) / 1000.0;
                Roller.RollRigid(cut, yard.Condition, run.Weather, shoes.ForcesN(nowMs, stepS), stepS);
            }

            surplusMps[index] = Roller.SpeedMps(cut) - to.SpeedMps;
        }

        return [.. surplusMps];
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
    private void Hold(in TracePoint tracked)
    {
        (double offM, double offMps) = (tracked.FrontM - cut[0].FrontM, tracked.SpeedMps - Roller.SpeedMps(cut));
        foreach (RollingWagon wagon in cut)
        {
            (wagon.FrontM, wagon.SpeedMps) = (wagon.FrontM + offM, Math.Max(0, wagon.SpeedMps + offMps));
        }
    }

    private void RollScan(ReadOnlySpan<double> forcesN)
    {
        if (cut.Length > 1 && cut[^1].RearM < run.Route.Retarders[^1].ToM)
        {
            Roller.RollCoupled(cut, yard.Condition, run.Weather, forcesN, ScanMs / 1000.0 / StepsPerScan, StepsPerScan);
        }
        else
        {
            Roller.RollRigid(cut, yard.Condition, run.Weather, forcesN, ScanMs / 1000.0);
        }
    }

    /// <summary>Returns whether every wagon was within the limits in the last scan.</summary>
    private bool TakeExtremes()
    {
        bool isStable = true;
        for (int index = 0; index < cut.Length; index++)
        {
            (double rail, double shoe) = (cut[index].LowestWheelOnRail, cut[index].LowestWheelOnShoe);
            lowest[index] = (Math.Min(lowest[index].Rail, rail), Math.Min(lowest[index].Shoe, shoe));
            isStable &= new Coefficients(rail, shoe).Meet(yard.Limits);
            cut[index].ForgetExtremes();
        }

        return isStable;
    }

    private int StepAt(TracePoint point) => run.Route.Retarders.Max(
        retarder => point.FrontM > retarder.FromM && point.FrontM - lengthM < retarder.ToM ? point.Steps[retarder.Index] : 0);
}
