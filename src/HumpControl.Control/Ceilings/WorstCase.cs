using HumpControl.Control.Cuts;
using HumpControl.Control.Estimation;

namespace HumpControl.Control.Ceilings;

/// <summary>A wagon's lower coefficient as a share of its limit. Below 1, the wagon is unstable.</summary>
internal readonly record struct Margin(double Share, StabilityMode Mode)
{
    public static Margin Ample => new(double.PositiveInfinity, StabilityMode.WheelOnRail);

    public Margin Or(Margin other) => other.Share < Share ? other : this;
}

/// <summary>
/// Judges a wagon as if everything came at once: its least mass, the gust, the highest friction, the sharpest curve,
/// and the hardest blow that a trial saw in its couplers. A simulation gives a blow's size well but its moment badly,
/// since that turns on a few centimetres of slack.
/// </summary>
internal sealed class WorstCase(Yard yard, Calibration? calibration, int mostWagons)
{
    private const double SpeedMarginMps = 0.5;

    private WorstConditions conditions;

    public CouplerPeaks CouplerPeaks { get; } = new(mostWagons);

    /// <summary>The force that would brake as hard as a retarder plausibly can at a step, were its friction nominal.</summary>
    public static double StrongestN(Retarder retarder, int step, Calibration? calibration) =>
        retarder.Type.ForceN(Math.Min(step, retarder.Type.TopStep)) * (calibration?.Of(retarder).Strongest(step) ?? 1);

    /// <summary>No blows and no speed: what fails now fails in any trial.</summary>
    public void AssumeQuiet(in WorstConditions around)
    {
        (conditions, CouplerPeaks.FastestMps) = (around, 0);
        Array.Clear(CouplerPeaks.BuffN);
        Array.Clear(CouplerPeaks.DraftN);
    }

    public void Assume(CeilingTrial trial, int wagons)
    {
        CouplerPeaks.FastestMps = trial.FastestMps + SpeedMarginMps;
        for (int coupler = 1; coupler < wagons; coupler++)
        {
            (CouplerPeaks.BuffN[coupler], CouplerPeaks.DraftN[coupler]) =
                (trial.PeakBuffN(coupler - 1), trial.PeakDraftN(coupler - 1));
        }
    }

    /// <summary>Whether ceilings that were found before still keep every wagon stable, as it is now known.</summary>
    public bool Upholds(Cut cut, in WorstConditions around)
    {
        (Route route, Consist consist, conditions) = (cut.Route, cut.Consist, around);
        ReadOnlySpan<Ceiling> ceilings = cut.Ceilings.All;
        for (int position = cut.PositionsPassed; position < route.Positions.Length; position++)
        {
            CouplerPeaks.CopyFrom(ceilings[position].CouplerPeaks);
            for (int wagon = 0; wagon < consist.Count && !ceilings[position].IsUnsafeUnbraked; wagon++)
            {
                if (Under(route, position, consist, wagon, ceilings).Share < 1)
                {
                    return false;
                }
            }
        }

        return true;
    }

    /// <summary>The wagon wherever it is while the cut is in a position.</summary>
    public Margin Under(Route route, int position, Consist consist, int wagon, ReadOnlySpan<Ceiling> ceilings)
    {
        Margin margin = Unbraked(route, position, consist, wagon);

        // A wagon still in an earlier position feels this one's blows too.
        double placeM = route.Positions[position].FromM - consist.LastAxleOfM(wagon);
        for (int earlier = position; earlier >= 0 && placeM < route.Positions[earlier].ToM; earlier--)
        {
            margin = margin.Or(Braked(route, earlier, consist, wagon, ceilings[earlier].WagonSteps[wagon]));
        }

        return margin;
    }

    /// <summary>The wagon in a position's retarders, at a step.</summary>
    public Margin Braked(Route route, int position, Consist consist, int wagon, int step)
    {
        Margin margin = Margin.Ample;
        Wagon lightest = consist.Lightest(wagon);
        foreach (Retarder retarder in step == 0 ? [] : route.Positions[position].Retarders.AsSpan())
        {
            RetarderType type = retarder.Type;
            double brakingN = StrongestN(retarder, step, calibration) * type.BrakingPerForce * Priors.HighestFriction;
            double overhangM = lightest.Geometry.BogieLengthM / 2;
            double curvaturePerM = route.Alignment.SharpestCurvaturePerM(retarder.FromM - overhangM, retarder.ToM + overhangM);
            margin = margin.Or(Judge(consist, wagon, lightest, curvaturePerM, brakingN, type.TipPerBraking));

            // The guard goes on believing a list that has been outvoted, so there is no use in planning on more.
            double listedShare =
                type.StaticWheelOnShoe(consist.ListedWheelLoadN(wagon), Math.Min(step, type.TopStep)) / yard.Limits.WheelOnShoe;
            margin = margin.Or(new Margin(listedShare, StabilityMode.WheelOnShoe));
        }

        return margin;
    }

