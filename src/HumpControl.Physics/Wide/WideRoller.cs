using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using HumpControl.Physics.Forces;
using HumpControl.Physics.Layout;
using HumpControl.Physics.Rolling;
using HumpControl.Physics.Wagons;
using static HumpControl.Physics.Wide.Lanewise;

namespace HumpControl.Physics.Wide;

/// <summary>
/// The twin of <see cref="Roller.RollCoupled"/> in floats: eight runs of one cut on one route, each in its own lane. A
/// lane's result has the same bits whatever the others do, and on any processor. Only the constructor allocates.
/// Wagons count from the front, coupler i is behind wagon i, and a retarder is its place in <see cref="Route.Retarders"/>.
/// </summary>
public sealed class WideRoller
{
    public const int Lanes = 8;
    public const double ScanS = 0.02;

    internal const int StepsPerScan = 5;
    internal const float StepS = (float)(ScanS / StepsPerScan);

    private readonly Yard yard;
    private readonly Wagon[] wagons;
    private readonly WideWagon[] rolling;
    private readonly Footings[] footings;

    /// <summary>Numbered as in <see cref="Footing.Retarders"/>, so the first stands for the open line.</summary>
    private readonly WideShoes[] shoes;

    /// <summary>For each wagon, one for each of <see cref="shoes"/>.</summary>
    private readonly V[] frictions;

    private readonly WideWagon[] savedRolling;
    private readonly WideShoes[] savedShoes;

    private Route route;
    private Weather weather;
    private int count;
    private bool isSurveyed;

