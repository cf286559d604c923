namespace HumpControl.Rig.Truth;

/// <summary>What is hidden about one retarder.</summary>
internal readonly record struct TrueRetarder(double ApplyS, double ReleaseS, double Wear)
{
    /// <summary>The speed at which a shoe has its nominal friction.</summary>
    private const double NominalAtMps = 4;

    /// <summary>By step, from 1: its force over the yard file's. Null where they are the same.</summary>
    public double[]? ForceFactors { get; init; }

    /// <summary>The share of the nominal friction that is lost for each m/s.</summary>
    public double FadePerMps { get; init; }

    public double ForceFactor(int step) => step == 0 ? 1 : ForceFactors?[step - 1] ?? 1;

    public double FrictionAt(double speedMps) => Math.Max(0, 1 + FadePerMps * (NominalAtMps - speedMps));

    public TrueRetarder AsBuilt(RetarderType type, Departures draw)
    {
        double top = draw.UniformFactor(0.75, 1.2);
        return this with
        {
            ApplyS = type.ApplyS * draw.UniformFactor(0.8, 1.4),
            ReleaseS = type.ReleaseS * draw.UniformFactor(0.8, 1.4),
            FadePerMps = draw.Uniform(0, 0, 0.05),
            ForceFactors = [.. Enumerable.Range(1, type.TopStep - 1).Select(_ => top * draw.NormalFactor(0.04)), top],
        };
    }
}
