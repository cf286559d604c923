using HumpControl.Control.Carrying;
using HumpControl.Control.Tick;

namespace HumpControl.Control.Estimation;

/// <summary>One retarder as the controller has come to know it: where its shoes are now, its lags and its strength.</summary>
internal sealed class RetarderModel(Retarder retarder)
{
    private const double StrengthDriftSd = 0.005;
    private const double LeastLagGain = 0.1;

    /// <summary>Beyond this many times its lag, shoes are taken not to be coming at all.</summary>
    private const double SlowestLagFactor = 4;

    /// <summary>For a command to reach the PLC, and its read-back to return.</summary>
    private const double ScanMarginS = 0.15;

    /// <summary>Even a weak retarder may be mended at any time.</summary>
    private const double LeastFrictionSd = 0.1;

    /// <summary>Under a lever the shoes may be moving either way, and the read-back tells only once they arrive.</summary>
    private const double LeverDoubtTopForces = 2;

    private readonly RetarderType type = retarder.Type;
    private readonly string forcesDigest = YardDigest.OfForces(retarder), lagsDigest = YardDigest.OfLags(retarder);
    private Shoes shoes;
    private bool hadArrived;
    private bool wasManual;

    /// <summary>The cuts in a row that have found it far stronger than expected, or, below zero, far weaker.</summary>
    private int outliers;
    private int lastReadStep;
    private double changeN;
    private bool isTiming;
    private bool isApplying;
    private int appliesTimed;
    private int releasesTimed;

    public RetarderType Type => type;

    public Shoes Shoes => shoes;

    /// <summary>Or left to a lever.</summary>
    public bool IsOpen => wasManual || (CommandedStep == 0 && lastReadStep == 0 && shoes.IsSettled);

    public int CommandedStep { get; private set; }

    /// <summary>The highest step that plans may ask of it now.</summary>
    public int MostStep { get; set; } = retarder.Type.TopStep;

    /// <summary>Its read-back has come late, and no release has been timed as sound since.</summary>
    public bool IsSlow { get; private set; }

    /// <summary>How long the shoes have stayed closed beyond the slowest release, or since they closed unbidden.</summary>
    public double ClosedTooLongS { get; private set; }

    public double SinceCommandS { get; private set; } = double.PositiveInfinity;

    /// <summary>Whether the last change of command was upwards.</summary>
    public bool LastRose { get; private set; }

    /// <summary>Over the last scan.</summary>
    public double MeanForceN { get; private set; }

    /// <summary>The change of force under way, which a wrong lag would misplace in time.</summary>
    public double UnsettledForceN =>
        wasManual ? LeverDoubtTopForces * type.ForceN(type.TopStep) : shoes.IsSettled ? 0 : changeN;

    public double ApplyS { get; private set; } = retarder.Type.ApplyS;

    public double ReleaseS { get; private set; } = retarder.Type.ReleaseS;

    /// <summary>Its mean friction as a share of nominal.</summary>
    public Estimate Strength { get; private set; } = new(1, RetarderCondition.UnlearntSd);

    public RetarderCondition Condition => new(Strength.Mean, Strength.Sd, ApplyS, ReleaseS);

    /// <summary>The friction that the next cut will meet.</summary>
    public Estimate NextFriction => Strength with { Sd = Math.Sqrt(Strength.Sd * Strength.Sd + CutVariance) };

    private double CutVariance =>
        Math.Max(
            LeastFrictionSd * LeastFrictionSd, Strength.Mean * Strength.Mean * Priors.FrictionSdShare * Priors.FrictionSdShare);

    public CarriedRetarder Carry() =>
        new(retarder.Id, Condition, appliesTimed, releasesTimed, IsSlow, outliers, forcesDigest, lagsDigest);

    /// <summary>Its strength and its lags are each taken over only if they were learnt against the same figures.</summary>
    /// <param name="isSeamless">No yard file has been read since.</param>
    public void Restore(CarriedRetarder carried, bool isSeamless)
    {
        (double strength, double sd, double applyS, double releaseS) = carried.Condition;
        if ((carried.ForcesDigest ?? forcesDigest) == forcesDigest && strength is > 0 and < 10 && sd is > 0 and < 10)
        {
            // With no digest, a strength far from nominal may have been put into the file since. The next cut then decides.
            double offBy = Math.Abs(strength - 1);
            bool mayHaveLapsed = carried.ForcesDigest is null && !isSeamless && offBy > Priors.HighestFriction - 1;
            (Strength, outliers) = (new Estimate(strength, mayHaveLapsed ? offBy : sd), carried.LastOutlierSide);
        }

        if ((carried.LagsDigest ?? lagsDigest) == lagsDigest && IsPossibleLag(applyS, type.ApplyS)
            && IsPossibleLag(releaseS, type.ReleaseS))
        {
            (ApplyS, ReleaseS, IsSlow) = (applyS, releaseS, carried.IsSlow);
            (appliesTimed, releasesTimed) = (Math.Max(0, carried.AppliesTimed), Math.Max(0, carried.ReleasesTimed));
        }
    }

    public void Command(int step)
    {
        if (step == CommandedStep)
        {
            return;
        }

        (isTiming, hadArrived) = (shoes.IsSettled && lastReadStep == CommandedStep, false);
        (isApplying, LastRose) = (type.ForceN(step) > shoes.ForceN, step > CommandedStep);
        (CommandedStep, SinceCommandS, changeN) = (step, 0, Math.Abs(type.ForceN(step) - shoes.ForceN));
        shoes.Command(type.ForceN(step), ApplyS, ReleaseS);
    }

