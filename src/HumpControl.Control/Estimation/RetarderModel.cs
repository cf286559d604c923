using HumpControl.Control.Office;
using HumpControl.Control.Tick;
using HumpControl.Physics.Forces;
using HumpControl.Physics.Layout;

namespace HumpControl.Control.Estimation;

/// <summary>One retarder as the controller has come to know it: where its shoes are now, its lags and its strength.</summary>
internal sealed class RetarderModel(RetarderType type)
{
    private const double StrengthDriftSd = 0.005;
    private const double LeastLagGain = 0.1;

    private Shoes shoes;
    private double changeN;
    private bool isTiming;
    private bool isApplying;
    private int appliesTimed;
    private int releasesTimed;

    public RetarderType Type => type;

    public Shoes Shoes => shoes;

    public int CommandedStep { get; private set; }

    public double SinceCommandS { get; private set; } = double.PositiveInfinity;

    /// <summary>Whether the last change of command was upwards.</summary>
    public bool LastRose { get; private set; }

    /// <summary>Over the last scan.</summary>
    public double MeanForceN { get; private set; }

    /// <summary>The change of force under way, which a wrong lag would misplace in time.</summary>
    public double UnsettledForceN => shoes.IsSettled ? 0 : changeN;

    public double ApplyS { get; private set; } = type.ApplyS;

    public double ReleaseS { get; private set; } = type.ReleaseS;

    /// <summary>Its mean friction as a share of nominal.</summary>
    public Estimate Strength { get; private set; } = new(1, 0.1);

    /// <summary>The friction that the next cut will meet.</summary>
    public Estimate NextFriction => Strength with { Sd = Math.Sqrt(Strength.Sd * Strength.Sd + CutVariance) };

    private double CutVariance => Strength.Mean * Strength.Mean * Priors.FrictionSdShare * Priors.FrictionSdShare;

    public void Command(int step)
    {
        if (step == CommandedStep)
        {
            return;
        }

        (isTiming, isApplying, LastRose) = (shoes.IsSettled, type.ForceN(step) > shoes.ForceN, step > CommandedStep);
        (CommandedStep, SinceCommandS, changeN) = (step, 0, Math.Abs(type.ForceN(step) - shoes.ForceN));
        shoes.Command(type.ForceN(step), ApplyS, ReleaseS);
    }

    public void Advance(in RetarderReading reading, double durationS, double ageS)
    {
        SinceCommandS += durationS;
        MeanForceN = reading.Manual ? type.ForceN(Math.Clamp(reading.Step, 0, type.TopStep)) : shoes.Advance(durationS);
        isTiming &= !reading.Manual;
        if (isTiming && reading.Step == CommandedStep)
        {
            // The shoes arrived at some time during the last scan.
            LearnLag(SinceCommandS - ageS - durationS / 2);
            isTiming = false;
        }
    }

    public void LearnStrength(double friction)
    {
        double variance = Strength.Sd * Strength.Sd + StrengthDriftSd * StrengthDriftSd;
        double gain = variance / (variance + CutVariance);

        // Greasy wheels say little about the retarder, so one cut may pull only so far.
        double surprise = Math.Clamp(friction - Strength.Mean, -2.5 * NextFriction.Sd, 2.5 * NextFriction.Sd);
        Strength = new Estimate(Strength.Mean + gain * surprise, Math.Sqrt(variance * (1 - gain)));
    }

    private static double Averaged(double knownS, double measuredS, double nominalS, ref int timed)
    {
        // A read-back that only echoes the command says nothing about the shoes.
        if (measuredS < nominalS / 2 || measuredS > nominalS * 3)
        {
            return knownS;
        }

        timed = Math.Min(timed + 1, (int)(1 / LeastLagGain));
        return knownS + (measuredS - knownS) / timed;
    }

    private void LearnLag(double lagS)
    {
        if (isApplying)
        {
            ApplyS = Averaged(ApplyS, lagS, type.ApplyS, ref appliesTimed);
        }
        else
        {
            ReleaseS = Averaged(ReleaseS, lagS, type.ReleaseS, ref releasesTimed);
        }
    }
}
