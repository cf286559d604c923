namespace HumpControl.Control.Estimation;

/// <summary>One spacing between a wagon's axles: as expected until a counter times it, and surer with each that agrees.</summary>
internal struct Dimension(Spacing spacing, double expectedM)
{
    private const double OutlierSds = 4;

    /// <summary>Bogies are made to a few patterns, and each to this tolerance.</summary>
    private const double PatternSdM = 0.003;

    /// <summary>A rougher reading cannot tell one pattern of bogie from another.</summary>
    private const double TellingSdM = 0.2;

    private int outliers;

    public Spacing Spacing { get; } = spacing;

    public double ExpectedM { get; } = expectedM;

    public double MeanM { get; private set; } = expectedM;

    /// <summary>It means nothing until there is a reading.</summary>
    public double SdM { get; private set; }

    /// <summary>Those that agree with the mean.</summary>
    public int Readings { get; private set; }

    /// <summary>No one faulty reading can have given it.</summary>
    public readonly bool IsConfirmed => Readings > 1;

    /// <summary>No one faulty radar can have given it, so it can be held against a radar.</summary>
    public readonly bool IsCertain => IsConfirmed && SdM <= PatternSdM;

    /// <summary>A yard file may describe a stranger wagon than any that we know of.</summary>
    public readonly double LeastM => Math.Min(PlausibleWagon.RangeOf(Spacing).LeastM, ExpectedM);

    public readonly double MostM => Math.Max(PlausibleWagon.RangeOf(Spacing).MostM, ExpectedM);

    /// <summary>Its readings were taken at a wrong speed, so the next replaces them.</summary>
    public void Doubt()
    {
        if (Spacing is Spacing.Coupling or Spacing.BetweenBogies && Readings > 0)
        {
            (SdM, Readings) = (MeanM / 10, 1);
        }
        else if (MeanM != ExpectedM)
        {
            this = new Dimension(Spacing, ExpectedM);
        }
    }

    /// <summary>The axle has not come after this far, so expect it somewhat further on.</summary>
    public void Exceeds(double rolledM) => MeanM = Math.Min(MostM, rolledM + Math.Max(1, (MostM - rolledM) / 4));

    public void Observe(double readM, double sdM)
    {
        double surpriseM = readM - MeanM, variance = SdM * SdM + sdM * sdM;
        bool awaitsWitness = Spacing == Spacing.Wheelbase && Readings == 1 && PlausibleWagon.WheelbasesM.Contains(MeanM);
        if (Readings > 0 && !awaitsWitness && surpriseM * surpriseM < OutlierSds * OutlierSds * variance)
        {
            double gain = SdM * SdM / variance;
            (MeanM, SdM, Readings, outliers) = (MeanM + gain * surpriseM, SdM * Math.Sqrt(1 - gain), Readings + 1, 0);
        }
        else if (Readings <= 1 || ++outliers > 1)
        {
            StartFrom(readM, sdM);
        }
    }

    private void StartFrom(double readM, double sdM)
    {
        double patternM = ExpectedM;
        foreach (double otherM in PlausibleWagon.WheelbasesM)
        {
            patternM = Math.Abs(readM - otherM) < Math.Abs(readM - patternM) ? otherM : patternM;
        }

        if (Spacing != Spacing.Wheelbase || Math.Abs(readM - patternM) > 3 * sdM)
        {
            (MeanM, SdM, Readings, outliers) = (Math.Clamp(readM, LeastM, MostM), sdM, 1, 0);
        }
        else if (sdM < TellingSdM)
        {
            // A pattern that was expected, or has been read before, is a second witness.
            (MeanM, SdM, Readings, outliers) = patternM == MeanM ? (patternM, PatternSdM, 2, 0) : (patternM, sdM, 1, 0);
        }
    }
}
