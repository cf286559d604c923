using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using HumpControl.Physics.Forces;
using HumpControl.Physics.Rolling;
using HumpControl.Physics.Wagons;
using static HumpControl.Physics.Wide.Lanewise;

namespace HumpControl.Physics.Wide;

/// <summary>The twin of <see cref="RollingWagon"/>: one wagon in all eight lanes.</summary>
internal struct WideWagon
{
    public V SpeedMps;
    public V ResistanceNPerKn;
    public WideCoupler RearCoupler;
    public V LowestVerticalPerLateral;
    public V LowestWheelOnShoe;
    public V BrakingAtLowestRailN;

    /// <summary>Each lane's place in the wagon's <see cref="Footings"/>.</summary>
    public Vector256<int> Footing;

    // The front is at markM + rolledM. A step is too short to add to a place far from the crest without a bias.
    private V markM;
    private V rolledM;

    private V footingToM;
    private V fallPermille;
    private V planLoss;
    private V turnPerM;
    private V windOffBowAtCrestRad;
    private V dragN;
    private V windRollN;
    private V windLateralN;

    /// <summary>On the wheels of one side.</summary>
    private V brakingN;
    private PerBogie<WideBogie> bogies;
    private PerAxle<WideAxle> axles;

    private readonly WideAir air;
    private readonly int bogieCount;
    private readonly int axlesPerBogie;
    private readonly float weightKn;
    private readonly float perInertia;
    private readonly float wheelLoadN;
    private readonly float swingNPerMps;
    private readonly float pitchPerCoupler;
    private readonly float pitchPerAcceleration;
    private readonly float pitchPerFall;

    public WideWagon(ReadOnlySpan<Wagon> cut, int index, Condition condition, in Weather weather)
    {
        ref readonly Wagon wagon = ref cut[index];
        (bogieCount, axlesPerBogie) = (wagon.Geometry.Bogies, wagon.Geometry.AxlesPerBogie);
        for (int bogie = 0; bogie < bogieCount; bogie++)
        {
            bogies[bogie] =
                new WideBogie(wagon, cut[Math.Clamp(bogie == 0 ? index - 1 : index + 1, 0, cut.Length - 1)], condition);
        }

        RearCoupler = new WideCoupler(condition);
        air = new WideAir(wagon, isFirst: index == 0, isLast: index == cut.Length - 1, weather);
        (weightKn, perInertia) = ((float)wagon.WeightKn, (float)(1 / wagon.InertiaKg));
        (wheelLoadN, swingNPerMps) = ((float)wagon.WheelLoadN, (float)(wagon.WheelLoadN * condition.SwingPerMps));

        // Pitch is linear in each of its causes; a bogie's wheels share it.
        pitchPerCoupler = (float)(Stability.PitchN(wagon, 0, 1, 0, 0) / (2 * axlesPerBogie));
        pitchPerAcceleration = (float)(Stability.PitchN(wagon, 0, 0, 1, 0) / (2 * axlesPerBogie));
        pitchPerFall = (float)(Stability.PitchN(wagon, 0, 0, 0, 1) / (2 * axlesPerBogie));
        ForgetExtremes();
    }

    public V FrontM
    {
        readonly get => markM + rolledM;
        set => (markM, rolledM) = (value, V.Zero);
    }

    /// <summary>A mask of the lanes that have rolled off their footing.</summary>
    public readonly V PastFooting => Vector256.GreaterThan(rolledM, footingToM - markM);

    public void ForgetExtremes()
    {
        LowestVerticalPerLateral = LowestWheelOnShoe = All(float.PositiveInfinity);
        BrakingAtLowestRailN = RearCoupler.HighestN = RearCoupler.LowestN = V.Zero;
    }

