using System.Diagnostics.CodeAnalysis;

namespace HumpControl.Control.Estimation;

/// <summary>What the counters have measured of one wagon.</summary>
internal struct WagonDimensions(in WagonGeometry expected, double overhangAheadM)
{
    private Dimension coupling = new(Spacing.Coupling, overhangAheadM + expected.OverhangM);
    private Dimension wheelbase = new(Spacing.Wheelbase, expected.WheelbaseM);
    private Dimension middle = new(Spacing.Middle, expected.MiddleSpacingM);
    private Dimension betweenBogies = new(Spacing.BetweenBogies, expected.BaseM - expected.BogieLengthM);

    public int ListedAxles { get; } = expected.Axles;

    public int Bogies { get; set; } = expected.Bogies;

    public int AxlesPerBogie { get; set; } = expected.AxlesPerBogie;

    /// <summary>No counter sees a coupler, so this is a guess that the couplings on either side correct.</summary>
    public double LikelyOverhangM { get; set; } = expected.OverhangM;

    public readonly bool IsMeasured => betweenBogies.Readings > 0;

    [UnscopedRef]
    public ref Dimension this[Spacing spacing]
    {
        get
        {
            if (spacing == Spacing.Coupling)
            {
                return ref coupling;
            }

            return ref spacing == Spacing.Wheelbase ? ref wheelbase
                : ref spacing == Spacing.Middle ? ref middle : ref betweenBogies;
        }
    }

    public readonly Spacing Before(int axle) =>
        axle == 0 ? Spacing.Coupling
        : axle % AxlesPerBogie == 0 ? Spacing.BetweenBogies
        : AxlesPerBogie == 4 && axle % 2 == 0 ? Spacing.Middle
        : Spacing.Wheelbase;

    public readonly WagonGeometry Geometry(double overhangM)
    {
        var axles = new WagonGeometry(0, 0, Bogies, AxlesPerBogie, wheelbase.MeanM, middle.MeanM);
        return (axles with { BaseM = betweenBogies.MeanM + axles.BogieLengthM }).WithOverhang(overhangM);
    }

    /// <inheritdoc cref="Dimension.Doubt"/>
    public void Doubt()
    {
        coupling.Doubt();
        wheelbase.Doubt();
        middle.Doubt();
        betweenBogies.Doubt();
    }
}
