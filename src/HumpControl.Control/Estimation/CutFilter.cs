using HumpControl.Control.Tick;
using HumpControl.Physics;

namespace HumpControl.Control.Estimation;

/// <summary>
/// An extended Kalman filter on one cut, rolled as a rigid body. Besides place and speed it carries every unknown
/// that moves the cut, so a metre of straight line teaches it the resistance, a curve that section's loss, and a
/// retarder the friction, each with its own uncertainty.
/// </summary>
internal sealed class CutFilter(BufferSizes sizes, double[] covariance, Consist consist)
{
    private const int Place = Gaussian.Place, Speed = Gaussian.Speed, Resistance = 2, Gust = 3, BowlShift = 4, Drag = 5,
        FirstPlanLoss = 6;

    // What the model leaves out, as a random walk in speed: rough track, and shoes that are not where we think.
    private const double RoughnessMpsPerRootS = 0.0002;
    private const double BrakingRoughnessRootS = 0.005;
    private const double MovingShoesRoughnessRootS = 0.03;

    /// <summary>Over a change of grade, a small error in how the mass is shared among the wagons shows as acceleration.</summary>
    private const double UnevenMassRoughnessRootS = 0.008;

    private const double DraggingNPerKn = 10;
    private const double AirRefreshS = 0.1;

    /// <summary>A reading this many standard deviations out means a blow or a lost cut, not a resistance.</summary>
    private const double JoltSds = 5;

    private readonly int firstFriction = FirstPlanLoss + sizes.Sections;
    private readonly int firstGrip = FirstPlanLoss + sizes.Sections + sizes.Retarders;
    private readonly Gaussian state = new(StatesFor(sizes), covariance);
    private readonly double[] slopes = new double[StatesFor(sizes)];
    private readonly double[] brakingMps2 = new double[sizes.Retarders];
    private double airAgeS;
    private double dragMps2;
    private double dragPerGustMps2;
    private double unsettledMps2;
    private int wildSpeeds;

    public static int StatesFor(BufferSizes sizes) => FirstPlanLoss + sizes.Sections + sizes.Retarders + sizes.Wagons;

    public double FrontM => state[Place];

    public double SpeedMps => state[Speed];

    public double AccelerationMps2 { get; private set; }

    /// <summary>What readings have added to the speed since the last step.</summary>
    public double SpeedCorrectionMps { get; private set; }

    public double PlaceSdM => Math.Sqrt(state.Variance(Place));

    public double SpeedSdMps => Math.Sqrt(state.Variance(Speed));

    public Estimate ResistanceNPerKn => Of(Resistance);

    public Estimate BowlShiftNPerKn => Of(BowlShift);

    public Estimate BowlShiftPriorNPerKn { get; private set; }

    /// <summary>With what the cut's drag now differs from its kinds', for forecasts that take the kinds' drag.</summary>
    public Estimate ApparentResistanceNPerKn => ResistanceWith(dragMps2, bowlShare: 0);

    /// <summary>Something the model cannot explain has happened, so nothing general is learnt from this cut.</summary>
    public bool WasJolted { get; private set; }

    /// <summary>The wheels' grip as a share of clean wheels', over all wagons.</summary>
    public double MeanGrip
    {
        get
        {
            double sum = 0;
            for (int wagon = 0; wagon < consist.Count; wagon++)
            {
                sum += Grip(wagon);
            }

            return sum / consist.Count;
        }
    }

    /// <summary>The spread of the cut's own shift in the bowl: its wagons' shifts are independent.</summary>
    public double OwnBowlShiftSdNPerKn => Priors.BowlShiftSdNPerKn * SpreadOfMean();

    /// <summary>The same past the last retarder, where the kinds' drag will be this.</summary>
    public Estimate BowlResistanceNPerKn(double usualDragMps2) => ResistanceWith(usualDragMps2, bowlShare: 1);

    public double Grip(int wagon) => Math.Max(0.2, state[firstGrip + wagon]);

    /// <summary>As a share of nominal, in the route's given retarder.</summary>
    public double Friction(int retarder) => Math.Max(0.02, state[firstFriction + retarder]);

    /// <summary>As a share of the usual, in the route's given section.</summary>
    public double PlanLoss(int section) => state[FirstPlanLoss + section];

    /// <summary>The deceleration that the route's given retarder caused in the last step.</summary>
    public double BrakingMps2(int retarder) => brakingMps2[retarder];