    /// <summary>Puts the lanes of a mask on a footing.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void StandOn(V lanes, in Footing footing, ReadOnlySpan<WideShoes> shoes, ReadOnlySpan<V> frictions)
    {
        SetWhere(lanes, ref footingToM, footing.ToM);
        SetWhere(lanes, ref fallPermille, footing.FallPermille);
        SetWhere(lanes, ref planLoss, footing.PlanLoss);
        SetWhere(lanes, ref turnPerM, footing.TurnPerM);
        SetWhere(lanes, ref windOffBowAtCrestRad, footing.WindOffBowAtCrestRad);
        for (int bogie = 0; bogie < bogieCount; bogie++)
        {
            SetWhere(lanes, ref bogies[bogie].CurvaturePerM, footing.CurvaturesPerM[bogie]);
        }

        for (int axle = 0; axle < bogieCount * axlesPerBogie; axle++)
        {
            axles[axle].Enter(lanes, footing.Retarders[axle], shoes, frictions);
        }

        GatherBraking();
    }

    /// <summary>Takes up a new force or friction on the axles that are in a retarder.</summary>
    public void Follow(int retarder, in WideShoes shoes, V friction)
    {
        for (int axle = 0; axle < bogieCount * axlesPerBogie; axle++)
        {
            axles[axle].Follow(retarder, shoes, friction);
        }

        GatherBraking();
    }

    /// <summary>Moves the mark up, keeping what its rounding leaves over, and meets the air there.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void StartScan()
    {
        V frontM = FrontM;
        rolledM -= frontM - markM;
        markM = frontM;

        (dragN, V windSideN) = air.Meet(SpeedMps, MulAdd(-turnPerM, frontM, windOffBowAtCrestRad));
        V bogieSideN = windSideN * (bogieCount == 2 ? 1f / 2 : 1f / 3);
        windRollN = bogieSideN * bogies[0].RollPerWind;
        windLateralN = MulAdd(bogieSideN, bogies[0].PerAxle, All(WideBogie.NothingN));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Step(V frontCouplerN, V rearCouplerN)
    {
        V speedMps = SpeedMps, speedSquared = speedMps * speedMps, pushN = rearCouplerN - frontCouplerN;
        V ownN = MulAdd(MulAdd(-planLoss, speedSquared, fallPermille - ResistanceNPerKn), weightKn, MulAdd(brakingN, -2, -dragN));
        V accelerationMps2 = (ownN + pushN) * perInertia;
        SpeedMps = Positive(MulAdd(accelerationMps2, WideRoller.StepS, speedMps));
        rolledM = MulAdd(SpeedMps, WideRoller.StepS, rolledM);

        V pitchN = MulAdd(pushN, pitchPerCoupler, MulAdd(accelerationMps2, pitchPerAcceleration, fallPermille * pitchPerFall));
        V swingN = speedMps * swingNPerMps, wheelN = All(wheelLoadN) - swingN, lateralN = MulAdd(swingN, 2, windLateralN);
        V shoe = LowestWheelOnShoe;
        V rail = bogies[0].Judge(frontCouplerN, speedSquared, wheelN - pitchN, windRollN, lateralN, ref shoe);
        if (bogieCount == 2)
        {
            rail = Min(rail, bogies[1].Judge(rearCouplerN, speedSquared, wheelN + pitchN, windRollN, lateralN, ref shoe));
        }
        else
        {
            rail = Min(rail, bogies[1].Judge(V.Zero, speedSquared, wheelN, windRollN, lateralN, ref shoe));
            rail = Min(rail, bogies[2].Judge(rearCouplerN, speedSquared, wheelN + pitchN, windRollN, lateralN, ref shoe));
        }

        BrakingAtLowestRailN = Where(Vector256.LessThan(rail, LowestVerticalPerLateral), brakingN, BrakingAtLowestRailN);
        LowestVerticalPerLateral = Min(rail, LowestVerticalPerLateral);
        LowestWheelOnShoe = shoe;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void GatherBraking()
    {
        V sumN = V.Zero;
        for (int bogie = 0, axle = 0; bogie < bogieCount; bogie++)
        {
            (V tipN, V bogieN) = (V.Zero, V.Zero);
            for (int end = axle + axlesPerBogie; axle < end; axle++)
            {
                (tipN, bogieN) = (Max(tipN, axles[axle].TipN), bogieN + axles[axle].BrakingN);
            }

            (bogies[bogie].TipN, sumN) = (tipN, sumN + bogieN);
        }

        brakingN = sumN;
    }
}
