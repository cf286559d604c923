namespace HumpControl.Rig.Tests;

internal static class Sample
{
    public static double Sd(this IEnumerable<double> values)
    {
        double[] all = [.. values];
        double mean = all.Average();
        return Math.Sqrt(all.Sum(value => (value - mean) * (value - mean)) / (all.Length - 1));
    }

    /// <summary>For 600 values or more.</summary>
    public static void AssertUniform(this IEnumerable<double> values, double from, double to)
    {
        double[] shares = [.. values.Select(value => (value - from) / (to - from))];
        Assert.InRange(shares.Min(), 0, 0.02);
        Assert.InRange(shares.Max(), 0.98, 1);
        Assert.Equal(0.5, shares.Average(), 0.04);
    }

    public static double Share<T>(this IEnumerable<T> values, Func<T, bool> matches) =>
        values.Average(value => matches(value) ? 1.0 : 0);
}