    /// <summary>Takes the shoes to be where the read-back says, whatever was commanded.</summary>
    public void TakeAsFound(int step)
    {
        CommandedStep = Math.Clamp(step, 0, type.TopStep);
        (isTiming, hadArrived, SinceCommandS, ClosedTooLongS) = (false, false, 0, 0);
        Settle(CommandedStep);
    }

    public void Advance(in RetarderReading reading, double durationS, double ageS)
    {
        (SinceCommandS, lastReadStep) = (SinceCommandS + durationS, reading.Step);
        if (reading.Manual || wasManual)
        {
            // A lever that has just come back finds the shoes wherever it left them.
            (wasManual, hadArrived, isTiming, SinceCommandS) = (reading.Manual, false, false, reading.Manual ? SinceCommandS : 0);
            Settle(reading.Step);
            shoes.Command(
                type.ForceN(reading.Manual ? Math.Clamp(reading.Step, 0, type.TopStep) : CommandedStep), ApplyS, ReleaseS);
        }

        MeanForceN = shoes.Advance(durationS);

        // A release that is broken off leaves the old step in the read-back until the shoes have closed again on the new one.
        bool isReleasing = reading.Step > CommandedStep && !isApplying && !LastRose;
        double nominalS = isReleasing ? type.ReleaseS : Math.Max(type.ApplyS, type.ReleaseS);
        bool isOverdue = reading.Step != CommandedStep && !reading.Manual && SinceCommandS - ageS > LongestS(nominalS);
        IsSlow |= isOverdue && !hadArrived;

        // Later commands do not restart this clock, or a stuck retarder could hide behind them.
        bool isLateToOpen = ClosedTooLongS > 0
            || SinceCommandS - ageS > nominalS * Priors.LongestLagFactor + IPolicy.ScanMs / 2000.0;

        // The wait for a closing lag counts too, once it has been in vain, so that it delays no stop.
        double waitedS = ClosedTooLongS > 0 ? ClosedTooLongS : (nominalS - type.ReleaseS) * Priors.LongestLagFactor;
        ClosedTooLongS = reading.Step > CommandedStep && !reading.Manual && isLateToOpen ? waitedS + durationS : 0;
        if (reading.Step != CommandedStep && shoes.IsSettled
            && SinceCommandS > SlowestLagFactor * Math.Max(type.ApplyS, type.ReleaseS))
        {
            MeanForceN = type.ForceN(Math.Clamp(reading.Step, 0, type.TopStep));
        }

        if (reading.Step == CommandedStep && SinceCommandS > LongestS(Math.Max(ApplyS, ReleaseS)))
        {
            hadArrived = true;
        }

        if (isTiming && reading.Step == CommandedStep)
        {
            // The shoes arrived at some time during the last scan.
            LearnLag(SinceCommandS - ageS - durationS / 2);
            isTiming = false;
        }
    }

    /// <param name="leastGrip">The least that the cut's wheels may have had, as a share of clean ones'.</param>
    public void LearnStrength(double friction, double leastGrip)
    {
        // A lever's steps are known too late, so that every retarder would seem a tenth weaker than it is.
        if (wasManual)
        {
            return;
        }

        // Greasy wheels say little about the retarder, so one cut may pull only so far. Two in a row are no accident, unless
        // grease explains the second: such a pair comes every few days, and it takes a third.
        double mostSurprise = 2.5 * NextFriction.Sd, surprise = friction - Strength.Mean;
        int side = Math.Abs(surprise) > mostSurprise ? Math.Sign(surprise) : 0;
        bool mayBeGrease = side < 0 && friction > Strength.Mean * Priors.LowestFriction * leastGrip;
        outliers = side == Math.Sign(outliers) ? outliers + side : side;
        bool hasChanged = Math.Abs(outliers) >= (mayBeGrease ? 3 : 2);
        double variance = Strength.Sd * Strength.Sd + StrengthDriftSd * StrengthDriftSd + (hasChanged ? surprise * surprise : 0);
        double gain = variance / (variance + CutVariance);
        Strength = new Estimate(
            Strength.Mean + gain * (hasChanged ? surprise : Math.Clamp(surprise, -mostSurprise, mostSurprise)),
            Math.Sqrt(variance * (1 - gain)));
    }

    private static bool IsPossibleLag(double lagS, double nominalS) =>
        lagS >= nominalS / 2 && lagS <= nominalS * SlowestLagFactor;

    private static double LongestS(double nominalS) => nominalS * Priors.LongestLagFactor + ScanMarginS;

    private void Settle(int step)
    {
        shoes.Command(type.ForceN(Math.Clamp(step, 0, type.TopStep)), ApplyS, ReleaseS);
        shoes.Advance(SlowestLagFactor * (ApplyS + ReleaseS));
    }

    private static double Averaged(double knownS, double measuredS, ref int timed)
    {
        // A lag that has changed outright is not averaged with the old one.
        timed = Math.Abs(measuredS - knownS) > 0.25 * knownS ? 1 : Math.Min(timed + 1, (int)(1 / LeastLagGain));
        return knownS + (measuredS - knownS) / timed;
    }

    private void LearnLag(double lagS)
    {
        // A read-back that only echoes the command says nothing about the shoes.
        double nominalS = isApplying ? type.ApplyS : type.ReleaseS;
        if (!IsPossibleLag(lagS, nominalS))
        {
            return;
        }

        (ApplyS, ReleaseS) = isApplying
            ? (Averaged(ApplyS, lagS, ref appliesTimed), ReleaseS)
            : (ApplyS, Averaged(ReleaseS, lagS, ref releasesTimed));
        IsSlow = ApplyS > LongestS(type.ApplyS) || ReleaseS > LongestS(type.ReleaseS) || (IsSlow && isApplying);
    }
}
