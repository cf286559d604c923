using HumpControl.Control.Figures;
using HumpControl.Control.Tick;
using HumpControl.Physics;
using static HumpControl.Control.Estimation.CutStates;

namespace HumpControl.Control.Estimation;

/// <summary>A cut's acceleration as one body, by its filter's states, and how that changes with each of them.</summary>
internal sealed class CutForces(BufferSizes sizes, CutStates states, Gaussian state, BorrowedFigures figures, Consist consist)
{
    private const double AirRefreshS = 0.1;
    private const double VeerStepDeg = 10;

    private readonly double[] slopes = new double[states.Count];
    private readonly double[] brakingMps2 = new double[sizes.Retarders];

    // Sums over the run: what the cut met, and what the yard file alone would have given it.
    private readonly (double Met, double Drawn)[] braking = new (double, double)[sizes.Retarders];
    private readonly (double Met, double Drawn)[] planLoss = new (double, double)[sizes.Sections];

    private double airAgeS;
    private double dragPerGustMps2;
    private double dragPerVeerMps2;
    private (double Exposure, double VeerDeg) windAssumed;

    public ReadOnlySpan<double> Slopes => slopes.AsSpan(0, states.Count);

    /// <summary>By place in the route's retarders.</summary>
    public ReadOnlySpan<double> BrakingMps2 => brakingMps2;

    /// <summary>Its kinds' drag, in the mean wind.</summary>
    public double DragMps2 { get; private set; }

    /// <summary>The braking that is on its way, in or out.</summary>
    public double UnsettledMps2 { get; private set; }

    private double FrontM => state[Place];

    private double SpeedMps => state[Speed];

    public double Grip(int wagon) => Math.Max(0.05, state[states.Grip(wagon)]);

    public double Friction(int retarder) => Math.Max(0.02, state[states.Friction(retarder)]);

    /// <summary>What the steps and speeds that it was braked at have made of a retarder's friction.</summary>
    public double MeanShape(int retarder) => braking[retarder].Drawn > 0 ? braking[retarder].Met / braking[retarder].Drawn : 1;

    /// <summary>The same for the loss in a section's curves and switches.</summary>
    public double MeanPlanShare(int section) => planLoss[section].Drawn > 0 ? planLoss[section].Met / planLoss[section].Drawn : 1;

    /// <summary>What a step and a speed make of a retarder's friction.</summary>
    public double Shape(int retarder, RetarderModel model, int step, double speedMps)
    {
        int fade = figures.Route.Retarders[retarder] + RouteFigures.Fade;
        return figures[fade + Math.Max(step, 1)] * (1 - figures[fade] * (speedMps - model.UsualSpeedMps));
    }

    public void Reset()
    {
        (airAgeS, DragMps2) = (AirRefreshS, 0);
        Array.Clear(slopes);
        Array.Clear(brakingMps2);
        Array.Clear(braking);
        Array.Clear(planLoss);
    }

    /// <summary>The mean over the coming time.</summary>
    /// <param name="reachedM">Retarders that begin below this are left out.</param>
    public double AccelerationMps2(Route route, Calibration calibration, double durationS, double reachedM)
    {
        Array.Clear(slopes);
        Array.Clear(brakingMps2);
        UnsettledMps2 = 0;
        FeelAir(route, calibration.Wind, durationS);
        double accelerationMps2 = -DragMps2 + Term(Drag, -DragMps2) + Term(Gust, -dragPerGustMps2)
            + Term(Resistance, -consist.Mps2PerPermille)
            + Term(
                figures.Meet(RouteFigures.ResistancePerMps), -consist.Mps2PerPermille * (SpeedMps - Tick.Figure.UsualSpeedMps));
        if (calibration.Wind.HasStation)
        {
            accelerationMps2 +=
                Term(figures.Meet(RouteFigures.WindExposure), -dragPerGustMps2 / windAssumed.Exposure, windAssumed.Exposure)
                + Term(figures.Meet(RouteFigures.WindVeer), -dragPerVeerMps2, windAssumed.VeerDeg);
        }

        // A cut that lies over a change of grade gains or loses acceleration with each metre.
        slopes[Place] = consist.Mps2PerPermille / consist.LengthM
            * (route.Alignment.At(FrontM - consist.FirstAxleM).FallPermille
                - route.Alignment.At(FrontM - consist.LastAxleM).FallPermille);
        double travelM = Math.Max(SpeedMps * durationS, 1e-6);
        for (int wagon = 0; wagon < consist.Count; wagon++)
        {
            foreach (double offsetM in consist[wagon].AxleOffsetsM)
            {
                double atM = FrontM - consist.OffsetM(wagon) - offsetM;
                accelerationMps2 += AxleMps2(route, calibration, wagon, atM, travelM, reachedM);
            }
        }

        return accelerationMps2;
    }

    /// <summary>A part of the acceleration that is in proportion to one state's distance from a value.</summary>
    private double Term(int index, double slope, double from = 0)
    {
        slopes[index] += slope;
        return slope * (state[index] - from);
    }

