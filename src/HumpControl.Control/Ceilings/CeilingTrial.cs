using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using HumpControl.Control.Cuts;
using HumpControl.Control.Estimation;
using HumpControl.Physics;
using HumpControl.Physics.Wide;
using V = System.Runtime.Intrinsics.Vector256<float>;

namespace HumpControl.Control.Ceilings;

/// <summary>
/// Rolls the coupled cut through one position under a proposed ceiling, eight ways at once. High friction alone is not
/// the worst case: the hardest blows in the couplers come from unequal friction, and from shoes that close on a cut
/// whose slack has run out. So the lanes differ in friction, in slack, and in when the shoes open and close.
/// </summary>
internal sealed class CeilingTrial(Yard yard, Calibration? calibration, int mostWagons)
{
    private const float High = (float)Priors.HighestFriction, Low = (float)Priors.LowestFriction,
        Greasy = (float)Priors.GreasyGrip;
    private const int ScansBetweenCommands = 5;
    private const int MostScans = 6000;
    private const double RunUpS = 2.5;
    private const double PulseS = 3;

    private static readonly V FirstRetarderFriction = Vector256.Create(High, Low, High, Low, High, High, High, High);
    private static readonly V OtherRetarderFriction = Vector256.Create(High, Low, Low, High, High, High, High, High);
    private static readonly V FirstWagonGrip = Vector256.Create(1, 1, 1, 1, Greasy, 1, 1, 1f);
    private static readonly V SecondWagonGrip = Vector256.Create(1, 1, 1, 1, 1, Greasy, 1, 1f);
    private static readonly V ClosedSlack = Vector256.Create(-1, -1, 0, -1, -1, 1, -1, -1f);
    private static readonly V SpeedShare = Vector256.Create(1, 1, 0.75f, 1, 0.75f, 1, 1, 0.75f);
    private static readonly V BrakesEarlier = Vector256.Create(0, 0, -1, 0, -1, -1, 0, -1).AsSingle();
    private static readonly V Pulses = Vector256.Create(0, 0, 0, 0, 0, 0, -1, 0).AsSingle();

    /// <summary>The share of the cut that passes before the shoes first close.</summary>
    private static readonly V LateShare = Vector256.Create(0, 0, 0, 0, 0, 0.2f, 0, 0.45f);

    private readonly WideRoller roller = new(yard, mostWagons);
    private Route route = yard.Routes[0];
    private Consist? consist;
    private Ceiling[] ceilings = [];
    private int position;
    private int firstPosition;
    private int scans;
    private V isSlowEnough;
    private V fastestMps;

    /// <summary>The end of the run-up, which is the same whatever step is proposed; null until it is reached.</summary>
    private (int Scans, V IsSlowEnough, V FastestMps)? runUp;

    /// <summary>The cut has reached the position, and its extremes count.</summary>
    public bool IsWatching { get; private set; }

    public double FastestMps => Greatest(fastestMps);

    private Consist Consist => consist ?? throw new InvalidOperationException("No trial has begun.");

    /// <summary>
    /// Whether part of the cut can be in both this position and the one before, or is still shaken by that one.
    /// </summary>
    public static bool FollowsClosely(Route route, int position, Consist consist) =>
        route.Positions[position].FromM - route.Positions[position - 1].ToM < consist.LengthM + 15;

    public float PeakBuffN(int coupler) => Greatest(roller.PeakBuffN(coupler));

    public float PeakDraftN(int coupler) => Greatest(roller.PeakDraftN(coupler));

    public double LowestWheelOnRail(int wagon) => -Greatest(-roller.LowestWheelOnRail(wagon));

    public double LowestWheelOnShoe(int wagon) => -Greatest(-roller.LowestWheelOnShoe(wagon));

    public bool WasBrakedAtLowestRail(int wagon)
    {
        V isLowest = Vector256.Equals(roller.LowestWheelOnRail(wagon), Vector256.Create((float)LowestWheelOnRail(wagon)));
        return (isLowest & roller.WasBrakedAtLowestRail(wagon)).ExtractMostSignificantBits() != 0;
    }

    /// <param name="proposed">The ceilings of the positions up to <paramref name="tried"/>.</param>
    public void Begin(Route onRoute, Consist ofConsist, Ceiling[] proposed, int tried, in WorstConditions conditions)
    {
        (route, consist, ceilings, position, scans) = (onRoute, ofConsist, proposed, tried, 0);
        (isSlowEnough, fastestMps, firstPosition, runUp) = (V.Zero, V.Zero, position, null);
        while (firstPosition > 0 && FollowsClosely(route, firstPosition, ofConsist))
        {
            firstPosition--;
        }

        IsWatching = firstPosition == position;
        double acrossDeg = route.Alignment.HeadingRad(route.Positions[position].FromM) / Portable.RadiansPerDegree + 90;
        roller.Load(route, ofConsist.Wagons, yard.Condition, new Weather(conditions.GustMps, acrossDeg, conditions.TemperatureC));
        PlaceCut();
        for (int wagon = 0; wagon < ofConsist.Count; wagon++)
        {
            // The best runners are the fastest, and stay braked the longest.
            roller.SetResistance(wagon, Vector256.Create(0.4f));
            V grip = wagon == 0 ? FirstWagonGrip : wagon == 1 ? SecondWagonGrip : V.One;
            for (int retarder = 0; retarder < route.Retarders.Length; retarder++)
            {
                roller.SetFriction(wagon, retarder, grip * (retarder % 2 == 0 ? FirstRetarderFriction : OtherRetarderFriction));
            }
        }
    }

