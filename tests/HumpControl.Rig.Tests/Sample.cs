namespace HumpControl.Rig.Tests;

internal static class Sample
{
    public static double Sd(this IEnumerable<double> values)
    {
        double[] all = [.. values];
        double mean = all.Average();
        return Math.Sqrt(all.Sum(value => (value - mean) * (value - mean)) / (all.Length - 1));
    }

    public static double Share<T>(this IEnumerable<T> values, Func<T, bool> matches) =>
        values.Average(value => matches(value) ? 1.0 : 0);
}
