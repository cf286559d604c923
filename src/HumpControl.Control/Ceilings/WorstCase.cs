using HumpControl.Control.Cuts;
using HumpControl.Control.Estimation;
using HumpControl.Physics.Forces;
using HumpControl.Physics.Layout;
using HumpControl.Physics.Wagons;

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
internal sealed class WorstCase(Yard yard, int mostWagons)
{
    private const double SpeedMarginMps = 0.5;

    // By coupler, from the cut's free front end (0) to its free rear end.
    private readonly double[] buffN = new double[mostWagons + 1];
    private readonly double[] draftN = new double[mostWagons + 1];
    private Hazards hazards;
    private double speedMps;

    /// <summary>No blows and no speed: what fails now fails in any trial.</summary>
    public void AssumeQuiet(in Hazards around)
    {
        (hazards, speedMps) = (around, 0);
        Array.Clear(buffN);
        Array.Clear(draftN);
    }

    public void Assume(Trial trial, int wagons)
    {
        speedMps = trial.FastestMps + SpeedMarginMps;
        for (int coupler = 1; coupler < wagons; coupler++)
        {
            buffN[coupler] = hazards.BlowFactor * trial.PeakBuffN(coupler - 1);
            draftN[coupler] = hazards.BlowFactor * trial.PeakDraftN(coupler - 1);
        }
    }

    /// <summary>The wagon in a position's retarders, at a step.</summary>
    public Margin Braked(Route route, int position, Consist consist, int wagon, int step)
    {
        Margin margin = Margin.Ample;
        Wagon lightest = consist.Lightest(wagon);
        foreach (Retarder retarder in step == 0 ? [] : route.Positions[position].Retarders.AsSpan())
        {
            RetarderType type = retarder.Type;
            double brakingN =
                type.ForceN(Math.Min(step, type.TopStep)) * type.BrakingPerForce * Priors.HighestFriction * hazards.Strength;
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
    public Margin Unbraked(Route route, int position, Consist consist, int wagon)
    {
        double fromM = route.Positions[position].FromM - consist.OffsetM(wagon) - consist[wagon].LengthM;
        double toM = route.Positions[position].ToM + consist.LengthM - consist.OffsetM(wagon);
        Margin margin = Judge(consist, wagon, consist.Lightest(wagon), route.Alignment.SharpestCurvaturePerM(fromM, toM), 0, 0);

        // Until it has crossed the scale, a wagon listed as loaded may be empty.
        double weighedM = yard.Scale?.AtM ?? double.PositiveInfinity;
        if (fromM < weighedM)
        {
            Wagon empty = consist[wagon].WithMass(consist[wagon].LeastTareKg);
            double curvaturePerM = route.Alignment.SharpestCurvaturePerM(fromM, Math.Min(toM, weighedM + empty.LengthM));
            margin = margin.Or(Judge(consist, wagon, empty, curvaturePerM, 0, 0));
        }

        return wagon > 0 && wagon < consist.Count - 1 ? margin with { Mode = StabilityMode.SqueezeOut } : margin;
    }

    /// <summary>
    /// A side force also loads the guiding wheel, so a hard-braked wagon can be worse off in a lull than in a gust.
    /// </summary>
    private Margin Judge(Consist consist, int index, in Wagon wagon, double curvaturePerM, double brakingN, double tipPerBraking)
    {
        var gust = new Air(speedMps, hazards.GustMps, new Weather(0, 0, hazards.TemperatureC).AirDensityKgPerM3);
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
            double farBuffN = buffN[index + 1 - end];
            ReadOnlySpan<(double, double)> blows = [(buffN[index + end], farBuffN), (-draftN[index + end], 0), (0, farBuffN)];
            foreach ((double couplerN, double farN) in blows)
            {
                double pitchN = PitchN(wagon, end, couplerN, farN, 2 * wagon.Axles * brakingN);
                BogieLoad load = Stability.LoadOn(
                    wagon, yard.Condition, speedMps, curvaturePerM, couplerN, aboveM, pitchN, windSideN);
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
