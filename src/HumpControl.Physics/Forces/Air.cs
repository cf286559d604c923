using HumpControl.Physics.Wagons;

namespace HumpControl.Physics.Forces;

/// <param name="WindFromDeg">The compass direction that the wind blows from.</param>
public readonly record struct Weather(double WindMps, double WindFromDeg, double TemperatureC)
{
    /// <summary>Anything beyond these is a slip of the hand or a broken sensor.</summary>
    public const double MostWindMps = 60, LeastTemperatureC = -70, MostTemperatureC = 60;

    public static Weather Calm => new(0, 0, 15);

    public double AirDensityKgPerM3 => 101_325 / (287 * (TemperatureC + 273.15));

    /// <summary>The wind's parts against and across a line with this compass heading.</summary>
    public (double AheadMps, double CrossMps) WindOn(double headingRad)
    {
        if (WindMps == 0)
        {
            return (0, 0);
        }

        (double sin, double cos) = Portable.SinCos(WindFromDeg * Portable.RadiansPerDegree - headingRad);
        return (WindMps * cos, WindMps * sin);
    }
}

/// <summary>The air as a moving wagon meets it.</summary>
public readonly struct Air
{
    internal const double SideCx = 1.2;

    // The columns of AnglesDeg are 10° apart up to 30°, and 20° apart from there.
    internal const double FineColumnsPerDeg = 1.0 / 10;
    internal const double CoarseColumnsPerDeg = 1.0 / 20;
    internal const double CoarseColumnAtZero = 30 * (FineColumnsPerDeg - CoarseColumnsPerDeg);

    private readonly double pressurePa;
    private readonly double crossPressurePa;
    private readonly int column;
    private readonly double share;

    /// <param name="alongMps">The wagon's speed plus the wind from ahead.</param>
    public Air(double alongMps, double crossMps, double densityKgPerM3)
    {
        FromAhead = alongMps >= 0;
        crossPressurePa = densityKgPerM3 / 2 * crossMps * crossMps;
        pressurePa = Math.Sign(alongMps) * (densityKgPerM3 / 2 * alongMps * alongMps + crossPressurePa);

        double angleDeg = Portable.FirstQuadrantAngle(Math.Abs(alongMps), Math.Abs(crossMps)) * (1 / Portable.RadiansPerDegree);
        double place = double.MinNative(angleDeg * FineColumnsPerDeg, angleDeg * CoarseColumnsPerDeg + CoarseColumnAtZero);
        column = Math.Min((int)place, 5);
        share = place - column;
    }

    /// <summary>The angles to the air at which drag coefficients are given.</summary>
    public static ImmutableArray<double> AnglesDeg { get; } = [0, 10, 20, 30, 50, 70, 90];

    public bool FromAhead { get; }

    /// <summary>Whichever end of a cut meets the air first shelters the other wagons.</summary>
    public double DragN(WagonType type, bool isFirst, bool isLast) =>
        type.FrontAreaM2 * DragN(((FromAhead ? isFirst : isLast) ? type.Cx : type.Cxx).AsSpan());

    /// <summary>The drag on a body whose coefficient times area is given at each of <see cref="AnglesDeg"/>.</summary>
    public double DragN(ReadOnlySpan<double> dragAreasM2) =>
        pressurePa * (dragAreasM2[column] + share * (dragAreasM2[column + 1] - dragAreasM2[column]));

    /// <summary>The crosswind's force on the whole wagon.</summary>
    public double SideForceN(in Wagon wagon) => crossPressurePa * SideCx * wagon.SideAreaM2;
}
