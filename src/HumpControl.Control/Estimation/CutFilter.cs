using HumpControl.Control.Figures;
using HumpControl.Control.Tick;
using HumpControl.Physics;
using static HumpControl.Control.Estimation.CutStates;
using Term = (int State, double Weight);

namespace HumpControl.Control.Estimation;

/// <summary>
/// An extended Kalman filter on one cut, rolled as a rigid body. Besides place and speed it carries every unknown that moves
/// the cut or misleads a sensor, so a metre of straight line teaches it the resistance, a curve that section's loss, and a
/// retarder the friction, each with its own uncertainty.
/// </summary>
internal sealed class CutFilter
{
    // What the model leaves out, as a random walk in speed: rough track, and shoes that are not where we think.
    private const double RoughnessMpsPerRootS = 0.001;
    private const double BrakingRoughnessRootS = 0.008;
    private const double MovingShoesRoughnessRootS = 0.05;

    /// <summary>Over a change of grade, a small error in how the mass is shared among the wagons shows as acceleration.</summary>
    private const double UnevenMassRoughnessRootS = 0.008;

    private const double DraggingNPerKn = 10, DraggingLossMps = 0.3, UnexplainedS = 4, LostFromViewS = 0.5, SettledS = 2;

    /// <summary>A reading this many standard deviations out means a blow or a lost cut, not a resistance.</summary>
    private const double JoltSds = 5;

    /// <summary>The wagon's measured distance between bogies is taken afresh if it is this far from the filter's.</summary>
    private const double RemeasuredM = 0.4;

    private readonly Consist consist;
    private readonly CutStates states;
    private readonly Gaussian state;
    private readonly CutForces forces;
    private readonly RecentAcceleration recent = new();

    /// <summary>By place in the route's radars: the time since each one's wander was last brought up to date.</summary>
    private readonly double[] sinceReadS;

    private int wildSpeeds;

    /// <summary>What the radars have lately taken off its speed while it rolled freely.</summary>
    private double unexplainedMps;

    /// <summary>
    /// How long one radar has had it in view. The first readings correct whatever went wrong while it was unseen.
    /// </summary>
    private double followedS;

    public CutFilter(BufferSizes sizes, double[] covariance, double[] beliefs, Consist consist)
    {
        (this.consist, states, sinceReadS) = (consist, new CutStates(sizes), new double[sizes.Radars]);
        state = new Gaussian(states.Count, covariance);
        Figures = new BorrowedFigures(sizes, states, state, beliefs);
        forces = new CutForces(sizes, states, state, Figures, consist);
    }

    public BorrowedFigures Figures { get; }

    public double FrontM => state[Place];

    public double SpeedMps => state[Speed];

    public double AccelerationMps2 { get; private set; }

    /// <summary>What readings have added to the speed since the last step.</summary>
    public double SpeedCorrectionMps { get; private set; }

    public double PlaceSdM => Math.Sqrt(state.Variance(Place));

    public double SpeedSdMps => Math.Sqrt(state.Variance(Speed));

    public Estimate ResistanceNPerKn => state.Of([(Resistance, 1)]);

    /// <summary>The cut's own, without its track's.</summary>
    public double BowlShiftNPerKn => state[BowlShift];

    /// <summary>With what the cut's drag now differs from its kinds', for forecasts that take the kinds' drag.</summary>
    public Estimate ApparentResistanceNPerKn => state.Of([(Resistance, 1), (Drag, forces.DragMps2 / consist.Mps2PerPermille)]);

    /// <summary>Something the model cannot explain has happened, so nothing general is learnt from this cut.</summary>
    public bool WasJolted { get; private set; }

    /// <summary>No shoes are moving on its wheels.</summary>
    public bool IsSteady => forces.UnsettledMps2 == 0;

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

    public double Grip(int wagon) => forces.Grip(wagon);

    /// <summary>As a share of nominal, in the route's given retarder, apart from the step and the speed.</summary>
    public double Friction(int retarder) => forces.Friction(retarder);

    /// <summary>The same at a step and a speed.</summary>
    public double Friction(int retarder, RetarderModel model, int step, double speedMps) =>
        Friction(retarder) * forces.Shape(retarder, model, step, speedMps);

