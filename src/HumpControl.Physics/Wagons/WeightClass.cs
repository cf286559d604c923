namespace HumpControl.Physics.Wagons;

/// <summary>
/// Rolling resistance w0 follows a gamma distribution that depends on the gross mass per four axles. The figures are
/// those of hump design practice.
/// </summary>
public readonly record struct WeightClass(double UpToKg, double MeanResistanceNPerKn, double ResistanceSdNPerKn)
{
    public static ImmutableArray<WeightClass> All { get; } =
    [
        new(28_000, 1.75, 0.67),
        new(44_000, 1.54, 0.59),
        new(60_000, 1.40, 0.50),
        new(72_000, 1.25, 0.38),
        new(double.PositiveInfinity, 1.23, 0.35),
    ];

    public static WeightClass Of(in Wagon wagon) => All[IndexOf(wagon)];

    public static int IndexOf(in Wagon wagon)
    {
        int index = 0;
        while (wagon.MassKg * 4 / wagon.Axles > All[index].UpToKg)
        {
            index++;
        }

        return index;
    }
}
