namespace HumpControl.Physics.Wagons;

/// <summary>A wagon of some type with some load.</summary>
public readonly record struct Wagon
{
    public const double GravityMps2 = 9.81;

    public Wagon(WagonType type, double massKg)
    {
        double fill = Math.Clamp((massKg - type.TareKg) / type.PayloadKg, 0, 1);
        Type = type;
        MassKg = massKg;
        InertiaKg = massKg + type.AxleInertiaKg * type.Axles;
        WeightKn = massKg * GravityMps2 / 1000;
        WheelLoadN = massKg * GravityMps2 / (2 * type.Axles);
        CentreHeightM = 1.13 + 0.77 * fill;
        CouplerHeightM = 1.06 - 0.05 * fill;
    }

    public WagonType Type { get; }

    public double MassKg { get; }

    /// <summary>The mass with the wheelsets' rotation added.</summary>
    public double InertiaKg { get; }

    /// <summary>The static load on one wheel.</summary>
    public double WheelLoadN { get; }

    /// <summary>The centre of mass, above the rail.</summary>
    public double CentreHeightM { get; }

    public double CouplerHeightM { get; }

    public double WeightKn { get; }
}