    /// <summary>The most that it may plausibly be now, on the wheels that grip best.</summary>
    public double MostFriction(int retarder, RetarderModel model)
    {
        double grip = 0, sd = Math.Sqrt(state.Variance(states.Friction(retarder)));
        for (int wagon = 0; wagon < consist.Count; wagon++)
        {
            grip = Math.Max(grip, Grip(wagon));
        }

        return (Friction(retarder) + 3 * sd) * grip * forces.Shape(retarder, model, model.GrippingStep, SpeedMps);
    }

    /// <summary>The friction at the steps and speeds that it was braked at.</summary>
    public double FrictionMet(int retarder) => Friction(retarder) * forces.MeanShape(retarder);

    /// <summary>In the route's given section, as a share of what the yard file gives.</summary>
    public double PlanLossMet(int section) => state[PlanLoss(section)] * forces.MeanPlanShare(section);

    /// <summary>The deceleration that the route's given retarder caused in the last step.</summary>
    public double BrakingMps2(int retarder) => forces.BrakingMps2[retarder];

    /// <summary>What the line adds to the resistance at a place in the bowl, against the rest of its track.</summary>
    public double StretchNPerKn(double placeM) => Figures[Figures.Route.StretchAt(placeM)];

    /// <summary>The mean resistance over a run past the last retarder, at a usual speed and the kinds' drag there.</summary>
    /// <param name="ownShare">0 leaves out what the cut has on the hump too.</param>
    public Estimate BowlResistanceNPerKn(double fromM, double toM, double speedMps, double dragMps2, double ownShare = 1)
    {
        const int samples = 12;
        Span<Term> terms = stackalloc Term[samples + 5];
        for (int sample = 0; sample < samples; sample++)
        {
            double placeM = fromM + (toM - fromM) * (sample + 0.5) / samples - consist.LengthM / 2;
            terms[sample] = (states.Figure(Figures.Route.StretchAt(placeM)), 1.0 / samples);
        }

        ReadOnlySpan<Term> steady =
        [
            (Resistance, ownShare), (Drag, ownShare * dragMps2 / consist.Mps2PerPermille), (BowlShift, 1),
            (states.Figure(RouteFigures.BowlResistance), 1),
            (states.Figure(RouteFigures.ResistancePerMps), speedMps - Tick.Figure.UsualSpeedMps),
        ];
        steady.CopyTo(terms[samples..]);
        return state.Of(terms);
    }

    public void Start(Route route, Calibration calibration)
    {
        states.Wagons = consist.Count;
        state.Reset(states.Count);
        (wildSpeeds, unexplainedMps, followedS, WasJolted, AccelerationMps2) = (0, 0, 0, false, 0);
        forces.Reset();
        recent.Clear();
        PutGrip(new Estimate(1, Priors.GripSd));
        Relearn(route, calibration);
    }

    /// <summary>Takes what is known of a new route, which has been the old one up to the given place.</summary>
    public void Divert(double fromM, Route route, Calibration calibration)
    {
        Figures.Divert(calibration.Of(route));
        ExpectFrom(fromM, route, calibration);
    }

    /// <summary>Takes the latest knowledge of the track. It must come before the cut has rolled there.</summary>
    public void ExpectBowl() => Figures.Borrow(Figures.Route, Figures.Route.Groups.Length - 1);

    /// <summary>Takes afresh what is expected of one of its route's retarders.</summary>
    public void Expect(int retarder, Estimate friction) => state.Set(states.Friction(retarder), friction.Mean, friction.Sd);

    /// <summary>Overrules what was inferred of all its wheels.</summary>
    public void PutGrip(Estimate grip)
    {
        for (int wagon = 0; wagon < consist.Count; wagon++)
        {
            state.Set(states.Grip(wagon), grip.Mean, grip.Sd);
        }
    }