    public void Start(Route route, Calibration calibration)
    {
        state.Reset(firstGrip + consist.Count);
        (airAgeS, wildSpeeds, WasJolted, AccelerationMps2, dragMps2) = (AirRefreshS, 0, false, 0, 0);
        Array.Clear(brakingMps2);
        for (int wagon = 0; wagon < consist.Count; wagon++)
        {
            state.Set(firstGrip + wagon, 1, Priors.GripSd);
        }

        Relearn(route, calibration);
    }

    /// <summary>Takes what is known of the route from the given place on.</summary>
    public void ExpectFrom(double fromM, Route route, Calibration calibration)
    {
        for (int section = 0; section < route.Sections.Length; section++)
        {
            if (route.Sections[section].FromM >= fromM)
            {
                state.Set(FirstPlanLoss + section, 1, Priors.PlanLossSdShare);
            }
        }

        for (int retarder = 0; retarder < route.Retarders.Length; retarder++)
        {
            if (route.Retarders[retarder].FromM >= fromM)
            {
                Estimate friction = calibration.Of(route.Retarders[retarder]).NextFriction;
                state.Set(firstFriction + retarder, friction.Mean, friction.Sd);
            }
        }

        ExpectBowl(route, calibration);
    }

    /// <summary>Takes the latest knowledge of the track. It must come before the cut has rolled there.</summary>
    public void ExpectBowl(Route route, Calibration calibration)
    {
        Estimate track = calibration.TrackResistanceNPerKn(route);
        double ownSd = OwnBowlShiftSdNPerKn;
        BowlShiftPriorNPerKn = track with { Sd = Math.Sqrt(track.Sd * track.Sd + ownSd * ownSd) };
        state.Set(BowlShift, track.Mean, BowlShiftPriorNPerKn.Sd);
    }

    /// <summary>Drops what was inferred while the cut was taken for another weight or make-up.</summary>
    public void Relearn(Route route, Calibration calibration)
    {
        Estimate prior = calibration.ResistanceNPerKn(consist);
        state.Set(Resistance, prior.Mean, prior.Sd);
        state.Set(Gust, 0, Priors.GustSdShare);
        state.Set(Drag, 0, Priors.DragSdShare / Math.Sqrt(consist.Count));
        ExpectFrom(double.NegativeInfinity, route, calibration);
        Put(FrontM, 0.5, SpeedMps, 0.2);
    }

    /// <summary>Overrules the place and speed, as when the train is pushing the cut.</summary>
    public void Put(double frontM, double placeSdM, double speedMps, double speedSdMps)
    {
        state.Set(Place, frontM, placeSdM);
        state.Set(Speed, speedMps, speedSdMps);
        AccelerationMps2 = 0;
    }

    /// <summary>The front has turned out to be this much further from the axles.</summary>
    public void Shift(double byM) => state[Place] += byM;

    /// <summary>Wagons that it is coupled to have passed on this much speed.</summary>
    public void Nudge(double byMps) => state[Speed] = Math.Max(0, state[Speed] + byMps);

    /// <summary>Admits that something unknown may have pushed the cut.</summary>
    public void Doubt(double speedSdMps) => state.Widen(Speed, speedSdMps * speedSdMps);

    /// <summary>Gives the cut the speed that a coupling left it with.</summary>
    public void Jolt(double speedMps, double speedSdMps)
    {
        state.Set(Speed, speedMps, speedSdMps);
        WasJolted = true;
    }

