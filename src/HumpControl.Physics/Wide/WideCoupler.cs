using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using HumpControl.Physics.Forces;
using static HumpControl.Physics.Wide.Lanewise;

namespace HumpControl.Physics.Wide;

/// <summary>
/// The twin of <see cref="Coupler"/>. It integrates its own travel: a kilometre from the crest, the last bit of a
/// float's place is worth 600 N.
/// </summary>
internal struct WideCoupler(Condition condition)
{
    /// <summary>From mid-slack.</summary>
    public V ClosedM;
    public V HighestN;
    public V LowestN;

    public float HalfSlackM { get; } = (float)(condition.SlackM / 2);

    /// <summary>Catches up with the wagons' last step, and returns the force, buff positive.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public V Step(V closingMps)
    {
        V closedM = ClosedM = MulAdd(closingMps, WideRoller.StepS, ClosedM);
        V travelM = closedM - Clamp(closedM, HalfSlackM);
        V friction = Clamp(closingMps * (float)(Coupler.FrictionShare / Coupler.FullFrictionMps), (float)Coupler.FrictionShare);
        V forceN =
            MulAdd(Vector256.Abs(travelM), friction, travelM) * (float)(Coupler.StiffnessNPerM / (1 + Coupler.FrictionShare));
        HighestN = Max(forceN, HighestN);
        LowestN = Min(forceN, LowestN);
        return forceN;
    }
}
