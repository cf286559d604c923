using HumpControl.Control.Carrying;
using HumpControl.Control.Figures;
using HumpControl.Control.Tick;

namespace HumpControl.Control.Estimation;

/// <summary>The steady wind behind the gusts: a long mean of the weather station's short ones.</summary>
/// <param name="exposure">With <paramref name="veer"/>, what turns the station's wind into the wagons'.</param>
internal sealed class WindEstimate(LearntFigure exposure, LearntFigure veer)
{
    private const double StationMeanS = 10;
    private const double LongestMeanS = 300;

    /// <summary>
    /// A gust of 4 standard deviations. It must also meet the highest friction and the hardest blow to do harm.
    /// </summary>
    private const double GustFactor = 1 + 4 * Priors.GustSdShare;

    /// <summary>With no word of the weather, stability allows for a gale.</summary>
    private const double UnknownWindMps = 14;

    /// <summary>A typed-in wind is one person's look at one moment.</summary>
    private const double TypedWindErrorMps = 2;

    private long? typedAtMs;
    private double meanOfS;
    private Weather given = Weather.Calm;

    /// <summary>The operator's word, which counts only while there is no station's, and while it is fresh.</summary>
    public Weather? Typed { get; private set; }

    public bool HasStation { get; private set; }

    /// <summary>At the wagons.</summary>
    public Weather Mean => given with
    {
        WindMps = given.WindMps * Correction.Exposure,
        WindFromDeg = given.WindFromDeg + Correction.VeerDeg,
    };

    /// <summary>The station's last word keeps its correction until another takes its place.</summary>
    public (double Exposure, double VeerDeg) Correction => Typed is null ? (exposure.Mean, veer.Mean) : (1, 0);

    public bool IsKnown => HasStation || Typed is not null;

    /// <summary>The typed weather has grown too old, and nothing has taken its place.</summary>
    public bool HasLapsed => Typed is null && typedAtMs is not null;

    /// <summary>The strongest gust to be allowed for.</summary>
    public double DesignGustMps => GustOf(
        HasStation ? given.WindMps * (exposure.Mean + 2 * exposure.WholeSd) * (1 + SdShare / 2)
        : Typed is null ? Math.Max(Mean.WindMps, UnknownWindMps)
        : Mean.WindMps + TypedWindErrorMps);

    /// <summary>The error of the mean speed, as a share of it.</summary>
    public double SdShare => SdShareOver(Math.Max(meanOfS, StationMeanS));

    public static double GustOf(double meanMps) => meanMps * GustFactor;

    /// <summary>How far the wind's mean over some time differs from the steady wind, as a share of it.</summary>
    public static double SdShareOver(double durationS) =>
        Priors.GustSdShare * Math.Sqrt(Math.Min(1, 2 * Priors.GustTimeS / durationS));

    public CarriedWind Carry() => new(given, meanOfS, Typed) { TypedAtMs = typedAtMs };

    public void Restore(CarriedWind carried) => ((given, meanOfS, Typed), typedAtMs) = (carried, carried.TypedAtMs);

    public void TypeIn(Weather weather) => (Typed, typedAtMs) = (weather, null);

    /// <summary>Starts the mean again from the next reading.</summary>
    public void Restart() => meanOfS = 0;

    public void Update(Weather? station, long clockMs, double durationS)
    {
        typedAtMs ??= Typed is null ? null : clockMs;
        Typed = Math.Abs(clockMs - typedAtMs ?? 0) > ControlSettings.TypedWeatherLastsMs ? null : Typed;
        HasStation = station is not null;
        if (station is not { } reading)
        {
            (given, meanOfS) = (Typed ?? given, 0);
            return;
        }

        (Typed, typedAtMs) = (null, null);
        double veerDeg = reading.WindFromDeg - given.WindFromDeg;
        veerDeg -= 360 * Math.Round(veerDeg / 360);
        bool hasChanged = Math.Abs(reading.WindMps - given.WindMps) > 0.7 * given.WindMps + 0.3 || Math.Abs(veerDeg) > 45;
        if (meanOfS == 0 || hasChanged)
        {
            (given, meanOfS) = (reading, StationMeanS);
            return;
        }

        meanOfS = Math.Min(meanOfS + durationS, LongestMeanS);
        double gain = Math.Min(1, durationS / meanOfS);
        given = new Weather(
            given.WindMps + gain * (reading.WindMps - given.WindMps), given.WindFromDeg + gain * veerDeg, reading.TemperatureC);
    }
}
