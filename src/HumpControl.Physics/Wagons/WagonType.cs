namespace HumpControl.Physics.Wagons;

/// <summary>
/// A kind of wagon: its drag, and the geometry and tare to expect of one that is not yet measured. The standard types are
/// typical 1520 mm values, recalled from hump design practice and not checked against a standard.
/// </summary>
public sealed record WagonType
{
    public const double StandardWheelRadiusM = 0.475;
    public const double StandardAxleInertiaKg = 420;
    public const double StandardPayloadKg = 70_000;

    private static readonly ImmutableArray<double> OpenCx = [1.36, 1.68, 1.83, 1.76, 1.11, 0.43, 0.10];
    private static readonly ImmutableArray<double> CoveredCx = [1.12, 1.46, 1.64, 1.58, 0.92, 0.29, 0.10];
    private static readonly ImmutableArray<double> FlatCx = [1.51, 2.02, 2.30, 2.23, 1.30, 0.40, 0.10];
    private static readonly ImmutableArray<double> OpenCxx = [0.50, 0.69, 0.82, 0.88, 0.80, 0.43, 0.10];
    private static readonly ImmutableArray<double> ClosedCxx = [0.22, 0.38, 0.56, 0.67, 0.85, 0.29, 0.10];

    public static WagonType Gondola { get; } = Typical("gondola", new(13.92, 8.65), 22.0, 8.5, 30, OpenCx, OpenCxx);

    /// <summary>
    /// For a wagon whose kind nobody gave. It has a covered wagon's side, the worst in a gust, and a gondola's drag, which
    /// lies amid the others'.
    /// </summary>
    public static WagonType Unknown { get; } = Typical("unknown", new(13.92, 8.65), 22.0, 8.5, 48, OpenCx, OpenCxx);

    public static ImmutableArray<WagonType> Standard { get; } =
    [
        Gondola,
        Typical("covered", new(14.73, 10.00), 24.7, 9.7, 48, CoveredCx, ClosedCxx),
        Typical("flat", new(14.62, 9.72), 21.0, 4.1, 12, FlatCx, ClosedCxx),
        Typical("tank", new(12.02, 7.80), 23.2, 9.8, 30, [0.59, 0.82, 0.96, 0.96, 0.56, 0.19, 0.05], ClosedCxx),
        Typical("hopper", new(14.72, 10.50), 22.0, 9.9, 40, [0.92, 1.18, 1.38, 1.46, 1.21, 0.68, 0.25], ClosedCxx),
        Typical("long-flat", new(25.62, 19.00), 25.0, 4.1, 22, FlatCx, ClosedCxx),
        Typical("articulated", new(19.54, 7.10, Bogies: 3), 35.0, 8.5, 45, OpenCx, OpenCxx),
        Typical("refrigerator", new(22.1, 16.0), 39.0, 9.7, 72, CoveredCx, ClosedCxx),
        Unknown,
    ];

    public required WagonGeometry Geometry { get; init; }

    public required string Name { get; init; }

    public required double TareKg { get; init; }

    public required double FrontAreaM2 { get; init; }

    public required double SideAreaM2 { get; init; }

    /// <summary>Drag coefficients of a wagon that meets the air first, at <see cref="Forces.Air.AnglesDeg"/>.</summary>
    public required ImmutableArray<double> Cx { get; init; }

    /// <summary>The same for a sheltered wagon.</summary>
    public required ImmutableArray<double> Cxx { get; init; }

    public double WheelRadiusM { get; init; } = StandardWheelRadiusM;

    /// <summary>The mass that one axle's rotation adds to the wagon's inertia.</summary>
    public double AxleInertiaKg { get; init; } = StandardAxleInertiaKg;

    /// <summary>The load at which the centre of mass is highest and the coupler lowest.</summary>
    public double PayloadKg { get; init; } = StandardPayloadKg;

    private static WagonType Typical(
        string name, WagonGeometry geometry, double tareT, double frontM2, double sideM2,
        ImmutableArray<double> cx, ImmutableArray<double> cxx) =>
        new()
        {
            Geometry = geometry,
            Name = name,
            TareKg = tareT * 1000,
            FrontAreaM2 = frontM2,
            SideAreaM2 = sideM2,
            Cx = cx,
            Cxx = cxx,
        };
}
