using HumpControl.Control.Carrying;
using HumpControl.Control.Figures;
using HumpControl.Control.Tick;

namespace HumpControl.Control.Estimation;

/// <summary>One retarder as the controller has come to know it: where its shoes are now, its lags and its strength.</summary>
internal sealed class RetarderModel(Retarder retarder, YardFigures figures)
{
    /// <summary>The share of their lag by which <see cref="Shoes"/> delay a change of force on average.</summary>
    public const double MeanDelayShare = 2.0 / 3;

    private const double StrengthDriftSd = 0.003;

    /// <summary>Even a weak retarder may be mended at any time.</summary>
    private const double LeastFrictionSd = 0.1;

    private const double FouledShare = 0.2, ImpairedSd = 0.35;

    /// <summary>Under a lever the shoes may be moving either way, and the read-back tells only once they arrive.</summary>
    private const double LeverDoubtTopForces = 1.2;

    /// <summary>Stability allows for figures that are this many standard deviations worse than learnt.</summary>
    private const double PlausibleSds = 2;

    /// <summary>The grip is at its highest as a cut is all but stopped.</summary>
    private const double SlowestBrakedMps = 1;

    /// <summary>Read-backs that seem to have been taken closer together than this are the same one.</summary>
    private const double LeastBetweenReadingsS = 0.005;

    private readonly RetarderType type = retarder.Type;
    private readonly LearntFigure strength = figures.One(FigureKind.RetarderStrength, retarder.Id);
    private readonly LearntFigure fade = figures.One(FigureKind.RetarderFadePerMps, retarder.Id);
    private readonly LearntFigure apply = figures.One(FigureKind.RetarderApplyS, retarder.Id);
    private readonly LearntFigure release = figures.One(FigureKind.RetarderReleaseS, retarder.Id);
    private readonly LearntFigure[] shares = [.. figures[FigureKind.RetarderStepShare, retarder.Id]];
    private Shoes shoes;

    /// <summary>As early to close and as late to open as sound ones may be.</summary>
    private Shoes hardestShoes;

    private bool wasManual;

    /// <summary>The cuts in a row that have found it far stronger than expected, or, below zero, far weaker.</summary>
    private int outliers;

    private double changeN;

    /// <summary>Since the last read-back that was watched was taken.</summary>
    private double unreadS;

    public RetarderType Type => type;

    public Shoes Shoes => shoes;

    public ReadBack ReadBack { get; } = new(retarder.Type);

    /// <summary>Or left to a lever.</summary>
    public bool IsOpen => wasManual || (CommandedStep == 0 && ReadBack.Step == 0 && shoes.IsSettled);

    public int CommandedStep { get; private set; }

    /// <summary>The last that was above 0, and so the one whose force the shoes have or are losing.</summary>
    public int GrippingStep { get; private set; } = 1;

    /// <summary>The highest step that plans may ask of it now.</summary>
    public int MostStep { get; set; } = retarder.Type.TopStep;

    public double SinceCommandS { get; private set; } = double.PositiveInfinity;

    /// <summary>Whether the last change of command was upwards.</summary>
    public bool LastRose { get; private set; }

    /// <summary>Over the last scan.</summary>
    public double MeanForceN { get; private set; }

    /// <summary>The same for the force's change; 0 while its timing can say nothing of the usual lags.</summary>
    public double RiseNPerS { get; private set; }

    /// <summary>The most that sound shoes may have now.</summary>
    public double MostForceN => hardestShoes.ForceN;

    /// <summary>The change of force under way, which a wrong lag would misplace in time.</summary>
    public double UnsettledForceN =>
        wasManual ? LeverDoubtTopForces * type.ForceN(type.TopStep) : shoes.IsSettled ? 0 : changeN;

    /// <summary>How long a command takes to reach the PLC.</summary>
    public double TripS { get; private set; }

    /// <summary>What the trip adds to either lag, so that the force changes that much later on average.</summary>
    public double TripLagS => TripS / MeanDelayShare;

    /// <summary>From a scan's command, as is the next.</summary>
    public double ApplyS => apply.Mean * ReadBack.Slowness + TripLagS;

    public double ReleaseS => release.Mean * ReadBack.Slowness + TripLagS;

    public double ReleaseSdS => release.Sd;

    public double SlowestReleaseS => ReleaseS + PlausibleSds * release.WholeSd;

    /// <summary>The speed at which its strength is stated.</summary>
    public double UsualSpeedMps => type.MaxEntrySpeedMps / 2;

    /// <summary>Its mean friction as a share of nominal.</summary>
    public Estimate Strength => strength.Estimate;

    public RetarderCondition Condition => new(strength.Mean, strength.Sd, ApplyS - TripLagS, ReleaseS - TripLagS);

    /// <summary>Oil may be on its shoes.</summary>
    public bool IsFouled { get; set; }

    /// <summary>The share of its force that the air leaves it; null while the air is sound.</summary>
    public double? AirShare { get; set; }

    /// <summary>
    /// For now it tells nothing of its usual strength, nor of a cut's wheels. A lever's steps are known too late for that.
    /// </summary>
    public bool IsImpaired => IsFouled || AirShare is not null || wasManual;

    /// <summary>The friction that the next cut will meet.</summary>
    public Estimate NextFriction => IsFouled || AirShare is not null
        ? new(strength.Mean * (IsFouled ? FouledShare : 1) * (AirShare ?? 1), ImpairedSd)
        : new(strength.Mean, Math.Sqrt(strength.Variance + CutVariance));

    private double CutVariance =>
        Math.Max(
            LeastFrictionSd * LeastFrictionSd, strength.Mean * strength.Mean * Priors.FrictionSdShare * Priors.FrictionSdShare);

