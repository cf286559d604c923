namespace HumpControl.Rig.Classic.Measured;

/// <summary>Brakes a cut to its exit speed on the lowest step that leaves a reserve, so the release is gentle.</summary>
internal sealed class SpeedRegulator(Yard yard, MeasuredRetarders retarders)
{
    /// <summary>The step rises once the work left is above the first share of what it can do, and falls at the second.</summary>
    private const double RaiseAboveShare = 0.75, LowerBelowShare = 0.55;

    private const double ReapplyAboveMps = 0.05;

    /// <summary>A long cut that gravity will speed up again is not braked below this share of its target.</summary>
    private const double SlowestShare = 0.8;

    private const double WaitS = 3;
    private const double CloseEarlyLags = 1.6;
    private const double PlaceDoubtM = 0.5;

    private readonly bool[] isTaken = new bool[yard.Retarders.Length];
    private readonly List<(Retarder Retarder, int HighestStep, double AxleM)> ahead = [];

    public void BeginScan(int[] steps)
    {
        Array.Clear(steps);
        Array.Clear(isTaken);
    }

    /// <summary>Cuts come foremost first, and a retarder serves the first that is in it or about to be.</summary>
    public void Brake(MeasuredCut cut, BrakingPosition position, int[] steps)
    {
        double releaseLoss = Survey(cut, position);
        double squared = cut.SpeedMps * cut.SpeedMps - releaseLoss;
        double targetMps = cut.TargetMps + (cut.Step > 0 ? 0 : ReapplyAboveMps);
        double excess = squared + cut.GainToExit - targetMps * targetMps;
        int step = excess > 0 && squared > SlowestShare * SlowestShare * targetMps * targetMps ? StepFor(cut, excess) : 0;
        if (step == 0 && cut.Step > 0 && releaseLoss > 0)
        {
            Retarder last = ahead.FindLast(each => each.Retarder.FromM < cut.FirstAxleM).Retarder ?? ahead[0].Retarder;
            cut.Release = new Release(last, squared + cut.GainToExit, releaseLoss);
        }

        cut.Step = step;
        foreach ((Retarder retarder, int highestStep, _) in ahead)
        {
            double reachM = cut.FirstAxleM + cut.SpeedMps * CloseEarlyLags * retarder.Type.ApplyS;
            if (!isTaken[retarder.Index] && reachM > retarder.FromM)
            {
                (isTaken[retarder.Index], steps[retarder.Index]) = (true, Math.Min(step, highestStep));
            }
        }
    }

    /// <summary>Lists the retarders that it has yet to leave, down to this position's, and sums their loss on release.</summary>
    private double Survey(MeasuredCut cut, BrakingPosition position)
    {
        ahead.Clear();
        double releaseLoss = 0, wheelN = cut.LightestWheelN;
        foreach (Retarder retarder in cut.Route.Retarders)
        {
            if (retarder.FromM < position.ToM && cut.LastAxleM < retarder.ToM + PlaceDoubtM)
            {
                double fromM = cut.FrontM + cut.SpeedMps * retarder.Type.ReleaseS / 2;
                double axleM = MeasuredRetarders.AxleM(cut, retarder, fromM, double.PositiveInfinity);
                ahead.Add((retarder, retarders.HighestStep(retarder, wheelN), axleM));
                releaseLoss += isTaken[retarder.Index] ? 0 : retarders.SquaredLossOnRelease(cut, retarder);
            }
        }

        return releaseLoss;
    }

    private int StepFor(MeasuredCut cut, double excess)
    {
        double Work(int step) => cut.GripShare * ahead.Sum(each => each.AxleM * MeasuredRetarders.SquaredLossPerAxleM(
            cut, each.Retarder, each.Retarder.Type.ForceN(Math.Min(step, each.HighestStep))));

        int top = ahead.Select(each => each.HighestStep).DefaultIfEmpty().Max(), step = Math.Min(cut.Step, top);

        // A long cut that was braked at once would crawl through, and hold up the next.
        bool hasFarToGo = top > 0 && cut.Axles > WagonGeometry.MostAxles
            && cut.LastAxleM < ahead[^1].Retarder.FromM - cut.SpeedMps * WaitS;
        if (step == 0 && hasFarToGo && excess < LowerBelowShare * Work(1))
        {
            return 0;
        }

        if (step == 0 || excess > RaiseAboveShare * Work(step))
        {
            while (step < top && excess > LowerBelowShare * Work(step))
            {
                step++;
            }
        }
        else if (step > 1 && excess < LowerBelowShare * Work(step - 1))
        {
            step--;
        }

        return step;
    }
}