    private void FeelAir(Route route, WindEstimate wind, double durationS)
    {
        airAgeS += durationS;
        if (airAgeS < AirRefreshS)
        {
            return;
        }

        state.Fade(Gust, Portable.Decay(-airAgeS / Priors.GustTimeS), Priors.GustSdShare);
        const double gusty = 1 + Priors.GustSdShare, veerRad = VeerStepDeg * Portable.RadiansPerDegree;
        double densityKgPerM3 = wind.Mean.AirDensityKgPerM3, gustN = 0, lullN = 0, veerN = 0;
        for (int index = 0; index < consist.Count; index++)
        {
            (double aheadMps, double crossMps) =
                wind.Mean.WindOn(route.Alignment.HeadingRad(FrontM - consist.OffsetM(index) - consist[index].LengthM / 2));
            double DragN(double share, double turnRad) =>
                new Air(SpeedMps + share * aheadMps - turnRad * crossMps, share * crossMps + turnRad * aheadMps, densityKgPerM3)
                    .DragN(consist[index].Type, isFirst: index == 0, isLast: index == consist.Count - 1);

            (gustN, lullN) = (gustN + DragN(gusty, 0), lullN + DragN(2 - gusty, 0));
            veerN += DragN(1, veerRad) - DragN(1, -veerRad);
        }

        (airAgeS, windAssumed) = (0, wind.Correction);
        DragMps2 = (gustN + lullN) / 2 / consist.InertiaKg;
        dragPerGustMps2 = (gustN - lullN) / (2 * Priors.GustSdShare) / consist.InertiaKg;
        dragPerVeerMps2 = veerN / (2 * VeerStepDeg) / consist.InertiaKg;
    }

    /// <summary>One axle's part of the mean acceleration as it travels on.</summary>
    private double AxleMps2(Route route, Calibration calibration, int wagon, double atM, double travelM, double reachedM)
    {
        double perPermille = consist[wagon].WeightKn / (consist[wagon].Axles * consist.InertiaKg), endM = atM + travelM;
        double accelerationMps2 = Term(figures.Meet(figures.Route.StretchAt(atM)), -perPermille);
        for (int index = route.Alignment.IndexAt(atM); atM < endM; index++)
        {
            ref readonly Stretch stretch = ref route.Alignment.Stretches[index];
            double share = stretch.ToM >= endM && atM + travelM == endM ? 1 : (Math.Min(stretch.ToM, endM) - atM) / travelM;
            accelerationMps2 += share * perPermille * stretch.FallPermille;
            if (stretch.PlanLoss > 0)
            {
                accelerationMps2 -= PlanLossMps2(stretch, share * perPermille);
            }

            if (stretch.InBowl)
            {
                accelerationMps2 +=
                    Term(BowlShift, -share * perPermille) + Term(figures.Meet(RouteFigures.BowlResistance), -share * perPermille);
            }

            if (stretch.Retarder >= 0 && route.Retarders[stretch.Retarder].FromM < reachedM)
            {
                accelerationMps2 -=
                    AxleBrakingMps2(calibration.Of(route.Retarders[stretch.Retarder]), stretch.Retarder, wagon, share);
            }

            atM = stretch.ToM;
        }

        return accelerationMps2;
    }

    private double PlanLossMps2(in Stretch stretch, double perPermille)
    {
        int own = PlanLoss(stretch.Section), share = figures.Meet(figures.Route.CurveShares[stretch.Section]);
        int bySpeed = figures.Meet(RouteFigures.CurveSpeedShare), steady = figures.Meet(RouteFigures.CurveResistance);
        double drawnMps2 = perPermille * stretch.PlanLoss * SpeedMps * SpeedMps, turn = perPermille * Math.Abs(stretch.TurnPerM);
        double curveMps2 = perPermille * stretch.CurveLoss * SpeedMps * SpeedMps;
        double usualMps2 = drawnMps2 + curveMps2 * (state[bySpeed] - 1) + turn * state[steady];
        slopes[own] -= usualMps2 * state[share];
        slopes[share] -= usualMps2 * state[own];
        slopes[bySpeed] -= curveMps2 * state[own] * state[share];
        slopes[steady] -= turn * state[own] * state[share];
        planLoss[stretch.Section].Met += usualMps2 * state[share] * SpeedMps;
        planLoss[stretch.Section].Drawn += drawnMps2 * SpeedMps;
        return usualMps2 * state[own] * state[share];
    }

    private double AxleBrakingMps2(RetarderModel model, int retarder, int wagon, double share)
    {
        double perForce = share * 2 * model.Type.BrakingPerForce / consist.InertiaKg, forceN = model.MeanForceN;
        UnsettledMps2 += perForce * model.UnsettledForceN;
        if (forceN == 0)
        {
            return 0;
        }

        int first = figures.Route.Retarders[retarder], step = model.GrippingStep;
        double shape = Shape(retarder, model, step, SpeedMps), friction = Friction(retarder), grip = Grip(wagon);
        double drawnMps2 = perForce * forceN, mps2 = drawnMps2 * shape * friction * grip;
        if (model.RiseNPerS != 0)
        {
            // A longer lag puts off the change of force by its mean delay.
            int lag = figures.Meet(first + (model.RiseNPerS > 0 ? RouteFigures.Apply : RouteFigures.Release));
            double slope = perForce * shape * friction * grip * model.RiseNPerS * RetarderModel.MeanDelayShare;
            mps2 -= Term(lag, slope, (model.RiseNPerS > 0 ? model.ApplyS : model.ReleaseS) - model.TripLagS);
        }

        int stepShare = figures.Meet(first + RouteFigures.Fade + step);
        slopes[states.Friction(retarder)] -= drawnMps2 * shape * grip;
        slopes[states.Grip(wagon)] -= drawnMps2 * shape * friction;
        slopes[stepShare] -= drawnMps2 * shape * friction * grip / state[stepShare];
        slopes[figures.Meet(first + RouteFigures.Fade)] +=
            drawnMps2 * state[stepShare] * friction * grip * (SpeedMps - model.UsualSpeedMps);
        braking[retarder] = (braking[retarder].Met + drawnMps2 * shape, braking[retarder].Drawn + drawnMps2);
        brakingMps2[retarder] += mps2;
        return mps2;
    }
}
