using HumpControl.Securing.Profiles;

namespace HumpControl.Securing.Norms;

public enum Norm
{
    /// <summary>For a group of like wagons, or for shoes under its heaviest wagons or under axles of 15 t or more.</summary>
    Optimal,

    /// <summary>For shoes under empty wagons, or wagons of unknown mass.</summary>
    Extreme,
}

public enum WindForce
{
    Ordinary,

    /// <summary>Above <see cref="NormRule.StrongAboveMps"/>.</summary>
    Strong,

    /// <summary>Declared, or from <see cref="NormRule.StormFromMps"/>.</summary>
    Storm,
}

/// <summary>The formulas of section 2 of the 1996 recommendations, with the later rule for wind.</summary>
public readonly record struct NormRule(Norm Norm, WindForce Wind = WindForce.Ordinary)
{
    public const double StrongAboveMps = 15;

    /// <summary>Where Beaufort's force 10, a storm, begins.</summary>
    public const double StormFromMps = 24.5;

    /// <summary>The conventional four-axle wagon (3.1).</summary>
    public const double WagonLengthM = 14;
    public const int WagonAxles = 4;

    private const double UnitAxles = 200;

    /// <summary>The shoes that the wind adds for each axle, on any grade.</summary>
    internal double WindShoesPerAxle => WindShoes / UnitAxles;

    /// <summary>For n axles on a grade of i ‰.</summary>
    public string Formula => $"n/200·({GradeFactor}i + 1){(Wind == WindForce.Ordinary ? "" : $" + {WindShoes}n/200")}";

    private int WindShoes => Wind switch { WindForce.Storm => 7, WindForce.Strong => 3, _ => 0 };

    private double GradeFactor => Norm == Norm.Optimal ? 1.5 : 4;

    /// <param name="storm">The station has declared a storm, whatever the speed.</param>
    public static WindForce WindOf(double windMps, bool storm = false) =>
        storm || windMps >= StormFromMps ? WindForce.Storm : windMps > StrongAboveMps ? WindForce.Strong : WindForce.Ordinary;

    /// <summary>What one axle adds to the need.</summary>
    /// <param name="fallPermille">Towards the shoes; negative on an opposing grade.</param>
    internal double ShoesPerAxle(double fallPermille)
    {
        bool level = fallPermille is <= TrackProfile.Slack and > TrackProfile.Slack - TrackProfile.LevelBelowPermille;
        double slope = level ? 0 : Math.Sign(fallPermille) * (GradeFactor * Math.Abs(fallPermille) + 1);
        return slope / UnitAxles + WindShoesPerAxle;
    }

    /// <summary>The even grade on which these shoes hold just these axles (7.2).</summary>
    internal double EquivalentPermille(int shoes, int axles) => (UnitAxles * shoes - axles) / (GradeFactor * axles);

    /// <summary>Down to an even number, as no wagon has an odd one (2.3).</summary>
    internal static int WholeAxles(double axles) => 2 * (int)Math.Floor((axles + TrackProfile.Slack) / 2);

    internal static int WholeShoes(double need) => Math.Max(1, (int)Math.Ceiling(need - TrackProfile.Slack));
}
