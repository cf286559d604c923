using System.Globalization;
using HumpControl.Files;

namespace HumpControl.Tables.HumpLists;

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

    /// <summary>Few wagons are of the lightest model, so three times the scatter is room enough below it.</summary>
    private const double MostUnderLeastTare = 0.1;
    private const double HeaviestAxleT = 30;

    /// <summary>Why such a wagon cannot weigh what it does; null if it can.</summary>
    public static Message? Impossibility(in Wagon wagon)
    {
        (double tonnes, double leastT, double mostT) = (wagon.MassKg / 1000, LeastKg(wagon) / 1000, wagon.Axles * HeaviestAxleT);
        Message Hint() => tonnes / 1000 >= leastT && tonnes / 1000 <= mostT ? Message.Of("mass.in_kilograms") : "";
        return tonnes < leastT ? Message.Of("mass.too_light", tonnes, wagon.TareKg / 1000, Message.Named("type", wagon.Type.Name))
            : tonnes > mostT ? Message.Of("mass.too_heavy", tonnes, HeaviestAxleT, wagon.Axles, Hint())
            : null;
    }

    /// <summary>An empty of its own tare or of the lightest model, whichever is less, as a scale may read it.</summary>
    internal static double LeastKg(in Wagon wagon) =>
        Math.Min(wagon.TareKg * (1 - MostUnderTare), wagon.LeastTareKg * (1 - MostUnderLeastTare));

    public static double ToKg(decimal tonnes) =>
        double.Parse(tonnes.ToString(CultureInfo.InvariantCulture) + "e3", CultureInfo.InvariantCulture);

    internal static string Format(double massKg) =>
        decimal.Parse(
            massKg.ToString("R", CultureInfo.InvariantCulture) + "e-3", NumberStyles.Float, CultureInfo.InvariantCulture)
            .ToString("0.0###################", CultureInfo.InvariantCulture);
}