    /// <summary>Drops what was inferred while the cut was taken for another weight or make-up.</summary>
    public void Relearn(Route route, Calibration calibration)
    {
        Estimate prior = calibration.ResistanceNPerKn(consist);
        state.Set(Resistance, prior.Mean, prior.Sd);
        state.Set(Gust, 0, Priors.GustSdShare);
        state.Set(Drag, 0, Priors.DragSdShare / Math.Sqrt(consist.Count));
        state.Set(BowlShift, 0, Priors.BowlShiftSdNPerKn * consist.SpreadOfMean());
        state.Set(BogieDistance, 0, 0);
        Array.Fill(sinceReadS, double.PositiveInfinity);
        Figures.Borrow(calibration.Of(route));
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

    /// <summary>Passes on what the cut has shown of its route, unless something has jolted it.</summary>
    public void Teach() => WasJolted = WasJolted || !Figures.Teach();

    /// <param name="reachedM">The cut may not have come further than this, and so is not braked below it.</param>
    public void Advance(Route route, Calibration calibration, double durationS, double reachedM = double.PositiveInfinity)
    {
        double accelerationMps2 = forces.AccelerationMps2(route, calibration, durationS, reachedM), braking = 0;
        (AccelerationMps2, SpeedCorrectionMps) = (Math.Max(accelerationMps2, -SpeedMps / durationS), 0);
        recent.Add(AccelerationMps2, durationS);
        unexplainedMps *= Math.Max(0, 1 - durationS / UnexplainedS);
        foreach (ref double sinceS in sinceReadS.AsSpan())
        {
            sinceS += durationS;
        }

        if (AccelerationMps2 > accelerationMps2 && SpeedMps <= 0)
        {
            return;
        }

        foreach (double mps2 in forces.BrakingMps2)
        {
            braking += Math.Abs(mps2);
        }

        double roughness = RoughnessMpsPerRootS + BrakingRoughnessRootS * braking
            + MovingShoesRoughnessRootS * forces.UnsettledMps2
            + (consist.Count > 1 ? UnevenMassRoughnessRootS * Math.Abs(forces.Slopes[Place]) * consist.LengthM : 0);
        state.Propagate(AccelerationMps2, forces.Slopes, durationS);
        state.Widen(Speed, roughness * roughness * durationS);
        state[Speed] = Math.Max(0, state[Speed]);
    }

    /// <summary>Takes in that an axle passed a counter <paramref name="agoS"/> ago.</summary>
    /// <param name="counter">Its place in the route's counters.</param>
    /// <param name="frontM">
    /// Where the front then was, by the counter's place and the axle's as both are now thought to be.
    /// </param>
    /// <returns>The surprise, in its standard deviations.</returns>
    public double ObserveCount(int counter, double frontM, double sdM, double agoS) =>
        ObservePlace(frontM, sdM, agoS, (Figures.Meet(Figures.Route.CounterOffsets[counter]), -1), default);

    /// <summary>
    /// The same for the first wagon's second bogie. Its distance is refined from counter to counter, and so becomes a ruler far
    /// longer than a bogie.
    /// </summary>
    /// <param name="measuredM">The distance that <paramref name="frontM"/> rests on.</param>
    public double ObserveSecondBogie(int counter, double frontM, double measuredM, double sdM, double agoS)
    {
        if (Math.Abs(state[BogieDistance] - measuredM) > RemeasuredM)
        {
            state.Set(BogieDistance, measuredM, RemeasuredM);
        }

        return ObservePlace(
            frontM + state[BogieDistance] - measuredM, sdM, agoS, (Figures.Meet(Figures.Route.CounterOffsets[counter]), -1),
            (BogieDistance, -1));
    }

    /// <summary>Takes in what the track's gauge read of the cut's rear <paramref name="agoS"/> ago.</summary>
    public void ObserveGauge(double bowlFromM, double readM, double sdM, double agoS)
    {
        int gain = Figures.Meet(Figures.Route.GaugeGain);
        double freeM = Math.Max(0, FrontM - consist.LengthM - bowlFromM);
        ObservePlace(bowlFromM + readM / state[gain] + consist.LengthM, sdM, agoS, (gain, freeM / state[gain]), default);
    }

    /// <param name="radar">Its place in the route's radars.</param>
    /// <param name="ageS">Since the reading first showed.</param>
    /// <returns>
    /// The surprise in its standard deviations, and whether it could be believed only by throwing the estimate over.
    /// </returns>
    public (double Sds, bool IsUpset) ObserveRadar(int radar, double readMps, double ageS, RadarModel model)
    {
        const int wildSpeedsToBelieve = 3;
        int gain = Figures.Meet(Figures.Route.RadarGains[radar]), wander = states.Wander(radar);
        int delay = Figures.Meet(Figures.Route.RadarGains[radar] + RouteFigures.Delay);
        state.Fade(wander, Portable.Decay(-sinceReadS[radar] / RadarModel.WanderS), model.WanderMps);
        (followedS, sinceReadS[radar]) = (sinceReadS[radar] > LostFromViewS ? 0 : followedS + sinceReadS[radar], 0);
        double agoS = ageS + state[delay];
        (double gainedMps, double thenMps2) = recent.Since(agoS);
        ReadOnlySpan<Term> terms = [(Speed, state[gain]), (gain, SpeedMps - gainedMps), (delay, -thenMps2), (wander, 1)];
        double surpriseMps = readMps - state[gain] * (SpeedMps - gainedMps) - state[wander];
        double noise = model.NoiseMps * model.NoiseMps, sds = surpriseMps / Math.Sqrt(state.Variance(terms) + noise);
        bool isWild = Math.Abs(sds) > JoltSds;
        if (isWild)
        {
            if (++wildSpeeds < wildSpeedsToBelieve)
            {
                return (sds, false);
            }

            state.Widen(Speed, surpriseMps * surpriseMps);
            state.Widen(Place, surpriseMps * surpriseMps);
            DoubtCauses();
            WasJolted = true;
        }

        wildSpeeds = 0;
        double beforeMps = SpeedMps;
        Observe(terms, surpriseMps, noise);
        WatchForDrag(isWild ? 0 : beforeMps - SpeedMps);
        return (sds, isWild);
    }

    /// <summary>A radar's reading as a speed now.</summary>
    public double Corrected(int radar, double readMps, double ageS) =>
        readMps / Figures[Figures.Route.RadarGains[radar]]
        + recent.Since(ageS + Figures[Figures.Route.RadarGains[radar] + RouteFigures.Delay]).GainedMps;

    private void ExpectFrom(double fromM, Route route, Calibration calibration)
    {
        for (int section = 0; section < route.Sections.Length; section++)
        {
            if (route.Sections[section].FromM >= fromM)
            {
                state.Set(PlanLoss(section), 1, Priors.PlanLossSdShare);
            }
        }

        for (int retarder = 0; retarder < route.Retarders.Length; retarder++)
        {
            if (route.Retarders[retarder].FromM >= fromM)
            {
                Expect(retarder, calibration.Of(route.Retarders[retarder]).NextFriction);
            }
        }
    }

    /// <param name="one">With <paramref name="other"/>, the states besides the cut's motion that the reading rests on.</param>
    private double ObservePlace(double frontM, double sdM, double agoS, Term one, Term other)
    {
        ReadOnlySpan<Term> terms = [(Place, 1), (Speed, -agoS), one, other];
        double surpriseM = frontM - (FrontM - SpeedMps * agoS + AccelerationMps2 * agoS * agoS / 2);
        double sds = surpriseM / Math.Sqrt(state.Variance(terms) + sdM * sdM);
        if (Math.Abs(sds) > JoltSds)
        {
            // The error is taken to have grown over the last ten seconds or so.
            state.Widen(Place, surpriseM * surpriseM);
            state.Widen(Speed, surpriseM * surpriseM / 100);
            WasJolted |= Math.Abs(surpriseM) > 1;
        }

        Observe(terms, surpriseM, sdM * sdM);
        return sds;
    }

    /// <summary>
    /// Shoes that are biting may be far weaker than any clean wheel explains; if none are, a brake may be dragging.
    /// </summary>
    private void DoubtCauses()
    {
        bool isBraked = false;
        for (int retarder = 0; retarder < forces.BrakingMps2.Length; retarder++)
        {
            isBraked |= BrakingMps2(retarder) > 0;
            state.Widen(states.Friction(retarder), BrakingMps2(retarder) > 0 ? 0.25 : 0);
        }

        // With its front in the bowl, a blow is a coupling.
        state.Widen(Resistance, isBraked || !WasJolted || forces.Slopes[BowlShift] != 0 ? 0 : DraggingNPerKn * DraggingNPerKn);
    }

    /// <summary>A dragging brake slows a cut too smoothly for any one reading to be wild.</summary>
    private void WatchForDrag(double lostMps)
    {
        bool rollsFreely = IsSteady && !forces.BrakingMps2.ContainsAnyExcept(0) && forces.Slopes[BowlShift] == 0
            && followedS > SettledS && consist.IsMeasured(consist.Count - 1);
        unexplainedMps += rollsFreely ? lostMps : 0;
        if (unexplainedMps > DraggingLossMps)
        {
            state.Widen(Resistance, DraggingNPerKn * DraggingNPerKn);
            (unexplainedMps, WasJolted) = (0, true);
        }
    }

    private void Observe(ReadOnlySpan<Term> terms, double surprise, double noiseVariance)
    {
        double beforeMps = SpeedMps;
        state.Observe(terms, surprise, noiseVariance);
        state[Speed] = Math.Max(0, state[Speed]);
        SpeedCorrectionMps += SpeedMps - beforeMps;
    }
}