    /// <summary>Tries the same position again, after its proposed steps have changed.</summary>
    public void Repeat()
    {
        if (runUp is { } saved)
        {
            roller.Rewind();
            ((scans, isSlowEnough, fastestMps), IsWatching) = (saved, firstPosition == position);
        }
    }

    /// <summary>Spends up to <paramref name="budget"/>, in scans of one wagon, and returns whether the passage is over.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Continue(ref int budget)
    {
        BrakingPosition tried = route.Positions[position];
        for (; budget > 0; budget -= ScansBetweenCommands * Consist.Count)
        {
            (V frontM, V speedMps) = (roller.FrontM, roller.SpeedMps);
            if (runUp is null && (IsWatching || Greatest(frontM + speedMps * (float)RunUpS) > tried.FromM))
            {
                runUp = (scans, isSlowEnough, fastestMps);
                roller.Save();
            }

            V isUnderWay = Vector256.LessThan(frontM, Vector256.Create((float)(tried.ToM + Consist.LengthM)))
                & Vector256.GreaterThan(speedMps, Vector256.Create(0.3f));
            if (isUnderWay.ExtractMostSignificantBits() == 0 || scans >= MostScans)
            {
                return true;
            }

            if (!IsWatching && Greatest(frontM) > tried.FromM)
            {
                roller.ForgetExtremes();
                IsWatching = true;
            }

            fastestMps = Vector256.MaxNative(fastestMps, speedMps & isUnderWay);
            Command(frontM, speedMps);
            for (int scan = 0; scan < ScansBetweenCommands; scan++, scans++)
            {
                roller.Advance();
            }
        }

        return false;
    }

    private static float Greatest(V lanes)
    {
        float greatest = lanes[0];
        for (int lane = 1; lane < V.Count; lane++)
        {
            greatest = Math.Max(greatest, lanes[lane]);
        }

        return greatest;
    }

    /// <summary>From the crest its couplers are known to be bunched. Further down they may be anyhow.</summary>
    private void PlaceCut()
    {
        bool fromCrest = firstPosition == 0;
        Retarder first = route.Positions[firstPosition].Retarders[0];
        V speedMps = SpeedShare * (float)(fromCrest ? yard.MaxHumpingSpeedMps : first.Type.MaxEntrySpeedMps);
        double frontM = fromCrest ? Course.PartingPlaceM(route, Consist) : first.FromM - RunUpS * first.Type.MaxEntrySpeedMps;
        roller.Place(Vector256.Create((float)frontM), speedMps);
        for (int coupler = 0; coupler < Consist.Count - 1; coupler++)
        {
            roller.SetSlack(coupler, fromCrest ? V.One : ClosedSlack);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Command(V frontM, V speedMps)
    {
        // Like the regulator, a lane lets go once it has slowed the cut well, and closes again if the cut runs away.
        V slowMps = Vector256.MaxNative(fastestMps * 0.55f, Vector256.Create(3f));
        isSlowEnough = Vector256.LessThan(speedMps, slowMps + (isSlowEnough & Vector256.Create(0.5f)));
        V isPaused = (int)(scans * WideRoller.ScanS / PulseS) % 2 == 1 ? Pulses : V.Zero;
        V lateM = Vector256.Create((float)route.Positions[position].FromM) + LateShare * (float)Consist.LengthM;
        V isEarly = Vector256.GreaterThan(LateShare, V.Zero) & Vector256.LessThan(frontM, lateM);

        for (int index = firstPosition; index <= position; index++)
        {
            V brakes = ~isSlowEnough & (index == position ? ~(isPaused | isEarly) : BrakesEarlier);
            foreach (Retarder retarder in route.Positions[index].Retarders)
            {
                roller.Command(
                    route.Retarders.IndexOf(retarder), brakes & AllowedForceN(retarder, ceilings[index], frontM, speedMps));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private V AllowedForceN(Retarder retarder, Ceiling ceiling, V frontM, V speedMps)
    {
        V reachM = frontM + speedMps * (float)CeilingZone.LeadS(retarder.Type);
        V forceN = Vector256.Create(float.MaxValue), isAnyNear = V.Zero;
        for (int wagon = 0; wagon < Consist.Count; wagon++)
        {
            V isNear = Vector256.GreaterThan(
                reachM, Vector256.Create((float)(retarder.FromM + Consist.FirstAxleOfM(wagon) - CeilingZone.MarginM)))
                & Vector256.LessThan(
                    frontM, Vector256.Create((float)(retarder.ToM + Consist.LastAxleOfM(wagon) + CeilingZone.MarginM)));
            V ownN = Vector256.Create((float)WorstCase.StrongestN(retarder, ceiling.WagonSteps[wagon], calibration));
            forceN = Vector256.ConditionalSelect(isNear, Vector256.MinNative(forceN, ownN), forceN);
            isAnyNear |= isNear;
        }

        return forceN & isAnyNear;
    }
}
