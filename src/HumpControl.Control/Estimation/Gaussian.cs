using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using HumpControl.Control.Tick;

namespace HumpControl.Control.Estimation;

/// <summary>
/// The algebra of a Kalman filter whose first two states are a place and a speed, and whose others are causes of
/// acceleration. A reading rests on only a few states, which keeps each step to row operations.
/// </summary>
internal sealed class Gaussian(int capacity, double[] covariance)
{
    public const int Place = 0;
    public const int Speed = 1;

    private readonly double[] mean = new double[Padded(capacity)];
    private readonly double[] scratch = new double[Padded(capacity)];
    private int size;

    /// <summary>The states from here on owe nothing to the others yet, and are left out of the work.</summary>
    private int tied;

    /// <summary>By state: the end of the run that it was set with.</summary>
    private readonly int[] runEnds = new int[Padded(capacity)];

    public ref double this[int state] => ref mean[state];

    public static int CovariancesFor(int states) => Padded(states) * Padded(states);

    public double Variance(int state) => Covariance(state, state);

    public double Covariance(int first, int second) => covariance[first * size + second];

    /// <summary>Of a weighted sum of states.</summary>
    public double Variance(ReadOnlySpan<(int State, double Weight)> terms)
    {
        double variance = 0;
        foreach ((int one, double weight) in terms)
        {
            foreach ((int other, double otherWeight) in terms)
            {
                variance += weight * otherWeight * Covariance(one, other);
            }
        }

        return Math.Max(0, variance);
    }

    /// <inheritdoc cref="Variance(ReadOnlySpan{ValueTuple{int, double}})"/>
    public Estimate Of(ReadOnlySpan<(int State, double Weight)> terms)
    {
        double sum = 0;
        foreach ((int state, double weight) in terms)
        {
            sum += weight * mean[state];
        }

        return new Estimate(sum, Math.Sqrt(Variance(terms)));
    }

    public void Reset(int states)
    {
        (size, tied) = (Padded(states), Padded(Speed + 1));
        Array.Clear(runEnds);
        Array.Clear(mean);
        Array.Clear(covariance, 0, size * size);
    }

    /// <summary>Replaces all that is known of one state.</summary>
    public void Set(int state, double value, double sd)
    {
        Tie(state);
        mean[state] = value;
        Row(state).Clear();
        Mirror(state);
        Widen(state, sd * sd);
    }

    /// <summary>The same for a run of states, from their means and then their covariance by rows.</summary>
    public void Set(int first, int count, ReadOnlySpan<double> belief)
    {
        for (int state = 0; state < tied && first < tied; state++)
        {
            WholeRow(state).Slice(first, count).Clear();
        }

        runEnds.AsSpan(first, count).Fill(first + count);

        belief[..count].CopyTo(mean.AsSpan(first));
        for (int index = 0; index < count; index++)
        {
            WholeRow(first + index).Clear();
            belief.Slice(count * (index + 1), count).CopyTo(WholeRow(first + index)[first..]);
        }
    }

    public void CopyTo(int first, int count, Span<double> belief)
    {
        mean.AsSpan(first, count).CopyTo(belief);
        for (int index = 0; index < count; index++)
        {
            WholeRow(first + index).Slice(first, count).CopyTo(belief[(count * (index + 1))..]);
        }
    }

    public void Widen(int state, double variance) => covariance[state * size + state] += variance;

    /// <summary>
    /// Lets a state forget: it keeps the share <paramref name="kept"/>, and its spread tends to <paramref name="sd"/>.
    /// </summary>
    public void Fade(int state, double kept, double sd)
    {
        Tie(state);
        double variance = Variance(state);
        mean[state] *= kept;
        foreach (ref double entry in Row(state))
        {
            entry *= kept;
        }

        Mirror(state);
        covariance[state * size + state] = kept * kept * variance + (1 - kept * kept) * sd * sd;
    }

    /// <param name="slopes">How the acceleration changes with each state.</param>
    public void Propagate(double accelerationMps2, ReadOnlySpan<double> slopes, double durationS)
    {
        mean[Place] += (mean[Speed] + accelerationMps2 * durationS / 2) * durationS;
        mean[Speed] += accelerationMps2 * durationS;

        slopes = slopes[..(slopes.LastIndexOfAnyExcept(0) + 1)];
        Tie(Math.Max(0, slopes.Length - 1));
        Span<double> withAcceleration = scratch.AsSpan(0, tied);
        withAcceleration.Clear();
        for (int state = 0; state < slopes.Length; state++)
        {
            if (slopes[state] != 0)
            {
                AddScaled(withAcceleration, Row(state), slopes[state]);
            }
        }

        AddScaled(Row(Place), Row(Speed), durationS);
        AddScaled(Row(Place), withAcceleration, durationS * durationS / 2);
        AddScaled(Row(Speed), withAcceleration, durationS);
        PropagateCorner(Row(Place), slopes, durationS);
        PropagateCorner(Row(Speed), slopes, durationS);
        Mirror(Place);
        Mirror(Speed);
    }

    /// <summary>Takes in a reading of a weighted sum of states.</summary>
    public void Observe(ReadOnlySpan<(int State, double Weight)> terms, double surprise, double noiseVariance)
    {
        foreach ((int state, _) in terms)
        {
            Tie(state);
        }

        Span<double> withReading = scratch.AsSpan(0, tied);
        withReading.Clear();
        foreach ((int state, double weight) in terms)
        {
            AddScaled(withReading, Row(state), weight);
        }

        double precision = 1 / (Variance(terms) + noiseVariance);
        AddScaled(mean.AsSpan(0, tied), withReading, surprise * precision);
        for (int state = 0; state < tied; state++)
        {
            if (withReading[state] != 0)
            {
                AddScaled(Row(state), withReading, -withReading[state] * precision);
            }
        }
    }

    private static int Padded(int states) => (states + 3) / 4 * 4;

    private static void PropagateCorner(Span<double> row, ReadOnlySpan<double> slopes, double durationS)
    {
        double withAcceleration = 0;
        for (int state = 0; state < slopes.Length; state++)
        {
            withAcceleration += slopes[state] * row[state];
        }

        row[Place] += (row[Speed] + withAcceleration * durationS / 2) * durationS;
        row[Speed] += withAcceleration * durationS;
    }

    private static void AddScaled(Span<double> target, ReadOnlySpan<double> source, double factor)
    {
        Span<Vector256<double>> targets = MemoryMarshal.Cast<double, Vector256<double>>(target);
        ReadOnlySpan<Vector256<double>> sources = MemoryMarshal.Cast<double, Vector256<double>>(source);
        for (int index = 0; index < targets.Length; index++)
        {
            targets[index] += sources[index] * factor;
        }
    }

    /// <summary>Padding may take in the first states of the next run, but they stay untied until their run is.</summary>
    private void Tie(int state) => tied = Math.Max(tied, Padded(Math.Max(state + 1, runEnds[state])));

    private Span<double> WholeRow(int state) => covariance.AsSpan(state * size, size);

    private Span<double> Row(int state) => covariance.AsSpan(state * size, tied);

    private void Mirror(int state)
    {
        for (int other = 0; other < tied; other++)
        {
            covariance[other * size + state] = covariance[state * size + other];
        }
    }
}
