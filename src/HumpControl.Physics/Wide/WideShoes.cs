using System.Runtime.Intrinsics;
using HumpControl.Physics.Forces;
using HumpControl.Physics.Layout;
using static HumpControl.Physics.Wide.Lanewise;

namespace HumpControl.Physics.Wide;

/// <summary>The twin of <see cref="Shoes"/>, with a retarder type's nominal lags. The default value never brakes.</summary>
internal struct WideShoes(RetarderType type)
{
    /// <summary>Stands in for a lag of zero, as zero marks a time that has run out.</summary>
    private const float InstantS = 1e-9f;

    private readonly float applyS = (float)type.ApplyS;
    private readonly float releaseS = (float)type.ReleaseS;
    private V forceN;
    private V commandedN;
    private V deadLeftS;
    private V waitingRampS;
    private V rampToN;
    private V rampLeftS;

    public float BrakingPerForce { get; } = (float)type.BrakingPerForce;

    public float TipPerBraking { get; } = (float)type.TipPerBraking;

    /// <summary>Over the last <see cref="Advance"/>.</summary>
    public V MeanForceN { get; private set; }

    /// <summary>False once <see cref="Advance"/> has nothing left to change in any lane.</summary>
    public bool IsMoving { get; private set; }

    public void Command(V newForceN)
    {
        if (newForceN == commandedN)
        {
            return;
        }

        V unchanged = Vector256.Equals(newForceN, commandedN);
        V lagS = Where(Vector256.GreaterThan(newForceN, forceN), All(applyS), All(releaseS));
        V deadS = Max(lagS * (float)Shoes.DeadShare, All(InstantS));
        deadLeftS = Where(unchanged, deadLeftS, deadS);
        waitingRampS = Where(unchanged, waitingRampS, Max(lagS - deadS, All(InstantS)));
        (commandedN, IsMoving) = (newForceN, true);
    }

    public void Hold(V newForceN)
    {
        forceN = commandedN = rampToN = newForceN;
        deadLeftS = rampLeftS = V.Zero;
        IsMoving = true;
    }

    public void Advance(float durationS)
    {
        IsMoving = deadLeftS + rampLeftS != V.Zero;
        V startN = forceN, wholeS = All(durationS);
        V wakes =
            Vector256.GreaterThan(deadLeftS, V.Zero) & Vector256.LessThanOrEqual(deadLeftS, All(durationS + (float)Shoes.TieS));
        V beforeS = Where(wakes, Min(deadLeftS, wholeS), wholeS), afterS = wholeS - beforeS;
        deadLeftS = Where(wakes, V.Zero, Positive(deadLeftS - wholeS));

        V gainedNs = Ramp(beforeS, wholeS);
        rampToN = Where(wakes, commandedN, rampToN);
        rampLeftS = Where(wakes, waitingRampS, rampLeftS);
        gainedNs += Ramp(afterS, afterS);
        MeanForceN = startN + gainedNs / durationS;
    }

    /// <summary>Returns the impulse that the change adds over <paramref name="actingS"/>: exactly 0 in a settled lane.</summary>
    private V Ramp(V durationS, V actingS)
    {
        V startN = forceN, rampingS = Min(durationS, rampLeftS);
        forceN = Where(Vector256.Equals(rampingS, rampLeftS), rampToN, forceN + (rampToN - forceN) * rampingS / rampLeftS);
        rampLeftS -= rampingS;
        return (forceN - startN) * (actingS - rampingS * 0.5f);
    }
}
