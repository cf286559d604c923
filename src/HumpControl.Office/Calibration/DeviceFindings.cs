using static HumpControl.Office.Calibration.FitterFindingKind;

namespace HumpControl.Office.Calibration;

/// <summary>Findings that one figure shows by itself. The sizes are our own, and the manual lists them.</summary>
internal static class DeviceFindings
{
    private static readonly ILookup<FigureKind, Rule> Rules = new Rule[]
    {
        new(FigureKind.RetarderStrength, FindingUnit.Percent, 15, RetarderStrong, null),
        new(FigureKind.RetarderStrength, FindingUnit.Percent, 20, null, RetarderWeak),
        new(FigureKind.RetarderStepShare, FindingUnit.Percent, 15, StepStrong, StepWeak),
        new(FigureKind.RetarderReleaseS, FindingUnit.S, 0.2, SlowRelease, null),
        new(FigureKind.RetarderApplyS, FindingUnit.S, 0.3, SlowApply, null),
        new(FigureKind.ScaleGain, FindingUnit.Percent, 3, ScaleHigh, ScaleLow),
        new(FigureKind.ScaleNoise, FindingUnit.Percent, 8, ScaleNoisy, null, IsFromZero: true),
        new(FigureKind.RadarGain, FindingUnit.Percent, 1, RadarHigh, RadarLow),
        new(FigureKind.RadarDelayS, FindingUnit.S, 0.25, RadarLate, null, IsFromZero: true),
        new(FigureKind.RadarNoiseMps, FindingUnit.Mps, 0.1, RadarNoisy, null, IsFromZero: true),
        new(FigureKind.CounterOffsetM, FindingUnit.M, 0.3, CounterDownhill, CounterUphill),
        new(FigureKind.GaugeGain, FindingUnit.Percent, 3, GaugeLong, GaugeShort),
        new(FigureKind.GaugeStepM, FindingUnit.M, 5, GaugeSteps, null, IsFromZero: true),
        new(FigureKind.CurveShare, FindingUnit.Percent, 50, CurvesHeavy, null),
        new(FigureKind.BowlResistanceNPerKn, FindingUnit.NPerKn, 0.3, BowlHeavy, BowlLight),
        new(FigureKind.WindExposure, FindingUnit.Percent, 30, WindLow, WindHigh),
        new(FigureKind.WindVeerDeg, FindingUnit.Deg, 20, WindVeered, WindVeered),
    }.ToLookup(rule => rule.Figure);

    public static IEnumerable<FitterFinding> Of(FigureView figure)
    {
        foreach (Rule rule in figure.IsKnown() ? Rules[figure.Figure] : [])
        {
            double factor = rule.Unit == FindingUnit.Percent ? 100 : 1, departure = figure.Value - figure.Drawn;
            double amount = FigureView.Tidy(factor * Math.Abs(rule.IsFromZero ? figure.Value : departure));
            if ((departure > 0 ? rule.Above : rule.Below) is { } kind && amount >= rule.Least
                && Math.Abs(departure) >= FitterFinding.SureSds * figure.Sd)
            {
                yield return new FitterFinding(
                    kind, figure.Figure, figure.Device, figure.Track, figure.Step, null, null, amount,
                    FigureView.Tidy(factor * figure.Sd), rule.Unit, figure.Cuts);
            }
        }
    }

    /// <param name="IsFromZero">The yard file does not give it, so its whole value is told, and not its departure.</param>
    private sealed record Rule(
        FigureKind Figure, FindingUnit Unit, double Least, FitterFindingKind? Above, FitterFindingKind? Below,
        bool IsFromZero = false);
}
