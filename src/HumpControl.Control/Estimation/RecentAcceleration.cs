namespace HumpControl.Control.Estimation;

/// <summary>A cut's acceleration over its last steps, for readings that come late.</summary>
internal sealed class RecentAcceleration
{
    private readonly (float Mps2, float DurationS)[] steps = new (float, float)[32];
    private int count;

    public void Clear() => count = 0;

    public void Add(double accelerationMps2, double durationS) =>
        steps[count++ % steps.Length] = ((float)accelerationMps2, (float)durationS);

    /// <summary>The speed gained since some time ago, and the acceleration then.</summary>
    public (double GainedMps, double ThenMps2) Since(double agoS)
    {
        (double gainedMps, double thenMps2) = (0, 0);
        for (int index = count - 1; index >= Math.Max(0, count - steps.Length); index--)
        {
            (thenMps2, double durationS) = steps[index % steps.Length];
            if (durationS >= agoS)
            {
                break;
            }

            (gainedMps, agoS) = (gainedMps + thenMps2 * durationS, agoS - durationS);
        }

        return (gainedMps + thenMps2 * agoS, thenMps2);
    }
}
