using System.Globalization;
using HumpControl.Physics.Wagons;

namespace HumpControl.Formats.Trains;

/// <summary>
/// Gross masses as users write them. The decimal point is moved in the text, since multiplying a double by 1000 can change
/// its last bit, and a list must mean the same however often it is written and read.
/// </summary>
public static class Tonnes
{
    /// <summary>
    /// Listed masses scatter by about 3%, so an empty wagon can be under its tare; five times that is no scatter.
    /// </summary>
    internal const double MostUnderTare = 0.15;
    private const double HeaviestAxleKg = 30_000;

    /// <summary>Why a wagon of this type cannot weigh this much; null if it can.</summary>
    public static string? Impossibility(WagonType type, double massKg)
    {
        double leastKg = type.TareKg * (1 - MostUnderTare), mostKg = type.Geometry.Axles * HeaviestAxleKg;
        string hint = massKg / 1000 >= leastKg && massKg / 1000 <= mostKg ? "; is it in kilograms?" : "";
        return massKg < leastKg ? $"{massKg / 1000:G6} t is well below the {type.TareKg / 1000:G6} t tare of type {type.Name}"
            : massKg > mostKg ? $"{massKg / 1000:G6} t is more than {HeaviestAxleKg / 1000} t on each of {type.Geometry.Axles} axles{hint}"
            : null;
    }

    public static double ToKg(decimal tonnes) =>
        double.Parse(tonnes.ToString(CultureInfo.InvariantCulture) + "e3", CultureInfo.InvariantCulture);

    internal static string Format(double massKg) =>
        decimal.Parse(
            massKg.ToString("R", CultureInfo.InvariantCulture) + "e-3", NumberStyles.Float, CultureInfo.InvariantCulture)
            .ToString("0.0###################", CultureInfo.InvariantCulture);
}
