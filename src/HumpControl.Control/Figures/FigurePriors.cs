using HumpControl.Control.Tick;
using Prior = (double Value, double Sd, double LastingSd, double Least, double Most);

namespace HumpControl.Control.Figures;

/// <summary>
/// How far each kind of figure may be from the drawings before anything is learnt, and how far it may ever be learnt to be.
/// These are our own engineering figures. What lies outside the bounds is a fault to be mended.
/// </summary>
internal static class FigurePriors
{
    /// <summary>A track's resistance is out by one figure for its whole length, and by another for each stretch.</summary>
    public const double TrackSdNPerKn = 0.2, TrackStretchSdNPerKn = 0.2;

    /// <summary>A lag that is drawn shorter than this, or as none, is still in as much doubt.</summary>
    private const double ShortLagS = 0.2;

    /// <summary>No shoes move in no time.</summary>
    private const double ShortestLagS = 0.01;

    /// <param name="lagS">The yard file's, for a lag.</param>
    public static Figure Drawn(FigureKind kind, string device = "", double lagS = 0)
    {
        (double value, double sd, _, _, _) = Of(kind, lagS);
        return new Figure(kind, device, value, sd) { Drawn = value };
    }

    public static (double Least, double Most) RangeOf(Figure drawn)
    {
        (_, _, _, double least, double most) = Of(drawn.Kind, drawn.Drawn);
        return (least, most);
    }

    /// <summary>
    /// The doubt that no number of cuts removes. The model is never exact, and figures of different groups pass their errors
    /// to one another, which their covariances do not show.
    /// </summary>
    public static double LastingSdOf(Figure drawn) => Of(drawn.Kind, drawn.Drawn).LastingSd;

    private static Prior Of(FigureKind kind, double lagS) => kind switch
    {
        FigureKind.RadarGain => (1, 0.012, 0.001, 0.94, 1.06),
        FigureKind.RadarDelayS => (0.1, 0.07, 0.015, 0, 0.5),
        FigureKind.RadarNoiseMps => (0.06, 0.03, 0.001, 0.005, 0.3),
        FigureKind.RadarWanderMps => (0.04, 0.02, 0.0015, 0.002, 0.3),
        FigureKind.CounterOffsetM => (0, 0.2, 0.08, -1.5, 1.5),
        FigureKind.CounterNoiseM => (0.03, 0.015, 0.001, 0.003, 0.15),
        FigureKind.ScaleGain => (1, 0.03, 0.001, 0.85, 1.15),
        FigureKind.ScaleNoise => (0.06, 0.02, 0.001, 0.01, 0.15),
        FigureKind.GaugeGain => (1, 0.02, 0.0025, 0.9, 1.1),
        FigureKind.GaugeStepM => (0, 15, 0, 0, 60),
        FigureKind.RetarderStrength => (1, RetarderCondition.UnlearntSd, 0.02, 0.01, 10),
        FigureKind.RetarderStepShare => (1, 0.05, 0.015, 0.75, 1.25),
        FigureKind.RetarderFadePerMps => (0, 0.03, 0.007, -0.05, 0.12),
        FigureKind.RetarderApplyS or FigureKind.RetarderReleaseS =>
            (Math.Max(lagS, ShortestLagS), 0.25 * Math.Max(lagS, ShortLagS), 0.04 * lagS,
                Math.Max(0.3 * lagS, ShortestLagS), 2 * Math.Max(lagS, ShortLagS)),
        FigureKind.ResistanceNPerKn => (0, 0.5, 0.12, -4, 4),
        FigureKind.CurveShare => (1, 0.2, 0.1, 0.2, 2.5),
        FigureKind.CurveSpeedShare => (1, 0.3, 0.15, 0, 2.5),
        FigureKind.CurveResistanceNmPerKn => (0, 200, 30, -50, 900),
        FigureKind.ResistanceNPerKnPerMps => (0, 0.05, 0.015, -0.15, 0.25),
        FigureKind.BowlResistanceNPerKn => (0, 0.3, 0.04, -2, 2),
        FigureKind.WindExposure => (1, 0.2, 0.03, 0.4, 2.5),
        FigureKind.WindVeerDeg => (0, 12, 2, -60, 60),
        _ => throw new ArgumentOutOfRangeException(nameof(kind)),
    };
}