    public void Advance(Route route, Calibration calibration, double durationS)
    {
        Span<double> active = slopes.AsSpan(0, firstGrip + consist.Count);
        active.Clear();
        Array.Clear(brakingMps2);
        (unsettledMps2, SpeedCorrectionMps) = (0, 0);
        FeelAir(route, calibration.Wind, durationS);

        double accelerationMps2 =
            -dragMps2 * (1 + state[Drag]) - dragPerGustMps2 * state[Gust] - consist.Mps2PerPermille * state[Resistance];
        (slopes[Drag], slopes[Gust], slopes[Resistance]) = (-dragMps2, -dragPerGustMps2, -consist.Mps2PerPermille);
        slopes[Place] = PerMetreMps2(route);
        double travelM = Math.Max(SpeedMps * durationS, 1e-6);
        for (int wagon = 0; wagon < consist.Count; wagon++)
        {
            foreach (double offsetM in consist[wagon].AxleOffsetsM)
            {
                accelerationMps2 += AxleMps2(route, calibration, wagon, FrontM - consist.OffsetM(wagon) - offsetM, travelM);
            }
        }

        AccelerationMps2 = Math.Max(accelerationMps2, -SpeedMps / durationS);
        if (AccelerationMps2 > accelerationMps2 && SpeedMps <= 0)
        {
            return;
        }

        double braking = 0;
        foreach (double mps2 in brakingMps2)
        {
            braking += mps2;
        }

        double roughness = RoughnessMpsPerRootS + BrakingRoughnessRootS * braking + MovingShoesRoughnessRootS * unsettledMps2
            + (consist.Count > 1 ? UnevenMassRoughnessRootS * Math.Abs(slopes[Place]) * consist.LengthM : 0);
        state.Propagate(AccelerationMps2, active, durationS);
        state.Widen(Speed, roughness * roughness * durationS);
        state[Speed] = Math.Max(0, state[Speed]);
    }

    /// <summary>Takes in where the front was <paramref name="agoS"/> ago, and returns how far off the estimate was.</summary>
    public double ObservePlace(double frontM, double sdM, double agoS)
    {
        double surpriseM = frontM - (FrontM - SpeedMps * agoS + AccelerationMps2 * agoS * agoS / 2);
        if (surpriseM * surpriseM > JoltSds * JoltSds * (state.Variance(Place) + sdM * sdM))
        {
            // The error is taken to have grown over the last ten seconds or so.
            state.Widen(Place, surpriseM * surpriseM);
            state.Widen(Speed, surpriseM * surpriseM / 100);
            WasJolted |= Math.Abs(surpriseM) > 1;
        }

        Observe(1, -agoS, surpriseM, sdM);
        return surpriseM;
    }

    /// <summary>Returns false if the reading could be believed only by throwing the estimate over.</summary>
    public bool ObserveSpeed(double speedMps, double sdMps, double agoS)
    {
        const int wildSpeedsToBelieve = 3;
        double surpriseMps = speedMps - (SpeedMps - AccelerationMps2 * agoS);
        bool isWild = surpriseMps * surpriseMps > JoltSds * JoltSds * (state.Variance(Speed) + sdMps * sdMps);
        if (isWild)
        {
            if (++wildSpeeds < wildSpeedsToBelieve)
            {
                return true;
            }

            state.Widen(Speed, surpriseMps * surpriseMps);
            state.Widen(Place, surpriseMps * surpriseMps);
            DoubtCauses();
            WasJolted = true;
        }

        wildSpeeds = 0;
        Observe(0, 1, surpriseMps, sdMps);
        return !isWild;
    }

    /// <summary>
    /// Shoes that are biting may be far weaker than any clean wheel explains; if none are, a brake may be dragging.
    /// </summary>
    private void DoubtCauses()
    {
        bool isBraked = false;
        for (int retarder = 0; retarder < brakingMps2.Length; retarder++)
        {
            isBraked |= brakingMps2[retarder] > 0;
            state.Widen(firstFriction + retarder, brakingMps2[retarder] > 0 ? 0.25 : 0);
        }

        // With its front in the bowl, a blow is a coupling.
        state.Widen(Resistance, isBraked || !WasJolted || slopes[BowlShift] != 0 ? 0 : DraggingNPerKn * DraggingNPerKn);
    }

    private Estimate ResistanceWith(double usualDragMps2, double bowlShare)
    {
        ReadOnlySpan<(int State, double Weight)> terms =
            [(Resistance, 1), (BowlShift, bowlShare), (Drag, usualDragMps2 / consist.Mps2PerPermille)];
        (double mean, double variance) = (0, 0);
        foreach ((int one, double weight) in terms)
        {
            mean += weight * state[one];
            foreach ((int other, double otherWeight) in terms)
            {
                variance += weight * otherWeight * state.Covariance(one, other);
            }
        }

        return new Estimate(mean, Math.Sqrt(Math.Max(variance, 0)));
    }

    private Estimate Of(int index) => new(state[index], Math.Sqrt(state.Variance(index)));

    private void Observe(double placeWeight, double speedWeight, double surprise, double sd)
    {
        double beforeMps = SpeedMps;
        state.Observe(placeWeight, speedWeight, surprise, sd * sd);
        state[Speed] = Math.Max(0, state[Speed]);
        SpeedCorrectionMps += SpeedMps - beforeMps;
    }

