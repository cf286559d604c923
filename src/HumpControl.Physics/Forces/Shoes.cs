namespace HumpControl.Physics.Forces;

/// <summary>
/// How a retarder's force follows its command: nothing for the first third of the lag, then an even ramp. A command
/// given during the dead time replaces the one that was waiting; a ramp under way goes on until the dead time ends.
/// </summary>
public struct Shoes
{
    internal const double DeadShare = 1.0 / 3;

    /// <summary>
    /// A dead time this near a whole number of scans ends with the last, so that rounding never drops a command.
    /// </summary>
    internal const double TieS = 1e-5;

    private double deadLeftS;
    private double waitingRampS;
    private double rampToN;
    private double rampLeftS;

    public double ForceN { get; private set; }

    public double CommandedN { get; private set; }

    public readonly bool IsSettled => deadLeftS == 0 && rampLeftS == 0;

    public void Command(double forceN, double applyS, double releaseS)
    {
        if (forceN != CommandedN)
        {
            double lagS = forceN > ForceN ? applyS : releaseS;
            CommandedN = forceN;
            deadLeftS = Math.Max(lagS * DeadShare, double.Epsilon);
            waitingRampS = Math.Max(lagS - deadLeftS, double.Epsilon);
        }
    }

    /// <summary>Lets time pass, and returns the mean force over it.</summary>
    public double Advance(double durationS)
    {
        if (IsSettled)
        {
            return ForceN;
        }

        if (deadLeftS == 0 || deadLeftS > durationS + TieS)
        {
            deadLeftS = Math.Max(0, deadLeftS - durationS);
            return Ramp(durationS) / durationS;
        }

        double restS = Math.Max(0, durationS - deadLeftS);
        double impulseNs = Ramp(durationS - restS);
        (deadLeftS, rampToN, rampLeftS) = (0, CommandedN, waitingRampS);
        return (impulseNs + Ramp(restS)) / durationS;
    }

    private double Ramp(double durationS)
    {
        double startN = ForceN;
        double rampingS = Math.Min(durationS, rampLeftS);
        if (rampingS > 0)
        {
            ForceN = rampingS == rampLeftS ? rampToN : ForceN + (rampToN - ForceN) * rampingS / rampLeftS;
            rampLeftS -= rampingS;
        }

        return (startN + ForceN) / 2 * rampingS + ForceN * (durationS - rampingS);
    }
}
