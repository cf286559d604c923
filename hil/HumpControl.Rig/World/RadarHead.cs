using HumpControl.Rig.Truth;

namespace HumpControl.Rig.World;

/// <summary>One radar's output: a value that it holds until the next is due, and now and then loses.</summary>
internal sealed class RadarHead(TrueRadar truth, TrueSensors sensors)
{
    private double heldMps = double.NaN;
    private long measuredAtMs = int.MinValue;
    private double lostUntilMs;
    private double wander;

    public TrueRadar Truth => truth;

    /// <summary>Even while it has lost its signal.</summary>
    public bool HasSpeed => !double.IsNaN(heldMps);

    /// <summary>What it shows in a scan in which it has nothing to measure.</summary>
    public double Idle(long clockMs) =>
        double.IsNaN(heldMps) ? heldMps : Shown(heldMps = IsDue(clockMs) ? double.NaN : heldMps, clockMs);

    public double Measure(double speedMps, long clockMs, SeededRandom random)
    {
        if (IsDue(clockMs))
        {
            heldMps = truth.Gain * speedMps + truth.SdMps * (sensors.AreAsBuilt ? Disturb(clockMs, random) : random.Normal());
        }

        return Shown(heldMps, clockMs);
    }

    private bool IsDue(long clockMs) => clockMs % truth.PeriodMs == truth.PhaseMs;

    private double Shown(double speedMps, long clockMs) => clockMs < lostUntilMs ? double.NaN : speedMps;

    /// <summary>Returns the noise, in σ.</summary>
    private double Disturb(long clockMs, SeededRandom random)
    {
        if (random.Chance(truth.PeriodMs / (1000 * TrueSensors.RadarLostEveryS)))
        {
            lostUntilMs = clockMs + 1000 * random.Uniform(sensors.RadarLostForS.From, sensors.RadarLostForS.To);
        }

        double kept = Math.Exp((measuredAtMs - clockMs) / (1000 * TrueSensors.RadarCorrelationS));
        (wander, measuredAtMs) = (kept * wander + Math.Sqrt(1 - kept * kept) * random.Normal(), clockMs);
        return Math.Sqrt(0.5) * (wander + random.Normal());
    }
}