    /// <summary>
    /// The most that an average cut may plausibly meet at a step, as a share of nominal. It is never less than 1, since a worn
    /// retarder may be mended at any time.
    /// </summary>
    public double Strongest(int step)
    {
        LearntFigure share = shares[Math.Clamp(step, 1, type.TopStep) - 1];
        double slowerMps = Math.Max(0, UsualSpeedMps - SlowestBrakedMps);
        (double ownSd, double shareSd, double fadeSd) = (strength.WholeSd, share.WholeSd, fade.WholeSd * slowerMps);
        double sd = Math.Sqrt(ownSd * ownSd + shareSd * shareSd + fadeSd * fadeSd);
        return Math.Max(1, strength.Mean * share.Mean * (1 + Math.Max(0, fade.Mean) * slowerMps) + PlausibleSds * sd);
    }

    public CarriedRetarder Carry() =>
        ReadBack.Carry(new CarriedRetarder(retarder.Id, Condition, 0, 0, false, outliers, YardDigest.OfLags(retarder)))
            with
        { IsFouled = IsFouled };

    public void Restore(CarriedRetarder carried)
    {
        (outliers, IsFouled) = (carried.LastOutlierSide, carried.IsFouled);
        if (carried.LagsDigest is null || carried.LagsDigest == YardDigest.OfLags(retarder))
        {
            ReadBack.Restore(carried);
        }
    }

    /// <summary>Its figures are forgotten with the others.</summary>
    public void Forget()
    {
        outliers = 0;
        ReadBack.Forget();
    }

    public void Command(int step)
    {
        if (step == CommandedStep)
        {
            return;
        }

        ReadBack.Expect(applies: type.ForceN(step) > shoes.ForceN, fromRest: shoes.IsSettled && ReadBack.Step == CommandedStep);
        (LastRose, changeN) = (step > CommandedStep, Math.Abs(type.ForceN(step) - shoes.ForceN));
        (CommandedStep, SinceCommandS) = (step, 0);
        Drive(step);
    }

    /// <summary>Takes the shoes to be where the read-back says, whatever was commanded.</summary>
    public void TakeAsFound(int step)
    {
        (CommandedStep, SinceCommandS) = (Math.Clamp(step, 0, type.TopStep), 0);
        ReadBack.StartOver();
        Settle(step);
    }

    public void Advance(in RetarderReading reading, double durationS, double ageS, double tripS)
    {
        (SinceCommandS, unreadS, TripS) = (SinceCommandS + durationS, unreadS + durationS, tripS);
        if (reading.Manual || wasManual)
        {
            // A lever that has just come back finds the shoes wherever it left them.
            (wasManual, SinceCommandS) = (reading.Manual, reading.Manual ? SinceCommandS : 0);
            ReadBack.StartOver();
            Settle(reading.Step);
            Drive(reading.Manual ? reading.Step : CommandedStep);
        }

        double beforeN = shoes.ForceN;
        MeanForceN = shoes.Advance(durationS);
        hardestShoes.Advance(durationS);
        RiseNPerS = shoes.ForceN == beforeN || ReadBack.IsSlow ? 0 : (shoes.ForceN - beforeN) / durationS;
        if (unreadS - ageS >= LeastBetweenReadingsS)
        {
            ReadBack.Watch(reading, CommandedStep, LastRose, SinceCommandS - ageS - tripS, unreadS - ageS, tripS);
            unreadS = ageS;
        }

        if (reading.Step != CommandedStep && shoes.IsSettled
            && SinceCommandS > ReadBack.SlowestLagFactor * Math.Max(type.ApplyS, type.ReleaseS))
        {
            MeanForceN = type.ForceN(Math.Clamp(reading.Step, 0, type.TopStep));
        }
    }

    /// <summary>Wheels that have gripped elsewhere have found only this share of its strength.</summary>
    public void Weaken(double share) => strength.Set(strength.Mean * Math.Max(share, LeastFrictionSd), LeastFrictionSd);

    /// <param name="leastGrip">The least that the cut's wheels may have had, as a share of clean ones'.</param>
    public void LearnStrength(double friction, double leastGrip)
    {
        // Greasy wheels say little about the retarder, so one cut may pull only so far. Two in a row are no accident, unless
        // grease explains the second: such a pair comes every few days, and it takes a third.
        double mostSurprise = 2.5 * NextFriction.Sd, surprise = friction - strength.Mean;
        int side = Math.Abs(surprise) > mostSurprise ? Math.Sign(surprise) : 0;
        bool mayBeGrease = side < 0 && friction > strength.Mean * Priors.LowestFriction * leastGrip;
        outliers = side == Math.Sign(outliers) ? outliers + side : side;
        bool hasChanged = Math.Abs(outliers) >= (mayBeGrease ? 3 : 2);
        double variance = strength.Variance + StrengthDriftSd * StrengthDriftSd + (hasChanged ? surprise * surprise : 0);
        double gain = variance / (variance + CutVariance);
        strength.Set(
            strength.Mean + gain * (hasChanged ? surprise : Math.Clamp(surprise, -mostSurprise, mostSurprise)),
            Math.Sqrt(variance * (1 - gain)));
        strength.Cuts++;
    }

    private void Drive(int step)
    {
        step = Math.Clamp(step, 0, type.TopStep);
        GrippingStep = step > 0 ? step : GrippingStep;
        shoes.Command(type.ForceN(step), ApplyS, ReleaseS);
        hardestShoes.Command(type.ForceN(step), ApplyS / 2, SlowestReleaseS * Priors.LongestLagFactor);
    }

    private void Settle(int step)
    {
        Drive(step);
        shoes.Advance(ReadBack.SlowestLagFactor * (ApplyS + ReleaseS));
    }
}