    public WideRoller(Yard yard, int maxWagons)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(maxWagons, 1);
        int maxStretches = yard.Routes.Max(each => each.Alignment.Stretches.Length);
        (this.yard, route) = (yard, yard.Routes[0]);
        wagons = new Wagon[maxWagons];
        rolling = new WideWagon[maxWagons];
        footings = [.. wagons.Select(_ => new Footings(maxStretches))];
        shoes = new WideShoes[1 + yard.Routes.Max(each => each.Retarders.Length)];
        frictions = new V[maxWagons * shoes.Length];
        (savedRolling, savedShoes) = (new WideWagon[maxWagons], new WideShoes[shoes.Length]);
    }

    /// <summary>The first wagon's front.</summary>
    public V FrontM => Cut[0].FrontM;

    /// <summary>The inertia-weighted mean speed.</summary>
    public V SpeedMps
    {
        get
        {
            V momentum = V.Zero;
            double inertiaKg = 0;
            Span<WideWagon> cut = Cut;
            for (int index = 0; index < cut.Length; index++)
            {
                momentum = MulAdd(cut[index].SpeedMps, (float)wagons[index].InertiaKg, momentum);
                inertiaKg += wagons[index].InertiaKg;
            }

            return momentum / (float)inertiaKg;
        }
    }

    private Span<WideWagon> Cut => rolling.AsSpan(0, count);

    /// <summary>Starts afresh: at rest at the crest, shoes released, nominal friction, no resistance and no extremes.</summary>
    public void Load(Route route, ReadOnlySpan<Wagon> wagons, Condition condition, in Weather weather)
    {
        ArgumentOutOfRangeException.ThrowIfZero(wagons.Length);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(wagons.Length, this.wagons.Length);
        if (route.Index >= yard.Routes.Length || yard.Routes[route.Index] != route)
        {
            throw new ArgumentException("The route is not of this roller's yard.", nameof(route));
        }

        (this.route, this.weather, count) = (route, weather, wagons.Length);
        wagons.CopyTo(this.wagons);
        for (int index = 0; index < count; index++)
        {
            rolling[index] = new WideWagon(wagons, index, condition, weather);
        }

        for (int retarder = 0; retarder < route.Retarders.Length; retarder++)
        {
            shoes[retarder + 1] = new WideShoes(route.Retarders[retarder].Type);
        }

        frictions.AsSpan(0, count * shoes.Length).Fill(V.One);
        Place(V.Zero, V.Zero);
    }

    /// <summary>Puts the cut's front there, with every coupler at mid-slack. Shoes and extremes stay as they are.</summary>
    public void Place(V frontM, V speedMps)
    {
        double behindM = 0;
        for (int index = 0; index < count; index++)
        {
            ref WideWagon wagon = ref rolling[index];
            (wagon.FrontM, wagon.SpeedMps, wagon.RearCoupler.ClosedM) =
                (frontM - All((float)behindM), Positive(speedMps), V.Zero);
            behindM += wagons[index].LengthM;
        }

        isSurveyed = false;
    }

    /// <summary>After <see cref="Place"/>, moves the wagons behind a coupler: +1 is just bunched, −1 just stretched.</summary>
    public void SetSlack(int coupler, V closedShare)
    {
        ref WideCoupler slack = ref Cut[..^1][coupler].RearCoupler;
        V closedM = closedShare * slack.HalfSlackM;
        foreach (ref WideWagon behind in Cut[(coupler + 1)..])
        {
            behind.FrontM += closedM - slack.ClosedM;
        }

        (slack.ClosedM, isSurveyed) = (closedM, false);
    }

    public void SetResistance(int wagon, V nPerKn) => Cut[wagon].ResistanceNPerKn = nPerKn;

    /// <param name="factor">Multiplies the nominal shoe friction.</param>
    public void SetFriction(int wagon, int retarder, V factor)
    {
        Cut[wagon].Follow(retarder + 1, ShoesOf(retarder), factor);
        FrictionsOf(wagon)[retarder + 1] = factor;
    }

    /// <summary>The shoes follow with their type's nominal lags.</summary>
    public void Command(int retarder, V forceN) => ShoesOf(retarder).Command(forceN);

    /// <summary>The force acts at once.</summary>
    public void Hold(int retarder, V forceN) => ShoesOf(retarder).Hold(forceN);

    /// <summary>
    /// Rolls for one scan. The air and the shoes' mean force hold throughout; stability is judged at each step.
    /// </summary>
    public void Advance()
    {
        if (!isSurveyed)
        {
            Survey();
        }

        MoveShoes();
        MeetAir();
        for (int step = 0; step < StepsPerScan; step++)
        {
            Step();
        }
    }

    /// <summary>Keeps the runs as they are now, so that several trials can share their beginning.</summary>
    public void Save()
    {
        if (!isSurveyed)
        {
            Survey();
        }

        Cut.CopyTo(savedRolling);
        shoes.CopyTo(savedShoes, 0);
    }

    /// <summary>Goes back to the last <see cref="Save"/>. The cut must not have been loaded or placed since.</summary>
    public void Rewind()
    {
        savedRolling.AsSpan(0, count).CopyTo(rolling);
        savedShoes.CopyTo(shoes, 0);
    }

    /// <summary>Starts the lowest coefficients and the peak coupler forces afresh.</summary>
    public void ForgetExtremes()
    {
        foreach (ref WideWagon wagon in Cut)
        {
            wagon.ForgetExtremes();
        }
    }

    public V LowestWheelOnRail(int wagon) => Cut[wagon].LowestVerticalPerLateral * (float)Stability.NadalRatio;

    /// <summary>Infinite if the wagon was never braked.</summary>
    public V LowestWheelOnShoe(int wagon) => Cut[wagon].LowestWheelOnShoe;

    /// <summary>A mask of the lanes in which a wheel of this wagon was braked when its wheel-on-rail was lowest.</summary>
    public V WasBrakedAtLowestRail(int wagon) => Vector256.GreaterThan(Cut[wagon].BrakingAtLowestRailN, V.Zero);

    /// <summary>0 behind the last wagon.</summary>
    public V PeakBuffN(int coupler) => Positive(Cut[coupler].RearCoupler.HighestN);

    /// <summary>0 behind the last wagon, and never negative.</summary>
    public V PeakDraftN(int coupler) => Positive(-Cut[coupler].RearCoupler.LowestN);

    private ref WideShoes ShoesOf(int retarder) => ref shoes.AsSpan(1, route.Retarders.Length)[retarder];

    private Span<V> FrictionsOf(int wagon) => frictions.AsSpan(wagon * shoes.Length, shoes.Length);

    private void Survey()
    {
        for (int index = 0; index < count; index++)
        {
            ref WideWagon wagon = ref rolling[index];
            float hindmostM = float.PositiveInfinity;
            for (int lane = 0; lane < Lanes; lane++)
            {
                hindmostM = float.MinNumber(hindmostM, wagon.FrontM[lane]);
            }

            footings[index].Start(route, wagons[index].Geometry, weather, hindmostM);
            wagon.Footing = Vector256<int>.Zero;
            wagon.StandOn(V.AllBitsSet, footings[index][0], shoes, FrictionsOf(index));
            MoveOn(ref wagon, index);
        }

        isSurveyed = true;
    }

    // The loops are optimised from their first call, as the first cut's ticks have the same deadline as the rest.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MoveShoes()
    {
        for (int retarder = 1; retarder <= route.Retarders.Length; retarder++)
        {
            ref WideShoes moving = ref shoes[retarder];
            if (moving.IsMoving)
            {
                moving.Advance((float)ScanS);
                for (int index = 0; index < count; index++)
                {
                    rolling[index].Follow(retarder, moving, FrictionsOf(index)[retarder]);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MeetAir()
    {
        foreach (ref WideWagon wagon in Cut)
        {
            wagon.StartScan();
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Step()
    {
        Span<WideWagon> cut = Cut;
        V frontCouplerN = V.Zero;
        for (int index = 0; index < cut.Length; index++)
        {
            ref WideWagon wagon = ref cut[index];
            V rearCouplerN = index + 1 < cut.Length ? wagon.RearCoupler.Step(cut[index + 1].SpeedMps - wagon.SpeedMps) : V.Zero;
            wagon.Step(frontCouplerN, rearCouplerN);
            frontCouplerN = rearCouplerN;
        }

        for (int index = 0; index < cut.Length; index++)
        {
            if (cut[index].PastFooting.ExtractMostSignificantBits() != 0)
            {
                MoveOn(ref cut[index], index);
            }
        }
    }

    /// <summary>Takes the lanes that have left their footing to the next, together with any that left the same one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MoveOn(ref WideWagon wagon, int index)
    {
        V past = wagon.PastFooting;
        while (past.ExtractMostSignificantBits() is not 0 and uint bits)
        {
            int left = wagon.Footing[BitOperations.TrailingZeroCount(bits)];
            Vector256<int> lanes = past.AsInt32() & Vector256.Equals(wagon.Footing, Vector256.Create(left));
            wagon.Footing += lanes & Vector256<int>.One;
            wagon.StandOn(lanes.AsSingle(), footings[index][left + 1], shoes, FrictionsOf(index));
            past = wagon.PastFooting;
        }
    }
}
