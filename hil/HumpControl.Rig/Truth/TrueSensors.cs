namespace HumpControl.Rig.Truth;

/// <param name="PhaseMs">It gives a new value when the clock is this far into its period.</param>
internal sealed record TrueRadar(double FromM, double ToM, double Gain, double DelayMs, double SdMps, int PeriodMs, int PhaseMs)
{
    /// <summary>A reading this far out is not noise: five times its own σ, or that of its data sheet.</summary>
    public double ToleranceMps => Math.Max(0.15, 5 * SdMps);
}

/// <inheritdoc cref="TrueRadar"/>
internal readonly record struct TrueGauge(double Gain, int PhaseMs);

/// <summary>What is hidden about a yard's counters, radars, scale, gauges and weather station.</summary>
internal sealed class TrueSensors
{
    public const double RadarCorrelationS = 0.5;
    public const double RadarLostEveryS = 20;

    private const int ScanMs = IPolicy.ScanMs;
    private const double DrawnRadarDelayMs = 50;
    private const double DrawnRadarSdMps = 0.03;
    private const double DrawnScaleSd = 0.03;
    private static readonly int[] RadarPeriodsMs = [20, 40, 100];

    /// <summary>As the drawings and data sheets have them.</summary>
    public TrueSensors(Yard yard, Day day)
    {
        CounterAtM = [.. yard.Counters.Select(counter => counter.AtM)];
        Radars = [.. yard.Radars.Select(radar =>
            new TrueRadar(radar.FromM, radar.ToM, Gain: 1, DrawnRadarDelayMs, day.Spread * DrawnRadarSdMps, ScanMs, PhaseMs: 0))];
        Gauges = [.. yard.Routes.Select(_ => new TrueGauge(Gain: 1, PhaseMs: 0))];
        (ScaleSd, GaugeSdM) = (day.Spread * DrawnScaleSd, day.Spread * 3);
    }

    /// <summary>As built.</summary>
    public TrueSensors(Yard yard, Day day, long seed, double scale)
        : this(yard, day)
    {
        var draw = new Departures(new SeededRandom(seed, Purpose.Sensors), scale);
        (AreAsBuilt, GaugePeriodMs, GaugeStepM) = (true, 1000, seed % 2 == 0 ? 25 : 0);
        (ScaleGain, ScaleSd, CounterSdM) = (draw.NormalFactor(0.02), draw.Scaled(DrawnScaleSd, 0.05), draw.Scaled(0, 0.02));
        (MastShare, MastOffDeg) = (draw.UniformFactor(0.7, 1.2), draw.Normal(10));
        RadarLostForS = (draw.Scaled(0, 0.1), draw.Scaled(0, 0.5));
        CounterAtM = [.. yard.Counters.Select(counter => counter.AtM + draw.Normal(0.12))];
        Radars = [.. yard.Radars.Select(radar => Draw(radar, draw))];
        Gauges = [.. yard.Routes.Select(_ => new TrueGauge(draw.NormalFactor(0.015), DrawPhaseMs(GaugePeriodMs, draw)))];
    }

    /// <summary>Axles are then timed by the PLC's scan, and half of a radar's variance is correlated.</summary>
    public bool AreAsBuilt { get; }

    public int CounterScanMs => AreAsBuilt ? 10 : 1;

    public double[] CounterAtM { get; }

    public double CounterSdM { get; }

    public TrueRadar[] Radars { get; }

    public (double From, double To) RadarLostForS { get; }

    /// <summary>The longest that a sound radar has no signal from a cut, in whole scans.</summary>
    public int LongestRadarGapMs => ScanMs * (int)Math.Ceiling(1000 * RadarLostForS.To / ScanMs);

    public double ScaleGain { get; } = 1;

    public double ScaleSd { get; }

    /// <summary>By route index.</summary>
    public TrueGauge[] Gauges { get; }

    public double GaugeSdM { get; }

    public int GaugePeriodMs { get; } = ScanMs;

    /// <summary>Track circuits round down to this; 0 for gauges that read smoothly.</summary>
    public double GaugeStepM { get; }

    /// <summary>What the mast reads of the wind at the wagons.</summary>
    public double MastShare { get; } = 1;

    public double MastOffDeg { get; }

    public Weather AtMast(in Weather weather) => !AreAsBuilt ? weather : weather with
    {
        WindMps = MastShare * weather.WindMps,
        WindFromDeg = (weather.WindFromDeg + MastOffDeg + 720) % 360,
    };

    private static TrueRadar Draw(Radar radar, Departures draw)
    {
        int periodMs = RadarPeriodsMs[draw.Below(RadarPeriodsMs.Length)];
        return new TrueRadar(
            radar.FromM + draw.Normal(2), radar.ToM + draw.Normal(2), draw.NormalFactor(0.008),
            draw.Uniform(DrawnRadarDelayMs, 50, 200), draw.Uniform(DrawnRadarSdMps, 0.03, 0.10), periodMs,
            DrawPhaseMs(periodMs, draw));
    }

    private static int DrawPhaseMs(int periodMs, Departures draw) => ScanMs * draw.Below(periodMs / ScanMs);
}
