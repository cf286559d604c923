using HumpControl.Control.Carrying;
using HumpControl.Control.Tick;

namespace HumpControl.Control.Estimation;

/// <summary>
/// Holds a retarder's read-back against its commands. It may change as the shoes arrive, on their way, or at once, so its
/// timing says nothing of the lags. It is held only against its own usual timing.
/// </summary>
internal sealed class ReadBack(RetarderType type)
{
    /// <summary>Beyond this many times its lag, shoes are taken not to be coming at all.</summary>
    public const double SlowestLagFactor = 4;

    /// <summary>How many times its usual time, and before that is known its type's lag, a sound read-back may take.</summary>
    private const double LateFactor = 1.25, UnknownLateFactor = 1.45;

    /// <summary>For the scans at either end of a quick link.</summary>
    private const double ScanMarginS = 0.15;

    /// <summary>A release this much overdue is not slow but stuck. Shoes that are usually quick get less time.</summary>
    private const double StuckAfterS = 0.85, SoonestStuckS = 0.65;

    private const int TimingsToKnow = 4, TimingsKept = 30;

    /// <summary>Nothing will say that such shoes have opened, so the alarm ends by itself. The stop does not.</summary>
    private const double ContradictionStandsS = 20;

    private double contradictedS;

    /// <summary>What a slow link may add to a timing: a trip of thrice the usual, and a change that waits for its poll.</summary>
    private double linkDoubtS;

    private (double UsualS, int Timed) applying, releasing;
    private bool hadArrived;
    private bool isTiming;
    private bool isApplying;

    public int Step { get; private set; }

    /// <summary>It has come late, and no release has been timed as sound since.</summary>
    public bool IsSlow { get; private set; }

    /// <summary>How many times its usual time it last took, while it is slow.</summary>
    public double Slowness { get => IsSlow ? field : 1; private set; } = 1;

    /// <summary>How long it has shown closed beyond the slowest release, or since the shoes closed unbidden.</summary>
    public double ClosedTooLongS { get; private set; }

    public bool ShowsStuck => ClosedTooLongS
        > Math.Clamp(StuckAfterS - Priors.LongestLagFactor * (type.ReleaseS - releasing.UsualS), SoonestStuckS, StuckAfterS);

    /// <summary>It has not shown that it waits for the shoes.</summary>
    public bool MayEcho => releasing.UsualS < type.ReleaseS / 4;

    /// <summary>A cut has just shown the shoes closed, whatever it says.</summary>
    public bool IsContradicted => contradictedS > 0;

    public void Contradict() => contradictedS = ContradictionStandsS;

    public CarriedRetarder Carry(CarriedRetarder into) => into with
    {
        AppliesTimed = applying.Timed,
        ReleasesTimed = releasing.Timed,
        IsSlow = IsSlow,
        ReadBackS = [applying.UsualS, releasing.UsualS, Slowness],
    };

    public void Restore(CarriedRetarder carried)
    {
        IsSlow = carried.IsSlow;
        if (carried.ReadBackS
            is [>= 0 and < 100 and var applyS, >= 0 and < 100 and var releaseS, >= 1 and < 100 and var slowness])
        {
            applying = (applyS, Math.Clamp(carried.AppliesTimed, 0, TimingsKept));
            (releasing, Slowness) = ((releaseS, Math.Clamp(carried.ReleasesTimed, 0, TimingsKept)), slowness);
        }
    }

    public void Forget() => (applying, releasing, IsSlow) = (default, default, false);

    /// <param name="fromRest">The shoes had settled on the last command.</param>
    public void Expect(bool applies, bool fromRest) => (isApplying, isTiming, hadArrived) = (applies, fromRest, false);

    /// <summary>The shoes have been where no command of ours put them.</summary>
    public void StartOver() => (isTiming, hadArrived, ClosedTooLongS) = (false, false, 0);

    /// <param name="sinceCommandS">From the command's usual arrival at the PLC to the reading.</param>
    /// <param name="durationS">From the reading before.</param>
    /// <param name="hasRisen">The last command was higher than the one before.</param>
    public void Watch(
        in RetarderReading reading, int commandedStep, bool hasRisen, double sinceCommandS, double durationS, double tripS)
    {
        linkDoubtS = 2 * tripS + Math.Max(0, durationS - IPolicy.ScanMs / 1000.0) / 2;

        // Shoes that have come down a step are not stuck, however late.
        ClosedTooLongS = reading.Step < Step ? 0 : ClosedTooLongS;
        (Step, contradictedS) = (reading.Step, Math.Max(0, contradictedS - durationS));
        if (reading.Step == commandedStep || reading.Manual)
        {
            hadArrived |= !reading.Manual && sinceCommandS > Math.Max(LongestS(applies: true), LongestS(applies: false));
            if (isTiming && !reading.Manual)
            {
                // It changed at some time since the reading before.
                Time(Math.Max(0, sinceCommandS - durationS / 2));
            }

            (isTiming, ClosedTooLongS) = (false, 0);
            return;
        }

        // A release that is broken off leaves the old step in the read-back until the shoes have closed again on the new one.
        bool isReleasing = reading.Step > commandedStep && !isApplying && !hasRisen;
        IsSlow |= !hadArrived && sinceCommandS > Math.Max(LongestS(applies: false), isReleasing ? 0 : LongestS(applies: true));

        // Later commands do not restart this clock, or a stuck retarder could hide behind them.
        double releaseS = Math.Max(type.ReleaseS, releasing.UsualS);
        double nominalS = isReleasing ? releaseS : Math.Max(type.ApplyS, releaseS);
        bool isLateToOpen = ClosedTooLongS > 0 || sinceCommandS > nominalS * Priors.LongestLagFactor + IPolicy.ScanMs / 2000.0;

        // The wait for a closing lag counts too, once it has been in vain, so that it delays no stop.
        double waitedS = ClosedTooLongS > 0 ? ClosedTooLongS : (nominalS - releaseS) * Priors.LongestLagFactor;
        ClosedTooLongS = reading.Step > commandedStep && isLateToOpen ? waitedS + durationS : 0;
    }

    private double UsualS(bool applies) =>
        (applies ? applying : releasing) is { Timed: >= TimingsToKnow } known
            ? known.UsualS
            : (applies ? type.ApplyS : type.ReleaseS) * UnknownLateFactor / LateFactor;

    private double LongestS(bool applies) => UsualS(applies) * LateFactor + ScanMarginS + linkDoubtS;

    private void Time(double tookS)
    {
        if (tookS > LongestS(isApplying))
        {
            (IsSlow, Slowness) = (true, Math.Min(SlowestLagFactor, tookS / Math.Max(UsualS(isApplying), type.ReleaseS / 2)));
            return;
        }

        IsSlow &= isApplying;
        ref (double UsualS, int Timed) usual = ref isApplying ? ref applying : ref releasing;
        usual.Timed = Math.Min(usual.Timed + 1, TimingsKept);
        usual.UsualS += (tookS - usual.UsualS) / usual.Timed;
    }
}
