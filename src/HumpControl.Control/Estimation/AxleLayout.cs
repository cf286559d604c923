namespace HumpControl.Control.Estimation;

/// <summary>Where each axle of a cut is behind its front, and how well that is known.</summary>
internal sealed class AxleLayout(int mostAxles)
{
    private readonly double[] offsetsM = new double[mostAxles];
    private readonly (byte Wagon, byte Axle, float Variance)[] axles = new (byte, byte, float)[mostAxles];
    private int count;

    /// <summary>The axles before the first gap that no counter has timed.</summary>
    private int measured;

    public ReadOnlySpan<double> OffsetsM => offsetsM.AsSpan(0, count);

    /// <summary>Its wagon, and its place in that.</summary>
    public (int Wagon, int Axle) WagonOf(int axle) => (axles[axle].Wagon, axles[axle].Axle);

    /// <summary>The error of its distance from the first axle; null until that has been measured.</summary>
    public double? SdM(int axle) => axle < measured ? Math.Sqrt(axles[axle].Variance) : null;

    /// <summary>How far out that distance may well be, measured or not.</summary>
    public double DoubtM(int axle) => 2 * Math.Sqrt(axles[axle].Variance);

    public void Clear() => count = 0;

    /// <summary>
    /// A measured coupling is the sum of two overhangs, so a run of them fixes all their overhangs but for one figure. That
    /// is chosen to keep them nearest to the likely ones.
    /// </summary>
    public static void ShareCouplings(Span<WagonDimensions> wagons, Span<double> overhangsM)
    {
        for (int first = 0, end; first < wagons.Length; first = end)
        {
            (double freeM, overhangsM[first]) = (wagons[first].LikelyOverhangM, 0);
            for (end = first + 1; end < wagons.Length && wagons[end][Spacing.Coupling].Readings > 0; end++)
            {
                overhangsM[end] = wagons[end][Spacing.Coupling].MeanM - overhangsM[end - 1];
                freeM += Alternating(end - first) * (wagons[end].LikelyOverhangM - overhangsM[end]);
            }

            for (int wagon = first; wagon < end; wagon++)
            {
                double shiftM = Alternating(wagon - first) * freeM / (end - first);
                overhangsM[wagon] = Math.Max(PlausibleWagon.LeastOverhangM / 2, overhangsM[wagon] + shiftM);
            }
        }
    }

    /// <summary>Returns the farthest that an axle has moved.</summary>
    public double Lay(Span<WagonDimensions> wagons, double firstAxleM)
    {
        (double offsetM, double variance, double movedM, int before) = (firstAxleM, 0, 0, count);
        (count, measured) = (0, int.MaxValue);
        for (int wagon = 0; wagon < wagons.Length; wagon++)
        {
            for (int axle = 0; axle < wagons[wagon].Bogies * wagons[wagon].AxlesPerBogie; axle++, count++)
            {
                if (count > 0)
                {
                    ref readonly Dimension gap = ref wagons[wagon][wagons[wagon].Before(axle)];
                    double sdM = gap.Readings > 0 ? gap.SdM : (gap.MostM - gap.LeastM) / 8;
                    (offsetM, variance) = (offsetM + gap.MeanM, variance + sdM * sdM);
                    measured = gap.Readings > 0 ? measured : Math.Min(measured, count);
                }

                movedM = Math.Max(movedM, Math.Abs(offsetM - offsetsM[Math.Clamp(before - 1, 0, count)]));
                (offsetsM[count], axles[count]) = (offsetM, ((byte)wagon, (byte)axle, (float)variance));
            }
        }

        return movedM;
    }

    private static int Alternating(int place) => place % 2 == 0 ? 1 : -1;
}
