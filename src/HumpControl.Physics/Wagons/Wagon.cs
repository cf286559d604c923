namespace HumpControl.Physics.Wagons;

/// <summary>One wagon with its load. Its type gives its drag, and what is expected of it until more is known.</summary>
public readonly record struct Wagon
{
    public const double GravityMps2 = 9.81;

    /// <summary>The lightest empties in service weigh 18 t on four axles.</summary>
    public const double LeastAxleLoadKg = 4500;

    /// <summary>A wagon that is just like its type.</summary>
    public Wagon(WagonType type, double massKg)
        : this(type, massKg, type.Geometry, type.TareKg)
    {
    }

    public Wagon(WagonType type, double massKg, in WagonGeometry geometry, double tareKg)
    {
        double payloadKg = type.PayloadKg * ((double)geometry.Axles / type.Geometry.Axles);
        double fill = Math.Clamp((massKg - tareKg) / payloadKg, 0, 1);
        (Type, Geometry, MassKg, TareKg) = (type, geometry, massKg, tareKg);
        InertiaKg = massKg + type.AxleInertiaKg * geometry.Axles;
        WeightKn = massKg * GravityMps2 / 1000;
        WheelLoadN = massKg * GravityMps2 / (2 * geometry.Axles);
        CentreHeightM = 1.13 + 0.77 * fill;
        CouplerHeightM = 1.06 - 0.05 * fill;
    }

    public WagonType Type { get; }

    public WagonGeometry Geometry { get; }

    public double MassKg { get; }

    public double TareKg { get; }

    /// <summary>The mass with the wheelsets' rotation added.</summary>
    public double InertiaKg { get; }

    /// <summary>The static load on one wheel.</summary>
    public double WheelLoadN { get; }

    /// <summary>The centre of mass, above the rail.</summary>
    public double CentreHeightM { get; }

    public double CouplerHeightM { get; }

    public double WeightKn { get; }

    public double LengthM => Geometry.LengthM;

    public int Axles => Geometry.Axles;

    /// <inheritdoc cref="WagonGeometry.AxleOffsetsM"/>
    public AxleOffsets AxleOffsetsM => Geometry.AxleOffsetsM;

    public double SideAreaM2 => Type.SideAreaM2 * (LengthM / Type.Geometry.LengthM);

    /// <summary>What it may weigh if it is empty and of a lighter model than was expected.</summary>
    public double LeastTareKg => Math.Min(TareKg, LeastAxleLoadKg * Axles);

    public Wagon WithMass(double massKg) => new(Type, massKg, Geometry, TareKg);

    /// <summary>Each axle keeps its load, so more axles make a heavier wagon.</summary>
    public Wagon WithGeometry(in WagonGeometry geometry)
    {
        double share = (double)geometry.Axles / Axles;
        return new Wagon(Type, MassKg * share, geometry, TareKg * share);
    }
}
