namespace HumpControl.Office.Calibration;

/// <summary>The gravest first. The API and the console use these names.</summary>
public enum FitterFindingKind
{
    RetarderStrong,
    StepStrong,
    RetarderWeak,
    StepWeak,
    SlowRelease,
    SlowApply,
    ScaleHigh,
    ScaleLow,
    ScaleNoisy,
    RadarLow,
    RadarHigh,
    RadarLate,
    RadarNoisy,
    CounterDownhill,
    CounterUphill,
    GaugeLong,
    GaugeShort,
    GaugeSteps,
    Dip,
    Rise,
    RunsHeavy,
    RunsLight,
    CurvesHeavy,
    BowlHeavy,
    BowlLight,
    WindLow,
    WindHigh,
    WindVeered,
}

public enum FindingUnit
{
    Percent,
    M,
    Mm,
    S,
    Mps,
    NPerKn,
    Deg,
}

/// <summary>A departure from the drawings that is both sure and large enough for a fitter to look at.</summary>
/// <param name="Figure">The kind of figure that shows it.</param>
/// <param name="Amount">Above 0, since the kind of finding gives the direction.</param>
public sealed record FitterFinding(
    FitterFindingKind Finding, FigureKind Figure, string? Device, int? Track, int? Step, double? FromM, double? ToM,
    double Amount, double Sd, FindingUnit Unit, int Cuts)
{
    /// <summary>A yard has a thousand figures, so at two standard deviations dozens would be named by chance.</summary>
    internal const double SureSds = 3;

    /// <summary>Of a dip or a rise.</summary>
    public double? AtM { get; init; }

    /// <summary>In English, as in "V-T3 reads 1.1% high".</summary>
    public string Text => Finding switch
    {
        FitterFindingKind.RetarderStrong => $"{Device} brakes {Size} harder than its type",
        FitterFindingKind.RetarderWeak => $"{Device} brakes {Size} less than its type",
        FitterFindingKind.StepStrong => $"Step {Step} of {Device} is {Size} strong against its other steps",
        FitterFindingKind.StepWeak => $"Step {Step} of {Device} is {Size} weak against its other steps",
        FitterFindingKind.SlowRelease => $"{Device} releases {Size} later than its type",
        FitterFindingKind.SlowApply => $"{Device} applies {Size} later than its type",
        FitterFindingKind.ScaleHigh or FitterFindingKind.RadarHigh => $"{Device} reads {Size} high",
        FitterFindingKind.ScaleLow or FitterFindingKind.RadarLow => $"{Device} reads {Size} low",
        FitterFindingKind.ScaleNoisy or FitterFindingKind.RadarNoisy => $"{Device} is noisy: its readings scatter by {Size}",
        FitterFindingKind.RadarLate => $"{Device} gives its readings {Size} late",
        FitterFindingKind.CounterDownhill => $"{Device} counts {Size} downhill of its place in the yard file",
        FitterFindingKind.CounterUphill => $"{Device} counts {Size} uphill of its place in the yard file",
        FitterFindingKind.GaugeLong => $"The gauge of track {Track} reads {Size} long",
        FitterFindingKind.GaugeShort => $"The gauge of track {Track} reads {Size} short",
        FitterFindingKind.GaugeSteps => $"The gauge of track {Track} reads in steps of {Size}",
        FitterFindingKind.Dip => $"{Line} has a dip near {AtM:0} m, {Size} deep",
        FitterFindingKind.Rise => $"{Line} has a rise near {AtM:0} m, {Size} high",
        FitterFindingKind.RunsHeavy => $"{Line} runs {Size} heavier than drawn from {FromM:0} to {ToM:0} m",
        FitterFindingKind.RunsLight => $"{Line} runs {Size} lighter than drawn from {FromM:0} to {ToM:0} m",
        FitterFindingKind.CurvesHeavy => $"{Line} loses {Size} more in its curves and switches than drawn",
        FitterFindingKind.BowlHeavy => $"All tracks run {Size} heavier than drawn",
        FitterFindingKind.BowlLight => $"All tracks run {Size} lighter than drawn",
        FitterFindingKind.WindLow => $"The wind at the wagons is {Size} stronger than the weather station reads",
        FitterFindingKind.WindHigh => $"The wind at the wagons is {Size} weaker than the weather station reads",
        _ => $"The weather station's direction is {Size} out",
    };

    /// <summary>What to look at on site.</summary>
    public string Advice => Figure switch
    {
        FigureKind.RetarderStrength => "Check the shoes, their opening and the air pressure, and the forces in the yard file.",
        FigureKind.RetarderStepShare => "Check that step's pressure setting.",
        FigureKind.RetarderApplyS or FigureKind.RetarderReleaseS => "Check the valves and the air supply.",
        FigureKind.ScaleGain or FigureKind.ScaleNoise => "Check the scale with a weighed wagon.",
        FigureKind.RadarGain => "Check the radar's aim, and its scale in the site file.",
        FigureKind.RadarDelayS => "Check the radar's smoothing, and how often its link is polled.",
        FigureKind.RadarNoiseMps => "Check the radar's mounting, and clean its window.",
        FigureKind.CounterOffsetM => "Measure its place, and correct the yard file.",
        FigureKind.GaugeGain => "Check the gauge against a measured length.",
        FigureKind.GaugeStepM => "Track circuits do so by design. Any other gauge may be set wrongly.",
        FigureKind.ResistanceNPerKn => "Level the track there, and look at its rails.",
        FigureKind.CurveShare => "Check the rails' gauge and lubrication, and the curves in the yard file.",
        FigureKind.BowlResistanceNPerKn => "Check the bowl's grades in the yard file.",
        _ => "Check how the mast is sited and aligned.",
    };

    private string Line => Track is null ? $"Section {Device}" : $"Track {Track}";

    private string Size => InUnit(Amount);

    /// <summary>"V-T3" or "track 12", and empty for the whole yard.</summary>
    public string Owner() => Track is { } track ? $"track {track}" : Device ?? "";

    public string InUnit(double amount) => Unit switch
    {
        FindingUnit.Percent => Amount < 10 ? $"{amount:0.0}%" : $"{amount:0}%",
        FindingUnit.M => Amount < 5 ? $"{amount:0.00} m" : $"{amount:0} m",
        FindingUnit.Mm => $"{amount:0} mm",
        FindingUnit.S => $"{amount:0.00} s",
        FindingUnit.Mps => $"{amount:0.00} m/s",
        FindingUnit.NPerKn => $"{amount:0.00} N/kN",
        _ => $"{amount:0}°",
    };
}
