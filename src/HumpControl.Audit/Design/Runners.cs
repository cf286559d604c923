namespace HumpControl.Audit.Design;

/// <summary>A wagon seen by its rolling resistance.</summary>
internal sealed record Runner(string Name, Wagon Wagon, double ResistanceNPerKn)
{
    public double LengthM => Wagon.LengthM;

    /// <summary>The energy height of a speed, with the wheelsets' rotation.</summary>
    public double HeadM(double speedMps) => Wagon.InertiaKg * speedMps * speedMps / (2000 * Wagon.WeightKn);

    /// <summary>
    /// The head that a retarder takes off when it is held at a step for the whole passage, at nominal friction.
    /// </summary>
    public double HeadM(RetarderType type, int step) =>
        2 * Wagon.Axles * type.ForceN(Math.Min(step, type.TopStep)) * type.BrakingPerForce * type.LengthM
        / (1000 * Wagon.WeightKn);
}

/// <summary>
/// The runners of hump design practice, and the modern wagons of Ivankova and others (2021), in a yard's own types.
/// </summary>
internal sealed class Runners(Yard yard)
{
    private const double CassetteBearingsNPerKn = 0.3;

    public Runner VeryBad { get; } = Of(yard, "very bad runner", 22, 4.5);

    public Runner Bad { get; } = Of(yard, "bad runner", 25, 4.0);

    public Runner Good { get; } = Of(yard, "good runner", 70, 0.8);

    public Runner VeryGood { get; } = Of(yard, "very good runner", 92, 0.5);

    public ImmutableArray<Runner> Modern { get; } =
    [
        Of(yard, "gondola with 25 t axles", 4 * 25, CassetteBearingsNPerKn),
        Of(yard, "gondola with 27 t axles", 4 * 27, CassetteBearingsNPerKn),
        Of(yard, "articulated wagon with 27 t axles", 6 * 27, CassetteBearingsNPerKn, "articulated"),
    ];

    private static Runner Of(Yard yard, string name, double grossT, double resistanceNPerKn, string type = "gondola") =>
        new(name, new Wagon(yard.WagonTypes.Concat(WagonType.Standard).First(each => each.Name == type), 1000 * grossT),
            resistanceNPerKn);
}