    /// <summary>The wagon anywhere else that it can be while the cut is in the position.</summary>
    private Margin Unbraked(Route route, int position, Consist consist, int wagon)
    {
        double fromM = route.Positions[position].FromM - consist.OffsetM(wagon) - consist[wagon].LengthM;
        double toM = route.Positions[position].ToM + consist.LengthM - consist.OffsetM(wagon);
        Margin margin = Judge(consist, wagon, consist.Lightest(wagon), route.Alignment.SharpestCurvaturePerM(fromM, toM), 0, 0);

        // Until it has crossed the scale, a wagon listed as loaded may be empty; and until it is measured, of any shape.
        double knownM = Math.Max(yard.Scale?.AtM ?? double.PositiveInfinity, route.Counters[0].AtM);
        WagonGeometry own = consist[wagon].Geometry;
        foreach (WagonGeometry shape in (ReadOnlySpan<WagonGeometry>)(
            fromM >= knownM ? [] : consist.IsMeasured(wagon) ? [own] : [own, PlausibleWagon.Shortest, PlausibleWagon.Longest]))
        {
            Wagon any = consist[wagon].WithGeometry(shape), empty = any.WithMass(any.LeastTareKg);
            double frontBogieM = knownM + shape.SpanM - shape.BogieLengthM / 2;
            double curvaturePerM = route.Alignment.SharpestCurvaturePerM(fromM, Math.Min(toM, frontBogieM));
            margin = margin.Or(Judge(consist, wagon, empty, curvaturePerM, 0, 0));
        }

        return wagon > 0 && wagon < consist.Count - 1 ? margin with { Mode = StabilityMode.SqueezeOut } : margin;
    }

    /// <summary>
    /// A side force also loads the guiding wheel, so a hard-braked wagon can be worse off in a lull than in a gust.
    /// </summary>
    private Margin Judge(Consist consist, int index, in Wagon wagon, double curvaturePerM, double brakingN, double tipPerBraking)
    {
        var gust =
            new Air(CouplerPeaks.FastestMps, conditions.GustMps, new Weather(0, 0, conditions.TemperatureC).AirDensityKgPerM3);
        return Judge(consist, index, wagon, curvaturePerM, gust.SideForceN(wagon), brakingN, tipPerBraking)
            .Or(Judge(consist, index, wagon, 0, 0, brakingN, tipPerBraking));
    }

    private Margin Judge(
        Consist consist, int index, in Wagon wagon, double curvaturePerM, double windSideN, double brakingN, double tipPerBraking)
    {
        double tipN = brakingN * tipPerBraking;
        Margin margin = Margin.Ample;
        for (int end = 0; end < 2; end++)
        {
            int neighbour = Math.Clamp(end == 0 ? index - 1 : index + 1, 0, consist.Count - 1);
            double aboveM = wagon.CouplerHeightM - consist[neighbour].CouplerHeightM;

            // A blow passes through this end, or pulls on it alone, or strikes the far end alone and pitches the wagon.
            double buffN = conditions.BlowFactor * CouplerPeaks.BuffN[index + end];
            double draftN = conditions.BlowFactor * CouplerPeaks.DraftN[index + end];
            double farBuffN = conditions.BlowFactor * CouplerPeaks.BuffN[index + 1 - end];
            ReadOnlySpan<(double, double)> blows = [(buffN, farBuffN), (-draftN, 0), (0, farBuffN)];
            foreach ((double couplerN, double farN) in blows)
            {
                double pitchN = PitchN(wagon, end, couplerN, farN, 2 * wagon.Axles * brakingN);
                BogieLoad load = Stability.LoadOn(
                    wagon, yard.Condition, CouplerPeaks.FastestMps, curvaturePerM, couplerN, aboveM, pitchN, windSideN);
                margin = margin.Or(
                    new Margin(Stability.WheelOnRail(load, tipN) / yard.Limits.WheelOnRail, StabilityMode.WheelOnRail));
                if (tipN > 0)
                {
                    margin = margin.Or(
                        new Margin(Stability.WheelOnShoe(load, tipN) / yard.Limits.WheelOnShoe, StabilityMode.WheelOnShoe));
                }
            }
        }

        return margin;
    }

    /// <summary>The pitch that unloads this end, with as few or as many of the other axles braked as makes it worst.</summary>
    private static double PitchN(in Wagon wagon, int end, double couplerN, double farN, double wholeBrakingN)
    {
        (double frontN, double rearN, double brakingN) = end == 0 ? (couplerN, farN, 0) : (farN, couplerN, wholeBrakingN);
        double pitchN = Stability.PitchN(wagon, frontN, rearN, (rearN - frontN - brakingN) / wagon.InertiaKg, 0);
        return end == 0 ? pitchN : -pitchN;
    }
}