    /// <summary>A cut that lies over a change of grade gains or loses acceleration with each metre.</summary>
    private double PerMetreMps2(Route route) =>
        consist.Mps2PerPermille / consist.LengthM
        * (route.Alignment.At(
            FrontM - consist.FirstAxleM).FallPermille - route.Alignment.At(FrontM - consist.LastAxleM).FallPermille);

    private double SpreadOfMean()
    {
        double squares = 0;
        foreach (ref readonly Wagon wagon in consist.Wagons)
        {
            squares += wagon.WeightKn * wagon.WeightKn;
        }

        return Math.Sqrt(squares) / consist.WeightKn;
    }

    private void FeelAir(Route route, WindEstimate wind, double durationS)
    {
        airAgeS += durationS;
        if (airAgeS < AirRefreshS)
        {
            return;
        }

        state.Fade(Gust, Portable.Decay(-airAgeS / Priors.GustTimeS), Priors.GustSdShare);
        const double gusty = 1 + Priors.GustSdShare;
        double densityKgPerM3 = wind.Mean.AirDensityKgPerM3, speedMps = SpeedMps + AccelerationMps2 * AirRefreshS / 2;
        double gustN = 0, lullN = 0;
        for (int index = 0; index < consist.Count; index++)
        {
            WagonType type = consist[index].Type;
            (double aheadMps, double crossMps) =
                wind.Mean.WindOn(route.Alignment.HeadingRad(FrontM - consist.OffsetM(index) - consist[index].LengthM / 2));
            (bool isFirst, bool isLast) = (index == 0, index == consist.Count - 1);
            gustN += new Air(speedMps + aheadMps * gusty, crossMps * gusty, densityKgPerM3).DragN(type, isFirst, isLast);
            lullN += new Air(speedMps + aheadMps * (2 - gusty), crossMps * (2 - gusty), densityKgPerM3)
                .DragN(type, isFirst, isLast);
        }

        airAgeS = 0;
        dragMps2 = (gustN + lullN) / 2 / consist.InertiaKg;
        dragPerGustMps2 = (gustN - lullN) / (2 * Priors.GustSdShare) / consist.InertiaKg;
    }

    /// <summary>One axle's part of the mean acceleration as it travels on, with its part of the slopes.</summary>
    private double AxleMps2(Route route, Calibration calibration, int wagon, double atM, double travelM)
    {
        double perPermille = consist[wagon].WeightKn / (consist[wagon].Axles * consist.InertiaKg);
        double accelerationMps2 = 0, endM = atM + travelM;
        for (int index = route.Alignment.IndexAt(atM); atM < endM; index++)
        {
            ref readonly Stretch stretch = ref route.Alignment.Stretches[index];
            double share = stretch.ToM >= endM && atM + travelM == endM ? 1 : (Math.Min(stretch.ToM, endM) - atM) / travelM;
            double planMps2 = share * perPermille * stretch.PlanLoss * SpeedMps * SpeedMps;
            double bowl = stretch.InBowl ? share * perPermille : 0;
            accelerationMps2 += share * perPermille * stretch.FallPermille
                - planMps2 * state[FirstPlanLoss + stretch.Section] - bowl * state[BowlShift];
            slopes[FirstPlanLoss + stretch.Section] -= planMps2;
            slopes[BowlShift] -= bowl;
            if (stretch.Retarder >= 0)
            {
                accelerationMps2 -= AxleBrakingMps2(
                    calibration.Of(route.Retarders[stretch.Retarder]), stretch.Retarder, wagon, share);
            }

            atM = stretch.ToM;
        }

        return accelerationMps2;
    }

    private double AxleBrakingMps2(RetarderModel model, int retarder, int wagon, double share)
    {
        double perForce = share * 2 * model.Type.BrakingPerForce / consist.InertiaKg;
        double nominalMps2 = perForce * model.MeanForceN;
        double mps2 = nominalMps2 * Friction(retarder) * Grip(wagon);
        slopes[firstFriction + retarder] -= nominalMps2 * Grip(wagon);
        slopes[firstGrip + wagon] -= nominalMps2 * Friction(retarder);
        brakingMps2[retarder] += mps2;
        unsettledMps2 += perForce * model.UnsettledForceN;
        return mps2;
    }
}
