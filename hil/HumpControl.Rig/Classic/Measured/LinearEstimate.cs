namespace HumpControl.Rig.Classic.Measured;

/// <summary>Some unknowns with their covariance, improved by recursive least squares.</summary>
internal sealed class LinearEstimate(int count)
{
    private readonly double[] values = new double[count];
    private readonly double[] covariance = new double[count * count];
    private readonly double[] spread = new double[count];

    public ref double this[int index] => ref values[index];

    public ref double Variance(int index) => ref covariance[index * count + index];

    /// <summary>Forgets all that was known of one unknown.</summary>
    public void Reset(int index, double value, double sd)
    {
        for (int other = 0; other < count; other++)
        {
            covariance[index * count + other] = covariance[other * count + index] = 0;
        }

        (values[index], Variance(index)) = (value, sd * sd);
    }

    /// <summary>Carries the doubt about one unknown into another, which has just changed by this multiple of it.</summary>
    public void Couple(int to, int from, double factor)
    {
        for (int other = 0; other < count; other++)
        {
            covariance[to * count + other] += factor * covariance[from * count + other];
        }

        for (int other = 0; other < count; other++)
        {
            covariance[other * count + to] += factor * covariance[other * count + from];
        }
    }

    /// <summary>The weighted sum of the unknowns.</summary>
    public (double Value, double Variance) Sum(ReadOnlySpan<double> weights)
    {
        double value = 0, variance = 0;
        for (int row = 0; row < count; row++)
        {
            spread[row] = 0;
            for (int column = 0; column < count; column++)
            {
                spread[row] += covariance[row * count + column] * weights[column];
            }

            value += weights[row] * values[row];
            variance += weights[row] * spread[row];
        }

        return (value, variance);
    }

    /// <summary>Takes a measurement of a weighted sum, which came out higher than expected by the surprise.</summary>
    public void Correct(ReadOnlySpan<double> weights, double surprise, double variance)
    {
        variance += Sum(weights).Variance;
        for (int row = 0; row < count; row++)
        {
            values[row] += spread[row] / variance * surprise;
            for (int column = 0; column < count; column++)
            {
                covariance[row * count + column] -= spread[row] * spread[column] / variance;
            }
        }
    }
}
