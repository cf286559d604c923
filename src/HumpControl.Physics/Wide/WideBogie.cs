using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using HumpControl.Physics.Forces;
using HumpControl.Physics.Wagons;
using static HumpControl.Physics.Wide.Lanewise;

namespace HumpControl.Physics.Wide;

/// <summary>The retarder that an axle is in, as in <see cref="Footing.Retarders"/>, and what it does to a wheel.</summary>
internal struct WideAxle
{
    public Vector256<int> Retarder;
    public V BrakingN;
    public V TipN;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Enter(V lanes, int retarder, ReadOnlySpan<WideShoes> shoes, ReadOnlySpan<V> frictions)
    {
        Retarder = Vector256.ConditionalSelect(lanes.AsInt32(), Vector256.Create(retarder), Retarder);
        Brake(lanes, shoes[retarder], frictions[retarder]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Follow(int retarder, in WideShoes shoes, V friction) =>
        Brake(Vector256.Equals(Retarder, Vector256.Create(retarder)).AsSingle(), shoes, friction);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Brake(V lanes, in WideShoes shoes, V friction)
    {
        V brakingN = Positive(shoes.MeanForceN * shoes.BrakingPerForce * friction);
        BrakingN = Where(lanes, brakingN, BrakingN);
        TipN = Where(lanes, brakingN * shoes.TipPerBraking, TipN);
    }
}

/// <summary>The twin of <see cref="Stability"/>, for one bogie, with the wagon's constants multiplied out.</summary>
internal struct WideBogie
{
    /// <summary>The least that a divisor or dividend may be, so that 0/0 never arises.</summary>
    public const float NothingN = 1e-20f;

    /// <summary>The share of a force on the bogie that each axle takes.</summary>
    public readonly float PerAxle;
    public readonly float RollPerWind;

    public V CurvaturePerM;

    /// <summary>The greatest of its axles'. Both coefficients fall as it rises, so the others need no judging.</summary>
    public V TipN;

    private readonly float liftPerCoupler;
    private readonly float liftPerCouplerSize;
    private readonly float halfLengthM;
    private readonly float massKg;
    private readonly float rollPerCouplerSide;
    private readonly float rollPerMassSide;

    /// <param name="neighbour">The wagon coupled at this end; the wagon itself if there is none.</param>
    public WideBogie(in Wagon wagon, in Wagon neighbour, Condition condition)
    {
        double perAxle = 1.0 / wagon.Geometry.AxlesPerBogie, rollPerMoment = 1 / Stability.WheelSpacingM * perAxle;
        double perWheel = 1 / Stability.CouplerPairLengthM * perAxle / 2;
        (PerAxle, RollPerWind) = ((float)perAxle, (float)(Stability.WindHeightM * rollPerMoment));
        liftPerCoupler = (float)((wagon.CouplerHeightM - neighbour.CouplerHeightM) * perWheel);
        liftPerCouplerSize = (float)(condition.CouplerMismatchM * perWheel);
        halfLengthM = (float)(wagon.LengthM / 2);
        massKg = (float)(wagon.MassKg / wagon.Geometry.Bogies);
        rollPerCouplerSide = (float)(wagon.CouplerHeightM * rollPerMoment);
        rollPerMassSide = (float)(wagon.CentreHeightM * rollPerMoment);
    }

    /// <summary>Returns the vertical force over the lateral, which Nadal's ratio turns into wheel-on-rail.</summary>
    /// <param name="wheelN">A wheel's load at the bottom of its swing, after pitch.</param>
    /// <param name="windRollN">The load that the wind moves from one wheel to the other.</param>
    /// <param name="lateralN">The lateral force on a flange from wind and swing; above 0.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly V Judge(V couplerN, V speedSquared, V wheelN, V windRollN, V lateralN, ref V wheelOnShoe)
    {
        V sizeN = Vector256.Abs(couplerN);
        V meanN = wheelN - Positive(MulAdd(couplerN, liftPerCoupler, sizeN * liftPerCouplerSize));
        V couplerSideN = MulAdd(sizeN, CurvaturePerM * halfLengthM, Positive(couplerN) * (float)Stability.BuffSideShare);
        V massSideN = speedSquared * CurvaturePerM * massKg;
        V rollN = MulAdd(couplerSideN, rollPerCouplerSide, MulAdd(massSideN, rollPerMassSide, windRollN));

        V unloadedN = meanN - rollN;
        wheelOnShoe = Min(wheelOnShoe, Max(unloadedN, All(NothingN)) / TipN);

        V lightN = Positive(unloadedN - TipN), heavyN = Positive(meanN + rollN - TipN);
        return heavyN / MulAdd(lightN, (float)Stability.RailFriction, MulAdd(couplerSideN + massSideN, PerAxle, lateralN));
    }
}
