namespace HumpControl.Rig.Truth;

/// <summary>
/// A retarder's force as built. Each command acts after a dead time of a quarter of its lag, unless a later one has acted
/// first. The force then follows a first-order curve, and is 95% there at the lag.
/// </summary>
internal sealed class FirstOrderShoes
{
    private const double DeadShare = 0.25;

    /// <summary>The share of the way that is left when the pressure switch changes, and when the shoes come to rest.</summary>
    private const double SwitchesAt = 0.2, RestsAt = 0.001;

    private static readonly double TimeConstantShare = (1 - DeadShare) / Math.Log(20);

    private readonly List<Stroke> waiting = [];
    private Stroke acting;
    private double nowS;
    private double wayLeft;

    /// <summary>The mean delay of the force, as a share of the lag.</summary>
    public static double MeanDelayShare => DeadShare + TimeConstantShare;

    /// <summary>When the pressure switch changes, as a share of the lag.</summary>
    public static double SwitchShare => DeadShare - TimeConstantShare * Math.Log(SwitchesAt);

    public double ForceN { get; private set; }

    /// <summary>What a pressure switch shows.</summary>
    public int SwitchedStep { get; private set; }

    public bool IsSettled => waiting.Count == 0 && wayLeft == 0;

    public void Command(int step, double forceN, double applyS, double releaseS)
    {
        if (step != (waiting is [.., var last] ? last : acting).Step)
        {
            double lagS = forceN > ForceN ? applyS : releaseS, fromS = nowS + DeadShare * lagS;
            waiting.RemoveAll(stroke => stroke.FromS >= fromS);
            waiting.Add(new Stroke(step, forceN, fromS, Math.Max(TimeConstantShare * lagS, double.Epsilon)));
        }
    }

    /// <summary>Lets time pass, and returns the mean force over it.</summary>
    public double Advance(double durationS)
    {
        double untilS = nowS + durationS, impulseNs = 0;
        while (waiting is [var next, ..] && next.FromS <= untilS)
        {
            impulseNs += Follow(next.FromS);
            (acting, wayLeft) = (next, 1);
            waiting.RemoveAt(0);
        }

        return (impulseNs + Follow(untilS)) / durationS;
    }

    private double Follow(double untilS)
    {
        double durationS = untilS - nowS, impulseNs = acting.ForceN * durationS;
        nowS = untilS;
        if (wayLeft > 0)
        {
            double kept = Math.Exp(-durationS / acting.TimeConstantS), offN = ForceN - acting.ForceN;
            impulseNs += offN * acting.TimeConstantS * (1 - kept);
            (wayLeft, ForceN) = wayLeft * kept < RestsAt ? (0, acting.ForceN) : (wayLeft * kept, acting.ForceN + offN * kept);
            SwitchedStep = wayLeft <= SwitchesAt ? acting.Step : SwitchedStep;
        }

        return Math.Max(0, impulseNs);
    }

    private readonly record struct Stroke(int Step, double ForceN, double FromS, double TimeConstantS);
}
