namespace HumpControl.Rig.Classic.Measured;

/// <summary>A cut's expected resistance in its track, beyond its class's mean.</summary>
/// <param name="Terms">What each correction was multiplied by.</param>
/// <param name="ScatterNPerKn">The part of the doubt that no correction can remove, before the running scale.</param>
internal sealed record BowlForecast(double ExtraNPerKn, double SdNPerKn, double[] Terms, double ScatterNPerKn);

/// <summary>
/// Running corrections from a cut's resistance on the hump to its resistance in the bowl, as the gauges show it: one for
/// each track, one for each lead that tracks share, and a few for the whole yard.
/// </summary>
internal sealed class TrackCorrections
{
    /// <summary>How large a correction may be, before any cut has shown it.</summary>
    private const double TrackSdNPerKn = 0.22, LeadSdNPerKn = 0.1, YardSd = 0.25;

    /// <summary>What a wagon's resistance may change by in the bowl, and the doubtful share of the wind's effect.</summary>
    private const double BowlSdNPerKn = 0.12, WindShare = 0.15;

    /// <summary>A measurement further from the table is of a cut that met another.</summary>
    private const double MostSds = 5;

    private const int YardTerms = 8;
    private const double BowlSpeedMps = 1.7;

    private readonly ImmutableArray<Section> sections;
    private readonly LinearEstimate corrections;

    /// <summary>How the squares of the forecasts' errors compare with what was expected, for light cuts and the rest.</summary>
    private readonly RunningMean[] scatterScales = [new(0.9, 20, 300), new(0.9, 20, 300)];

    public TrackCorrections(Yard yard)
    {
        (sections, corrections) = (yard.Sections, new LinearEstimate(YardTerms + yard.Sections.Length));
        for (int index = 0; index < YardTerms; index++)
        {
            corrections.Reset(index, 0, YardSd);
        }

        for (int index = 0; index < sections.Length; index++)
        {
            corrections.Reset(YardTerms + index, 0, sections[index].Track is null ? LeadSdNPerKn : TrackSdNPerKn);
        }
    }

    public BowlForecast Forecast(MeasuredCut cut, Weather weather)
    {
        double ResistanceIn(Weather air) =>
            -cut.AccelerationMps2(cut.Route.BowlFromM + 2 * cut.LengthM, BowlSpeedMps, air) / cut.Mps2PerNPerKn;

        (double tabled, double tabledSd) = cut.Tabled;
        double measured = Math.Clamp(cut.ExtraNPerKn - tabled, -MostSds * tabledSd, MostSds * tabledSd + 1);
        double light = IsLight(cut) ? 1 : 0, shortness = 4.0 / cut.Axles - 0.7;

        // The mast may misjudge the wind's speed and its direction, and curves may cost a slow cut more than the file says.
        double wind = ResistanceIn(weather) - ResistanceIn(weather with { WindMps = 0 });
        double veer = ResistanceIn(weather with { WindFromDeg = weather.WindFromDeg + 20 }) - ResistanceIn(weather);
        double usualMps = 0.75 * cut.Route.Retarders[^1].Type.MaxEntrySpeedMps;
        double fasterMps = cut.Position == cut.Route.Positions.Length - 1 ? cut.SpeedMps - usualMps : 0;
        double[] terms =
        [
            1, light, measured, light * measured, shortness, wind, veer, fasterMps,
            .. sections.Select(section => cut.Route.Sections.Contains(section) ? 1.0 : 0),
        ];

        (double correction, double variance) = corrections.Sum(terms);
        double scatter = double.Hypot(cut.ExtraSdNPerKn, double.Hypot(BowlSdNPerKn, WindShare * wind));
        double sd = Math.Sqrt(variance + ScatterScale(cut).Value * scatter * scatter);
        return new BowlForecast(tabled + measured + correction, sd, terms, scatter);
    }

    /// <summary>Once the gauge has followed the cut, whose resistance then blends the forecast with what the gauge saw.</summary>
    public void Learn(MeasuredCut cut, BowlForecast forecast)
    {
        double expected = forecast.SdNPerKn * forecast.SdNPerKn;
        double seenShare = 1 - cut.ExtraSdNPerKn * cut.ExtraSdNPerKn / expected;
        if (seenShare < 0.2)
        {
            return;
        }

        double errorVariance = expected / seenShare, bound = 3 * Math.Sqrt(errorVariance);
        double error = Math.Clamp((cut.ExtraNPerKn - forecast.ExtraNPerKn) / seenShare, -bound, bound);
        RunningMean scale = ScatterScale(cut);
        double scatterVariance = scale.Value * forecast.ScatterNPerKn * forecast.ScatterNPerKn;
        corrections.Correct(forecast.Terms, error, scatterVariance + errorVariance - expected);
        scale.Add(scale.Value * (1 + seenShare * (error * error / errorVariance - 1)));
    }

    private static bool IsLight(ClassicCut cut) => cut.MeanClass <= 1;

    private RunningMean ScatterScale(ClassicCut cut) => scatterScales[IsLight(cut) ? 0 : 1];
}
