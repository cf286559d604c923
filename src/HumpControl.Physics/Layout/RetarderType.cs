using HumpControl.Physics.Wagons;

namespace HumpControl.Physics.Layout;

public sealed class RetarderType
{
    private const double RimThicknessM = 0.07;

    public RetarderType(double shoeHeightM, double shoeFriction, double wheelRadiusM = WagonType.StandardWheelRadiusM)
    {
        double meanRimRadiusM = wheelRadiusM - RimThicknessM / 2;
        double belowAxleM = wheelRadiusM - shoeHeightM;
        double reachM = Math.Sqrt(meanRimRadiusM * meanRimRadiusM - belowAxleM * belowAxleM);
        double armM = Math.Sqrt(reachM * reachM + shoeHeightM * shoeHeightM);
        ShoeHeightM = shoeHeightM;
        ShoeFriction = shoeFriction;
        BrakingPerForce = 2 * shoeFriction * armM / wheelRadiusM;
        TipPerBraking = belowAxleM / reachM;
    }

    public required string Name { get; init; }

    public required double LengthM { get; init; }

    /// <summary>The force on a wheel's face at steps 1, 2, …, rising.</summary>
    public required ImmutableArray<double> StepForceN { get; init; }

    public required double ApplyS { get; init; }

    public required double ReleaseS { get; init; }

    public required double MaxEntrySpeedMps { get; init; }

    public double ShoeHeightM { get; }

    public double ShoeFriction { get; }

    /// <summary>One wheel's braking force B for each newton on its face, at nominal friction.</summary>
    public double BrakingPerForce { get; }

    /// <summary>The load that keeps a wheel off the shoe, for each newton of its braking force.</summary>
    public double TipPerBraking { get; }

    public int TopStep => StepForceN.Length;

    /// <summary>Step 0 is released.</summary>
    public double ForceN(int step) => step == 0 ? 0 : StepForceN[step - 1];

    /// <summary>From a command until the shoes have arrived.</summary>
    public long LagMs(int fromStep, int toStep) => (long)(1000 * (toStep > fromStep ? ApplyS : ReleaseS));

    /// <summary>The wheel-on-shoe coefficient of a wheel that carries its static load, at nominal friction.</summary>
    public double StaticWheelOnShoe(double wheelLoadN, int step) => wheelLoadN / (ForceN(step) * BrakingPerForce * TipPerBraking);

    /// <summary>The static rule: the highest step whose static coefficient is at least <paramref name="limit"/>.</summary>
    public int StaticStep(double wheelLoadN, double limit)
    {
        int step = TopStep;
        while (step > 0 && StaticWheelOnShoe(wheelLoadN, step) < limit)
        {
            step--;
        }

        return step;
    }
}
