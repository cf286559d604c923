namespace HumpControl.Control.Cuts;

/// <summary>The hardest forces that a trial saw in a cut's couplers, from its free front end (0) to its free rear end.</summary>
internal sealed class CouplerPeaks(int mostWagons)
{
    public float[] BuffN { get; } = new float[mostWagons + 1];

    public float[] DraftN { get; } = new float[mostWagons + 1];

    public double FastestMps { get; set; }

    public void CopyFrom(CouplerPeaks other)
    {
        other.BuffN.CopyTo(BuffN, 0);
        other.DraftN.CopyTo(DraftN, 0);
        FastestMps = other.FastestMps;
    }
}
