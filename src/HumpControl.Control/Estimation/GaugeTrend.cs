namespace HumpControl.Control.Estimation;

/// <summary>Whether a gauge's reading moves on steadily one way, as it does for wagons that roll.</summary>
internal sealed class GaugeTrend(GaugeModel gauge)
{
    private const double LeastStrideM = 5 * Priors.GaugeSdM;
    private const double SlowestMps = 0.2, FastestMps = 10;
    private const double SmoothingS = 1.5;

    private double lastM = double.NaN;
    private double strideFromM;
    private double sinceStrideS;

    /// <summary>In a row: away from the hump, or below zero towards it.</summary>
    private int strides;

    /// <summary>Smoothed; NaN for no signal.</summary>
    public double ReadM { get; private set; }

    public double StrideM => Math.Max(LeastStrideM, 0.9 * gauge.MostStepM);

    /// <summary>In this scan it has begun again from the reading.</summary>
    public bool IsAfresh { get; private set; }

    /// <summary>
    /// Those in a row beyond what a rebound explains, and noise, which can move a gauge by one of its steps. Below zero they are
    /// towards the hump.
    /// </summary>
    public int SureStrides => Math.Sign(strides) * Math.Max(0, Math.Abs(strides) - (gauge.MostStepM > 0 ? 2 : 1));

    /// <param name="isWatching">False while the reading has some other cause to move.</param>
    public void Follow(bool isWatching, double durationS)
    {
        double changeM = Math.Abs(gauge.ReadM - lastM);
        (lastM, sinceStrideS) = (gauge.ReadM, sinceStrideS + durationS);
        ReadM += (gauge.ReadM - ReadM) * Math.Min(1, durationS / SmoothingS);

        // No wagon moves as fast as a reading that has been lost, or has found other wagons.
        IsAfresh = !isWatching || !(changeM <= LeastStrideM + gauge.MostStepM + FastestMps * durationS);
        if (IsAfresh)
        {
            (ReadM, strideFromM, strides, sinceStrideS) = (gauge.ReadM, gauge.ReadM, 0, 0);
        }
        else if (Math.Abs(ReadM - strideFromM) >= StrideM)
        {
            int way = Math.Sign(ReadM - strideFromM);
            (strides, strideFromM, sinceStrideS) = (way == Math.Sign(strides) ? strides + way : way, ReadM, 0);
        }
        else if (sinceStrideS > StrideM / SlowestMps / (SureStrides != 0 ? 2 : 1))
        {
            (strides, strideFromM, sinceStrideS) = (0, ReadM, 0);
        }
    }
}
