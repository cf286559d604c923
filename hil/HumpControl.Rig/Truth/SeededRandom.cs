using System.Numerics;
using System.Runtime.CompilerServices;

namespace HumpControl.Rig.Truth;

/// <summary>What a stream of draws is for. Streams are apart so that no policy can shift the draws of another purpose.</summary>
internal enum Purpose
{
    Site,
    Consist,
    List,
    Wagons,
    FreeLengths,
    Weather,
    Cut,
    Gusts,
    Scale,
    Readings,
    Faults,
    Stock,
    Sensors,
    Counts,
    Shoes,
    Lags,
    Line,
}

/// <summary>One seeded stream: xoshiro256++ (Blackman and Vigna), started by SplitMix64.</summary>
internal sealed class SeededRandom
{
    // The ziggurat of Marsaglia and Tsang: 128 layers of equal area under the normal density.
    private const int Layers = 128;
    private const double TailFrom = 3.442619855899;
    private const double LayerArea = 9.91256303526217e-3;
    private static readonly double[] LayerEdges = StackLayers();

    private ulong s0, s1, s2, s3;

    public SeededRandom(long seed, Purpose purpose, int train = 0, int wagon = 0)
    {
        ulong key = Mix(Mix(Mix(Mix((ulong)seed) + (ulong)purpose) + (ulong)train) + (ulong)wagon);
        s0 = Mix(key);
        s1 = Mix(s0);
        s2 = Mix(s1);
        s3 = Mix(s2);
    }

    /// <summary>From 0 up to, but never, 1.</summary>
    public double Uniform() => (long)(Next() >> 11) * (1.0 / (1L << 53));

    public double Uniform(double from, double to) => from + (to - from) * Uniform();

    public int Below(int count) => (int)(Uniform() * count);

    /// <summary>Null if there is nothing to choose from.</summary>
    public T? Pick<T>(IEnumerable<T> choices)
        where T : class => choices.ToArray() is [_, ..] all ? all[Below(all.Length)] : null;

    public bool Chance(double probability) => Uniform() < probability;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Normal()
    {
        ulong bits = Next();
        int layer = (int)(bits & (Layers - 1));
        double x = ((long)bits >> 11) * (1.0 / (1L << 52)) * LayerEdges[layer];
        return Math.Abs(x) < LayerEdges[layer + 1] ? x : NormalAtEdge(layer, x);
    }

    /// <summary>Marsaglia and Tsang's method, which needs a standard deviation no greater than the mean.</summary>
    public double Gamma(double mean, double sd)
    {
        double shape = mean * mean / (sd * sd), d = shape - 1.0 / 3, c = 1 / Math.Sqrt(9 * d);
        while (true)
        {
            double x = Normal(), root = 1 + c * x, v = root * root * root;
            if (v > 0 && Math.Log(1 - Uniform()) < x * x / 2 + d * (1 - v + Math.Log(v)))
            {
                return d * v * mean / shape;
            }
        }
    }

    private double NormalAtEdge(int layer, double x)
    {
        if (layer > 0)
        {
            return Uniform(Density(LayerEdges[layer]), Density(LayerEdges[layer + 1])) < Density(x) ? x : Normal();
        }

        double beyond;
        do
        {
            beyond = -Math.Log(1 - Uniform()) / TailFrom;
        }
        while (-2 * Math.Log(1 - Uniform()) < beyond * beyond);
        return Math.CopySign(TailFrom + beyond, x);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ulong Next()
    {
        ulong result = BitOperations.RotateLeft(s0 + s3, 23) + s0, shifted = s1 << 17;
        s2 ^= s0;
        s3 ^= s1;
        s1 ^= s2;
        s0 ^= s3;
        s2 ^= shifted;
        s3 = BitOperations.RotateLeft(s3, 45);
        return result;
    }

    private static ulong Mix(ulong z)
    {
        z += 0x9E3779B97F4A7C15;
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return z ^ (z >> 31);
    }

    private static double Density(double x) => Math.Exp(-x * x / 2);

    private static double[] StackLayers()
    {
        double[] edges = new double[Layers + 1];
        (edges[0], edges[1]) = (LayerArea / Density(TailFrom), TailFrom);
        for (int layer = 2; layer < Layers; layer++)
        {
            edges[layer] = Math.Sqrt(-2 * Math.Log(LayerArea / edges[layer - 1] + Density(edges[layer - 1])));
        }

        return edges;
    }
}
